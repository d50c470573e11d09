"""The vertical three-phase separator."""

from functools import partial

import numpy as np

from sepcore.plugin import Duty, Layout, Shell, settling_checks, settling_velocities
from sepcore_plant.given import given_levels, judged, room_under_low_trip, spacing
from sepcore_plant.layers import residence_time, retention, two_layers
from sepcore_plant.rooms import Upright
from sepcore_plant.stack import interface_stack, liquid_stack, lowest_trip, place
from sepcore_plant.vertical import with_gas_space


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical three-phase separator.

    1. Stack the interface from the lowest trip. Raise its normal level until the heavy liquid is
       retained over the sand.
    2. Put the bottom of the light liquid's outlet 0.15 m over the interface's high trip.
    3. Stack the liquid from 0.1 m over the outlet's top, for both flows. Raise its normal level
       until the light liquid is retained over the normal interface.
    4. Check that each liquid flows over the section no faster than a drop of the other moves in it.
    5. Add the gas space, as in `vertical.lay_out`.
    """
    table, room, sand = duty.table("plant-layout"), Upright(shell.area), duty.design("sand_height")
    interface, liquid = (
        interface_stack(duty, room),
        liquid_stack(duty, room, duty.total_liquid_flow),
    )
    light, heavy = two_layers(duty)
    outlet = duty.nozzle("liquid_outlet").outside_diameter
    between = table["over_interface"] + outlet + table["over_outlet"]

    levels = given = given_levels(duty, shell)
    if not given:
        retained = partial(np.maximum, room.above(sand, heavy.flow * heavy.time))
        levels = place(duty, shell, interface, lowest_trip(duty, shell), retained)
        retained = partial(np.maximum, room.above(levels["interface"], light.flow * light.time))
        levels |= place(duty, shell, liquid, levels["interface_high_high"] + between, retained)
    layout = with_gas_space(duty, shell, [interface, liquid], levels, placed=not given)
    levels = {name: np.asanyarray(height) for name, height in layout.levels.items()}

    # An infinite area leaves out the drop of a liquid that does not flow.
    areas = (np.where(other.flow > 0, shell.area, np.inf) for other in (heavy, light))
    drops = settling_velocities(duty, table["fastest_drop"])
    layout = layout.add(*settling_checks(duty, drops, *areas))
    lacking = []
    for layer, bottom, surface in (
        (light, levels.get("interface"), levels.get("normal")),
        (heavy, sand, levels.get("interface")),
    ):
        if bottom is None or surface is None:
            lacking.append(layer.name)
        else:
            check = retention(layer, room, bottom, surface)
            layout = layout.add(check, figures=residence_time(layer, check))
    if "interface_high_high" in levels:
        centre = levels["interface_high_high"] + table["over_interface"] + outlet / 2
        layout = layout.add(figures={"vessel.light_outlet_height": centre})
    if not given and "low_low" in liquid.pins:
        return layout.add(
            room_under_low_trip(levels["interface_high_high"] + between, levels["low_low"])
        )
    if not given:
        return layout
    under, over = (list(stack.among(given).values()) for stack in (interface, liquid))
    if under and over:
        layout = layout.add(spacing(over[0] - under[-1], between))
    return judged(duty, shell, layout, [interface, liquid], interface, lacking)
