"""The one search: tries every diameter step at once, and picks among those that pass."""

from collections.abc import Mapping

import numpy as np
from attrs import frozen

from sepcore.arrays import Array
from sepcore.registry.slots import Sizer
from sepcore.sizing import boundary
from sepcore.sizing.assessment import Verdict, assess, shell_of
from sepcore.sizing.duty import Duty

NO_ROOM = 1e6
"""The utilization that is reported where there is no room at all."""


@frozen
class Pick:
    """The diameter, what governs it, and how to say so."""

    diameter: Array
    governing: str
    reason: str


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


def _miss(verdicts: Mapping[str, Verdict], severity: str, count: int) -> Array:
    """How far each candidate is from passing: the sum of the logs of its failed utilizations."""
    total = np.zeros(count)
    for verdict in verdicts.values():
        if verdict.check.severity == severity:
            excess = np.log(np.clip(verdict.utilization, 1.0, NO_ROOM)) + 1e-5
            total = total + np.where(verdict.failed & verdict.steers, excess, 0.0)
    return np.round(total, 6)


def search(duty: Duty) -> Pick:
    """The narrowest or the lightest feasible diameter; with none feasible, the nearest miss."""
    if (pinned := duty.pin("diameter")) is not None:
        return Pick(pinned, "pinned", "pinned")
    sizer: Sizer = duty._method.slots["sizer"].thing
    steps = candidates(duty)
    assessment = assess(duty, shell_of(duty, steps, duty.pin("length")))
    verdicts = assessment.verdicts
    required, advised = (_miss(verdicts, kind, len(steps)) for kind in ("required", "advisory"))
    lightest = duty.horizontal and sizer.lightest
    cost = assessment.values["vessel.weight"] if lightest else steps
    best = int(np.lexsort((cost, advised, required))[0])

    def worst_failure(index: int) -> str | None:
        failures = {
            id: (
                verdict.check.severity == "required",
                np.broadcast_to(verdict.utilization, steps.shape)[index],
            )
            for id, verdict in verdicts.items()
            if np.broadcast_to(verdict.failed & verdict.steers, steps.shape)[index]
        }
        return max(failures, key=failures.__getitem__, default=None)

    diameter, choice = steps[best : best + 1], "lightest" if lightest else "narrowest"
    if failure := worst_failure(best):
        return Pick(diameter, failure, "the nearest miss: no diameter passes every check")
    reason = f"the {choice} step that passes every check"
    for neighbor in (best - 1, best + 1):
        cheaper = 0 <= neighbor < len(steps) and (neighbor < best or cost[neighbor] < cost[best])
        if cheaper and (failure := worst_failure(neighbor)):
            return Pick(diameter, failure, f"{reason}; {steps[neighbor]:.4g} m fails {failure}")
    return Pick(diameter, "minimum_weight" if best else "smallest_diameter", reason)
