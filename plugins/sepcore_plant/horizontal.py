"""The horizontal two-phase separator."""

from functools import partial

from sepcore.plugin import Duty, Layout, Shell, largest, shortest_layout
from sepcore_plant.given import checks_at_pins, given_levels, judged
from sepcore_plant.layers import refuse_plate_pack
from sepcore_plant.rooms import Lying
from sepcore_plant.shell_space import (
    GasRoom,
    gas_room,
    horizontal_layout,
    length_of,
    settling_space,
    under_ceiling,
)
from sepcore_plant.stack import liquid_stack, lowest_trip, place


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal two-phase separator.

    1. Find the ceiling: the highest top that leaves the gas its room.
    2. Stack five levels for all the liquid, from the lowest trip.
    3. Check that the top is under the ceiling. With no mist eliminator, check that a drop falls
       through the gas within the effective length.
    4. Take the shortest shell that passes.
    """
    refuse_plate_pack(duty)
    return shortest_layout(duty, shell, partial(_in_shell, duty, gas_room(duty, shell)))


def _in_shell(duty: Duty, gas: GasRoom, shell: Shell) -> Layout:
    liquid = liquid_stack(duty, Lying(shell.diameter, length_of(shell)), duty.liquid_flow)
    room, effective = settling_space(duty, shell, length_of(shell))
    levels = given = given_levels(duty, shell)
    checks = []
    if not given:
        placed = place(duty, shell, liquid, lowest_trip(duty, shell))
        levels, fits = under_ceiling(duty, shell, gas, placed)
        checks += [fits, *checks_at_pins(duty, shell, liquid, levels)]
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=largest(*levels.values()),
        effective=effective,
        levels=levels,
        stacks=[liquid],
        checks=checks,
    )
    if "normal" in levels and not shell.trial:
        stays = liquid.time_for(room.volume(duty.design("sand_height"), levels["normal"]))
        layout = layout.add(figures={"performance.residence_times.liquid": stays})
    return judged(duty, shell, layout, [liquid], over_sand=liquid) if given else layout
