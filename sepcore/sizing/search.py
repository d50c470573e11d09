"""The one search: tries every diameter step at once, and picks among those that pass."""

from collections.abc import Iterable

import numpy as np
from attrs import frozen

from sepcore.arrays import Array
from sepcore.sizing import boundary
from sepcore.sizing.assessment import Assessment
from sepcore.sizing.checks import NO_ROOM, Verdict
from sepcore.sizing.duty import Duty
from sepcore.sizing.job import Job


@frozen
class Pick:
    """The diameter, the check and the operating case that govern it, and how to say so."""

    diameter: Array
    governing: str
    reason: str
    case: str | None = None
    conflict: tuple[str, ...] = ()
    """With no feasible diameter: the checks of which any one, if dropped, would leave one."""


def candidates(duty: Duty) -> Array:
    """The sizer's diameter steps, in rising order."""
    sizer = duty._method.slots["sizer"]
    try:
        steps = np.unique(np.asarray(sizer.thing.diameters(duty), dtype=float))
    except Exception as error:
        raise boundary.blame("sizer", sizer, f"its `diameters` raised {error!r}") from error
    if not steps.size:
        raise boundary.blame("sizer", sizer, "has no diameter to try. Return at least one.")
    return boundary.checked("sizer", sizer, "its diameters", steps, steps.shape)


def best_of(verdicts: Iterable[Verdict], cost: Array) -> int:
    """The cheapest candidate among those that miss least: first required checks, then advisory.

    A miss is the sum of the logs of the failed utilizations, so a check that fails alike at
    every diameter leaves the choice to the others.
    """
    misses = {True: np.zeros(len(cost)), False: np.zeros(len(cost))}
    for verdict in verdicts:
        excess = np.log(np.clip(verdict.utilization, 1.0, NO_ROOM)) + 1e-5
        misses[verdict.required] += np.where(verdict.failed & verdict.steers, excess, 0.0)
    return int(np.lexsort((cost, misses[False].round(6), misses[True].round(6)))[0])


def at(column: Array, index: int) -> float:
    """One candidate's value, from a column that may be the same for all."""
    return float(column.flat[index if column.size > 1 else 0])


def worst_case(assessment: Assessment, id: str, index: int = 0) -> str | None:
    """The operating case in which a check's utilization is highest; None where all are alike."""
    loads = {
        n: at(c.verdicts[id].utilization, index)
        for n, c in assessment.cases.items()
        if id in c.verdicts
    }
    if not loads or max(loads.values()) <= min(loads.values()) * (1 + 1e-9):
        return None
    return max(loads, key=loads.__getitem__)


def _worst_failure(assessment: Assessment, index: int) -> str | None:
    failures = {
        id: (verdict.required, at(verdict.utilization, index))
        for id, verdict in assessment.verdicts.items()
        if at(np.asarray(verdict.failed & verdict.steers, dtype=float), index)
    }
    return max(failures, key=failures.__getitem__, default=None)


def _conflict(assessment: Assessment, steps: Array) -> tuple[str, ...]:
    fails = {
        id: np.broadcast_to(v.failed & v.steers, steps.shape)
        for id, v in assessment.verdicts.items()
    }
    alone = np.sum(list(fails.values()), axis=0) == 1
    return tuple(id for id, where in fails.items() if np.any(where & alone))


def search(job: Job) -> Pick:
    """The narrowest or the lightest feasible diameter; with none feasible, the nearest miss."""
    if (pinned := job.duty.pin("diameter")) is not None:
        return Pick(pinned, "pinned", "pinned")
    steps = candidates(job.duty)
    assessment = job.assess(steps)
    lightest = job.duty.horizontal and job.method.slots["sizer"].thing.lightest
    cost = np.broadcast_to(assessment.values["vessel.weight"], steps.shape) if lightest else steps
    best = best_of(assessment.verdicts.values(), cost)

    diameter = steps[best : best + 1]
    if failure := _worst_failure(assessment, best):
        reason = "the nearest miss: no diameter passes every check"
        return Pick(
            diameter,
            failure,
            reason,
            worst_case(assessment, failure, best),
            _conflict(assessment, steps),
        )
    reason = f"the {'lightest' if lightest else 'narrowest'} step that passes every check"
    for neighbor in (best - 1, best + 1):
        cheaper = 0 <= neighbor < len(steps) and (neighbor < best or cost[neighbor] < cost[best])
        if cheaper and (failure := _worst_failure(assessment, neighbor)):
            reason += f"; {steps[neighbor]:.4g} m fails {failure}"
            return Pick(diameter, failure, reason, worst_case(assessment, failure, neighbor))
    return Pick(diameter, "minimum_weight" if best else "smallest_diameter", reason)
