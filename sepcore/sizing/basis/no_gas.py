"""A vessel with no gas, such as a decanter: what it refuses, and which of its values are absent."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from attrs import evolve

from sepcore.arrays import Mask, exceeds, total
from sepcore.registry.equipment import NO_DEVICE
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.conditions import Conditions
from sepcore.sizing.basis.gas_properties import GasProperties
from sepcore.sizing.model.calculation_sheet import Sheet

if TYPE_CHECKING:
    from sepcore.sizing.basis.fluids import OneLiquid

DESIGN_VALUES_OF_GAS = frozenset(
    {
        *("gas_margin", "k_factor", "velocity_fraction", "gas_droplet", "feed_droplet"),
        *("inlet_efficiency", "max_nozzle_velocity", "gas_outlet_momentum"),
        *("holdup_time", "surge_time", "slug_volume"),
    }
)
"""They are about the gas or the liquid's surface. With no gas, a result has no default for them."""
_PARTS_FOR_GAS = (
    *("mist_eliminator_grade", "mist_eliminator_area", "mist_eliminator_height", "cyclone_count"),
    *("vapor_height", "gas_outlet_diameter"),
)
KEYS_THAT_NEED_GAS = (
    *(f"vessel.{name}" for name in _PARTS_FOR_GAS),
    *("outlets.max_carry_over", "design.gas_bubble"),
)
"""With no gas, they are refused whatever their value."""
_WITH_GAS = "or use a three-phase type"


def keys_that_need_gas(inputs: CaseValues) -> Iterator[tuple[str, str, Mask]]:
    """Each key that asks for what a vessel with no gas cannot have, with its message."""
    given, always = inputs.given, np.array(True)
    message = f"needs a gas, and a {inputs.case.vessel.type} has none. Remove it, {_WITH_GAS}."
    for key in filter(inputs.has, KEYS_THAT_NEED_GAS):
        yield key, message, always
    if given.get("vessel.mist_eliminator", NO_DEVICE) != NO_DEVICE:
        yield "vessel.mist_eliminator", message, always
    full = f"A {inputs.case.vessel.type} is full of liquid"
    for key in filter(inputs.has, (f"vessel.{pin}" for pin in inputs.keys.pins_of("liquid"))):
        fix = "Its only levels are the interface's, such as vessel.interface_level."
        yield key, f"is a level of the liquid's surface. {full}. {fix}", always
    if inputs.has(key := "design.slug_volume"):
        yield key, f"gets no room. {full}. Remove it, {_WITH_GAS}.", np.asarray(given[key] > 0)


def refuse_gas(inputs: CaseValues, liquids: Sequence["OneLiquid"]) -> None:
    """Refuses a typed flow of gas, and more than a trace of it from a feed."""
    type = inputs.case.vessel.type
    if (typed := inputs.peek("gas.flow")) is not None:
        message = f"is given, but a {type} has no gas. Remove [gas], {_WITH_GAS}."
        inputs.refuse_where(np.asarray(typed.value) > 0, "gas.flow", message)
    if inputs.case.computed is None or "gas.flow" not in inputs.case.computed.values:
        return
    any_type = evolve(inputs.case, vessel=evolve(inputs.case.vessel, type=None))
    flashed = CaseValues(any_type, inputs.registry, Sheet(recording=False))
    share = GasProperties(flashed, Conditions(flashed)).flow / total(*(x.flow for x in liquids))
    message = (
        "is too low to keep the feed liquid. Its gas has {percent:.3g} % of the liquids' volume,"
        f" and a {type} has no gas outlet. Raise the pressure, {_WITH_GAS}."
    )
    too_much = exceeds(share, inputs.table("decanter")["trace_of_gas"])
    inputs.refuse_where(too_much, "conditions.pressure", message, percent=100 * share)
    message = "The feed is at its bubble point, so a lower pressure or more heat would form gas."
    inputs.sheet.caution("absent_phase", message, share > 0)


def lacks_only_gas(inputs: CaseValues) -> bool:
    """Whether a case has two liquids and nothing of a gas, in a type that needs one."""
    tables = {key.partition(".")[0] for key in inputs.given}
    has_gas = "gas" in tables or "gas" in inputs.case.typed or "feed" in inputs.case.typed
    return inputs.has_gas and inputs.case.two_liquids and not has_gas


def name_the_decanter(inputs: CaseValues) -> None:
    """Refuses such a case, unless it has no type yet. A comparison of types then finds one."""
    if inputs.case.vessel.type is None:
        return
    type = inputs.registry.built_in_id("vessel_type", "decanter")
    message = (
        "is missing. Add [gas], with its flow and its density. Or, for two liquids with no gas, set"
        f' vessel.type to "{type}".'
    )
    raise inputs.refuse("gas.flow", message)
