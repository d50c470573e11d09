"""Quick checks of a changed vessel, or of a column of them, in all its operating cases at once.

They guide the search. What is reported comes from `ratings`.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from sepcore.arrays import TOLERANCE, Array, column
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE, operating_cases, with_values
from sepcore.registry.method import Method, resolve
from sepcore.registry.retrofits import Changes
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.checks.evaluate import Assessment, assess, shell_of
from sepcore.sizing.checks.outcome import NO_ROOM
from sepcore.sizing.duty.context import Context
from sepcore.sizing.job.job import Job
from sepcore.sizing.job.several_cases import worst_verdict
from sepcore.sizing.model.calculation_sheet import Sheet
from sepcore.studies.capacity import limits_capacity
from sepcore.studies.rated_vessel import AllCases, RatedVessel
from sepcore.studies.revamp.edits import edited

FAR = 3.0
"""The margin of a check that no flow makes fail. One that fails at any flow is under -FAR."""
_MORE_FLOW = 1.1
"""A second, larger flow shows how fast each utilization rises."""
_LEAST_POWER = 0.02
"""A utilization that rises with a lower power of the flow counts as fixed."""
_CASE_AXIS = -3


class Load(NamedTuple):
    """One check in its worst case, with a number for each vessel.

    `excess` is the logarithm of its utilization, which rises with the `power` of the flow.
    """

    excess: Array
    power: Array
    required: bool
    limits_capacity: bool

    @property
    def fails(self) -> Any:
        """Where the utilization is over 1."""
        return self.excess > TOLERANCE

    @property
    def follows_flow(self) -> Any:
        """Where less flow would mend it."""
        return self.power > _LEAST_POWER

    @property
    def margin(self) -> Array:
        """The logarithm of the factor by which the flows can rise before it fails, estimated.

        An advisory check that limits the capacity never has less than a required one that passes
        by a hair, since a plan must pass before it can have a large factor.
        """
        by_flow = np.clip(-self.excess / np.maximum(self.power, _LEAST_POWER), -FAR, FAR)
        by_flow = np.where(self.fails, by_flow, np.maximum(by_flow, 0.0))
        margin = np.where(self.follows_flow, by_flow, np.where(self.fails, -FAR - self.excess, FAR))
        return margin if self.required else np.maximum(margin, 0.02 + margin / 500)

    def of(self, vessel: int) -> "Load":
        """The load on one of the vessels."""
        return self._replace(excess=self.excess[vessel], power=self.power[vessel])


@frozen(eq=False)
class Trial:
    """One vessel's checks, by id."""

    loads: Mapping[str, Load]

    @property
    def margins(self) -> dict[str, float]:
        """Those of the checks that limit the capacity."""
        return {id: float(load.margin) for id, load in self.loads.items() if load.limits_capacity}

    @property
    def failing(self) -> set[str]:
        """The required checks that fail."""
        return {id for id, load in self.loads.items() if load.required and load.fails}

    @property
    def least_margin(self) -> float:
        """The logarithm of the flow factor, estimated."""
        return min(self.margins.values(), default=FAR)

    def rank(self, enough: float = FAR) -> tuple[float, ...]:
        """Sorts by the tightest check, then by the next. A margin counts only up to `enough`."""
        tight = (round(margin, 6) for margin in self.margins.values() if margin < enough)
        return (*sorted(tight), np.inf)

    def differences(self, other: "Trial") -> set[str]:
        """The checks whose utilization is not as in `other`."""
        own, theirs = self.loads, other.loads
        return {
            id
            for id in own.keys() | theirs.keys()
            if id not in own or id not in theirs or abs(own[id].excess - theirs[id].excess) > 1e-9
        }


def key_of(changes: Changes) -> str:
    """The same text for the same changes, in any order."""
    return repr(sorted(changes.items()))


class VesselTrials:
    """The frozen vessel of `case`, to be tried with changes at its flows times `growth`."""

    @np.errstate(all="ignore")
    def __init__(self, case: Case, method: Method, growth: float) -> None:
        self.case, self.method = with_phases(case, method.registry), method
        self.growth = growth
        cases = operating_cases(self.case)
        factors = np.array([[1.0], [growth], [_MORE_FLOW * growth]])
        job = Job(cases[BASE], method)
        self.diameter = job.pinned_diameter
        design = job.design(self.diameter)
        vessel = design.built
        self.checks_own_times = design.layout.own_times
        """Whether the method has a check on the time of each band and layer."""
        self._members = AllCases(cases, RatedVessel(cases[BASE], method, vessel)).members(factors)
        self._methods: dict[str, Method] = {}
        self._tried: dict[str, Trial | None] = {}

    def edited(self, changes: Changes) -> Case:
        """The case with those changes."""
        return edited(self.case, changes, self.method.registry)

    def method_with(self, changes: Changes) -> Method:
        """The method, which depends on the internals that the case names."""
        registry = self.method.registry
        chosen = {key: raw for key, raw in changes.items() if key in registry.keys.chosen}
        if key_of(chosen) not in self._methods:
            self._methods[key_of(chosen)] = resolve(self.edited(chosen), self.method.name, registry)
        return self._methods[key_of(chosen)]

    @np.errstate(all="ignore")
    def assessments(
        self, changes: Changes, columns: Mapping[str, Array], trial: bool = True
    ) -> list[Assessment]:
        """The vessels as judged, by case, flow and vessel. `columns` are in SI, by case key."""
        method, found = self.method_with(changes), []
        shell = self.diameter, column(self.case.get("vessel.length"))
        for member in self._members:
            case = with_values(edited(member.inputs.case, changes, method.registry), columns)
            inputs = CaseValues(case, method.registry, Sheet(False))
            context = Context(inputs, member.fluids, method)
            found.append(assess(context, shell_of(context, *shell, trial=trial)))
        return found

    @np.errstate(all="ignore")
    def loads(self, changes: Changes, columns: Mapping[str, Array]) -> dict[str, Load]:
        """The checks of a column of vessels. Raises `InputError` if the method refuses one."""
        groups = [found.verdicts for found in self.assessments(changes, columns)]
        shape, loads = (3, max(map(len, columns.values()), default=1)), {}
        for id in dict.fromkeys(id for each in groups for id in each if not each[id].waived):
            verdict = worst_verdict((each[id] for each in groups if id in each), _CASE_AXIS)
            utilization = np.clip(np.nan_to_num(verdict.utilization), 1e-9, NO_ROOM)
            typed, asked, more = np.log(np.broadcast_to(utilization, (1, *shape))[0])
            counts = any(np.any(limits_capacity(each[id])) for each in groups if id in each)
            power = np.where(typed > asked + 1e-9, 0.0, (more - asked) / np.log(_MORE_FLOW))
            loads[id] = Load(np.maximum(typed, asked), power, verdict.required, counts)
        return loads

    def of(self, changes: Changes) -> Trial | None:
        """The checks of the vessel with those changes; None if the method refuses them."""
        if (key := key_of(changes)) not in self._tried:
            try:
                loads = self.loads(changes, {})
                self._tried[key] = Trial({id: load.of(0) for id, load in loads.items()})
            except InputError:
                self._tried[key] = None
        return self._tried[key]
