"""The ordinary rating of the vessel with some changes, as far as a revamp reports it.

Every part of the vessel is pinned, so no operating case bears on another. They are then rated side
by side, as the capacity of `rate` does it, and with no calculation sheet.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import exceeds
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE, in_columns, operating_cases
from sepcore.registry.method import Method
from sepcore.registry.retrofits import Changes
from sepcore.results.model import Result
from sepcore.results.revamp import Outcome
from sepcore.results.titles import check_title
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.checks.outcome import NO_ROOM, blocking, title_of
from sepcore.sizing.job.job import Job
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.result.assemble import scalar
from sepcore.sizing.size import size_case
from sepcore.studies.capacity import capacity
from sepcore.studies.rated_vessel import RatedVessel
from sepcore.studies.revamp.edits import edited, grown
from sepcore.studies.revamp.trials import VesselTrials, key_of


class Ratings:
    """Rates the frozen vessel of `trials` with changes. Raises `InputError` where `rate` would."""

    def __init__(self, trials: VesselTrials) -> None:
        self._trials, self._registry = trials, trials.method.registry
        case, growth = trials.case, trials.growth
        self._asked = case if growth == 1 else with_phases(grown(case, growth), self._registry)
        self._outcomes: dict[str, Outcome] = {}
        self._results: dict[str, Result] = {}

    def result(self, changes: Changes) -> Result:
        """The whole result but for its capacity, at the flows that are asked for."""
        if (key := key_of(changes)) not in self._results:
            case = edited(self._asked, changes, self._registry)
            self._results[key] = size_case(case, self._method(case))
        return self._results[key]

    def outcome(self, changes: Changes) -> Outcome:
        """The verdict, the flow factor, and the utilization in each case."""
        if (key := key_of(changes)) not in self._outcomes:
            self._outcomes[key] = self._outcome(changes)
        return self._outcomes[key]

    def _method(self, case: Case) -> Method:
        return method_for(case, self._trials.method.name, self._registry)

    @np.errstate(all="ignore")
    def _outcome(self, changes: Changes) -> Outcome:
        case = self._trials.edited(changes)
        method, cases = self._method(case), operating_cases(case)
        duties = [cases]
        if self._trials.growth != 1:
            duties.append(operating_cases(edited(self._asked, changes, self._registry)))
        loads = trial.loads if (trial := self._trials.of(changes)) else {}
        by_flow = {id for id, load in loads.items() if load.required and load.follows_flow}
        highest, titles, failing = dict.fromkeys(cases, 0.0), dict[str, str](), dict[str, None]()
        for names, group in (pair for duty in duties for pair in in_columns(duty)):
            job = Job(group, method)
            verdicts = job.assess(job.pinned_diameter).verdicts
            failed = blocking(verdicts, pinned=True)
            for id in (id for id in verdicts if id in by_flow or id in failed):
                load = np.where(id in by_flow or failed[id], verdicts[id].utilization, 0.0)
                load = np.broadcast_to(np.minimum(np.nan_to_num(load), NO_ROOM), len(names))
                highest |= {
                    n: max(highest[n], u) for n, u in zip(names, load.tolist(), strict=True)
                }
            failing |= dict.fromkeys(failed)
            titles |= {id: title_of(verdict.check, method) for id, verdict in verdicts.items()}
        factor, bottleneck = _flow_factor(cases, method)
        return Outcome(
            feasible=not failing,
            flow_factor=factor,
            bottleneck=bottleneck,
            bottleneck_title=bottleneck and titles.get(bottleneck, check_title(bottleneck)),
            first_failing_case=next((n for n in cases if exceeds(highest[n], 1.0)), None),
            failing=tuple(failing),
            utilizations=highest,
        )


def _flow_factor(cases: Mapping[str, Case], method: Method) -> tuple[float | None, str | None]:
    """The least of the cases' flow factors, with its bottleneck. None if nothing limits them."""
    job = Job(cases[BASE], method)
    vessel = job.design(job.pinned_diameter).built
    limits: dict[str, tuple[Any, Any]] = {}
    for names, group in in_columns(cases):
        found = capacity(RatedVessel(group, method, vessel), by_phase=False)
        columns = (np.broadcast_to(found[key], len(names)) for key in ("flow_factor", "bottleneck"))
        limits |= {n: (scalar(f), id) for n, f, id in zip(names, *columns, strict=True)}
    limited = (limits[name] for name in cases if limits[name][0] is not None)
    return min(limited, key=lambda limit: limit[0], default=(None, None))
