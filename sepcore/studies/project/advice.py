"""The cautions and notes that follow from a vessel's place in a project."""

from collections.abc import Iterator, Mapping

import numpy as np
from attrs import evolve

from sepcore.arrays import exceeds
from sepcore.errors import one_of
from sepcore.inputs.project import ProjectSeparator
from sepcore.inputs.variation import BASE
from sepcore.results.model import CAUTION, Notice, OperatingCase, Result, cautions_first
from sepcore.results.project import FEED_NOTE
from sepcore.studies.project.balance import BalancedVessel
from sepcore.studies.project.feeds import SATURATED_BRINE

_BALANCED_WITHIN = 0.005
"""A vessel's mass may differ by this part, since the gas in its water is not counted."""
_NO_WATER = Notice(
    "no_water",
    "This three-phase vessel gets no water, so nothing sizes its water side. Give water_carried"
    " for the vessel before it, or use a two-phase type.",
    CAUTION,
)


def with_advice(
    result: Result, separator: ProjectSeparator, by_case: Mapping[str, BalancedVessel | None]
) -> Result:
    """The result with the project's warnings. None stands for a case that brings no flow."""
    found: dict[Notice, list[str]] = {}
    for name, vessel in by_case.items():
        for notice in _in_one_case(separator, vessel):
            found.setdefault(notice, []).append(name)
    notices = [
        notice
        if len(names) == len(by_case)
        else evolve(notice, message=f"In {one_of(names, 'and')}: {notice.message}")
        for notice, names in found.items()
    ]
    kept = list(result.warnings)
    if len(found.get(_NO_WATER, ())) == len(by_case):  # it says the same, with a better fix
        kept = [w for w in kept if w.code != "absent_phase" or "no free water" not in w.message]
    notices += [*_on_inlets(separator), *_on_estimated_water(result, separator.water_carried)]
    return evolve(result, warnings=cautions_first([*kept, *notices]))


def _on_estimated_water(result: Result, carried: float | None) -> Iterator[Notice]:
    """A caution if the vessel may leave more water in its oil than the project passes on."""
    cases: Mapping[str, Result | OperatingCase] = result.operating_cases or {BASE: result}
    estimates = {
        name: estimate.worst
        for name, case in cases.items()
        if (estimate := case.performance.heavy_in_light) and estimate.worst is not None
    }
    if carried is None or not estimates:
        return
    name = max(estimates, key=lambda name: estimates[name])
    if exceeds(estimates[name], carried):
        where = f" in {name}" if result.operating_cases else ""
        message = (
            f"The oil is estimated to leave with up to {100 * estimates[name]:.3g} % of"
            f" water{where}, over its water_carried of {100 * carried:g} %. The vessels after it"
            " may get more water than they are sized for. Raise water_carried, or improve this"
            " vessel."
        )
        yield Notice("water_carried", message, CAUTION)


def _on_inlets(separator: ProjectSeparator) -> Iterator[Notice]:
    if not separator.inlets:
        return
    names = [i.name if i.share == 1 else f"{i.share:g} of {i.name}" for i in separator.inlets]
    names += ["its own [feed]"] * (not separator.has_only_inlets)
    yield Notice(FEED_NOTE, f"The project feeds this vessel with {one_of(names, 'and')}.")
    if separator.has_only_inlets and all(i.outlet == "heavy_liquid" for i in separator.inlets):
        message = (
            "The flash dissolves far less gas in water than there really is, and no oil. So this"
            " vessel gets much too little of them. Give it typed phases instead of from."
        )
        yield Notice("gas_in_water", message, CAUTION)
    if separator.has_only_inlets and "salinity" in separator.typed.tables.get("feed", ()):
        message = "feed.salinity is not used: the water of the inlets brings its own salt."
        yield Notice("unused_input", message)


def _in_one_case(separator: ProjectSeparator, vessel: BalancedVessel | None) -> Iterator[Notice]:
    if vessel is None:
        yield Notice("no_flow", "Nothing flows to this vessel, so that case is left out.")
        return
    flows, received = vessel.flows, vessel.received
    if flows.water_asked_for > flows.water.volume:
        message = "The vessel has less water than water_carried, so the oil takes all that it has."
        yield Notice("all_water_carried", message)
    if not separator.inlets:
        return
    gets_oil = any(inlet.outlet == "liquid" for inlet in separator.inlets)
    if flows.three_phase and gets_oil and not received.water:
        yield _NO_WATER
    if flows.gas.moles and received.salt > SATURATED_BRINE * (1 + 1e-6) * flows.water.mass:
        message = (
            "So much of the water evaporates here that its salt is left as a solid. Check"
            " water_carried and the conditions."
        )
        yield Notice("salt", message, CAUTION)
    if abs(flows.whole.mass / received.mass - 1) > _BALANCED_WITHIN:
        message = (
            f"The mass that leaves differs from the mass that comes in by over"
            f" {100 * _BALANCED_WITHIN:g} %. Check any property that is typed for the phases of"
            " this vessel, or of those before it."
        )
        yield Notice("mass_balance", message, CAUTION)
    yield from _on_own_feed(vessel)


def _on_own_feed(vessel: BalancedVessel) -> Iterator[Notice]:
    """How the keys of its own feed were read. The vessel's case has only the sum of its feeds."""
    computed = vessel.own and vessel.own.case.computed
    for code, message, where, values, is_caution in computed.warnings if computed else ():
        if message.startswith("feed.") and not is_caution and np.any(where):
            figures = {name: np.asarray(value).item() for name, value in values.items()}
            yield Notice(code, message.format(**figures))
