"""Finds the level at which a horizontal shell needs the least length.

Each case takes the same steps whatever stands beside it, so its answer is the same in any batch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Mask

_GOLDEN = (5**0.5 - 1) / 2
_STEPS = 16
"""Of the golden-section search, which then knows the level to 3e-4 of its range."""
_FEW = 500
"""Cases that are quicker to carry along than to set aside."""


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
    only: Callable[[Mask], "Valley | None"]
    """The same for just some of the cases, if it can be had."""

    def where(
        self, wanted: Mask, search: Callable[..., Array], otherwise: Array, *known: Array
    ) -> Array:
        """`search(valley, *known)` for the wanted cases, and `otherwise` for the rest."""
        count = np.count_nonzero(wanted)
        if not count:
            return otherwise
        if wanted.size - count > max(_FEW, wanted.size / 5) and (fewer := self.only(wanted)):
            levels = np.array(np.broadcast_to(otherwise, wanted.shape))
            levels[wanted] = search(fewer, *(part(column, wanted) for column in known))
            return levels
        return np.where(wanted, search(self, *known), otherwise)


def part(column: Array, wanted: Mask) -> Array:
    """A column's values for the wanted cases."""
    return np.broadcast_to(column, wanted.shape)[wanted]


def best_level(valley: Valley, enough: Array | float = 0.0) -> Array:
    """The level that needs the least length; the highest, if that needs no more than `enough`."""
    need = valley.need(valley.highest)
    unsettled = (valley.lowest < valley.highest) & (need.other >= np.maximum(need.holding, enough))
    return valley.where(unsettled, _under_highest, valley.highest, need.other)


def _under_highest(valley: Valley, at_highest: Array) -> Array:
    just_under = valley.highest - 1e-4 * (valley.highest - valley.lowest)
    inside = valley.need(just_under).length <= at_highest
    best = valley.where(inside, _golden_section, valley.highest, at_highest)
    found, shallow = valley.need(best), valley.need(valley.lowest)
    least = np.minimum(found.length, shallow.length)
    best = np.where(shallow.length < found.length, valley.lowest, best)
    # A drop can cross a shallow layer sooner than a middling one, which makes a second valley.
    second = (shallow.other < least * 0.999) & (found.holding < 0.99 * found.other)
    return valley.where(second, _just_holding, best, best, least)


def _golden_section(valley: Valley, at_highest: Array) -> Array:
    start, width = valley.lowest, valley.highest - valley.lowest
    best = start + _GOLDEN * width
    least = valley.need(best).length
    for _ in range(_STEPS):
        trial = 2 * start + width - best
        length, above = valley.need(trial).length, trial > best
        # A tie goes upward: the low end is where nothing fits and every length is infinite.
        better = (length < least) | ((length == least) & above)
        start = np.where(better == above, np.minimum(best, trial), start)
        best, least = np.where(better, trial, best), np.minimum(length, least)
        width = width * _GOLDEN
    return np.where(at_highest <= least, valley.highest, best)


def _just_holding(valley: Valley, best: Array, least: Array) -> Array:
    """By bisection, the level from which holding no longer governs, if that beats `best`."""
    low, high = valley.lowest, np.where(best > valley.lowest, best, valley.highest)
    for _ in range(_STEPS - 2):
        need = valley.need(middle := (low + high) / 2)
        too_low = need.holding > need.other
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return np.where(valley.need(high).length < least, high, best)
