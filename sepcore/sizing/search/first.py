"""The first diameter step that passes, from a few probes, for many cases at once.

A step that fails only because its length was rounded up counts as passing here. Where none
passes, those that miss least do.
"""

from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Index
from sepcore.sizing.search.probe import Probe, Prober
from sepcore.sizing.search.terrain import Terrain, Trend

_GUESSES = 6
"""Rounds in which the step is guessed at, before plain bisection takes over."""


class First(NamedTuple):
    """Each case's step, its probe, and the least miss that any step has."""

    step: Index
    probe: Probe
    allowed: Array


def _first_run(prober: Prober, terrain: Terrain, count: int) -> tuple[Index, First]:
    """The start and the end of the first run whose end passes."""
    starts, ends = np.zeros((2, count), dtype=np.intp)
    at_end = Probe._make(np.full((len(Probe._fields), count), np.inf))
    rows, start = np.arange(count), 0
    for end in terrain.ends:
        probe = prober(rows, np.full(len(rows), end))
        (nearer,) = ((probe.loose_miss < at_end.loose_miss[rows]) | (start == 0)).nonzero()
        starts[rows[nearer]], ends[rows[nearer]] = start, end
        at_end.put(rows[nearer], probe.at(nearer))
        if not len(rows := rows[probe.loose_miss > 0]):
            break
        start = end + 1
    return starts, First(ends, at_end, at_end.loose_miss.copy())


def first_passing(prober: Prober, terrain: Terrain, count: int) -> First:
    """A utilization is close to a power of the diameter, so two probes tell where it reaches 1.

    A poor guess only costs time: the answer is held between a failing and a passing step.
    """
    starts, first = _first_run(prober, terrain, count)
    rows = np.flatnonzero(starts < first.step)
    low, high = starts[rows], first.step[rows]
    trend = Trend.through(terrain.logs[high], np.log(first.probe.slenderness[rows]))
    of_slenderness, guesses = np.ones(len(rows), dtype=bool), _GUESSES
    while len(rows):
        guess = terrain.step_at(trend.root)
        likely = (low - 1 <= guess) & (guess <= high) & (guesses > 0)
        index = np.where(likely, np.minimum(np.maximum(guess, low), high - 1), (low + high) // 2)
        probe = prober(rows, index)
        passes = probe.loose_miss <= first.allowed[rows]
        (passed,) = passes.nonzero()
        first.step[rows[passed]] = index[passed]
        first.probe.put(rows[passed], probe.at(passed))
        low, high = np.where(passes, low, index + 1), np.where(passes, index, high)

        # Of a shell that passes, only the slenderness tells how much narrower it could be.
        load = np.log(np.where(passes, probe.slenderness, probe.overload))
        slender = passes | (probe.overload == probe.slenderness)
        telling = np.isfinite(load) & (~passes | (of_slenderness & (probe.slack > 1)))
        trend = trend.to(terrain.logs[index], load, telling, slender == of_slenderness)
        of_slenderness, guesses = np.where(telling, slender, of_slenderness), guesses - 1

        (going,) = (low < high).nonzero()
        rows, low, high = rows[going], low[going], high[going]
        trend, of_slenderness = trend.at(going), of_slenderness[going]
    return first
