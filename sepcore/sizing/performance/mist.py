"""The mist eliminator: its face area, its load, its pressure drop, and what it catches."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, column, exceeds
from sepcore.physics.geometry import ratio
from sepcore.sizing.duty.context import Context
from sepcore.sizing.equations.separation import load_per_velocity
from sepcore.sizing.layout.highest_level import pad_room
from sepcore.sizing.layout.model import Shell


def mist_eliminator(context: Context, shell: Shell, values: Mapping[str, Any]) -> dict[str, Array]:
    """The figures that need no drop sizes. A horizontal vessel's pad has the area needed."""
    table = context.table(context.mist_eliminator)
    needed, allowed = context.pad_area, context.pad_k
    areas = (values.get("vessel.mist_eliminator_area"), context.pin("mist_eliminator_area"))
    area = next((a for a in areas if a is not None), needed if context.horizontal else shell.area)
    area = context.step("Am", "Face area", area, "m2")
    load = context.step(
        "Km", "K at the face", ratio(context.gas_flow * load_per_velocity(context), area), "m/s"
    )
    if context.mist_eliminator == "mesh":
        factor = table["pressure_drop"] * table["thickness"]
    else:
        factor = table[context.mist_eliminator_grade]
        message = "Vanes lose their efficiency above 70 bar. Use mesh."
        context.caution(
            "vane_pressure", message, where=exceeds(context.pressure, table["highest_pressure"])
        )
    drop = factor * (context.liquid_density - context.gas_density) * load**2
    drop = context.step("dPm", "Mist eliminator pressure drop", drop, "Pa", table.source)

    if context.horizontal:
        message = "vessel.mist_eliminator_area is {area:.3g} m2, but only {room:.3g} m2 fits."
        room = pad_room(values["vessel.vapor_height"], shell.diameter)
        too_large = exceeds(area, room) & context.typed("vessel.mist_eliminator_area")
        context.caution("mist_eliminator_area", message, where=too_large, area=area, room=room)
    figures = {
        "area": area,
        "needed_area": needed,
        "allowed_k": allowed,
        "load_factor": load,
        "pressure_drop": drop,
        "liquid_load_limit": column(
            context.table("device").column(context.mist_eliminator_grade)[2]
        ),
        "turndown_limit": column(table["turndown"]),
    }
    message = "The mist eliminator is past its allowed K and floods, so no carry-over is given."
    context.caution("flooding", message, where=floods(figures))
    return figures


def floods(figures: Mapping[str, Array], prefix: str = "") -> Mask:
    """Where the mist eliminator is past its allowed K, by the figures under `prefix`."""
    return exceeds(figures[f"{prefix}load_factor"], figures[f"{prefix}allowed_k"])


def pad_efficiency(context: Context, diameter: Array, area: Array) -> Array:
    """The share of drops of that diameter that the mist eliminator catches."""
    table, velocity = (
        context.table(context.mist_eliminator),
        np.asarray(ratio(context.gas_flow, area)),
    )
    liquid, gas = np.asarray(context.liquid_density), np.asarray(context.gas_density)
    inertia = diameter**2 * velocity / np.asarray(context.gas_viscosity)
    if context.mist_eliminator == "vane":
        turning = table["bends"] * table["angle"] / np.cos(np.radians(table["angle"])) ** 2
        exponent = inertia * liquid * turning / (table["divisor"] * table["spacing"])
    else:
        a, power, b, c = table.column("wire_fit")
        exponent = np.zeros(1)
        for surface, wire in table.column(context.mist_eliminator_grade).reshape(-1, 2):
            stokes = ((liquid - gas) * inertia / (18 * wire)) ** power
            one_wire = np.maximum((a * stokes - b) / (c + stokes), 0.0)
            exponent = exponent + table["capture"] * surface * table["thickness"] * one_wire
    caught: Array = -np.expm1(-exponent)
    return caught
