"""The vertical two-phase separator, and the gas space that every vertical type has."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    Shell,
    exceeds,
    gas_capacity,
    gas_space,
    largest,
    round_up,
    rule_minimum,
)
from sepcore_plant.given import checks_at_pins, given_or_assumed, with_checks_on_given
from sepcore_plant.layers import (
    caution_if_typed,
    only_layer,
    retained_to,
    retention,
)
from sepcore_plant.settling import refuse_plate_pack
from sepcore_plant.stack import (
    FULLEST,
    Levels,
    Stack,
    foam_figure,
    liquid_stack,
    lowered_to_fit,
    lowest_trip,
    only_gaps,
    place,
    sand_figure,
    space_in_shell,
    stack_figures,
    up_to,
)


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
    """Lays out a vertical two-phase separator.

    1. Check the gas velocity, on D less a 0.1 m ring where there is a mist eliminator.
    2. Stack five levels for all the liquid, from the lowest trip. Raise the normal level for a
       retention time that is asked for.
    3. Over the top, add the inlet's clearances. With a mist eliminator, add a 0.15 m pad and the
       larger of 0.15 D and 0.15 m.
    4. Round the length up. The spare length goes to the gas.
    """
    space, layer = space_in_shell(duty, shell, None, heads=1), only_layer(duty)
    liquid = liquid_stack(duty, space, duty.liquid_flow)
    lowest = np.full(1, duty.table("layout")["lowest_normal_level"])
    lowest = np.maximum(lowest, retained_to(layer, space)) if layer else lowest
    levels = given or place(
        duty, shell, liquid, lowest_trip(duty, shell), partial(np.maximum, lowest)
    )
    assumed = None
    if layer and "normal" not in levels:
        assumed = given_or_assumed(duty, liquid, "normal", lowest, whole_height(duty, shell))
    layout = with_gas_space(duty, shell, [liquid], levels, not given, assumed)
    if (normal := layout.levels.get("normal", assumed)) is not None:
        stays = liquid.time_for(space.volume_under(normal))
        checks = [retention(layer, space, np.asanyarray(normal))] if layer else []
        layout = layout.add(*checks, figures={"performance.residence_times.liquid": stays})
    return with_checks_on_given(duty, shell, layout, [liquid]) if given else layout


def whole_height(duty: Duty, shell: Shell) -> tuple[Array, Array]:
    """The lowest and the highest that a level may be, in m: the sand, and the top of the shell."""
    return duty.design("sand_height"), np.full(1, np.inf) if shell.length is None else shell.length


def with_gas_space(
    duty: Duty,
    shell: Shell,
    stacks: Sequence[Stack],
    levels: Levels,
    placed: bool,
    assumed: Array | None = None,
) -> Layout:
    """Puts the gas space on the `levels`, which the method has `placed` or the user has given.

    It is also over a normal level that is `assumed`, in m.
    """
    refuse_plate_pack(duty)
    for limit in ("max_gas_load", "max_axial_velocity"):
        caution_if_typed(duty, limit, "to a horizontal vessel")
    table, foam = duty.table("plant-layout"), duty.design("foam_height")
    gas_check, figures = gas_capacity(duty, shell, table["ring"])
    over_pad = np.maximum(table["over_pad_diameters"] * shell.diameter, table["over_pad"])
    space = gas_space(duty, shell, table["pad"] + over_pad)
    needed = duty.step("Hg", "Gas space needed", space.height, "m")
    surface = largest(*levels.values(), *([] if assumed is None else [assumed]))
    top = duty.step("Htop", "Top, with any foam", surface + foam, "m")
    least = round_up(top + needed, duty.design("length_step"))

    checks, pinned = [gas_check], duty.pin("vapor_height")
    if (length := shell.length) is None:
        vapor = rule_minimum(duty, shell, "vessel.vapor_height", needed)
        if pinned is not None:
            vapor = pinned if placed else np.maximum(vapor, pinned)
        length = rule_minimum(duty, shell, "vessel.length", top + vapor)
        by_rule = rule_minimum(duty, shell, "vessel.slenderness", 0.0) * shell.diameter
        length = np.where(by_rule > length, by_rule, length)
        length = duty.step("L", "Length", round_up(length, duty.design("length_step")), "m")
    if placed:
        advice = "Use a longer or wider shell, or less time, slug volume or foam."
        title = "Top, under the gas space"
        ceiling = length - (needed if pinned is None else pinned)
        checks.append(Check("liquid_volume", top, ceiling, "m", title, advice=advice))
        for stack in stacks:
            checks += checks_at_pins(duty, stack, levels)
        if pinned is not None and duty.pin(f"{stacks[-1].top}_level") is None:
            levels, top = up_to(duty, levels, ceiling), np.maximum(top, ceiling)
        highest = np.maximum(FULLEST * length, ceiling)
        levels = lowered_to_fit(duty, levels, top, highest)
        top = np.where(exceeds(top, highest), levels[stacks[-1].top] + foam, top)
    vapor = duty.step("Hv", "Vapor height", np.maximum(length - top, 0.0), "m")
    advice = "Use a longer shell, or lower the levels."
    checks.append(
        Check("vapor_height", vapor, needed, "m", "Vapor height", at_least=True, advice=advice)
    )

    assert space.inlet is not None
    inlet = top + np.where(exceeds(needed, vapor), space.inlet * vapor / needed, space.inlet)
    figures["vessel.inlet_height"] = duty.step("Hin", "Inlet centre line", inlet, "m")
    gaps = ~exceeds(length, least)
    for stack in stacks:
        gaps = gaps & only_gaps(duty, stack, levels)
        figures |= {} if shell.trial else stack_figures(stack, levels)
    return Layout(
        length=length,
        vapor_height=vapor,
        levels=levels,
        checks=(),
        governing={"minimum_heights": gaps, "liquid_volume" if placed else "vapor_height": True},
        figures=figures | sand_figure(duty) | foam_figure(duty, top),
        own_times=True,
    ).add(*checks)
