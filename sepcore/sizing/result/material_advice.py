"""Cautions and notes on the material, the flanges and the cost of a chosen vessel."""

import numpy as np

from sepcore.arrays import Array, Mask, exceeds
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.cost import note_on_cost
from sepcore.sizing.duty.equations.flanges import note_missing_class
from sepcore.sizing.duty.mechanical import (
    DEFAULTS_TABLE,
    DESIGN_TEMPERATURE,
    EXTERNAL_PRESSURE,
    MATERIAL,
    MIN_TEMPERATURE,
    ZERO_CELSIUS,
    design_temperature,
    material_or_assumed,
    materials_that_suit,
    named_material,
)

_STRESS, _ALLOWANCE = "mechanical.allowable_stress", "mechanical.corrosion_allowance"


def advise_on_material(context: Context, weight: Array) -> None:
    """Leaves the warnings that are the same in every operating case. `weight` is in kg."""
    if context.choice(MATERIAL) and context.typed(_STRESS):
        message = f"{_STRESS} is used instead of the stress of {context.choice(MATERIAL)}."
        context.warn("typed_stress", message)
    if (external := context.inputs.peek(EXTERNAL_PRESSURE)) is not None:
        message = "The wall and the weight are for internal pressure only. Buckling is not checked."
        context.warn("external_pressure", message, where=external > 0)
    _on_allowance(context)
    _on_cold_design(context)
    _on_hot_wall(context)
    note_missing_class(context)
    note_on_cost(context, weight)


def _on_allowance(context: Context) -> None:
    """An allowance that a method sets together with a material may not suit another material."""
    layer = context.method.mechanical.get("corrosion_allowance")
    if layer is None or context.typed(_ALLOWANCE):
        return
    own, chosen = layer.settings.mechanical.get("material"), context.choice(MATERIAL)
    if own and context.method.registry.plain_id("material", own) != chosen:
        allowance = 1e3 * layer.settings.mechanical["corrosion_allowance"]
        message = (
            f"The corrosion allowance of {allowance:.3g} mm is the method's for {own}, and may not"
            f" suit {chosen}. Give {_ALLOWANCE}."
        )
        context.caution("corrosion_allowance", message)


def _on_cold_design(context: Context) -> None:
    if (
        not context.typed(DESIGN_TEMPERATURE)
        and (default := design_temperature(context)) is not None
    ):
        message = (
            "The default design temperature is the highest that the wall must take, and is under"
            " that of the air. The vessel gets warmer when it stands still. Give"
            f" {DESIGN_TEMPERATURE}, and {MIN_TEMPERATURE} for the cold."
        )
        ambient = context.table(DEFAULTS_TABLE)["ambient_temperature"]
        context.warn("design_temperature", message, where=exceeds(ambient, default))


def _caution_with_materials(context: Context, code: str, message: str, where: Mask) -> None:
    """A caution in which each case is told the materials that suit it, in the place of "{fix}"."""
    if where.any():
        context.usage.count("conditions.temperature")
        fixes = materials_that_suit(context)
        for fix in np.unique(fixes).tolist():
            context.caution(code, message.format(fix=fix), where=where & (fixes == fix))


def _on_hot_wall(context: Context) -> None:
    """A material may have an upper limit, and so has the default allowable stress."""
    if (temperature := design_temperature(context)) is None:
        return
    if material := named_material(context):
        if (highest := material.entry.highest_temperature) is None:
            return
        message = (
            f"The design temperature is over {highest - ZERO_CELSIUS:.3g} degC, the limit of"
            f" {material.id} for long service. {{fix}}"
        )
    elif context.typed(_STRESS):
        return
    else:
        highest = context.table("wall")["highest_temperature"]
        message = (
            "The default allowable stress holds only up to a design temperature of"
            f" {highest - ZERO_CELSIUS:.0f} degC, so the walls are too thin. {{fix}} Or give"
            f" {_STRESS} at the design temperature."
        )
    _caution_with_materials(context, "hot_wall", message, exceeds(temperature, highest))


def advise_on_cold(context: Context) -> None:
    """Leaves a caution on one operating case that is colder than its material allows.

    A minimum design temperature stands for every case, since none is colder.
    """
    material, temperature = material_or_assumed(context), context.fluids.conditions.temperature
    subject = "The vessel"
    if (stated := context.inputs.peek(MIN_TEMPERATURE)) is not None:
        subject, temperature = "The minimum design temperature", stated
    if temperature is None and context.method.hottest_case is None:
        temperature = design_temperature(context)
    if temperature is None or material.lowest_temperature is None:
        return
    name = material.id if named_material(context) else "the carbon steel that is assumed"
    message = (
        f"{subject} is colder than {material.lowest_temperature - ZERO_CELSIUS:.3g} degC, where"
        f" {name} can be brittle. {{fix}}"
    )
    cold = exceeds(material.lowest_temperature, temperature)
    _caution_with_materials(context, "cold_wall", message, cold)
