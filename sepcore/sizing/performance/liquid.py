"""The liquid's way through the vessel: residence times, cut sizes, and the outlet's submergence."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array
from sepcore.physics.geometry import segment_area
from sepcore.sizing.duty.context import Context
from sepcore.sizing.layout.inventory import OWN_TIMES, Inventory
from sepcore.sizing.model.layout import Shell
from sepcore.sizing.performance.bands import band_contents, band_heights
from sepcore.sizing.performance.cut_sizes import cut_sizes
from sepcore.sizing.performance.vortex import submergence

LIQUID_KEYS = tuple(
    f"performance.{name}"
    for name in (
        "residence_times.",
        "bands.",
        "heavy_cut_size",
        "light_cut_size",
        "bubble_cut_size",
        "plate_pack.",
        "light_in_heavy.",
        "heavy_in_light.",
    )
) + tuple(f"performance.{outlet}submergence" for outlet in ("", "light_", "heavy_"))
"""How the result keys that `liquid_side` gives begin."""


_FROM_A_SIZER = ("performance.bands.", "performance.residence_times.", "performance.plate_pack.")
"""A sizer's own figures for these replace the estimates."""


def liquid_side(context: Context, shell: Shell, values: Mapping[str, Any]) -> dict[str, Any]:
    """The figures for the liquids, by their keys under `performance`."""
    held = Inventory(context, shell, values)
    by_key = band_heights(context, held, values)
    if context.has_gas:
        gas = _gas_volume(context, shell, values)
        by_key["performance.residence_times.gas"] = gas / context.gas_flow
    if not values[OWN_TIMES]:
        by_key |= band_contents(context, held, values) | _layer_times(context, held)
    given = "performance." if values[OWN_TIMES] else _FROM_A_SIZER
    by_key |= {key: value for key, value in values.items() if key.startswith(given)}
    figures = {key.removeprefix("performance."): np.asarray(v) for key, v in by_key.items()}
    figures |= submergence(context, held, values)
    return figures | cut_sizes(context, held, values)


def _gas_volume(context: Context, shell: Shell, values: Mapping[str, Any]) -> Array:
    height: Array = values["vessel.vapor_height"]
    if not context.horizontal:
        return shell.area * height
    length: Array = values["vessel.effective_gas_length"]
    return segment_area(height, shell.diameter) * length


def _layer_times(context: Context, held: Inventory) -> dict[str, Array]:
    """How long each liquid stays, by result key."""
    layers = {
        "liquid": (held.light_volume(), context.liquid_flow),
        "heavy_liquid": (held.heavy_volume(), context.heavy_liquid_flow),
        "heavy_compartment": (held.heavy_compartment(), context.heavy_liquid_flow),
    }
    return {
        f"performance.residence_times.{name}": volume / flow
        for name, (volume, flow) in layers.items()
        if volume is not None
    }
