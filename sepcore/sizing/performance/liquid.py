"""The liquid's way through the vessel: residence times, cut sizes, and the outlet's submergence."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, column, exceeds
from sepcore.physics.geometry import circle_area, ratio, segment_area
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Shell
from sepcore.sizing.performance.gravity import settling_length
from sepcore.units.table import GRAVITY


class _Inventory:
    """The volumes under a laid-out vessel's levels."""

    def __init__(self, duty: Duty, shell: Shell, values: Mapping[str, Any]) -> None:
        self._horizontal, self._shell, self._values = duty.horizontal, shell, values
        self.low, self.normal, self.high, self.interface = (
            values.get(f"vessel.levels.{name}") for name in ("low", "normal", "high", "interface")
        )
        self.weir = values.get("vessel.weir.height")
        self.boot = values.get("vessel.boot.diameter")
        self.surface = self.normal if self.weir is None else self.weir
        """The top of the liquid that is settling."""
        self.light_area = shell.area - values.get("vessel.baffle.downcomer_area", 0.0)

    def volume(self, lower: Any, upper: Any, compartment: bool = False) -> Array | None:
        """Between two heights, in the separation section or the light compartment."""
        if lower is None or upper is None:
            return None
        if not self._horizontal:
            return column(self._shell.area * np.maximum(upper - lower, 0.0))
        length = settling_length(self._values)
        if compartment:
            length = self._values.get("vessel.weir.light_length", length)
        area = segment_area(upper, self._shell.diameter) - segment_area(lower, self._shell.diameter)
        return np.maximum(area, 0.0) * length

    def beside_downcomer(self, volume: Array | None) -> Array | None:
        """The part of a light-liquid volume that a baffle's downcomer leaves."""
        return (
            None if volume is None else volume * np.maximum(self.light_area, 0) / self._shell.area
        )


def liquid_side(duty: Duty, shell: Shell, values: Mapping[str, Any]) -> dict[str, Any]:
    """The figures for the liquids, by their keys under `performance`."""
    held = _Inventory(duty, shell, values)
    floor = 0.0 if held.interface is None else held.interface
    light = held.beside_downcomer(held.volume(floor, held.surface))
    heavy, heavy_depth = held.volume(0.0, held.interface), held.interface
    if (
        held.boot is not None
        and (heavy_depth := values.get("vessel.boot.levels.normal")) is not None
    ):
        heavy = circle_area(held.boot) * heavy_depth

    figures = _submergence(duty, held, values)
    for name, time in _residence_times(duty, shell, values, held, light, heavy).items():
        if time is not None:
            figures[f"residence_times.{name}"] = np.asarray(time)
    if duty.three_phase and heavy is not None:
        _warn_of_short_holdup(duty, figures["residence_times.heavy_liquid"])
    if duty.three_phase and light is not None:
        settle = ratio(duty.liquid_flow * np.maximum(held.surface - floor, 0.0), light)  # type: ignore[operator]
        figures["heavy_cut_size"] = _cut_size(
            duty, "heavy", settle, duty.liquid_viscosity, duty.liquid_density
        )
    if duty.three_phase and heavy is not None:
        rise = ratio(duty.heavy_liquid_flow * heavy_depth, heavy)  # type: ignore[operator]
        figures["light_cut_size"] = _cut_size(
            duty, "light", rise, duty.heavy_liquid_viscosity, duty.heavy_liquid_density
        )
    return figures


def _residence_times(
    duty: Duty,
    shell: Shell,
    values: Mapping[str, Any],
    held: _Inventory,
    light: Array | None,
    heavy: Array | None,
) -> dict[str, Array | None]:
    """A band's time is at the flow that fills it: both liquids', where both lie in or under it."""

    def time(volume: Array | None, flow: Array) -> Array | None:
        return None if volume is None else volume / flow

    vapor_height, flow = values["vessel.vapor_height"], duty.liquid_flow
    gas = shell.area * vapor_height
    if duty.horizontal:
        gas = segment_area(vapor_height, shell.diameter) * values["vessel.length"]
    stacked = held.interface is not None and held.weir is None
    both = duty.total_liquid_flow if stacked else flow
    holdup_flow = (
        np.where(held.interface > held.low, both, flow)
        if stacked and held.low is not None
        else flow
    )
    below = held.volume(values.get("vessel.weir.bucket_floor", 0.0), held.low, True)
    return {
        "gas": gas / duty.gas_flow,
        "liquid": time(light, flow),
        "heavy_liquid": time(heavy, duty.heavy_liquid_flow),
        "below_low": time(below, both),
        "low_to_normal": time(
            held.beside_downcomer(held.volume(held.low, held.normal, True)), holdup_flow
        ),
        "normal_to_high": time(held.volume(held.normal, held.high, True), both),
    }


def _warn_of_short_holdup(duty: Duty, residence: Array) -> None:
    """Some procedures size the heavy layer by other means than its holdup time."""
    asked = duty._design.in_force("heavy_holdup_time")
    if asked is not None:
        message = (
            "The heavy liquid stays {stays:.3g} min under the interface, less than its holdup time"
            " of {asked:.3g} min. Pin a higher interface if it needs that long."
        )
        short = residence < 0.99 * np.asarray(asked)
        duty.warn(
            "short_residence",
            message,
            where=short,
            stays=residence / 60,
            asked=np.asarray(asked) / 60,
        )


def _cut_size(duty: Duty, drop: str, velocity: Array, viscosity: Array, density: Array) -> Array:
    """Stokes' law backwards, as every method takes it for a drop in a liquid."""
    mark = drop[0].upper()
    velocity = duty.step(f"uc{mark}", f"Velocity that a {drop} drop needs", velocity, "m/s")
    size = np.sqrt(
        18 * viscosity * velocity / (GRAVITY * (duty.heavy_liquid_density - duty.liquid_density))
    )
    past = exceeds(density * velocity * size / viscosity, duty.table("stokes")["largest_reynolds"])
    message = f"The {drop} drop's cut size is past Stokes' range, and the true one is larger."
    duty.warn("performance", message, where=past)
    return duty.step(f"dc{mark}", f"Cut size of {drop} drops", size, "m", "Stokes")


def _submergence(duty: Duty, held: _Inventory, values: Mapping[str, Any]) -> dict[str, Any]:
    """Of the outlet in the floor: the heavy liquid's where both liquids lie over it."""
    name, depth = "liquid_outlet", held.normal if held.low is None else held.low
    if held.interface is not None and held.weir is None:
        name, depth = "heavy_liquid_outlet", held.interface
    if depth is None:
        return {}
    depth = np.maximum(depth - values.get("vessel.weir.bucket_floor", 0.0), 0.0)
    table, bore = duty.table("submergence"), duty.nozzle(name).bore
    froude = values[f"vessel.nozzles.{name}.velocity"] / np.sqrt(GRAVITY * bore)
    needed = bore * (1 + table["froude_factor"] * froude)
    needed = duty.step("Hs", "Submergence needed", needed, "m", table.source)
    message = (
        f"The liquid over the {name.replace('_', ' ')} can draw gas down. Fit a vortex breaker."
    )
    duty.warn(
        "submergence",
        message.replace("gas", "light liquid") if "heavy" in name else message,
        where=exceeds(needed, depth) & (froude > 0),
    )
    return {"submergence": depth, "submergence_needed": needed}
