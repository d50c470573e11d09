"""The horizontal three-phase separator with a boot."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    Shell,
    largest,
    least_passing,
    ratio,
    shortest_layout,
)
from sepcore_plant.given import band_checks, checks_at_pins, given_levels, judged
from sepcore_plant.layers import LiquidLayer, Place, raised, residence_time, retention, two_layers
from sepcore_plant.rooms import Lying, Upright
from sepcore_plant.shell_space import (
    GasRoom,
    gas_room,
    horizontal_layout,
    length_of,
    settling_space,
    towards_half,
    under_ceiling,
)
from sepcore_plant.stack import (
    FLOOR,
    Stack,
    interface_stack,
    liquid_stack,
    lowest_trip,
    place,
    squeezed,
    step,
)

_USE_A_WEIR = "No boot fits so much heavy liquid. Use a horizontal-weir."


class LaidOutBoot(NamedTuple):
    """A boot as it is laid out, in m, with its checks and its figures by result key."""

    length: Array
    stack: Stack
    levels: dict[str, Array]
    checks: list[Check]
    figures: dict[str, Array]


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a boot.

    1. Stack the interface in the boot, from the lowest trip. Raise its normal level until the heavy
       liquid is retained. The boot ends 0.15 m over the high trip.
    2. Take the narrowest boot that is short enough, and in which the heavy liquid falls at no more
       than 0.75 of a light drop's rise.
    3. Find the ceiling, and stack the liquid in the shell, for the light flow. Raise its normal
       level until the layer is retained and slow enough, and then towards 0.5 D.
    4. Check that the top is under the ceiling, and that a heavy drop falls from the normal level to
       the floor.
    5. Take the shortest shell that passes.
    """
    (light, heavy), limits = two_layers(duty), duty.table("boot")
    widest = np.minimum(limits["widest"] * shell.diameter, limits["greatest"])
    trial = Shell(shell.diameter, shell.area, shell.length, trial=True)

    def checks_at(diameter: Array) -> list[Check]:
        boot = _boot(duty, trial, heavy, diameter)
        return [*boot.checks, Check("boot_length", boot.length, limits["longest"] * diameter, "m")]

    if (diameter := duty.pin("boot_diameter")) is None:
        step_size = duty.design("diameter_step")
        diameter = least_passing(duty, checks_at, limits["least"], widest, step_size)
    diameter = duty.step("Db", "Boot diameter", diameter, "m")
    boot = _boot(duty, shell, heavy, diameter)
    advice = "Use a wider shell, or a horizontal-weir."
    fits = Check("boot_diameter", diameter, widest, "m", "Boot diameter", advice=advice)
    message = "The boot is over half as wide as the shell. A horizontal-weir may suit better."
    duty.warn("type_advice", message, where=diameter > limits["advise_weir_above"] * shell.diameter)

    in_shell = partial(_in_shell, duty, gas_room(duty, shell), light, boot)
    return shortest_layout(duty, shell, in_shell).add(*boot.checks, fits, figures=boot.figures)


def _boot(duty: Duty, shell: Shell, heavy: LiquidLayer, diameter: Array) -> LaidOutBoot:
    table = duty.table("plant-layout")
    room = Upright(step(duty, shell, "Ab", "Area of the boot", np.pi * diameter**2 / 4, "m2"))
    stack = interface_stack(duty, room)
    falls = np.where(np.isfinite(heavy.drop_velocity), ratio(heavy.flow, room.area), 0.0)
    rise = np.where(np.isfinite(heavy.drop_velocity), heavy.drop_velocity, table["fastest_drop"])
    allowed, title = table["boot_velocity_fraction"] * rise, "Velocity in the boot"
    checks = [Check("light_rising", falls, allowed, "m/s", title, advice=_USE_A_WEIR)]

    def placed(shell: Shell) -> dict[str, Array]:
        retained = room.above(FLOOR, heavy.flow * heavy.time)
        return place(duty, shell, stack, duty.table_level(diameter), partial(np.maximum, retained))

    trial = Shell(shell.diameter, shell.area, shell.length, trial=True)
    given, length = given_levels(duty, trial), duty.pin("boot_length")
    if given:
        levels = stack.among(given)
        checks += band_checks(duty, shell, stack, levels)
        if length is None:  # it must still have room for the levels that are not given
            complete = "interface_high_high" in levels
            highest = largest(*levels.values(), *([] if complete else placed(trial).values()))
            length = highest + table["over_interface"]
    else:
        levels = placed(shell)
        checks += checks_at_pins(duty, shell, stack, levels)
        needed = levels["interface_high_high"] + table["over_interface"]
        if length is not None:
            advice = "Use a longer or a wider boot, or shorter times for the heavy liquid."
            title = "Height for the interface, in the boot"
            checks.append(Check("interface_volume", needed, length, "m", title, advice=advice))
            levels = squeezed(duty, levels, needed, length)
        length = needed if length is None else length
    length = step(duty, shell, "Lb", "Boot length", length, "m")
    figures = {"vessel.boot.diameter": diameter, "vessel.boot.length": length}
    if "interface" in levels:
        checks.append(retention(heavy, room, FLOOR, levels["interface"]))
        figures |= residence_time(heavy, checks[-1])
    return LaidOutBoot(length, stack, levels, checks, figures)


def _in_shell(
    duty: Duty, gas: GasRoom, light: LiquidLayer, boot: LaidOutBoot, shell: Shell
) -> Layout:
    liquid = liquid_stack(duty, Lying(shell.diameter, length_of(shell)), duty.liquid_flow)
    room, effective = settling_space(duty, shell, length_of(shell))
    sand = duty.design("sand_height")
    on_sand = Place(room, effective, sand, further=sand)
    checks = []
    if given := given_levels(duty, shell):
        levels = liquid.among(given)
    else:
        half = towards_half(duty, shell, liquid, gas)

        def raise_normal(normal: Array) -> Array:
            return raised(duty, light, on_sand, np.maximum(normal, half))

        placed = place(duty, shell, liquid, lowest_trip(duty, shell), raise_normal)
        levels, fits = under_ceiling(duty, shell, gas, placed)
        checks += [fits, *checks_at_pins(duty, shell, liquid, levels)]
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=largest(*levels.values()) if levels else sand,
        effective=effective,
        levels=levels | boot.levels,
        stacks=[boot.stack, liquid],
        checks=checks,
        layers=[(light, on_sand, levels["normal"])] if "normal" in levels else [],
    )
    if not given:
        return layout
    lacking = [
        n for n, level in (("light", "normal"), ("heavy", "interface")) if level not in given
    ]
    return judged(duty, shell, layout, [boot.stack, liquid], liquid, lacking)
