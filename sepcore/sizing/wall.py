"""Wall and weight: one estimate for every method, and not a mechanical design."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Number, exceeds, largest
from sepcore.inputs.case import HEADS
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Layout, Shell
from sepcore.units.table import ATMOSPHERE

_HEADS = np.array(HEADS)
_VACUUM = 0.999 * ATMOSPHERE  # lets 1.013 bara stand for the atmosphere


def _setting(duty: Duty, key: str, symbol: str, unit: str) -> Array:
    name = key.replace("_", " ").capitalize()
    given = duty._inputs.step(f"mechanical.{key}", symbol, name, unit)
    if given is not None:
        return given
    table = duty.table("wall")
    duty._inputs.defaulted.add(f"mechanical.{key}")
    return duty.step(symbol, name, table[key], unit, f"default: {table.source}")


def _head(duty: Duty, diameter: Array) -> NDArray[np.intp]:
    """Each vessel's head, as an index into HEADS."""
    given = duty._settings.get("head", duty._inputs.get("mechanical.head"))
    if given is not None:
        return np.atleast_1d((np.asarray(given)[..., None] == _HEADS).argmax(axis=-1))
    table = duty.table("beer-heads")
    elliptical, hemispherical, dished = range(len(HEADS))
    small = np.where(exceeds(table["dished_below"], duty.gauge_pressure), dished, elliptical)
    return np.where(exceeds(diameter, table["hemispherical_above"]), hemispherical, small)


def wall_and_weight(duty: Duty, shell: Shell, layout: Layout) -> dict[str, Any]:
    """The heads, thicknesses and weight, by result key."""
    table, diameter = duty.table("wall"), shell.diameter
    with duty._sheet.within("weight", table.source):
        pressure = duty.step(
            "Pd", "Design pressure, gauge", duty.design_pressure - ATMOSPHERE, "Pa"
        )
        stress = _setting(duty, "allowable_stress", "S", "Pa")
        efficiency = _setting(duty, "joint_efficiency", "E", "")
        corrosion = _setting(duty, "corrosion_allowance", "c", "m")
        _check_range(duty, pressure, stress * efficiency)

        def thickness(part: str) -> Array:
            load, strength, relief, _ = table.column(part)
            hoop = pressure * diameter if load == 1 else load * pressure * diameter
            bare = hoop / (strength * stress * efficiency - relief * pressure)
            return largest(bare + corrosion, table["least_thickness"])

        head = _head(duty, diameter)
        head_wall: Number = 0.0
        head_area: Number = 0.0
        for index, kind in enumerate(HEADS):
            if np.any(chosen := head == index):
                head_wall = np.where(chosen, thickness(kind), head_wall)
                head_area = np.where(chosen, table.column(kind)[3], head_area)
        shell_wall = duty.step("tS", "Shell thickness", thickness("shell"), "m")
        head_wall = duty.step("tE", f"Head thickness, {HEADS[head.flat[0]]}", head_wall, "m")
        area = np.pi * diameter * layout.length + 2 * head_area * diameter**2
        if (boot := layout.figures.get("vessel.boot.diameter")) is not None:
            area = area + np.pi * boot * layout.figures["vessel.boot.length"] + head_area * boot**2
        area = duty.step("Aw", "Area of steel", area, "m2")
        weight = table["steel_density"] * np.maximum(shell_wall, head_wall) * area
        weight = duty.step("W", "Weight, estimated", weight, "kg")
    return {
        "vessel.head": None if shell.trial else _HEADS[head],
        "vessel.shell_thickness": shell_wall,
        "vessel.head_thickness": head_wall,
        "vessel.weight": weight,
        "mechanical.design_pressure": duty.design_pressure,
        "mechanical.allowable_stress": stress,
        "mechanical.joint_efficiency": efficiency,
        "mechanical.corrosion_allowance": corrosion,
    }


def _check_range(duty: Duty, pressure: Array, strength: Array) -> None:
    table = duty.table("wall")
    _, factor, relief, _ = table.column("shell")
    message = "is too low for any wall to hold the design pressure. Check both, and their units."
    too_weak = factor * strength <= relief * pressure
    duty._inputs.refuse_where(too_weak, "mechanical.allowable_stress", message)
    message = (
        "The design pressure is past the range of the thin-wall formulas; the weight is rough."
    )
    duty.warn("thick_wall", message, where=pressure > table["thin_wall_limit"] * strength)
    message = "The vessel is under vacuum, and buckling is not checked; the wall may be too thin."
    duty.warn("vacuum", message, where=duty.pressure < _VACUUM)
