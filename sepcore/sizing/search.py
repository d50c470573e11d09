"""The one search: the narrowest or the lightest diameter step that passes, or the nearest miss."""

from collections.abc import Iterable, Mapping
from functools import reduce

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from sepcore.arrays import TOLERANCE, Array, Mask, exceeds, row_at_least
from sepcore.inputs.variation import some_rows
from sepcore.registry.entries import LevelEntry
from sepcore.sizing import boundary
from sepcore.sizing.assessment import Assessment
from sepcore.sizing.checks import NO_ROOM, Ids, Verdict
from sepcore.sizing.duty import Duty
from sepcore.sizing.job import NOZZLE_SETTINGS, SETTINGS, Job
from sepcore.sizing.skipping import UNDECIDED, Index, Probe, Terrain, skip_search

PINNED = "pinned"
_AT_ONCE = 32_000
"""Shells judged in one call: enough to hide Python's overhead, few enough to stay in the cache."""
_MANY = 1000
"""Cases from which it pays to judge some of them twice."""
_BOUNDING_PINS = {
    f"vessel.{pin}"
    for pin in (*(SETTINGS.keys() - NOZZLE_SETTINGS.keys()), "length", "vapor_height")
}


@frozen
class Pick:
    """One case's diameter, the check and the operating case that govern it, and how to say so."""

    diameter: Array
    governing: str
    reason: str
    case: str | None = None
    conflict: tuple[str, ...] = ()
    """With no feasible diameter: the checks of which any one, if dropped, would leave one."""
    length: float = np.nan
    weight: float = np.nan
    feasible: bool = True


def candidates(duty: Duty) -> Array:
    """The sizer's diameter steps, in rising order."""
    sizer = duty._method.slots["sizer"]
    try:
        steps = np.sort(np.asarray(sizer.thing.diameters(duty), dtype=float), axis=None)
    except Exception as error:
        raise boundary.blame("sizer", sizer, f"its `diameters` raised {error!r}") from error
    if not steps.size:
        raise boundary.blame("sizer", sizer, "has no diameter to try. Return at least one.")
    return boundary.checked("sizer", sizer, "its diameters", steps, steps.shape)


def miss(verdicts: Iterable[Verdict], shape: tuple[int, ...]) -> Array:
    """How far each shell is from passing; zero where it does. Required checks outweigh the rest.

    It sums the logs of the failed utilizations, so a check that fails alike at every diameter
    leaves the choice to the others.
    """
    required, advisory = np.ones(shape), np.ones(shape)
    for verdict in verdicts:
        if (fails := verdict.failed & verdict.steers).any():
            product = required if verdict.required else advisory
            product *= np.where(fails, np.minimum(verdict.utilization, NO_ROOM) * 1.001, 1.0)
    total: Array = np.log(required).round(6) * 1e8 + np.log(advisory).round(4)
    return total


def cheapest(misses: Array, costs: Array) -> Index:
    """Along the first axis, the cheapest of the candidates that miss least."""
    return np.asarray(np.where(misses == misses.min(axis=0), costs, np.inf).argmin(axis=0))


def at(column: Array, index: int) -> float:
    """One candidate's value, from a column that may be the same for all."""
    return float(column.flat[index if column.size > 1 else 0])


def _picks_lightest(job: Job) -> bool:
    return bool(job.duty.horizontal and job.method.slots["sizer"].thing.lightest)


def _terrain(job: Job, steps: Array) -> Terrain | None:
    """Where the vessel jumps along the steps; None where only trying every one is safe."""
    method, table = job.method, job.method.slots["level_table"].item
    bounded = _BOUNDING_PINS & job.duty._inputs.given.keys() or job.case.operating_case
    ruled = any(rule.thing.severity == "required" for rule in method.rules)
    if bounded or ruled or not method.slots["sizer"].thing.monotonic:
        return None
    if table is None or not isinstance(table.entry, LevelEntry):
        return None
    if job.duty.horizontal and table.entry.horizontal_from:
        table = method.registry._find("level_table", table.entry.horizontal_from).item or table
    rows = table.entry.horizontal if job.duty.horizontal else table.entry.vertical
    jumps = rows.jumps() if rows else []
    heads = job.duty.table("beer-heads")["hemispherical_above"]
    past = np.searchsorted(steps, np.array([*jumps, heads]) * (1 + TOLERANCE), side="right")
    ends = sorted({*(past[:-1] - 1).tolist(), len(steps) - 1} - {-1})
    return Terrain(steps, ends, min(int(past[-1]), len(steps) - 1), _picks_lightest(job))


def _probe(assessment: Assessment, shape: tuple[int, ...], weigh: bool) -> Probe:
    verdicts, layout = assessment.verdicts, assessment.layout
    exact = loose = miss(verdicts.values(), shape)
    slenderness = verdicts["slenderness"]
    if layout.unrounded_length is not None and not layout.round_last and slenderness.failed.any():
        unrounded = slenderness.utilization * layout.unrounded_length / layout.length
        if np.any(slenderness.failed & ~exceeds(unrounded, 1.0)):
            others = (verdict for verdict in verdicts.values() if verdict is not slenderness)
            loose = np.where(exceeds(unrounded, 1.0), exact, miss(others, shape))
    weight = assessment.weight() if weigh else assessment.shell.diameter
    stubby = layout.governing.get("slenderness", False)
    return Probe(exact, loose, np.broadcast_to(weight, shape), np.broadcast_to(stubby, shape))


def _probe_many(job: Job, diameters: Array, weigh: bool) -> Probe:
    """A shell for each case. The few whose best level takes a search are judged again, apart."""
    put_off: list[Mask] = []
    job.duty._put_off = put_off if len(diameters) >= _MANY else None
    probe = _probe(job.assess(diameters, trial=True), diameters.shape, weigh)
    job.duty._put_off = None
    rows = np.flatnonzero(reduce(np.logical_or, put_off, np.zeros(diameters.shape, dtype=bool)))
    if not len(rows):
        return probe
    again = Job(some_rows(job.case, rows), job.method).assess(diameters[rows], trial=True)
    merged = Probe._make(part.copy() for part in probe)
    for whole, part in zip(merged, _probe(again, rows.shape, weigh), strict=True):
        whole[rows] = part
    return merged


def search_columns(job: Job) -> Array:
    """The diameter of each of a column of cases: the same as `search` gives for it alone."""
    if (pinned := job.duty.pin("diameter")) is not None:
        return pinned
    steps, (count,), lightest = candidates(job.duty), job.duty._shape, _picks_lightest(job)
    known = {np.arange(count).tobytes(): job}

    def job_for(rows: Index) -> Job:
        if (key := rows.tobytes()) not in known:
            known[key] = Job(some_rows(job.case, rows), job.method)
        return known[key]

    def probe(rows: Index, index: Index) -> Probe:
        return _probe_many(job_for(rows), steps[index], lightest)

    terrain = _terrain(job, steps)
    best = skip_search(probe, terrain, count) if terrain else np.full(count, UNDECIDED)
    undecided, size = np.flatnonzero(best == UNDECIDED), max(_AT_ONCE // len(steps), 1)
    for start in range(0, len(undecided), size):
        rows = undecided[start : start + size]
        assessment = Job(some_rows(job.case, rows), job.method).assess(steps[:, None], trial=True)
        table = _probe(assessment, (len(steps), len(rows)), lightest)
        best[rows] = cheapest(table.miss, table.cost)
    return steps[best]


def worst_failures(verdicts: Mapping[str, Verdict], shape: tuple[int, ...]) -> Ids:
    """For each shell, the id of its worst failed check that steers; None where there is none."""
    ids, loads = [None, *verdicts], [np.ones(shape)]
    for verdict in verdicts.values():
        load = np.minimum(verdict.utilization, NO_ROOM) + verdict.required * NO_ROOM
        loads.append(np.broadcast_to(np.where(verdict.failed & verdict.steers, load, 0.0), shape))
    return np.asarray(np.array(ids, dtype=object)[np.argmax(loads, axis=0)])


def _governing(failures: Ids, costs: Array, first: NDArray[np.bool_]) -> tuple[Ids, Index]:
    """What rules out a cheaper step, and in which row: the step below, the pick, or above."""
    fails = failures != np.array(None)
    where = np.select([fails[1], fails[0] & ~first, fails[2] & (costs[2] < costs[1])], [1, 0, 2], 1)
    found = np.take_along_axis(failures, where[None], axis=0)[0]
    free = np.where(first, "smallest_diameter", "minimum_weight").astype(object)
    return np.where(found != np.array(None), found, free), where


def _around(best: Index, steps: Array) -> Index:
    return np.asarray(np.clip(best + np.array([[-1], [0], [1]]), 0, len(steps) - 1))


def governing_columns(job: Job, diameters: Array) -> Ids:
    """What governs each of the diameters that `search_columns` gave."""
    if job.duty.pin("diameter") is not None:
        return np.array([PINNED], dtype=object)
    steps = candidates(job.duty)
    best = row_at_least(steps, diameters)
    assessment = Job(job.case, job.method).assess(steps[_around(best, steps)], trial=True)
    shape = (3, len(best))
    costs = assessment.weight() if _picks_lightest(job) else assessment.shell.diameter
    return _governing(worst_failures(assessment.verdicts, shape), costs, best == 0)[0]


def search(job: Job) -> Pick:
    """The pick for a single case. Every step is judged, since that takes but one call."""
    pinned = job.duty.pin("diameter")
    steps = candidates(job.duty) if pinned is None else pinned
    assessment, lightest = job.assess(steps, trial=True), _picks_lightest(job)
    table = _probe(assessment, steps.shape, lightest)
    best = np.atleast_1d(cheapest(table.miss, table.cost))
    if lightest and pinned is None and (terrain := _terrain(job, steps)) and terrain.strides:
        # Skipping finds the lightest only to within 1 %, and a batch must agree with this.
        skipped = skip_search(lambda _, index: table.at(index), terrain, 1)
        best = np.where(skipped == UNDECIDED, best, skipped)

    index, around = int(best[0]), _around(best, steps)
    nearby = {id: v.at(around, steps.shape) for id, v in assessment.verdicts.items()}
    failures = worst_failures(nearby, around.shape)
    (governing,), (side,) = _governing(failures, table.cost[around], best == 0)
    neighbor, feasible = int(around[side, 0]), failures[1, 0] is None
    if pinned is not None:
        feasible = not any(v.required and v.failed.any() for v in assessment.verdicts.values())
    reason = f"the {'lightest' if lightest else 'narrowest'} step that passes every check"
    if not feasible:
        reason = "the nearest miss: no diameter passes every check"
    elif side != 1:
        reason += f"; {steps[neighbor]:.4g} m fails {governing}"
    return Pick(
        steps[best],
        governing,
        reason,
        worst_case(assessment, governing, neighbor),
        () if feasible else _conflict(assessment, steps),
        at(np.asarray(assessment.layout.length), index),
        at(table.cost if lightest else assessment.weight(), index),
        feasible,
    )


def worst_case(assessment: Assessment, id: str, index: int = 0) -> str | None:
    """The operating case in which a check's utilization is highest; None where all are alike."""
    loads = {
        n: at(c.verdicts[id].utilization, index)
        for n, c in assessment.cases.items()
        if id in c.verdicts
    }
    if not loads or not exceeds(max(loads.values()), min(loads.values())):
        return None
    return max(loads, key=loads.__getitem__)


def _conflict(assessment: Assessment, steps: Array) -> tuple[str, ...]:
    fails = {
        id: np.broadcast_to(v.failed & v.steers, steps.shape)
        for id, v in assessment.verdicts.items()
    }
    alone = np.sum(list(fails.values()), axis=0) == 1
    return tuple(id for id, where in fails.items() if np.any(where & alone))
