"""A vessel as it is built: all that stays the same whatever flows through it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import frozen

from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.registry.keys import Keys
from sepcore.results.levels import level_key

SHELL = {
    "diameter": "vessel.diameter",
    "length": "vessel.length",
    "head": "vessel.head",
    "design_pressure": "mechanical.design_pressure",
}
LEVELS = {
    **{f"{name}_level": level_key(name) for name in (*LIQUID_LEVELS, *INTERFACE_LEVELS)},
    "boot_normal_level": "vessel.boot.levels.normal",
    "boot_high_level": "vessel.boot.levels.high",
}
DIVIDING_PARTS = {
    "weir_height": "vessel.weir.height",
    "heavy_weir_height": "vessel.weir.heavy_height",
    "separation_length": "vessel.weir.separation_length",
    "light_length": "vessel.weir.light_length",
    "boot_diameter": "vessel.boot.diameter",
    "boot_length": "vessel.boot.length",
    "downcomer_area": "vessel.baffle.downcomer_area",
}
MIST_ELIMINATOR = {
    "mist_eliminator_area": "vessel.mist_eliminator_area",
    "cyclone_count": "vessel.cyclone_count",
}
PLATE_PACK = {"plate_pack_length": "vessel.plate_pack_length"}
NOZZLES = {
    f"{name}_diameter": f"vessel.nozzles.{name}.bore"
    for name in ("inlet", "gas_outlet", "liquid_outlet", "heavy_liquid_outlet")
}
"""Each of these six has the names of some pins, with the result key that each pin fixes."""
GAS_SPACE = {"inlet_height": "vessel.inlet_height", "mist_eliminator_height": "vessel.deck_height"}
"""The same for a vertical vessel's inlet and deck. Unless typed, they follow the levels."""


def result_keys_of_pins(keys: Keys) -> dict[str, str]:
    """Every pin that a `BuiltVessel` may have, with its result key."""
    internals = DIVIDING_PARTS | MIST_ELIMINATOR | PLATE_PACK
    return SHELL | LEVELS | dict(keys.own_level_pins) | internals | NOZZLES


@frozen(eq=False)
class BuiltVessel:
    """One vessel, or a column of them. Each part has its values in SI, by the names of their pins.

    A design gives one, and `SeveralCases.check` judges it. With `levels_by_case`, the levels are no
    settings: they follow from the flows, as in a flare drum. A nozzle is a bore or a `NominalPipe`.
    """

    shell: Mapping[str, Any]
    levels: Mapping[str, Any]
    internals: Mapping[str, Any]
    nozzles: Mapping[str, Any]
    levels_by_case: bool

    @property
    def pins(self) -> dict[str, Any]:
        """What holds the vessel as it is."""
        levels = {} if self.levels_by_case else self.levels
        return {**self.shell, **levels, **self.internals, **self.nozzles}

    @classmethod
    def of(cls, values: Mapping[str, Any], keys: Keys, levels_by_case: bool) -> "BuiltVessel":
        """The vessel that has these `values`, by result key."""

        def pins(result_keys: Mapping[str, str]) -> dict[str, Any]:
            found = {pin: values.get(key) for pin, key in result_keys.items()}
            return {pin: np.asarray(value) for pin, value in found.items() if value is not None}

        levels = pins({**LEVELS, **keys.own_level_pins})
        internals = pins(DIVIDING_PARTS | MIST_ELIMINATOR)
        if "heavy_weir_height" in internals:  # behind a bucket, the weirs set the interface
            levels.pop("interface_level", None)
        if not np.isnan(pins(PLATE_PACK).get("plate_pack_length", np.nan)).all():
            internals |= pins(PLATE_PACK | {"plate_pack_layers": "vessel.plate_pack_layers"})
        internals |= pins({"weir_height": "vessel.standpipe_height"})
        return cls(pins(SHELL), levels, internals, pins(NOZZLES), levels_by_case)
