"""Finds the search's answer from a few of the diameter steps, for many cases at once.

It rests on a sizer's promise that, between two jumps of the low level, a wider shell never does
worse. Each case's steps depend on that case alone.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Mask

Index: TypeAlias = NDArray[np.intp]

UNDECIDED = -1
_STRIDE = 0.05
"""The scan for the lightest vessel moves by this share of the diameter, or by one step if more."""
_REFINEMENTS = 4
_FEW_STEPS = 100


class Probe(NamedTuple):
    """Shells as the search sees them."""

    miss: Array
    loose_miss: Array
    """The miss, but for a slenderness that fails only because the length was rounded up."""
    cost: Array
    stubby: Mask
    """Whether the least slenderness sets the length, so that every wider shell is heavier."""

    def at(self, index: Index) -> "Probe":
        return Probe(self.miss[index], self.loose_miss[index], self.cost[index], self.stubby[index])


class Terrain(NamedTuple):
    """The steps, the last one before each jump of the low level, and the first with new heads."""

    steps: Array
    ends: Sequence[int]
    new_heads: int
    lightest: bool

    @property
    def strides(self) -> bool:
        """Whether there are so many steps that the scan for the lightest passes some over."""
        return len(self.steps) > _FEW_STEPS


Prober: TypeAlias = Callable[[Index, Index], Probe]


class _Search:
    def __init__(self, probe: Prober, terrain: Terrain, count: int) -> None:
        self._probe, self._terrain = probe, terrain
        self.rows = np.arange(count)
        self.best, self._cost = np.full(count, UNDECIDED), np.full(count, np.inf)
        self._allowed = np.zeros(count)
        """The least miss that any step has: zero, but for a case that no step serves."""

    def attempt(self, rows: Index, index: Index) -> Probe:
        """Judges a step for each of these cases, and keeps it where it is the best so far."""
        probe = self._probe(rows, index)
        cost, best = self._cost[rows], self.best[rows]
        better = (probe.cost < cost) | ((probe.cost == cost) & (index < best))
        better &= probe.miss <= self._allowed[rows]
        self.best[rows], self._cost[rows] = (
            np.where(better, index, best),
            np.where(better, probe.cost, cost),
        )
        return probe

    def first_passing(self) -> Index:
        """The first step that passes, but for rounding: by the runs' ends, then by bisection."""
        low, high = np.zeros_like(self.rows), np.zeros_like(self.rows)
        rows, misses = self.rows, {}
        for end in self._terrain.ends:
            misses[end] = np.zeros(len(self.rows))
            misses[end][rows] = self.attempt(rows, np.full(len(rows), end)).loose_miss
            high[rows] = end
            if not len(rows := rows[misses[end][rows] > 0]):
                break
            low[rows] = end + 1
        if len(rows):  # none passes: look for the first that misses least
            table = np.array([miss[rows] for miss in misses.values()])
            ends, run = np.array([-1, *misses]), table.argmin(axis=0)
            self._allowed[rows], low[rows], high[rows] = (
                table.min(axis=0),
                ends[run] + 1,
                ends[run + 1],
            )
        rows = self.rows
        while len(open_rows := np.flatnonzero(low < high)):
            # A narrower set of cases costs a new duty, so it is taken only when much narrower.
            rows = open_rows if 2 * len(open_rows) < len(rows) else rows
            middle = (low[rows] + high[rows]) // 2
            passes = self._probe(rows, middle).loose_miss <= self._allowed[rows]
            high[rows] = np.where(passes, middle, high[rows])
            low[rows] = np.where(passes, low[rows], np.minimum(middle + 1, high[rows]))
        return high

    def _moved(self, index: Index, share: float) -> Index:
        """The step that is `share` of the diameter away, or the next one if that is further."""
        steps = self._terrain.steps
        if not (self._terrain.lightest and self._terrain.strides):
            return index + 1
        far = np.searchsorted(steps, steps[index] * (1 + share))
        return np.maximum(far, index + 1) if share > 0 else np.minimum(far, index - 1)

    def scan(self, index: Index) -> None:
        """Upward, to the first step that passes or, for the lightest, to the first stubby one."""
        rows, terrain = self.rows, self._terrain
        ends = np.array(terrain.ends)
        while len(rows):
            probe = self.attempt(rows, index)
            done = (probe.miss <= self._allowed[rows]) & (probe.stubby | (not terrain.lightest))
            going = ~done & (index < ends[-1])
            rows, index = rows[going], index[going]
            index = np.minimum(self._moved(index, _STRIDE), ends[np.searchsorted(ends, index + 1)])

    def refine(self) -> None:
        """Tries the first step with other heads, which can be far lighter; then around the best."""
        terrain, last = self._terrain, len(self._terrain.steps) - 1
        found = np.flatnonzero(self.best != UNDECIDED)
        # The wall can thin by less than half there, which only a shell this close could gain from.
        near = found[terrain.steps[self.best[found]] > 0.6 * terrain.steps[terrain.new_heads]]
        if len(near):
            self.attempt(near, np.full(len(near), terrain.new_heads))
        for halving in range(1, 1 + _REFINEMENTS * (terrain.strides and bool(len(found)))):
            centre = self.best[found]
            for sign in (-1, 1):
                self.attempt(
                    found, np.clip(self._moved(centre, sign * _STRIDE / 2**halving), 0, last)
                )


def skip_search(probe: Prober, terrain: Terrain, count: int) -> Index:
    """Each case's step, or UNDECIDED. `probe` judges one step for each of some of the cases."""
    search = _Search(probe, terrain, count)
    search.scan(search.first_passing())
    if terrain.lightest:
        search.refine()
    return search.best
