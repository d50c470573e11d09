"""The band under each level: its height, its volume and its time."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from sepcore.arrays import Array
from sepcore.sizing.duty.context import Context
from sepcore.sizing.layout.inventory import Inventory
from sepcore.sizing.layout.spaces import band_figures


def _stacks(context: Context, values: Mapping[str, Any]) -> list[dict[str, Array]]:
    """The liquid's levels and the interface's, each by name and from the bottom up."""
    return [
        {n: h for n, level in stack.items() if (h := values.get(level.result_key)) is not None}
        for stack in context.method.registry.keys.stacks.values()
    ]


def band_heights(context: Context, held: Inventory, values: Mapping[str, Any]) -> dict[str, Array]:
    """By result key."""
    return {
        f"performance.bands.{name}.height": np.maximum(top - foot, 0.0)
        for stack, floor in zip(_stacks(context, values), (held.floor, 0.0), strict=True)
        for name, (foot, top) in zip(stack, pairwise([floor, *stack.values()]), strict=True)
    }


def band_contents(context: Context, held: Inventory, values: Mapping[str, Any]) -> dict[str, Any]:
    """The volumes and the times by result key, for a sizer that gives none.

    A band's time is at the flow that fills it: both liquids', where both lie in or under it.
    """
    liquid, interface = _stacks(context, values)
    together = held.weir is None and held.boot is None
    flow = context.total_liquid_flow if together else context.liquid_flow
    figures = band_figures(held.of_the_levels, liquid, flow, held.floor)
    figures |= band_figures(held.of_the_interface, interface, context.heavy_liquid_flow)
    if together and context.three_phase and "normal" in liquid:
        # Over an interface, the band under the normal level is the light liquid's alone.
        volume = held.beside_downcomer(figures["performance.bands.normal.volume"])
        if held.low is not None and held.interface is not None:
            flow = np.where(held.interface > held.low, flow, context.liquid_flow)
        figures["performance.bands.normal.volume"] = volume
        figures["performance.bands.normal.time"] = volume / flow
        if held.low is not None:
            figures["performance.residence_times.low_to_normal"] = volume / flow
    return figures
