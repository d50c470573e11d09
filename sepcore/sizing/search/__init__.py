"""The one search: the narrowest or the lightest diameter step that passes, or the nearest miss."""

from collections.abc import Mapping

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from sepcore.arrays import Array, Index, exceeds, row_at_least
from sepcore.sizing import boundary
from sepcore.sizing.assessment import Assessment
from sepcore.sizing.checks import NO_ROOM, Ids, Verdict
from sepcore.sizing.duty import Duty
from sepcore.sizing.job import Job
from sepcore.sizing.search.probe import Probe, cheapest, probe_of
from sepcore.sizing.search.scan import UNDECIDED, skip_search
from sepcore.sizing.search.terrain import terrain_of

PINNED = "pinned"
_AT_ONCE = 32_000
"""Shells judged in one call: enough to hide Python's overhead, few enough to stay in the cache."""


@frozen(eq=False, repr=False)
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


def at(column: Array, index: int) -> float:
    """One candidate's value, from a column that may be the same for all."""
    return float(column.flat[index if column.size > 1 else 0])


def picks_lightest(job: Job) -> bool:
    """Whether the pick is the lightest vessel that passes, and not the narrowest."""
    return bool(job.duty.horizontal and job.method.slots["sizer"].thing.lightest)


def _probe_rows(job: Job, rows: Index, diameters: Array) -> Probe:
    """Trial shells for some of a job's cases."""
    assessment = job.for_trials(rows).assess(diameters, trial=True)
    return probe_of(assessment, (*diameters.shape[:-1], len(rows)), picks_lightest(job))


def search_columns(job: Job) -> Array:
    """The diameter of each of a column of cases: the same as `search` gives for it alone."""
    if (pinned := job.duty.pin("diameter")) is not None:
        return pinned
    whole = job.for_trials()
    steps, (count,) = candidates(whole.duty), job.duty._shape

    def probe(rows: Index, index: Index) -> Probe:
        blocks = (slice(at, at + _AT_ONCE) for at in range(0, len(rows), _AT_ONCE))
        probes = (_probe_rows(job, rows[block], steps[index[block]]) for block in blocks)
        return Probe._make(map(np.concatenate, zip(*probes, strict=True)))

    best: Index = np.full(count, UNDECIDED)
    if terrain := terrain_of(whole, steps):
        best = skip_search(probe, terrain, count, picks_lightest(job))
    undecided, size = np.flatnonzero(best == UNDECIDED), max(_AT_ONCE // len(steps), 1)
    for start in range(0, len(undecided), size):
        rows = undecided[start : start + size]
        table = _probe_rows(job, rows, steps[:, None])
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
    assessment = job.for_trials().assess(steps[_around(best, steps)], trial=True)
    shape = (3, len(best))
    costs = assessment.weight(ranking=True) if picks_lightest(job) else assessment.shell.diameter
    return _governing(worst_failures(assessment.verdicts, shape), costs, best == 0)[0]


def search(job: Job) -> Pick:
    """The pick for a single case. Every step is judged, since that takes but one call."""
    pinned = job.duty.pin("diameter")
    steps = candidates(job.duty) if pinned is None else pinned
    assessment, lightest = job.assess(steps, trial=True), picks_lightest(job)
    table = probe_of(assessment, steps.shape, lightest)
    best = np.atleast_1d(cheapest(table.miss, table.cost))
    if pinned is None and (lightest or table.miss[best]) and (terrain := terrain_of(job, steps)):
        # Skipping only comes close to the lightest or the nearest miss, and a batch must agree.
        skipped = skip_search(lambda _, index: table.at(index), terrain, 1, lightest)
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
        at(assessment.weight(), index),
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
