"""The levels that give the largest flow factor.

Each check's margin is nearly linear in the heights over a short way. So the search measures the
slopes, solves a linear program for the best move within a reach, tries a few shares of that move,
and repeats from the best. Last, it rounds the heights as they will be written.

A check may be the worst of several parts, and then has other slopes a little further on. So the
program also has the slopes from the points that were tried nearby.
"""

from collections.abc import Collection, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from sepcore.arrays import Array
from sepcore.errors import InputError
from sepcore.inputs.variation import BASE, operating_cases
from sepcore.registry.retrofits import Changes
from sepcore.results.model import Result
from sepcore.sizing.job.set_up import context_for
from sepcore.studies.revamp.edits import typed_units
from sepcore.studies.revamp.kept_times import kept_times
from sepcore.studies.revamp.level_limits import level_limits, typed_heights
from sepcore.studies.revamp.linear_program import maximize
from sepcore.studies.revamp.trials import FAR, Load, VesselTrials
from sepcore.units.table import INCH

_NUDGE = 1e-5
"""In m: the move that measures a slope."""
_FIRST_REACH = 0.1
"""As a share of the diameter."""
_SHARES = np.array([1.0, 0.5, 0.2])
_MOST_MOVES, _LEAST_GAIN, _LEAST_REACH = 25, 2e-4, 5e-4
_SPARE, _FOR_SHORTFALL = 0.05, 0.01
"""Besides the tightest check, each other one counts a little, until it has this margin."""
_FOR_MOVING = 1e-4
"""What a move of 1 m costs, so that a level stays where it is if nothing is gained."""
_FOR_BREAKING = 50.0
"""What it costs to break a check that no flow mends, times the logarithm of its utilization."""
_ASIDE = 2e-4
"""In m: slopes are measured this far from a point, where no two parts of a check are equal."""
_POINTS_KEPT, _ALIKE = 9, 0.1
"""So many points give slopes. Slopes that differ by a smaller share than this count once."""
_ROUNDINGS_TRIED, _MOST_ROUNDED_BOTH_WAYS = 32, 12


class _LevelPoint(NamedTuple):
    """Heights in m, with each check's load there, and the excess and its slopes just `aside`."""

    heights: Array
    loads: dict[str, Load]
    aside: Array
    excess: dict[str, Array]
    slopes: dict[str, Array]

    def excess_at(self, id: str, heights: Array) -> Array:
        """A check's excess at other heights, if it were linear."""
        return np.asarray(self.excess[id] + (heights - self.aside) @ self.slopes[id])


class LevelSearch:
    """The search in the vessel that has `changes`. `parts` are more pins to move."""

    def __init__(
        self, trials: VesselTrials, as_built: Result, changes: Changes, parts: Collection[str]
    ) -> None:
        self._trials, self._changes = trials, changes
        case = operating_cases(trials.edited(changes))[BASE]
        context = context_for(case, trials.method_with(changes))
        limits = level_limits(case, context, parts)
        self.keys = [f"vessel.{pin}" for pin in limits.heights]
        self._as_built = np.array(list(limits.heights.values()))
        self._vessel = as_built.vessel
        self._typed = typed_heights(trials.case, context, context.inputs.heights)
        self._times = [] if trials.checks_own_times else list(kept_times(as_built, self._typed))
        self._rows, self._limits = limits.as_rows()
        self._diameter = as_built.vessel.diameter
        self._unit, self._scale = ("in", INCH) if typed_units(case) == "field" else ("m", 1.0)
        asked = context.design_values.in_force("level_step")
        step = 0.0 if asked is None else float(np.max(asked))
        self._step = step if step > 0.001 else {"in": 0.05 * INCH, "m": 0.001}[self._unit]
        self.touched: set[str] = set()
        """The checks that have changed with the levels, so far."""
        self._kept: set[str] = set()
        self._directions = np.random.default_rng(0)  # the same for every search

    def best(self) -> Changes:
        """The heights that move, as they are written. Empty if no move gains anything."""
        if not self.keys or not (points := self._points(self._as_built[None])):
            return {}
        start = here = points[0]
        self._kept = {id for id, load in start.loads.items() if not load.fails}
        reach = _FIRST_REACH * self._diameter
        for _ in range(_MOST_MOVES):
            near = [p for p in points if np.abs(p.heights - here.heights).max() <= 2 * reach]
            move, promised = self._best_move(here, near[-_POINTS_KEPT:], reach)
            if reach < _LEAST_REACH or np.abs(move).max() < _NUDGE:
                break
            points += (tried := self._points(here.heights + _SHARES[:, None] * move))
            merits = [self._merit(point.loads) for point in tried]
            if max(merits, default=-np.inf) > self._merit(here.loads):
                here = tried[at := int(np.argmax(merits))]
                reach *= max(1.5 * _SHARES[at], 0.5)
            else:
                reach = 0.5 * np.abs(move).max()
            if promised < _LEAST_GAIN:
                break
        return self._written(here, start)

    def _loads(self, heights: Array) -> dict[str, Load]:
        """The checks for each row of heights. Empty if the method refuses one."""
        columns = dict(zip(self.keys, heights.T, strict=True))
        try:
            loads = self._trials.loads(self._changes, columns)
        except InputError:
            return {}
        pins, none = {k.removeprefix("vessel."): h for k, h in columns.items()}, 0 * heights[:, 0]
        for time in self._times:
            excess = none + np.log(
                np.maximum(time.utilization(pins, self._typed, self._vessel), 1e-9)
            )
            loads[f"time from {time.lower} to {time.upper}"] = Load(excess, none, False, False)
        return loads

    def _points(self, heights: Array) -> list[_LevelPoint]:
        """A point for each row of heights. Empty if the method refuses one."""
        size = len(self.keys)
        aside = heights + _ASIDE * self._directions.uniform(-1, 1, heights.shape)
        columns = [heights[:, None], aside[:, None], aside[:, None] + _NUDGE * np.eye(size)]
        loads, points = self._loads(np.hstack(columns).reshape(-1, size)), []
        self.touched |= {id for id, load in loads.items() if np.ptp(load.excess) > 1e-12}
        for row in range(len(heights)) if loads else ():
            at, excess, slopes = row * (size + 2), {}, {}
            for id, load in loads.items():
                excess[id] = load.excess[at + 1]
                rise = load.excess[at + 2 : at + 2 + size] - excess[id]
                is_slope = (np.abs(rise) > 1e-12) & (np.abs(rise) < 0.1)  # no noise, and no jump
                slopes[id] = np.where(is_slope, rise / _NUDGE, 0.0)
            points.append(_LevelPoint(heights[row], _of(loads, at), aside[row], excess, slopes))
        return points

    def _sorted(self, loads: Mapping[str, Load]) -> tuple[list[str], list[str]]:
        """The checks whose margins are to be raised, and those that must only keep passing."""
        raised, kept = [], []
        for id in (id for id in loads if id in self.touched):
            load = loads[id]
            if load.limits_capacity and (load.follows_flow or load.fails).any():
                raised.append(id)
            elif load.required or id in self._kept:
                kept.append(id)
        return raised, kept

    def _merit(self, loads: Mapping[str, Load]) -> Array:
        """The least margin, less a little for each other that is short and much for a breach."""
        raised, kept = self._sorted(loads)
        none = np.zeros_like(next(iter(loads.values())).excess)
        margins = np.array([none + FAR, *(loads[id].margin for id in raised)])
        short = np.minimum(margins - _SPARE, 0.0).sum(axis=0)
        broken = sum((np.where(loads[id].fails, loads[id].excess, 0.0) for id in kept), none)
        return np.asarray(margins.min(axis=0) + _FOR_SHORTFALL * short - _FOR_BREAKING * broken)

    def _best_move(
        self, here: _LevelPoint, near: Sequence[_LevelPoint], reach: float
    ) -> tuple[Array, float]:
        """The move with the best merit if the margins were linear, and what it would gain.

        The unknowns are the rises, the drops, the least margin, and each margin up to `_SPARE`.
        The margins are counted from 1 under their present values, so that all are positive.
        """
        raised, kept = self._sorted(here.loads)
        size, count = len(self.keys), len(raised)
        if not raised:
            return np.zeros(size), 0.0
        margins = np.array([here.loads[id].margin for id in raised])
        capped, unit = np.minimum(margins, _SPARE), np.eye(1 + count)
        rows, limits = [], []

        def limit(by_move: Array, by_margins: Array, most: Any) -> None:
            rows.append(np.concatenate([by_move, -by_move, by_margins]))
            limits.append(max(float(most), 0.0))

        for at, id in enumerate(raised):
            limit(np.zeros(size), unit[at + 1], _SPARE - capped[at] + 1)
            load, seen = here.loads[id], list[Array]()
            for point in (point for point in (here, *near) if id in point.slopes):
                slopes = point.slopes[id]
                if any(np.abs(slopes - s).max() <= _ALIKE * np.abs(s).max() for s in seen):
                    continue  # it is the same part of the check, from further away
                seen.append(slopes)
                excess = np.minimum(point.excess_at(id, here.heights), load.excess)
                excess = load.excess if point is here else excess
                margin, falls = _falls(load._replace(excess=excess), slopes)
                limit(falls, unit[0], margin - margins.min() + 1)
                limit(falls, unit[at + 1], margin - capped[at] + 1)
        for id, point in product(kept, (here, *near)):
            if id in point.slopes and point.slopes[id].any():
                limit(point.slopes[id], 0 * unit[0], -point.excess_at(id, here.heights))
        for row, most in zip(self._rows, self._limits - self._rows @ here.heights, strict=True):
            limit(row, 0 * unit[0], most)
        rows += list(np.eye(2 * size, 2 * size + 1 + count))
        limits += [reach] * (2 * size)
        gains = np.array([*[-_FOR_MOVING] * (2 * size), 1.0, *[_FOR_SHORTFALL] * count])
        found = maximize(gains, np.array(rows), np.array(limits))
        promised = (found[2 * size :] - 1) @ gains[2 * size :]
        return np.asarray(found[:size] - found[size : 2 * size]), float(promised)

    def _written(self, here: _LevelPoint, start: _LevelPoint) -> Changes:
        """The best way to round the heights that moved. The slopes choose the ways to try."""
        heights = here.heights
        if not np.any(moved := np.abs(heights - self._as_built) > _NUDGE):
            return {}
        choices = []
        for at, steps in enumerate(np.round(heights / self._step, 6)):
            both = np.count_nonzero(moved[:at]) < _MOST_ROUNDED_BOTH_WAYS
            near = {np.floor(steps), np.ceil(steps)} if both else {np.round(steps)}
            way = [round(n * self._step / self._scale, 6) * self._scale for n in sorted(near)]
            choices.append(way if moved[at] else [self._as_built[at]])
        ways = np.array(list(product(*choices)))
        ways = ways[(ways > 0).all(axis=1)]
        outside = self._outside(ways)
        ways = ways[outside <= outside.min()]
        linear = {id: x._replace(excess=here.excess_at(id, ways)) for id, x in here.loads.items()}
        ways = ways[np.argsort(-self._merit(linear), kind="stable")[:_ROUNDINGS_TRIED]]
        if not (tried := self._loads(ways)):
            return {}
        merits = np.array([self._merit(_of(tried, at)) for at in range(len(ways))])
        if merits.max() <= self._merit(start.loads) + 1e-9:
            return {}
        best = self._with_fewest_moves(ways[merits.argmax()])
        return {
            key: f"{height / self._scale:.7g} {self._unit}"
            for key, height, old in zip(self.keys, best, self._as_built, strict=True)
            if abs(height - old) > _NUDGE
        }

    def _with_fewest_moves(self, heights: Array) -> Array:
        """Puts back each level that neither raises the least margin nor mends a check."""
        while True:
            moved = np.flatnonzero(np.abs(heights - self._as_built) > _NUDGE)
            ways = np.where(np.eye(len(heights), dtype=bool)[moved], self._as_built, heights)
            ways = ways[self._outside(ways) <= self._outside(heights[None])]
            if not (len(ways) and (loads := self._loads(np.vstack([heights, ways])))):
                return heights
            raised, kept = self._sorted(_of(loads, 0))
            least = np.min([loads[id].margin for id in raised] or [np.zeros(len(ways) + 1)], axis=0)
            is_as_good = least >= least[0] - _LEAST_GAIN
            for id in (id for id in (*raised, *kept) if not loads[id].fails[0]):
                is_as_good &= ~loads[id].fails
            if not is_as_good[1:].any():
                return heights
            heights = ways[is_as_good[1:].argmax()]

    def _outside(self, ways: Array) -> Array:
        """How far each row of heights is outside its limits in all, in m."""
        return np.asarray(np.maximum(ways @ self._rows.T - self._limits - 1e-9, 0.0).sum(axis=1))


def _of(loads: Mapping[str, Load], vessel: int) -> dict[str, Load]:
    return {id: load.of(vessel) for id, load in loads.items()}


def _falls(load: Load, slopes: Array) -> tuple[Array, Array]:
    """A load's margin, and how fast it falls with each height, from the slopes of its excess."""
    falls = (load.margin - load._replace(excess=load.excess + _NUDGE * slopes).margin) / _NUDGE
    return load.margin, np.where(np.abs(falls) < 0.1 / _NUDGE, falls, 0.0)  # a jump is no slope
