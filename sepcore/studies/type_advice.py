"""Which types of vessel suit a duty, by the shares of its phases in every operating case."""

from collections.abc import Collection, Iterable, Sequence

from sepcore.inputs.case import Case
from sepcore.inputs.variation import operating_cases
from sepcore.registry.chosen import service, vessel_types
from sepcore.registry.registry import CoreRegistry
from sepcore.results.comparison import TypeAdvice
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.basis.fluids import FluidProperties
from sepcore.sizing.model.calculation_sheet import Sheet

MIXES_LIQUIDS = "A two-phase vessel does not part the two liquids."
_FAILS = "No method finds a vessel of this type that passes its checks."
_NO_GAS = "The case has two liquids and no gas."


def _percent(shares: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{share:.0%}" for share in (min(shares), max(shares))))


def advise(
    case: Case, types: Iterable[str], failing: Collection[str], registry: CoreRegistry
) -> tuple[TypeAdvice, ...]:
    """For each type, whether it suits the case, and why. A type that is `failing` never does."""
    types, entries = list(types), vessel_types(registry)
    if not any(entries[type].gas for type in types):
        return tuple(
            TypeAdvice(t, t not in failing, _FAILS if t in failing else _NO_GAS) for t in types
        )
    liquid_shares, heavy_shares = [], []
    for each in operating_cases(with_phases(case, registry)).values():
        inputs = CaseValues(each, registry, Sheet(recording=False))
        fluids, table = FluidProperties(inputs), inputs.table("type-advice")
        gas = (fluids.gas.flow * fluids.gas.density).item() if fluids.has_gas else 0.0
        light, *rest = ((liquid.flow * liquid.density).item() for liquid in fluids.given)
        liquid = light + sum(rest)
        liquid_shares.append(liquid / (liquid + gas))
        heavy_shares += [sum(rest) / liquid] if liquid else []
    heavy_shares = heavy_shares or [0.0]

    upright = [type for type in types if not entries[type].horizontal]
    vertical, limit = max(liquid_shares) < table["vertical_below"], f"{table['vertical_below']:.0%}"
    orientation = f"Liquid is {_percent(liquid_shares)} of the mass, "
    if not vertical:
        side = "not under" if min(liquid_shares) >= table["vertical_below"] else "not always under"
        orientation += f"{side} {limit}, which suits a horizontal vessel."
    elif upright and set(upright) <= set(failing):
        vertical, orientation = False, "No vertical vessel passes, which leaves a horizontal one."
    else:
        orientation += f"under {limit}, which suits a vertical vessel."

    heavy_part = f"The heavy liquid is {_percent(heavy_shares)} of the liquid's mass"
    best: list[str | None] = [None, "weir"]
    why = f"{heavy_part}: neither is small"
    why += " in every case" * (len(heavy_shares) > 1) + ", which suits a weir or the plain vessel."
    special = None
    if service(registry, case.design.service).fouling:
        special = (
            "bucket",
            "An interface is hard to control in fouling service; a bucket needs none.",
        )
    elif max(heavy_shares) < table["boot_below"]:
        special = "boot", f"{heavy_part}: little enough for a boot."
    elif 1 - min(heavy_shares) < table["bucket_below"]:
        special = "bucket", f"{heavy_part}: the light one is the small part, which suits a bucket."
    with_it = {type for type in types if special and entries[type].part == special[0]}
    if special and with_it and with_it <= set(failing):
        why = f"A {special[0]} would suit, but none passes. That leaves a weir or the plain vessel."
    elif special:
        best, why = [special[0]], special[1]

    def advice(type: str) -> TypeAdvice:
        entry = entries[type]
        if not entry.three_phase and fluids.three_phase:
            return TypeAdvice(type, False, MIXES_LIQUIDS)
        if type in failing:
            return TypeAdvice(type, False, _FAILS)
        if vertical or not (entry.horizontal and entry.three_phase):
            return TypeAdvice(type, entry.horizontal != vertical, orientation)
        return TypeAdvice(type, entry.part in best, why)

    return tuple(map(advice, types))
