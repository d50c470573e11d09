"""An existing vessel, to be tried at other flows. What the user left free is placed anew."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np

from sepcore.arrays import Array, column
from sepcore.inputs.case import Case
from sepcore.inputs.variation import with_values
from sepcore.registry.method import Method
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.checks.common import free_nozzle_checks
from sepcore.sizing.checks.outcome import Verdict
from sepcore.sizing.duty.context import Context
from sepcore.sizing.job.job import Job
from sepcore.sizing.job.set_up import context_for
from sepcore.sizing.job.several_cases import SeveralCases, worst_verdict
from sepcore.sizing.job.stacked_cases import stacked
from sepcore.sizing.model.built_vessel import DIVIDING_PARTS, BuiltVessel
from sepcore.units.parse import Quantity

_ANY_BORE = np.array([0.05])
"""In m: a bore for nozzles that must not change with the flow."""
_BEFORE_THE_FLOWS = -3
"""The axis of the operating cases, where the last two are of trial flows and of rated cases."""
_NEVER_PLACED_AGAIN = ("cyclone_count", "design_pressure", "head")
"""A vessel keeps these at any flow, even if the user did not give them."""


def not_given(vessel: BuiltVessel, context: Context) -> list[str]:
    """The pins of a vessel's levels, internals and nozzles that sepcore had to choose."""
    chosen = {**vessel.levels, **vessel.internals, **vessel.nozzles}
    same_level = {"boot_normal_level": "interface_level", "boot_high_level": "interface_high_level"}
    same_level |= {other: pin for pin, other in same_level.items()}
    given = {pin for pin in (*chosen, *same_level) if context.typed(f"vessel.{pin}")}
    given |= {same_level[pin] for pin in given & same_level.keys()}
    if given & {"separation_length", "light_length"} and "heavy_weir_height" not in chosen:
        given |= {"separation_length", "light_length"}  # one weir has one place
    return [pin for pin in chosen if pin not in given]


def _flows(context: Context) -> dict[str, Array]:
    """The actual flows before the margin, by table."""
    return {table: phase.flow for table, phase in context.fluids.phases.items()}


def _at_flows(case: Case, flows: Mapping[str, Array]) -> Case:
    return with_values(
        case, {f"{table}.flow": Quantity(q, "volume flow", "m3/s") for table, q in flows.items()}
    )


class RatedVessel:
    """The vessel in one operating case, or in a column of them, each by itself.

    `vessel` is as it was designed for all its operating cases.
    """

    @np.errstate(all="ignore")
    def __init__(self, case: Case, method: Method, vessel: BuiltVessel) -> None:
        self.case = with_phases(case, method.registry)  # the flows vary, and the rest is held
        self.method, self._vessel = method, vessel
        context = context_for(self.case, method)
        self._free = not_given(vessel, context)
        self.levels = "free" if vessel.levels.keys() & self._free else "held"
        names = [pin.removesuffix("_diameter") for pin in vessel.nozzles if pin in self._free]
        keys = tuple(f"vessel.nozzles.{name}." for name in names)
        on_free_nozzles = (r.registered for r in method.rules if r.registered.key.startswith(keys))
        self._left_out = free_nozzle_checks(context) | {rule.id for rule in on_free_nozzles}
        self.three_phase, self.shape = context.three_phase, context.shape
        self.flows: dict[str, Any] = {
            table: flow if flow.size > 1 else flow.item() for table, flow in _flows(context).items()
        }
        """The case's actual flows, by table."""
        self.standard_per_actual = (
            context.fluids.gas.standard_per_actual if context.has_gas else None
        )
        self._beside: Sequence[Context] = ()

    @property
    def is_all_given(self) -> bool:
        """Whether nothing is placed anew, so that no case bears on another."""
        return set(self._free) <= set(_NEVER_PLACED_AGAIN)

    def beside(self, cases: "AllCases", share: float) -> "RatedVessel":
        """The same, with what is free placed for these `cases` too, at a `share` of their flows."""
        rated = copy(self)
        rated._beside = cases.members(column(share))
        return rated

    def has_other_flows(self, tables: Collection[str]) -> bool:
        """Whether any flow is held while those of `tables` vary."""
        return bool(self._beside or self.flows.keys() - set(tables))

    def settings(self, fixed_nozzles: bool) -> dict[str, Any]:
        """What is held at every flow."""
        pins = self._vessel.pins
        free_nozzles = (pin for pin in self._vessel.nozzles if fixed_nozzles and pin in self._free)
        held = {pin: pins[pin] for pin in _NEVER_PLACED_AGAIN if pin in pins}
        return held | dict.fromkeys(free_nozzles, _ANY_BORE)

    def counted(self, verdicts: Mapping[str, Verdict]) -> dict[str, Verdict]:
        """The verdicts, less those on nozzles that are free."""
        return {id: verdict for id, verdict in verdicts.items() if id not in self._left_out}

    @property
    def shell(self) -> tuple[Array, Array]:
        """The diameter and the length, in m."""
        return self._vessel.shell["diameter"], self._vessel.shell["length"]

    def verdicts(
        self, flows: Mapping[str, Array], fixed_nozzles: bool = False, alone: bool = False
    ) -> dict[str, Verdict]:
        """The checks at columns of flows, by table. `alone` leaves out the cases `beside` it."""
        case, settings = _at_flows(self.case, flows), self.settings(fixed_nozzles)
        if alone or not self._beside:
            job = Job(case, self.method, settings=settings)
            return self.counted(job.assess(*self.shell, trial=True).verdicts)
        own = context_for(case, self.method)
        cases = SeveralCases(case, [own, *self._beside], _BEFORE_THE_FLOWS)
        design = cases.design(cases.worst_case(settings), *self.shell)
        verdicts = cases.verdicts(design, [cases.check(design.built, own)])
        if self.levels == "free" or DIVIDING_PARTS.keys() & self._free:
            # What is placed anew must still serve the other cases, as the design's checks show.
            for id in (id for id, verdict in design.verdicts.items() if verdict.required):
                verdicts[id] = worst_verdict([verdicts[id], design.verdicts[id]], None)
        return self.counted(verdicts)


class AllCases:
    """The vessel in all its operating cases. Its one "flow" is a factor on all their flows."""

    shape = (1,)

    def __init__(self, cases: Mapping[str, Case], base: RatedVessel) -> None:
        self._base, self.flows = base, {"factor": 1.0}
        groups = stacked(cases, base.method.registry, _BEFORE_THE_FLOWS)
        self._groups = [(group, _flows(context_for(group, base.method))) for group in groups]

    def members(self, factor: Array) -> list[Context]:
        """The cases' duties, with all their flows times `factor`."""
        return [
            context_for(
                _at_flows(group, {t: factor * q for t, q in flows.items()}), self._base.method
            )
            for group, flows in self._groups
        ]

    def has_other_flows(self, tables: Collection[str]) -> bool:
        """As for `RatedVessel`."""
        return False

    def verdicts(
        self, flows: Mapping[str, Array], fixed_nozzles: bool = False, alone: bool = False
    ) -> dict[str, Verdict]:
        """The checks as a rating has them, at a column of factors."""
        base = self._base
        cases = SeveralCases(base.case, self.members(flows["factor"]), _BEFORE_THE_FLOWS)
        design = cases.design(cases.worst_case(base.settings(fixed_nozzles)), *base.shell)
        vessel = design.built
        return base.counted(cases.verdicts(design, [cases.check(vessel, m) for m in cases.members]))
