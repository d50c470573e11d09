"""Wall and weight: one estimate for every method, and not a mechanical design."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Number, column, exceeds, largest
from sepcore.inputs.case_tables import HEADS
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.cost import purchased_cost
from sepcore.sizing.duty.equations.flanges import flange_classes
from sepcore.sizing.duty.equations.shell_pipe import pipe_of
from sepcore.sizing.duty.mechanical import (
    SHELL,
    design_temperature,
    is_pipe_shell,
    material_title,
    mechanical_value,
    named_material,
    stated_conditions,
)
from sepcore.sizing.model.layout import Layout, Shell
from sepcore.units.table import ATMOSPHERE, VACUUM

_HEADS = np.array(HEADS)


def head_of(context: Context, diameter: Array, ranking: bool = False) -> NDArray[np.intp]:
    """Each vessel's head, as an index into HEADS."""
    given = context.settings.get("head", context.inputs.get("mechanical.head"))
    if given is not None:
        return np.atleast_1d((np.asarray(given)[..., None] == _HEADS).argmax(axis=-1))
    elliptical, hemispherical, dished = range(len(HEADS))
    if ranking:
        return np.array([elliptical])
    context.usage.count_default("mechanical.head")
    if is_pipe_shell(context):  # it is closed by pipe caps
        return np.array([elliptical])
    table = context.table("beer-heads")
    small = np.where(exceeds(table["dished_below"], context.gauge_pressure), dished, elliptical)
    return np.where(exceeds(diameter, table["hemispherical_above"]), hemispherical, small)


def wall_and_weight(
    context: Context, shell: Shell, layout: Layout, *, ranking: bool = False
) -> dict[str, Any]:
    """The heads, thicknesses and weight, by result key. Each part has its own thickness.

    With `ranking`, heads that are not pinned are elliptical. The search compares diameters so,
    because the weight jumps where the type of head changes, and that must not pick the vessel.
    """
    table, diameter = context.table("wall"), shell.diameter
    with context.sheet.within("weight", table.source):
        pressure = context.step(
            "Pd", "Design pressure, gauge", context.design_pressure - ATMOSPHERE, "Pa"
        )
        stress = mechanical_value(context, "allowable_stress")
        efficiency = mechanical_value(context, "joint_efficiency")
        corrosion = mechanical_value(context, "corrosion_allowance")
        _check_range(context, pressure, stress * efficiency)
        head = head_of(context, diameter, ranking)

        def thickness(part: str, width: Array) -> Array:
            load, strength, relief, _ = table.column(part)
            hoop = pressure * width if load == 1 else load * pressure * width
            bare = hoop / (strength * stress * efficiency - relief * pressure)
            handling = table["handling_thickness"] + table["handling_thickness_per_metre"] * width
            return largest(bare + corrosion, handling, table["least_thickness"])

        def one_head(width: Array) -> tuple[Number, Number]:
            """Its thickness, and its area over the square of its diameter."""
            wall: Number = 0.0
            area: Number = 0.0
            for index, kind in enumerate(HEADS):
                if np.any(chosen := head == index):
                    wall = np.where(chosen, thickness(kind, width), wall)
                    area = np.where(chosen, table.column(kind)[3], area)
            return wall, area

        head_wall, head_area = one_head(diameter)
        shell_wall, pipe, source = thickness("shell", diameter), None, ""
        if is_pipe_shell(context):
            pipe, source = pipe_of(context, diameter), context.method.pipe_table.registered.source
            shell_wall = np.where(pipe.wall > 0, pipe.wall, np.asarray(shell_wall))
            head_wall = largest(head_wall, shell_wall)  # a cap has the pipe's schedule
        shell_wall = context.step("tS", "Shell thickness", shell_wall, "m", source)
        outside = context.step("Do", "Outside diameter", diameter + 2 * shell_wall, "m")
        head_wall = context.step("tE", f"Head thickness, {HEADS[head.flat[0]]}", head_wall, "m")
        # Each part's area is that of the middle of its wall.
        steel = np.pi * (diameter + shell_wall) * layout.length * shell_wall
        steel = steel + 2 * head_area * (diameter + head_wall) ** 2 * head_wall
        if (width := layout.figures.get("vessel.boot.diameter")) is not None:
            boot = column(width)
            wall = context.step("tB", "Boot thickness", thickness("shell", boot), "m")
            cap = context.step("tBE", "Thickness of the boot's head", one_head(boot)[0], "m")
            steel = steel + np.pi * (boot + wall) * layout.figures["vessel.boot.length"] * wall
            steel = steel + head_area * (boot + cap) ** 2 * cap
        steel = context.step("Vw", "Volume of steel", steel, "m3")
        material = named_material(context)
        density = material.entry.density if material else table["steel_density"]
        weight = context.step("W", "Weight, estimated", density * steel, "kg")
    return {
        "vessel.head": None if shell.trial else _HEADS[head],
        **({"vessel.shell_pipe": pipe.name} if pipe else {}),
        "vessel.shell_thickness": shell_wall,
        "vessel.outside_diameter": outside,
        "vessel.head_thickness": head_wall,
        "vessel.weight": weight,
        "mechanical.design_pressure": context.design_pressure,
        "mechanical.allowable_stress": stress,
        "mechanical.joint_efficiency": efficiency,
        "mechanical.corrosion_allowance": corrosion,
        "mechanical.density": density,
    }


def mechanical_values(context: Context, shell: Shell, layout: Layout) -> dict[str, Any]:
    """`wall_and_weight`, with the material, the design conditions, the flanges and the cost."""
    wall = wall_and_weight(context, shell, layout)
    if all(result.name != SHELL for result in context.method.registry.keys.own_results):
        wall[SHELL] = "pipe" if is_pipe_shell(context) else "plate"
    return {
        **wall,
        "mechanical.material_title": material_title(context),
        "mechanical.design_temperature": design_temperature(context),
        **stated_conditions(context),
        **flange_classes(context),
        **purchased_cost(context, wall["vessel.weight"]),
    }


def _check_range(context: Context, pressure: Array, strength: Array) -> None:
    table = context.table("wall")
    _, factor, relief, _ = table.column("shell")
    message = "is too low for any wall to hold the design pressure. Check both, and their units."
    too_weak = factor * strength <= relief * pressure
    context.inputs.refuse_where(too_weak, "mechanical.allowable_stress", message)
    message = (
        "The design pressure is past the range of the thin-wall formulas; the weight is rough."
    )
    context.warn("thick_wall", message, where=pressure > table["thin_wall_limit"] * strength)
    message = "The vessel is under vacuum, and buckling is not checked: the wall may be too thin."
    context.caution("vacuum", message, where=context.pressure < VACUUM)
