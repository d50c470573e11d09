"""The [mechanical] values that the walls of the shell and of the nozzles share."""

from typing import TYPE_CHECKING

from sepcore.arrays import Array

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

_SYMBOLS = {
    "allowable_stress": ("S", "Pa"),
    "joint_efficiency": ("E", ""),
    "corrosion_allowance": ("c", "m"),
}


def mechanical_value(context: "Context", key: str) -> Array:
    """The user's value of a [mechanical] key in SI, or the default. It is entered on the sheet."""
    (symbol, unit), name = _SYMBOLS[key], key.replace("_", " ").capitalize()
    with context.sheet.within("design"):
        given = context.inputs.step(f"mechanical.{key}", symbol, name, unit)
        if given is not None:
            return given
        table = context.table("wall")
        context.usage.count_default(f"mechanical.{key}")
        return context.step(symbol, name, table[key], unit, f"default: {table.source}")
