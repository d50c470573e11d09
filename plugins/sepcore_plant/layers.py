"""One liquid's layer: its retention, its velocity, and the other liquid's drops in it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Mask,
    Shell,
    crossing_length,
    exceeds,
    in_worst_case,
    ratio,
    settling_velocities,
)
from sepcore_plant.rooms import Lying, Upright
from sepcore_plant.stack import step


class LiquidLayer(NamedTuple):
    """The "light" or the "heavy" liquid, by `name`.

    `flow` is in m3/s and `time` is its retention in s. `drop_velocity` is that of the other
    liquid's drop in it, in m/s. It is infinite where the other liquid does not flow, so that its
    drop is not judged.
    """

    name: str
    flow: Array
    time: Array
    drop_velocity: Array

    @property
    def drop(self) -> str:
        """The liquid that the drops are of."""
        return "heavy" if self.name == "light" else "light"

    @property
    def drop_check(self) -> str:
        """The id of the check on those drops."""
        return "heavy_settling" if self.name == "light" else "light_rising"


class Place(NamedTuple):
    """Where a layer lies in a horizontal shell, in m.

    `room` is the section that counts for retention, and `effective` the length for settling. A drop
    goes from the layer's surface to its `bottom`, and then on by `further`.
    """

    room: Lying
    effective: Array
    bottom: Array
    further: Array | float = 0.0


def two_layers(duty: Duty) -> tuple[LiquidLayer, LiquidLayer]:
    """The light and the heavy layer. Drops follow Stokes' law, at 10 in/min at most."""
    settles, rises = settling_velocities(duty, duty.table("plant-layout")["fastest_drop"])
    light, heavy = duty.liquid_flow, duty.heavy_liquid_flow
    return (
        LiquidLayer(
            "light", light, duty.design("retention_time"), np.where(heavy > 0, settles, np.inf)
        ),
        LiquidLayer(
            "heavy", heavy, duty.design("heavy_holdup_time"), np.where(light > 0, rises, np.inf)
        ),
    )


def retention(layer: LiquidLayer, room: Upright | Lying, bottom: Array, surface: Array) -> Check:
    """The check that the liquid stays in its layer for long enough."""
    time = np.where(layer.flow > 0, room.volume(bottom, surface) / layer.flow, np.inf)
    id, key = ("light_retention", "retention_time")
    if layer.name == "heavy":
        id, key = "heavy_holdup", "heavy_holdup_time"
    title = f"Retention of the {layer.name} liquid"
    advice = f"Use a thicker layer, a larger shell, or a shorter design.{key}."
    return Check(id, time, layer.time, "s", title, at_least=True, advice=advice)


def residence_time(layer: LiquidLayer, check: Check) -> dict[str, Array]:
    """The time of a `retention` check, by result key."""
    key = "liquid" if layer.name == "light" else "heavy_liquid"
    return {f"performance.residence_times.{key}": np.where(layer.flow > 0, check.value, np.nan)}


def raised(duty: Duty, layer: LiquidLayer, place: Place, surface: Array) -> Array:
    """The surface in m, raised until the layer is retained, is slow, and is laminar in a pack."""
    area = layer.flow * np.maximum(
        layer.time / place.room.length, 1 / duty.design("max_axial_velocity")
    )
    surface = np.maximum(surface, place.room.above_by_area(place.bottom, area))
    if not has_plate_pack(duty):
        return surface
    laminar = place.room.above_by_area(place.bottom, _laminar_area(duty, layer))
    needs_pack = _needs_pack(duty, layer, place, _gravity_length(layer, place, surface))
    return np.where(needs_pack, np.maximum(surface, laminar), surface)


def layer_checks(
    duty: Duty, shell: Shell, layer: LiquidLayer, place: Place, surface: Array
) -> tuple[list[Check], dict[str, Array]]:
    """The checks on a layer in a horizontal shell, and its figures by result key."""
    mark, area = layer.name[0].upper(), place.room.section(place.bottom, surface)
    title = f"Velocity of the {layer.name} liquid"
    velocity = step(duty, shell, f"va{mark}", title, ratio(layer.flow, area), "m/s")
    advice = "Use a wider shell, a thicker layer, or a higher design.max_axial_velocity."
    limit = duty.design("max_axial_velocity")
    retained = retention(layer, place.room, place.bottom, surface)
    checks = [
        retained,
        Check(f"{layer.name}_velocity", velocity, limit, "m/s", title, advice=advice),
    ]
    figures = {} if shell.trial else residence_time(layer, retained)

    title = f"Length for a {layer.drop} drop to cross"
    needed = step(duty, shell, f"Lx{mark}", title, _gravity_length(layer, place, surface), "m")
    advice = f"Use a larger shell, or a larger design.{layer.drop}_droplet."
    if has_plate_pack(duty):
        pack = step(
            duty,
            shell,
            f"Lpp{mark}",
            f"Plate pack for the {layer.name} liquid",
            pack_length(duty, velocity, layer.drop_velocity),
            "m",
        )
        with_pack = pack + duty.table("plant-layout")["inlet_diameters"] * shell.diameter
        packed = _needs_pack(duty, layer, place, needed) & (with_pack < needed)
        needed = np.where(packed, with_pack, needed)
        figures["vessel.plate_pack_length"] = np.where(packed, pack, np.nan)
        checks.append(_laminar(duty, layer, area, packed))
    else:
        advice += ' Or set vessel.coalescer to "plate-pack".'
    checks.append(Check(layer.drop_check, needed, place.effective, "m", title, advice=advice))
    return checks, figures


def _gravity_length(layer: LiquidLayer, place: Place, surface: Array) -> Array:
    depth = np.maximum(surface - place.bottom, 0.0) + place.further
    area = place.room.section(place.bottom, surface)
    return crossing_length(layer.flow, layer.drop_velocity, depth, area)


def has_plate_pack(duty: Duty) -> bool:
    """Whether the case asks for a plate pack."""
    return duty.choice("vessel.coalescer") == "plate-pack"


def pack_length(duty: Duty, velocity: Array, drop_velocity: Array) -> Array:
    """The length in m of a plate pack: 1.6 v s / (u cos 45). Both velocities are in m/s."""
    table = duty.table("plate-pack")
    across = drop_velocity * math.cos(math.radians(table["angle"]))
    return ratio(table["allowance"] * velocity * duty.design("plate_gap"), across)


def _too_fine(duty: Duty, layer: LiquidLayer) -> Mask:
    return exceeds(duty.table("plate-pack")["smallest_drop"], duty.design(f"{layer.drop}_droplet"))


def _needs_pack(duty: Duty, layer: LiquidLayer, place: Place, gravity_length: Array) -> Mask:
    return exceeds(gravity_length, place.effective) & ~_too_fine(duty, layer)


def _laminar_area(duty: Duty, layer: LiquidLayer) -> Array:
    """The section at which rho v 2 s / mu is at its limit."""

    def flow_over_viscosity(case: Duty) -> Array:
        if layer.name == "light":
            return case.liquid_flow * case.liquid_density / case.liquid_viscosity
        return case.heavy_liquid_flow * case.heavy_liquid_density / case.heavy_liquid_viscosity

    largest = duty.table("plate-pack")["largest_reynolds"]
    return in_worst_case(duty, flow_over_viscosity) * 2 * duty.design("plate_gap") / largest


def _laminar(duty: Duty, layer: LiquidLayer, area: Array, packed: Mask) -> Check:
    largest = duty.table("plate-pack")["largest_reynolds"]
    return Check(
        "plate_pack_flow",
        np.where(packed, largest * ratio(_laminar_area(duty, layer), area), 0.0),
        largest,
        "",
        "Reynolds number between the plates",
        advice="Use a wider shell, a thicker layer, or a smaller design.plate_gap.",
    )


def advise_on_pack(duty: Duty, layers: Iterable[LiquidLayer], length: Array) -> None:
    """Leaves the warnings on a plate pack whose `length` in m is NaN where it is not needed."""
    message = "Gravity alone settles the design drops, so the vessel needs no plate pack."
    unused = np.isnan(length)
    for layer in layers:
        fine = _too_fine(duty, layer) & np.isfinite(layer.drop_velocity)
        smallest = duty.table("plate-pack")["smallest_drop"] * 1e6
        duty.caution(
            "plate_pack",
            f"A plate pack is not counted for drops under {smallest:g} um, such as"
            f" design.{layer.drop}_droplet. Gravity alone must settle them.",
            where=fine,
        )
        unused = unused & ~fine
    duty.warn("plate_pack", message, where=unused)
    if duty.fouling:
        message = "A plate pack can block in fouling service. Allow for cleaning, or leave it out."
        duty.caution("plate_pack", message)


def refuse_plate_pack(duty: Duty) -> None:
    """For the types that cannot have one."""
    if duty.typed("vessel.coalescer") and has_plate_pack(duty):
        message = "is only for a horizontal three-phase vessel. Change vessel.type, or remove it."
        raise duty.refuse("vessel.coalescer", message)
