"""The horizontal three-phase separator with a boot."""

from functools import partial
from typing import NamedTuple

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    LiquidSpace,
    Shell,
    largest,
    least_passing,
    outlet_needs,
    ratio,
    shortest_layout,
)
from sepcore_plant.given import band_checks, checks_at_pins, given_or_assumed, with_checks_on_given
from sepcore_plant.layers import (
    LiquidLayer,
    residence_time,
    retained_to,
    retention,
    two_layers,
)
from sepcore_plant.settling import PlacedLayer, raise_for_layer
from sepcore_plant.shell_space import (
    GasRoom,
    gas_room,
    horizontal_layout,
    length_of,
    separation_space,
    towards_half,
    under_ceiling,
)
from sepcore_plant.stack import (
    FLOOR,
    Levels,
    Stack,
    interface_stack,
    liquid_stack,
    lowered_to_fit,
    lowest_trip,
    place,
    space_in_shell,
)

_USE_A_WEIR = "No boot fits so much heavy liquid. Use a horizontal-weir."


class LaidOutBoot(NamedTuple):
    """A boot as it is laid out, in m, with its checks and its figures by result key."""

    length: Array
    stack: Stack
    levels: dict[str, Array]
    checks: list[Check]
    figures: dict[str, Array]


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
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

    def checks_at(diameter: Array) -> list[Check]:
        boot = _boot(duty, shell, heavy, diameter, given)
        return [*boot.checks, Check("boot_length", boot.length, limits["longest"] * diameter, "m")]

    if (diameter := duty.pin("boot_diameter")) is None:
        step_size = duty.design("diameter_step")
        diameter = least_passing(duty, checks_at, limits["least"], widest, step_size)
    diameter = duty.step("Db", "Boot diameter", diameter, "m")
    boot = _boot(duty, shell, heavy, diameter, given)
    advice = "Use a wider shell, or a horizontal-weir."
    fits = Check("boot_diameter", diameter, widest, "m", "Boot diameter", advice=advice)
    message = "The boot is over half as wide as the shell. A horizontal-weir may suit better."
    duty.warn("type_advice", message, where=diameter > limits["advise_weir_above"] * shell.diameter)

    in_shell = partial(_in_shell, duty, gas_room(duty, shell), light, boot, given)
    return shortest_layout(duty, shell, in_shell).add(*boot.checks, fits, figures=boot.figures)


def _boot(
    duty: Duty, shell: Shell, heavy: LiquidLayer, diameter: Array, given: Levels
) -> LaidOutBoot:
    table = duty.table("plant-layout")
    space = LiquidSpace(diameter, None)
    stack = interface_stack(duty, space)
    area = duty.step("Ab", "Area of the boot", space.section(FLOOR, FLOOR), "m2")
    falls = np.where(np.isfinite(heavy.drop_velocity), ratio(heavy.flow, area), 0.0)
    rise = np.where(np.isfinite(heavy.drop_velocity), heavy.drop_velocity, table["fastest_drop"])
    allowed, title = table["boot_velocity_fraction"] * rise, "Velocity in the boot"
    checks = [Check("light_rising", falls, allowed, "m/s", title, advice=_USE_A_WEIR)]
    checks += [need.check(need.area, area) for need in outlet_needs(duty, "heavy")]

    retained, length = retained_to(heavy, space), duty.pin("boot_length")

    def placed() -> dict[str, Array]:
        return place(duty, shell, stack, duty.table_level(diameter), partial(np.maximum, retained))

    if given:
        levels = stack.among(given)
        checks += band_checks(duty, stack, levels)
        if length is None:  # it must still have room for the levels that are not given
            complete = stack.top in levels
            highest = largest(*levels.values(), *([] if complete else placed().values()))
            length = highest + table["over_interface"]
        top = given_or_assumed(duty, stack, "interface", retained, (FLOOR, length))
    else:
        levels = placed()
        checks += checks_at_pins(duty, stack, levels)
        needed = levels[stack.top] + table["over_interface"]
        if length is not None:
            advice = "Use a longer or a wider boot, or shorter times for the heavy liquid."
            title = "Height for the interface, in the boot"
            checks.append(Check("interface_volume", needed, length, "m", title, advice=advice))
            levels = lowered_to_fit(duty, levels, needed, length)
        length, top = needed if length is None else length, levels["interface"]
    length = duty.step("Lb", "Boot length", length, "m")
    figures = {"vessel.boot.diameter": diameter, "vessel.boot.length": length}
    checks.append(retention(heavy, space, top))
    figures |= residence_time(heavy, checks[-1])
    return LaidOutBoot(length, stack, levels, checks, figures)


def _in_shell(
    duty: Duty, gas: GasRoom, light: LiquidLayer, boot: LaidOutBoot, given: Levels, shell: Shell
) -> Layout:
    liquid = liquid_stack(duty, space_in_shell(duty, shell, length_of(shell), 2), duty.liquid_flow)
    section = separation_space(duty, shell, length_of(shell), heads=2)
    section = section._replace(further=section.bottom)  # a drop falls to the floor, under any sand
    raise_normal, checks = partial(raise_for_layer, duty, light, section), []
    if given:
        levels = liquid.among(given)
        wanted = raise_normal(duty.table("plant-layout")["normal_diameters"] * shell.diameter)
        normal = given_or_assumed(duty, liquid, "normal", wanted, (section.bottom, gas.ceiling))
    else:
        half, start = towards_half(duty, shell, liquid, gas), lowest_trip(duty, shell)
        placed = place(duty, shell, liquid, start, lambda h: raise_normal(np.maximum(h, half)))
        levels, fits = under_ceiling(duty, shell, gas, placed)
        checks, normal = [fits, *checks_at_pins(duty, liquid, levels)], levels["normal"]
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=largest(normal, *levels.values()),
        section=section,
        levels=levels | boot.levels,
        stacks=[boot.stack, liquid],
        checks=checks,
        layers=[PlacedLayer(light, section, normal)],
    )
    return with_checks_on_given(duty, shell, layout, [boot.stack, liquid]) if given else layout
