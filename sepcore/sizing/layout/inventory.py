"""The volumes of liquid under a laid-out vessel's levels."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, column
from sepcore.physics.geometry import circle_area, ratio
from sepcore.physics.liquid_space import LiquidSpace
from sepcore.sizing.duty.context import Context
from sepcore.sizing.model.layout import Shell

OWN_TIMES = "own_times"
"""Among a vessel's values, which are otherwise by result key: `Layout.own_times`."""


class Inventory:
    """Read from the vessel's `values` by result key. A level that it lacks is None."""

    def __init__(self, context: Context, shell: Shell, values: Mapping[str, Any]) -> None:
        self._shell, self._values = shell, values
        length = values["vessel.effective_length"] if context.horizontal else None
        sand = np.nan_to_num(values.get("vessel.sand_top", 0.0))
        self.settling = LiquidSpace(shell.diameter, length, sand)
        """Where the liquids stay, and settle. The heads are left out."""
        self.low, self.normal, self.high, self.interface = (
            values.get(f"vessel.levels.{name}") for name in ("low", "normal", "high", "interface")
        )
        is_flooded = values.get("vessel.weir_kind") == "flooded"
        self.weir = None if is_flooded else values.get("vessel.weir.height")
        """The height of a weir that the liquid spills over."""
        self.floor = values.get("vessel.weir.bucket_floor", 0.0)
        """The bottom of the compartment that has the liquid's levels."""
        self.boot = values.get("vessel.boot.diameter")
        self.surface = self.normal if self.weir is None else self.weir
        """The top of the liquid that is settling."""
        if not context.has_gas:
            self.surface = shell.diameter
        self.light_floor = sand if self.interface is None else self.interface
        self.heavy_depth = None if self.interface is None else self.interface - sand
        stacked = context.three_phase and self.boot is None
        self._lacks_interface = stacked and self.interface is None and values.get(OWN_TIMES)
        if self.boot is not None:
            self.heavy_depth = values.get("vessel.boot.levels.normal")

    @property
    def of_the_levels(self) -> LiquidSpace:
        """Where the liquid's levels stand: behind a weir that it spills over, or in the shell."""
        length = None if self.weir is None else self._values.get("vessel.weir.light_length")
        return self.settling if length is None else LiquidSpace(self._shell.diameter, length)

    @property
    def of_the_interface(self) -> LiquidSpace:
        """Where the interface stands: in the boot, or else in the shell."""
        return self.settling if self.boot is None else LiquidSpace(self.boot, None)

    def beside_downcomer(self, volume: Array) -> Array:
        """The part of a light-liquid volume that a baffle's downcomer leaves."""
        downcomer = self._values.get("vessel.baffle.downcomer_area")
        if downcomer is None:
            return volume
        return column(volume * np.maximum(self._shell.area - downcomer, 0) / self._shell.area)

    def light_volume(self) -> Array | None:
        """Of the light liquid that is settling. None where an interface is not given."""
        if self._lacks_interface or self.surface is None:
            return None
        return self.beside_downcomer(self.settling.volume(self.light_floor, self.surface))

    def heavy_volume(self) -> Array | None:
        """Under the interface, in the shell or in its boot."""
        level = self.interface if self.boot is None else self.heavy_depth
        return None if level is None else self.of_the_interface.volume_under(level)

    def settling_area(self, layer: str) -> Array | None:
        """The area that the drops of the "light" or the "heavy" layer settle on, in m2.

        A horizontal layer has its volume over its depth, within the length for settling. That is
        None where its levels are not given.
        """
        if layer == "heavy" and self.boot is not None:
            return circle_area(self.boot)
        if self.settling.length is None:
            area = self._shell.area
            return self.beside_downcomer(area) if layer == "light" else area
        if (volume := self.light_volume() if layer == "light" else self.heavy_volume()) is None:
            return None
        depth = np.asarray(
            self.surface - self.light_floor if layer == "light" else self.heavy_depth
        )
        if (length := self._values.get("vessel.settling_length")) is not None:
            volume = volume * ratio(length, self._values["vessel.effective_length"])
        return np.where(depth > 0, ratio(volume, depth), 0.0)

    def heavy_compartment(self) -> Array | None:
        """Behind a bucket's heavy weir, up to the top of that weir."""
        height, length = (self._values.get(f"vessel.weir.heavy_{n}") for n in ("height", "length"))
        if height is None or length is None:
            return None
        return LiquidSpace(self._shell.diameter, length).volume_under(height)
