"""What a feed leaves in a calculation: its steps, its warnings and its figures."""

from typing import TYPE_CHECKING, Any

import numpy as np

from sepcore.arrays import Array, Mask, exceeds
from sepcore.inputs.case import Case, given_values
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.given import AGREEMENT

if TYPE_CHECKING:
    from sepcore.sizing.basis.fluids import FluidProperties


def enter_feed(inputs: CaseValues) -> None:
    """Puts the feed model's steps and warnings on the sheet, and counts what it read as used."""
    if (computed := inputs.case.computed) is None:
        return
    model = inputs.registry.find("feed_model", str(inputs.case.feed.model))
    inputs.usage.count_equipment("feed_model", model)
    inputs.usage.keys |= computed.keys
    for id in computed.tables:
        inputs.table(id)
    with inputs.sheet.within("fluids", model.registered.source):
        for step in computed.steps:
            inputs.sheet.step(*step)
    for code, message, where, values, is_caution in computed.warnings:
        if is_caution:
            inputs.sheet.caution(code, message, where, **values)
        elif inputs.has_gas or "[gas]" not in message:  # a decanter has no use for that table
            inputs.sheet.warn(code, message, where, **values)
    _on_absent_phases(inputs)
    pressures = [stage.pressure for stage in inputs.case.feed.upstream or ()]
    for before, after in zip(
        pressures, [*pressures[1:], inputs.peek("conditions.pressure")], strict=False
    ):
        message = (
            "A stage has a higher pressure than the one before it, so the oil must be pumped."
            " Check the order of feed.upstream: the first stage comes first."
        )
        inputs.sheet.caution("feed_stages", message, exceeds(after, before))


def _on_absent_phases(inputs: CaseValues) -> None:
    assert inputs.case.computed is not None
    flows = (
        inputs.case.computed.values.get(f"{t}.flow") for t in ("gas", "liquid", "heavy_liquid")
    )
    no_gas, no_oil, no_water = (np.asarray(flow is None or flow.value == 0) for flow in flows)
    check = " Check the feed and the conditions."
    for warning in inputs.case.computed.warnings:
        if warning.code == "absent_phase" and warning.is_caution:  # the model has said more
            no_gas = no_gas & ~np.asarray(warning.where)
    absent = {
        "The feed is all liquid in this vessel, so nothing sizes the gas side.": no_gas
        & inputs.has_gas,
        "The feed is all gas in this vessel, so nothing sizes the liquid side.": no_oil & no_water,
    }
    if inputs.vessel_type and inputs.vessel_type.three_phase:
        vessel = "three-phase vessel" if inputs.has_gas else inputs.vessel_type.id
        absent[f"The feed leaves no free water in this {vessel}."] = no_water
        absent[f"The feed leaves no oil in this {vessel}."] = no_oil & ~no_water
    for message, where in absent.items():
        inputs.sheet.caution("absent_phase", message + check, where)


def check_computed(inputs: CaseValues) -> None:
    """Refuses a case that needs what its feed model could not give."""
    if inputs.case.computed is None:
        return
    model = inputs.case.feed.model
    if (
        inputs.vessel_type
        and inputs.vessel_type.three_phase
        and not inputs.has("heavy_liquid.flow")
    ):
        message = (
            f"parts two liquids, but the feed model {model} gives one liquid. Use a two-phase type."
        )
        raise inputs.refuse("vessel.type", message)
    for key in sorted(inputs.computed):
        if not key.endswith(".flow"):
            message = f"cannot be computed by the feed model {model} for this case. Give it."
            inputs.refuse_where(np.isnan(inputs.given[key]), key, message)


def compare_with_typed(inputs: CaseValues, fluids: "FluidProperties") -> None:
    """Cautions where a typed gravity describes another fluid than the feed's.

    A typed density is not compared: it is there to replace the computed one. The feed's own API
    gravity, typed again, gets only a note: it is the same oil, but without its gas.
    """
    if (computed := inputs.case.computed) is None:
        return

    def typed(table: str, *names: str) -> str:
        keys = (f"{table}.{name}" for name in names)
        return next((key for key in keys if inputs.has(key) and key not in inputs.computed), "")

    def differs(value: Array, other: Array) -> Mask:
        return exceeds(np.abs(np.asarray(value) - other), AGREEMENT * other)

    if fluids.has_gas and (key := typed("gas", "molar_mass", "specific_gravity", "composition")):
        air = inputs.table("reference-fluids")["air_molar_mass"]
        own = computed.values.get("gas.specific_gravity", np.nan) * air
        own, given = computed.values.get("gas.molar_mass", own), fluids.gas.molar_mass
        assert given is not None
        message = (
            f"{key} gives the gas {{given:.4g}} g/mol, but the feed's has {{own:.4g}} g/mol. The"
            " typed value is used, and the split into phases is still the feed's. Correct one of"
            f" them, or remove {key}."
        )
        apart = differs(given, own) & ~inputs.absent_from_feed("gas")
        inputs.sheet.caution("feed_contradicted", message, apart, given=1e3 * given, own=1e3 * own)
    for liquid in fluids.given:
        if not (key := typed(liquid.table, "specific_gravity", "api_gravity")):
            continue
        water = inputs.table("reference-fluids")["water_density"]
        own = computed.values.get(f"{liquid.table}.specific_gravity", np.nan) * water
        own, given = computed.values.get(f"{liquid.table}.density", own), liquid.density
        message = (
            f"{key} gives {{given:.4g}} kg/m3, but the feed's liquid has {{own:.4g}} kg/m3 in this"
            " vessel. The typed value is used, with no correction for temperature or dissolved"
            f" gas. Remove it, or give a measured {liquid.table}.density."
        )
        apart = differs(given, own) & ~inputs.absent_from_feed(liquid.table)
        same_oil = np.array(False)
        if liquid.table == "liquid" and (api := inputs.peek("feed.api_gravity")) is not None:
            same_oil = ~differs(given, water * 141.5 / (131.5 + api))
        for say, where in ((inputs.sheet.warn, same_oil), (inputs.sheet.caution, ~same_oil)):
            say("feed_contradicted", message, apart & where, given=given, own=own)


def following_typed(case: Case) -> tuple[str, ...]:
    """The keys of the gas that nobody typed, but that follow from a typed one by the gas law."""
    assert case.computed is not None
    typed, own = given_values(case, ["gas"]).keys(), case.computed.values
    if {"gas.density", "gas.z"} <= typed:
        return ()
    if "gas.density" in typed or "gas.z" in typed:
        return tuple({"gas.density", "gas.z"} - typed)
    if typed & {"gas.molar_mass", "gas.specific_gravity", "gas.composition"}:
        return tuple(key for key in ("gas.density", "gas.z") if key not in own)
    return ()


def feed_columns(inputs: CaseValues, fluids: "FluidProperties") -> dict[str, Any]:
    """The result's `feed` by result key, less its compositions. It is empty with no feed."""
    if (computed := inputs.case.computed) is None:
        return {}
    values: dict[str, Any] = {"model": inputs.case.feed.model}
    values["vapor_fraction"] = computed.vapor_fraction if fluids.has_gas else None
    for table, phase in fluids.phases.items():
        figures: dict[str, Array | None] = {
            name: getattr(phase, name, None)
            for name in ("flow", "density", "viscosity", "surface_tension")
        }
        figures["mass_flow"] = phase.flow * phase.density
        values |= {f"{table}.{name}": value for name, value in figures.items()}
    return {f"feed.{key}": value for key, value in values.items()}
