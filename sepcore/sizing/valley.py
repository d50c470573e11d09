"""Finds the level at which a horizontal shell needs the least length.

Each case takes the same steps whatever stands beside it, so its answer is the same in any batch.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Mask, Number

_WIDTHS = (4181, 2584, 1597, 987, 610, 377, 233, 144, 89, 55, 34, 21, 13, 8, 5, 3, 2, 1)
"""Fibonacci's numbers: the interval that holds the best level, in ticks, at each step."""
_POINTS = 2000
"""Points that take about as long as the call that is made for them."""
_ASIDE = 2
"""Setting cases aside costs about so many calls on the rest."""
_FEW = 1000
"""Cases that cost as much as asking the sizer again, for any number."""


class Need(NamedTuple):
    """The length that holds the liquid, which falls as the level rises, and that for all else."""

    holding: Array
    other: Array

    @property
    def length(self) -> Array:
        return np.maximum(self.holding, self.other)


class Valley(NamedTuple):
    """The need at each level between two bounds."""

    need: Callable[[Array], Need]
    lowest: Array
    highest: Array
    at_highest: Need
    only: Callable[["Valley", Mask], "Valley | None"]
    """The same for just some of the cases, if it can be had."""
    stacks: bool
    """Whether `need` takes several levels for each case at once."""

    def where(
        self,
        wanted: Mask,
        search: Callable[..., Array],
        calls: int,
        otherwise: Array,
        *known: Array | Mask,
    ) -> Array:
        """`search(valley, *known)` for the wanted cases, and `otherwise` for the rest.

        The search makes about so many `calls` of `need`.
        """
        if not (count := np.count_nonzero(wanted)):
            return otherwise
        pays = (wanted.size - count) * calls > _ASIDE * (count + _FEW)
        if pays and (fewer := self.only(self, wanted)):
            levels = np.array(np.broadcast_to(otherwise, wanted.shape))
            levels[wanted] = search(fewer, *(part(column, wanted) for column in known))
            return levels
        return np.where(wanted, search(self, *known), otherwise)


def part(column: NDArray[Any], wanted: Mask) -> NDArray[Any]:
    """A column's values for the wanted cases."""
    return np.broadcast_to(column, wanted.shape)[wanted]


def best_level(valley: Valley, enough: Number) -> Array:
    """The level that needs the least length; the highest, if that needs less than `enough`."""
    holding, other = valley.at_highest
    unsettled = (valley.lowest < valley.highest) & (other >= np.maximum(holding, enough))
    return valley.where(unsettled, _under_highest, 2, valley.highest, unsettled)


def _under_highest(valley: Valley, wanted: Mask) -> Array:
    best, need = valley.highest, valley.at_highest
    just_under = valley.highest - 1e-4 * (valley.highest - valley.lowest)
    inside = wanted & (valley.need(just_under).length <= need.other)
    if np.count_nonzero(layered := wanted & ~inside & (need.holding > 0)):
        best = np.where(layered, _or_shallower(valley, best, need, layered), best)
    return valley.where(inside, _shortest, len(_WIDTHS), best, inside)


def _shortest(valley: Valley, wanted: Mask) -> Array:
    best, least = _fibonacci_search(lambda level: valley.need(level).length, valley)
    best = np.where(valley.at_highest.other <= least, valley.highest, best)
    return _or_shallower(valley, best, valley.need(best), wanted)


def _or_shallower(valley: Valley, best: Array, found: Need, wanted: Mask) -> Array:
    """A drop can cross a shallow layer sooner than a middling one, which makes a second valley."""
    shallow = valley.need(valley.lowest)
    least = np.minimum(found.length, shallow.length)
    best = np.where(shallow.length < found.length, valley.lowest, best)
    second = wanted & (shallow.other < least * 0.999) & (found.holding < 0.99 * found.other)
    return valley.where(second, _just_holding, len(_WIDTHS), best, best, least)


def _just_holding(valley: Valley, best: Array, least: Array) -> Array:
    """The level from which holding no longer governs, where that needs less than `best`."""

    def cost(level: Array) -> Array:
        need = valley.need(level)
        return np.where(need.holding > need.other, need.holding + valley.highest, level)

    found, _ = _fibonacci_search(cost, valley)
    return np.where(valley.need(found).length < least, found, best)


def _fibonacci_search(cost: Callable[[Array], Array], valley: Valley) -> tuple[Array, Array]:
    """The level of least cost, for a cost with one valley; and that cost.

    With few cases a call costs more than its points, so one call gets every point that the next
    steps could ask for. The steps are the same either way.
    """
    start = np.zeros_like(valley.at_highest.length + valley.lowest)
    tick, best = (valley.highest - valley.lowest) / _WIDTHS[0], start + _WIDTHS[1]
    affordable = (n for n in (8, 6, 4, 3) if len(_points(0, n)) * start.size <= _POINTS)
    ahead = next(affordable, 0) if valley.stacks else 0

    def cost_of(ticks: Array) -> Array:
        if not ahead:
            return cost(valley.lowest + ticks * tick)
        return np.asarray(np.where(points == ticks, costs, -np.inf).max(axis=0))

    for step, width in enumerate(_WIDTHS[:-2]):
        if ahead and not step % ahead:
            points = np.add.outer(_points(step, ahead), start)
            costs = cost(valley.lowest + points * tick)
        if not step:
            least = cost_of(best)
        trial = 2 * start + width - best
        at_trial, above = cost_of(trial), trial > best
        # A tie goes upward: the low end is where nothing fits and every length is infinite.
        better = (at_trial < least) | ((at_trial == least) & above)
        start = np.where(better == above, np.minimum(best, trial), start)
        best, least = np.where(better, trial, best), np.minimum(at_trial, least)
    return valley.lowest + best * tick, least


@cache
def _points(step: int, ahead: int) -> tuple[float, ...]:
    """The ticks from the interval's start that so many steps from `step` on may try."""
    if not ahead or step + 2 >= len(_WIDTHS):
        return ()
    later, shift = _points(step + 1, ahead - 1), _WIDTHS[step + 2]
    return tuple({shift, _WIDTHS[step + 1], *later, *(shift + point for point in later)})
