"""The band under each level: its height, its volume and its time."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from sepcore.arrays import Array
from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.physics.geometry import circle_area
from sepcore.results.levels import in_interface_stack
from sepcore.sizing.duty.context import Context
from sepcore.sizing.layout.inventory import Inventory

_TIMES = {"low": "below_low", "normal": "low_to_normal", "high": "normal_to_high"}


def _spans(values: Mapping[str, Any]) -> dict[str, tuple[Any, Any]]:
    """The bottom and the top of each band, by the level at its top."""
    liquid = {name: values.get(f"vessel.levels.{name}") for name in LIQUID_LEVELS}
    interface = {
        name: values.get(f"vessel.interface_levels.{in_interface_stack(name)}")
        for name in INTERFACE_LEVELS
    }
    spans: dict[str, tuple[Any, Any]] = {}
    for stack, floor in ((liquid, values.get("vessel.weir.bucket_floor", 0.0)), (interface, 0.0)):
        given = {name: height for name, height in stack.items() if height is not None}
        spans |= dict(zip(given, pairwise([floor, *given.values()]), strict=True))
    return spans


def band_heights(values: Mapping[str, Any]) -> dict[str, Array]:
    """By their keys under `performance`."""
    spans = _spans(values).items()
    return {f"bands.{name}.height": np.maximum(top - foot, 0.0) for name, (foot, top) in spans}


def band_contents(
    context: Context, held: Inventory, values: Mapping[str, Any], times: Mapping[str, Array | None]
) -> dict[str, Any]:
    """The volumes and the times, for a sizer that gives none. `times` are the residence times."""
    figures: dict[str, Any] = {}
    for name, (foot, top) in _spans(values).items():
        in_boot = name in INTERFACE_LEVELS and held.boot is not None
        if in_boot:
            volume = circle_area(np.asarray(held.boot)) * np.maximum(top - foot, 0.0)
        else:
            volume = np.asarray(held.volume(foot, top, compartment=name in LIQUID_LEVELS))
        if name == "normal":
            volume = np.asarray(held.beside_downcomer(volume))
        flow = context.total_liquid_flow if held.weir is held.boot is None else context.liquid_flow
        time = volume / (context.heavy_liquid_flow if name in INTERFACE_LEVELS else flow)
        shown = times.get(_TIMES.get(name, ""))
        figures |= {
            f"bands.{name}.volume": volume,
            f"bands.{name}.time": time if shown is None else shown,
        }
    return figures
