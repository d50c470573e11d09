"""The vertical three-phase separator."""

from functools import partial

import numpy as np

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    largest,
    settling_checks,
    settling_velocities,
)
from sepcore_plant.given import given_or_assumed, room_under_low_trip, spacing, with_checks_on_given
from sepcore_plant.layers import residence_time, retained_to, retention, two_layers
from sepcore_plant.stack import (
    Levels,
    interface_stack,
    liquid_stack,
    lowest_interface,
    lowest_trip,
    place,
    space_in_shell,
)
from sepcore_plant.vertical import whole_height, with_gas_space


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
    """Lays out a vertical three-phase separator.

    1. Stack the interface from the lowest trip. Raise its normal level until the heavy liquid is
       retained over the sand.
    2. Put the bottom of the light liquid's outlet 0.15 m over the interface's high trip.
    3. Stack the liquid from 0.1 m over the outlet's top, for both flows. Raise its normal level
       until the light liquid is retained over the normal interface.
    4. Check that each liquid flows over the section no faster than a drop of the other moves in it.
    5. Add the gas space, as in `vertical.lay_out`.
    """
    table, space = duty.table("plant-layout"), space_in_shell(duty, shell, None, heads=1)
    interface = interface_stack(duty, space)
    liquid = liquid_stack(duty, space, duty.total_liquid_flow)
    light, heavy = two_layers(duty)
    outlet = duty.nozzle("liquid_outlet").outside_diameter
    between = table["over_interface"] + outlet + table["over_outlet"]
    if given:
        sand, roof = whole_height(duty, shell)
        wanted = np.maximum(lowest_interface(duty, shell, interface), retained_to(heavy, space))
        under_liquid = sand, next(iter(liquid.pins.values()), roof)
        heavy_top = given_or_assumed(duty, interface, "interface", wanted, under_liquid)
        over_interface = largest(heavy_top, *interface.pins.values()), roof
        wanted = retained_to(light, space, heavy_top)
        light_top = given_or_assumed(duty, liquid, "normal", wanted, over_interface)
        layout = with_gas_space(duty, shell, [interface, liquid], given, False, light_top)
    else:
        retained = partial(np.maximum, retained_to(heavy, space))
        placed = place(duty, shell, interface, lowest_trip(duty, shell), retained)
        retained = partial(np.maximum, retained_to(light, space, placed["interface"]))
        placed |= place(duty, shell, liquid, placed[interface.top] + between, retained)
        layout = with_gas_space(duty, shell, [interface, liquid], placed, placed=True)
        heavy_top, light_top = (np.asanyarray(layout.levels[n]) for n in ("interface", "normal"))
    levels = {name: np.asanyarray(height) for name, height in layout.levels.items()}
    # An infinite area leaves out the drop of a liquid that does not flow.
    areas = (np.where(other.flow > 0, shell.area, np.inf) for other in (heavy, light))
    drops = settling_velocities(duty, table["fastest_drop"])
    layout = layout.add(*settling_checks(duty, drops, *areas))
    for layer, check in (
        (light, retention(light, space, light_top, heavy_top)),
        (heavy, retention(heavy, space, heavy_top)),
    ):
        layout = layout.add(check, figures=residence_time(layer, check))
    if interface.top in levels:
        centre = levels[interface.top] + table["over_interface"] + outlet / 2
        layout = layout.add(figures={"vessel.light_outlet_height": centre})
    if not given and "low_low" in liquid.pins:
        return layout.add(room_under_low_trip(levels[interface.top] + between, levels["low_low"]))
    if not given:
        return layout
    under, over = (list(stack.among(given).values()) for stack in (interface, liquid))
    if under and over:
        layout = layout.add(spacing(over[0] - under[-1], between))
    return with_checks_on_given(duty, shell, layout, [interface, liquid])
