"""The smallest drops and bubbles that leave each liquid layer, by Stokes' law."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, Number, exceeds
from sepcore.physics.drops import stokes_droplet
from sepcore.physics.geometry import ratio
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.outlets import LAYER_OF, maldistribution
from sepcore.sizing.layout.inventory import Inventory

LIQUID_OUTLETS = ("light_in_heavy", "heavy_in_light")


def cut_sizes(context: Context, held: Inventory, values: Mapping[str, Any]) -> dict[str, Array]:
    """The cut sizes, by their keys under `performance`."""
    figures = {}
    if (
        context.has_gas
        and context.top_liquid.viscosity is not None
        and (area := held.settling_area("light")) is not None
    ):
        figures["bubble_cut_size"] = bubble_cut_size(context, area)
    for outlet in reversed(LIQUID_OUTLETS) if context.three_phase else ():
        layer, drop = LAYER_OF[outlet], outlet.partition("_")[0]
        if (area := held.settling_area(layer)) is None:
            continue
        flow, viscosity, density = _layer(context, layer)
        mark, title = drop[0].upper(), f"Velocity that a {drop} drop needs"
        area = _with_pack(area, values, layer)
        velocity = context.step(f"uc{mark}", title, ratio(flow, area), "m/s")
        size = stokes_droplet(velocity, _difference(context), viscosity)
        _note_past_stokes(context, f"{drop} drop", density * velocity * size / viscosity)
        title = f"Cut size of {drop} drops"
        figures[f"{drop}_cut_size"] = context.step(f"dc{mark}", title, size, "m", "Stokes")
        size = outlet_cut_size(context, held, values, outlet, context.margin("liquid"))
        title = f"Cut size of {drop} drops, in uneven flow before the margin"
        figures[f"{outlet}.cut_size"] = context.step(f"dcF{mark}", title, size, "m", "Stokes")
    return figures


def bubble_cut_size(context: Context, area: Array) -> Array:
    """The smallest bubble that leaves the top liquid, which has that settling `area` in m2."""
    flow, viscosity, density = _layer(context, "light")
    velocity = context.step("ucG", "Velocity that a bubble needs", ratio(flow, area), "m/s")
    size = stokes_droplet(velocity, density - context.gas_density, viscosity)
    if context.required("design.gas_bubble"):
        _note_past_stokes(context, "bubble", density * velocity * size / viscosity)
    return context.step("dcG", "Cut size of bubbles", size, "m", "Stokes")


def outlet_area(
    context: Context, held: Inventory, values: Mapping[str, Any], outlet: str, less: Number = 1.0
) -> Array:
    """The settling area that serves an outlet in uneven flow, at design flows divided by `less`."""
    layer = LAYER_OF[outlet]
    area = held.settling_area(layer)
    assert area is not None
    return _with_pack(area / maldistribution(context, layer), values, layer, less)


def outlet_cut_size(
    context: Context, held: Inventory, values: Mapping[str, Any], outlet: str, less: Number = 1.0
) -> Array:
    """The cut size on that area."""
    flow, viscosity, _ = _layer(context, LAYER_OF[outlet])
    velocity = ratio(flow / less, outlet_area(context, held, values, outlet, less))
    return stokes_droplet(velocity, _difference(context), viscosity)


def _with_pack(area: Array, values: Mapping[str, Any], layer: str, less: Number = 1.0) -> Array:
    """The larger of a layer's own area and that of a plate pack in which the flow is laminar."""
    pack = "performance.plate_pack."
    if (reynolds := values.get(f"{pack}{layer}_reynolds")) is None:
        return area
    laminar = ~exceeds(reynolds / less, values[f"{pack}reynolds_limit"])
    return np.where(laminar, np.fmax(area, values[f"{pack}{layer}_area"]), area)


def _layer(context: Context, layer: str) -> tuple[Array, Array, Array]:
    """The flow, the viscosity and the density of a layer."""
    if layer == "light":
        return context.liquid_flow, context.liquid_viscosity, context.liquid_density
    return context.heavy_liquid_flow, context.heavy_liquid_viscosity, context.heavy_liquid_density


def _difference(context: Context) -> Array:
    return context.heavy_liquid_density - context.liquid_density


def _note_past_stokes(context: Context, what: str, reynolds: Array) -> None:
    message = f"The {what}'s cut size is past Stokes' range, and the true one is larger."
    past = exceeds(reynolds, context.table("stokes")["largest_reynolds"])
    context.warn("performance", message, where=past)
