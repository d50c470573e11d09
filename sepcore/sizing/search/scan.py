"""From the first step that passes on to the lightest, for many cases at once.

Each case's probes depend on that case alone, so its answer is the same in any batch.
"""

from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Index, Mask
from sepcore.sizing.search.first import first_passing
from sepcore.sizing.search.probe import Probe, Prober
from sepcore.sizing.search.terrain import Terrain, Trend

UNDECIDED = -1
_FEW_STEPS = 100
"""Up to this many, the scan passes over none."""
_NUDGE, _STRIDE = 0.004, 0.04
"""The scan's shortest and longest move, as shares of the diameter. It moves at least one step."""
_REFINEMENTS = _STRIDE / 2 ** np.arange(1, 4)
_RIDGE = 1.04
"""The scan goes on until the weight is this far above the best, to get over a low ridge."""
_NEAR_JUMP = 0.1
"""How far under a jump of the low level, as a share, a shell may be and still gain by it."""


class _Dips(NamedTuple):
    """Where a scan saw the weight turn: the lowest step there, and the share passed over."""

    rows: Index
    centre: Index
    cost: Array
    width: Array


class _Scan:
    def __init__(self, prober: Prober, terrain: Terrain, allowed: Array, lightest: bool) -> None:
        self._prober, self._terrain, self._allowed = prober, terrain, allowed
        self._lightest, self._strides = lightest, lightest and len(terrain.logs) > _FEW_STEPS
        self._run_ends = np.repeat(terrain.ends, np.diff([-1, *terrain.ends]))
        self.best, self._cost = np.full(len(allowed), UNDECIDED), np.full(len(allowed), np.inf)
        self._reached = self.best.copy()
        """The step at which the scan stopped."""
        self._squat = np.zeros(len(allowed), dtype=bool)
        self._dips: list[_Dips] = []

    def _keep(self, rows: Index, index: Index, probe: Probe) -> None:
        """Keeps a step where it is the best so far."""
        cost = self._cost[rows]
        better = (probe.cost < cost) | ((probe.cost == cost) & (index < self.best[rows]))
        (kept,) = (better & (probe.miss <= self._allowed[rows])).nonzero()
        self.best[rows[kept]], self._cost[rows[kept]] = index[kept], probe.cost[kept]

    def upward(self, rows: Index, index: Index, probe: Probe) -> None:
        """To the first step that passes or, for the lightest, until the weight rises."""
        logs, before, bare_before = self._terrain.logs, index, np.full(len(rows), np.inf)
        skipped, rising = np.zeros(len(rows)), np.zeros(len(rows), dtype=bool)
        trend = Trend.through(logs[index], np.log(probe.slack))
        while True:
            self._keep(rows, index, probe)
            allowed, squat = self._allowed[rows], probe.slack <= 1
            self._reached[rows], self._squat[rows] = index, squat
            same_run = (before < index) & (index <= self._run_ends[before])
            fell, rising = ~rising, same_run & (probe.bare_cost > bare_before)
            past = squat | (rising & (probe.bare_cost >= _RIDGE * self._cost[rows]))
            done = (probe.miss <= allowed) & (past | (not self._lightest))
            onward = index + 1
            if self._strides:
                earlier, skipped = skipped, logs[np.maximum(index - 1, before)] - logs[before]
                width = np.where(squat, skipped, np.maximum(skipped, earlier) * (rising & fell))
                if np.count_nonzero(wide := width > _NUDGE):
                    centre = np.where(rising, before, index)[wide]
                    cost = np.minimum(probe.bare_cost, bare_before)[wide]
                    self._dips.append(_Dips(rows[wide], centre, cost, width[wide]))
                trend = trend.to(logs[index], np.log(probe.slack), ~squat, same_run)
                onward = self._onward(index, trend.root, same_run)
            (going,) = (~done & (index < len(logs) - 1)).nonzero()
            if not len(going):
                return
            bare_before = np.where(probe.loose_miss <= allowed, probe.bare_cost, np.inf)[going]
            rows, before, index = rows[going], index[going], onward[going]
            skipped, rising, trend = skipped[going], rising[going], trend.at(going)
            probe = self._prober(rows, index)

    def _onward(self, index: Index, squat_at: Array, known: Mask) -> Index:
        """The next step to try: a nudge to learn the slopes, and strides once they are `known`.

        The lightest vessel is often the last before the least slenderness sets the length, or the
        last of a run. A stride stops short of these, to see whether the weight still falls.
        """
        logs = self._terrain.logs
        distance = np.fmin(squat_at, logs[self._run_ends[index]]) - logs[index]
        stride = np.where(known, (distance - _NUDGE).clip(_NUDGE, _STRIDE), _NUDGE)
        beyond = self._terrain.step_at(logs[index] + np.minimum(stride, distance) + 1e-9)
        return np.maximum(beyond - 1, index + 1)

    def past_jumps(self) -> None:
        """A run may start lighter than the one before it ended."""
        logs, last = self._terrain.logs, self._terrain.ends[-1]
        rows = np.arange(len(self.best))
        while True:
            reached = self._reached[rows]
            start = self._run_ends[reached] + 1
            near = logs[np.minimum(start, last)] - logs[reached] < _NEAR_JUMP * ~self._squat[rows]
            (going,) = (near & (start <= last)).nonzero()
            if not len(going):
                return
            rows, start = rows[going], start[going]
            self.upward(rows, start, self._prober(rows, start))

    def refine(self) -> None:
        """Tries ever closer on both sides of the lowest step of each dip."""
        if not self._dips:
            return
        dips = _Dips._make(map(np.concatenate, zip(*self._dips, strict=True)))
        logs = self._terrain.logs
        for move in _REFINEMENTS:
            # The weight goes at most with about the cube of the diameter.
            hopeful = dips.cost < (1 + 3 * move) * self._cost[dips.rows]
            (some,) = (hopeful & (dips.width > 0.7 * move)).nonzero()
            if not len(some):
                continue
            centre = dips.centre[some]
            below = np.minimum(self._terrain.step_at(logs[centre] - move), centre - 1)
            above = np.maximum(self._terrain.step_at(logs[centre] + move) - 1, centre + 1)
            some, index = np.tile(some, 2), np.concatenate([below, above]).clip(0, len(logs) - 1)
            probe = self._prober(dips.rows[some], index)
            # Of several steps for one dip or one case, the last one put stands: the best goes last.
            passes = probe.miss <= self._allowed[dips.rows[some]]
            order = np.lexsort((-index, -probe.cost))
            self._keep(dips.rows[some[order]], index[order], probe.at(order))
            order = order[(passes & (probe.bare_cost < dips.cost[some]))[order]]
            dips.centre[some[order]], dips.cost[some[order]] = index[order], probe.bare_cost[order]


@np.errstate(all="ignore")
def skip_search(prober: Prober, terrain: Terrain, count: int, lightest: bool) -> Index:
    """Each case's lightest step, or else its narrowest; UNDECIDED where all must be tried."""
    first = first_passing(prober, terrain, count)
    scan = _Scan(prober, terrain, first.allowed, lightest)
    scan.upward(np.arange(count), first.step, first.probe)
    if lightest:
        scan.past_jumps()
        scan.refine()
    return scan.best
