"""Which types of vessel suit a duty, by the shares of its phases."""

from collections.abc import Iterable

from sepcore.inputs.case import TWO_PHASE_TYPES, Case
from sepcore.registry.registry import Registry
from sepcore.results.comparison import TypeAdvice
from sepcore.sizing.fluids import Fluids
from sepcore.sizing.inputs import Inputs
from sepcore.sizing.sheet import Sheet

MIXES_LIQUIDS = "A two-phase vessel does not part the two liquids."


def advise(case: Case, types: Iterable[str], registry: Registry) -> tuple[TypeAdvice, ...]:
    """For each type, whether it suits the case, and why."""
    inputs = Inputs(case, registry, Sheet(recording=False))
    fluids, table = Fluids(inputs), inputs.table("type-advice")
    gas = (fluids.gas.flow * fluids.gas.density).item()
    light, *rest = ((liquid.flow * liquid.density).item() for liquid in fluids.given)
    liquid = light + sum(rest)
    liquid_share, heavy_share = liquid / (liquid + gas), sum(rest) / liquid if liquid else 0.0

    vertical = liquid_share < table["vertical_below"]
    side, fitting = ("under", "vertical") if vertical else ("not under", "horizontal")
    orientation = (
        f"Liquid is {liquid_share:.0%} of the mass, {side} {table['vertical_below']:.0%},"
        f" which suits a {fitting} vessel."
    )
    heavy_part = f"The heavy liquid is {heavy_share:.0%} of the liquid's mass"
    if case.design.service == "fouling":
        best, why = (
            ["bucket"],
            "An interface is hard to control in fouling service; a bucket needs none.",
        )
    elif heavy_share < table["boot_below"]:
        best, why = ["boot"], f"{heavy_part}: little enough for a boot."
    elif 1 - heavy_share < table["bucket_below"]:
        best, why = (
            ["bucket"],
            f"{heavy_part}: the light one is the small part, which suits a bucket.",
        )
    else:
        best, why = (
            ["3p", "weir"],
            f"{heavy_part}: neither is small, which suits a weir or the plain vessel.",
        )

    def advice(type: str) -> TypeAdvice:
        if type in TWO_PHASE_TYPES and fluids.three_phase:
            return TypeAdvice(type, False, MIXES_LIQUIDS)
        if vertical or not type.startswith("horizontal-"):
            return TypeAdvice(type, type.startswith("vertical") == vertical, orientation)
        return TypeAdvice(type, type.removeprefix("horizontal-") in best, why)

    return tuple(map(advice, types))
