"""The [mechanical] values that the walls, the flanges and the cost share."""

from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, column, exceeds
from sepcore.errors import one_of
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.registry.materials import Material
from sepcore.registry.standards import Item
from sepcore.units.table import ATMOSPHERE, VACUUM

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

MATERIAL, DESIGN_TEMPERATURE = "mechanical.material", "mechanical.design_temperature"
MIN_TEMPERATURE = "mechanical.min_design_temperature"
EXTERNAL_PRESSURE, _SOUR_SERVICE = "mechanical.external_pressure", "mechanical.sour_service"
SHELL = "vessel.shell"
DEFAULTS_TABLE = "mechanical-defaults"
ZERO_CELSIUS = 273.15

_SYMBOLS = {
    "allowable_stress": ("S", "Pa"),
    "joint_efficiency": ("E", ""),
    "corrosion_allowance": ("c", "m"),
}


def mechanical_value(context: "Context", key: str) -> Array:
    """The user's value of a [mechanical] key in SI, or the default. It is entered on the sheet.

    The default is the method's. That of the allowable stress is the material's, if there is one.
    """
    (symbol, unit), name = _SYMBOLS[key], key.replace("_", " ").capitalize()
    with context.sheet.within("design"):
        given = context.inputs.step(f"mechanical.{key}", symbol, name, unit)
        if given is not None:
            return given
        context.usage.count_default(f"mechanical.{key}")
        if layer := context.method.mechanical.get(key):
            source = f"default: {layer.item.cite(layer.settings)}"
            return context.step(symbol, name, layer.settings.mechanical[key], unit, source)
        if key == "allowable_stress" and (material := named_material(context)):
            stress = _stress_of(context, material)
            grade = (is_pipe_shell(context) and material.entry.pipe_title) or material.id
            return context.step(symbol, name, stress, unit, f"{grade}: {material.source}")
        table = context.table("wall")
        return context.step(symbol, name, table[key], unit, f"default: {table.source}")


def is_pipe_shell(context: "Context") -> bool:
    """Whether the shell is cut from pipe: the case says so, or names a pipe as its diameter."""
    is_named = isinstance(context.inputs.peek("vessel.diameter"), NominalPipe)
    return context.choice(SHELL) == "pipe" or is_named


def material_title(context: "Context") -> str:
    """The name of the material on the datasheet."""
    if not (material := named_material(context)):
        return context.table(DEFAULTS_TABLE).text("material_title")
    title = (is_pipe_shell(context) and material.entry.pipe_title) or material.entry.title
    return str(title or material.id)


def named_material(context: "Context") -> Item | None:
    """The material that the case or its method names, which counts as used; else None."""
    if not (id := context.choice(MATERIAL)):
        return None
    item: Item = context.method.registry.find("material", id).registered
    context.usage.cite(item)
    return item


def material_or_assumed(context: "Context") -> Material:
    """The case's material or, if it names none, the carbon steel that stands in for it."""
    if item := named_material(context):
        named: Material = item.entry
        return named
    return _assumed_material(context)


def _assumed_material(context: "Context") -> Material:
    id = context.table(DEFAULTS_TABLE).text("material")
    id = context.method.registry.built_in_id("material", id)
    assumed: Material = context.method.registry.find("material", id).registered.entry
    return assumed


def design_temperature(context: "Context") -> Array | None:
    """In K: the user's, or a margin over the hottest case. None if the case has no temperature."""
    name = "Design temperature"
    with context.sheet.within("design"):
        if (given := context.inputs.step(DESIGN_TEMPERATURE, "Td", name, "K")) is not None:
            return given
        hottest = context.fluids.conditions.temperature
        if (of_all := context.method.hottest_case) is not None:
            hottest = context.step("Tmax", "Temperature, the highest of all cases", of_all, "K")
        if hottest is None:
            return None
        context.usage.count("conditions.temperature")
        context.usage.count_default(DESIGN_TEMPERATURE)
        table = context.table(DEFAULTS_TABLE)
        return context.step("Td", name, hottest + table["temperature_margin"], "K", table.source)


def stated_conditions(context: "Context") -> dict[str, Any]:
    """The design conditions that go to the vendor, and change no estimate, by result key."""
    with context.sheet.within("design"):
        coldest = context.inputs.step(MIN_TEMPERATURE, "Tdmin", "Minimum design temperature", "K")
        external = context.inputs.step(EXTERNAL_PRESSURE, "Pext", "External pressure", "Pa")
    context.inputs.count(_SOUR_SERVICE)
    if external is None:
        lowest = context.method.lowest_pressure
        vacuum = np.asarray((context.pressure if lowest is None else lowest) < VACUUM)
        if vacuum.any():
            context.usage.count_default(EXTERNAL_PRESSURE)
            external = np.where(vacuum, ATMOSPHERE, np.nan)
    return {MIN_TEMPERATURE: coldest, EXTERNAL_PRESSURE: external}


def coldest_wall(context: "Context") -> Array | None:
    """In K: the minimum design temperature, or the coldest case, or the design temperature."""
    for temperature in (
        context.inputs.peek(MIN_TEMPERATURE),
        context.method.coldest_case,
        context.fluids.conditions.temperature,
    ):
        if temperature is not None:
            return column(temperature)
    return design_temperature(context)


def materials_that_suit(context: "Context") -> NDArray[np.str_]:
    """For each case, a sentence that names the materials for its whole range of temperature.

    A material that states no lowest temperature is not named for a case that is too cold for the
    carbon steel that is assumed.
    """
    coldest, hottest = coldest_wall(context), design_temperature(context)
    if coldest is None or hottest is None:
        return np.array([f"Give {DESIGN_TEMPERATURE}."])
    suits = {}
    for id, provided in sorted(context.method.registry.provided["material"].items()):
        material: Material = provided.registered.entry
        lowest = material.lowest_temperature or _assumed_material(context).lowest_temperature or 0
        highest = min(material.temperature[-1], material.highest_temperature or np.inf)
        suits[id] = ~(exceeds(lowest, np.asarray(coldest)) | exceeds(np.asarray(hottest), highest))
    by_case = np.stack(np.broadcast_arrays(*suits.values()), axis=-1)
    sets, which = np.unique(by_case.reshape(-1, len(suits)), axis=0, return_inverse=True)
    sentences = [
        f"Set {MATERIAL} to {one_of(compress(suits, each))}."
        if each.any()
        else "No material that is loaded suits these temperatures. Add a [[material]] that does."
        for each in sets
    ]
    return np.array(sentences)[which.reshape(by_case.shape[:-1])]


def _stress_of(context: "Context", item: Item) -> Array:
    """Interpolated at the design temperature. A design under the first row gets that row's."""
    material: Material = item.entry
    if (temperature := design_temperature(context)) is None:
        message = (
            f"is missing, and the allowable stress of {item.id} depends on it. Add one, like"
            ' "80 degC"; or give conditions.temperature.'
        )
        raise context.refuse(DESIGN_TEMPERATURE, message)
    last = material.temperature[-1]
    if (too_hot := exceeds(temperature, last)).any():
        message = (
            "{name} has no allowable stress at the design temperature of {design:.4g} degC: its"
            f" table ends at {last - ZERO_CELSIUS:.4g} degC. {{fix}} Or give"
            " mechanical.allowable_stress."
        )
        values: dict[str, Any] = {"name": item.id, "fix": materials_that_suit(context)}
        design = temperature - ZERO_CELSIUS
        context.inputs.refuse_where(too_hot, MATERIAL, message, design=design, **values)
    stresses = (is_pipe_shell(context) and material.pipe_stress) or material.allowable_stress
    return np.interp(np.asarray(temperature), material.temperature, stresses)
