"""Freezes a vessel: pins each part that the case does not give, as the base case needs it."""

from attrs import evolve

from sepcore.inputs.case import Case
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.registry.method import Method
from sepcore.registry.retrofits import Changes
from sepcore.sizing.job.set_up import context_for
from sepcore.sizing.size import size_and_build
from sepcore.studies.as_printed import named_nozzles, printed_pins
from sepcore.studies.rated_vessel import not_given
from sepcore.studies.revamp.edits import edited, typed_units
from sepcore.studies.revamp.level_limits import IN_A_BOOT
from sepcore.units.display import rounded


def _schedule_of_shell(case: Case, method: Method) -> Changes:
    """A pipe shell that is named with no schedule gets the one for all its operating cases."""
    named = case.vessel.diameter
    if not isinstance(named, NominalPipe) or named.schedule:
        return {}
    return {"vessel.diameter": size_and_build(case, method)[0].vessel.shell_pipe}


def frozen_parts(case: Case, method: Method) -> Changes:
    """The pins to add, so that no part of the vessel is chosen again to suit another flow."""
    shell = _schedule_of_shell(case, method)
    base = edited(evolve(case, operating_case=()), shell, method.registry)
    result, vessel = size_and_build(base, method)
    context = context_for(base, method)
    free = [pin for pin in not_given(vessel, context) if pin in vessel.pins]
    units = typed_units(case)
    printed = printed_pins(base, method, result, units, with_levels_by_case=False)
    for pin in printed.keys() & {"mist_eliminator_area", "downcomer_area"}:
        if not result.feasible:  # no rounding was rated then, and less area would fail by itself
            printed[pin] = rounded(float(vessel.internals[pin].item()), "area", units, "up")
    texts = {pin: f"{size.text} {size.unit}" for pin, size in printed.items()}
    texts |= named_nozzles(result)
    parts: dict[str, object] = {pin: texts[pin] for pin in free if pin in texts}
    if "cyclone_count" in free:
        parts["cyclone_count"] = round(result["vessel.cyclone_count"])
    if not context.horizontal:  # the pad fills the shell
        parts.pop("mist_eliminator_area", None)
    for pin, same in IN_A_BOOT.items():
        if pin in parts:
            parts.pop(same, None)
    keys = {**shell, **{f"vessel.{pin}": value for pin, value in parts.items()}}
    return {key: value for key, value in keys.items() if key not in method.registry.keys.taken}
