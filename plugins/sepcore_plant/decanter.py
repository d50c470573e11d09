"""The decanter: a horizontal shell that two liquids fill."""

from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    Shell,
    dispersed_flow,
    exceeds,
    largest,
    least_passing,
    ratio,
    shortest_layout,
)
from sepcore_plant.given import checks_at_pins, given_or_assumed, with_checks_on_given
from sepcore_plant.layers import LayerSpace, LiquidLayer, two_layers
from sepcore_plant.settling import PlacedLayer
from sepcore_plant.shell_space import checks_on_layers, length_of, liquid_layout, separation_space
from sepcore_plant.stack import (
    FULLEST,
    Levels,
    highest_for,
    interface_stack,
    lowered_to_fit,
    lowest_interface,
    lowest_trip,
    place,
    space_in_shell,
)


class _Liquids(NamedTuple):
    """`band_volume` is that of the drops' band at the interface in m3; None if it is not judged."""

    light: LiquidLayer
    heavy: LiquidLayer
    band_volume: Array | None

    def layers(self, shell: Shell, section: LayerSpace, interface: Array) -> list[PlacedLayer]:
        """The heavy layer under an `interface` in m, and the light one up to the shell's top."""
        return [
            PlacedLayer(self.heavy, section, interface),
            PlacedLayer(self.light, section._replace(bottom=interface), shell.diameter),
        ]


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
    """Lays out a decanter.

    1. Stack the interface from the lowest trip. Its high trip must be 0.2 m under the shell's top.
    2. Between those two ends, put its normal level where the tightest of the checks in steps 3 and
       4 has the most to spare.
    3. Check that each layer is retained and slow enough, and that each drop crosses its layer.
    4. With `design.coalescence_time`, check the height of the drops' band at the interface.
    5. Take the shortest shell that passes.
    """
    volume = None
    if duty.required("design.coalescence_time"):
        flow = duty.step("QD", "Flow of the dispersed liquid", dispersed_flow(duty), "m3/s")
        table = duty.table("dispersion-band")
        volume = table["volume_factor"] * duty.design("coalescence_time") * flow
        volume = duty.step("VD", "Volume of the dispersion band", volume, "m3", table.source)
    else:
        message = (
            "The band of drops at the interface is not judged. If the liquids coalesce slowly, give"
            " design.coalescence_time."
        )
        duty.warn("not_judged", message)
    liquids = _Liquids(*two_layers(duty), volume)
    return shortest_layout(duty, shell, partial(_in_shell, duty, liquids, given))


def _in_shell(duty: Duty, liquids: _Liquids, given: Levels, shell: Shell) -> Layout:
    section = separation_space(duty, shell, length_of(shell), heads=2)
    stack = interface_stack(duty, space_in_shell(duty, shell, length_of(shell), heads=2))
    ceiling = shell.diameter - duty.table("plant-layout")["under_roof"]
    ceiling = duty.step("Hmax", "Ceiling for the interface", ceiling, "m")

    def best_over(lowest: Array) -> Array:
        highest = highest_for(duty, shell, stack, "interface", ceiling)
        return _best_interface(duty, shell, liquids, section, lowest, highest)

    checks: list[Check] = []
    if given:
        wanted = given.get("interface")
        wanted = best_over(lowest_interface(duty, shell, stack)) if wanted is None else wanted
        between = section.bottom, shell.diameter
        levels, normal = given, given_or_assumed(duty, stack, "interface", wanted, between)
        top = largest(*given.values())
    else:
        placed = place(duty, shell, stack, lowest_trip(duty, shell), best_over)
        top = placed[stack.top]
        levels = lowered_to_fit(duty, placed, top, FULLEST * shell.diameter)
        normal, checks = levels["interface"], list(checks_at_pins(duty, stack, levels))
    advice = "Use a larger shell, lower levels, or shorter times for the interface."
    title = "Highest level, under the top of the shell"
    checks += [Check("interface_volume", top, ceiling, "m", title, advice=advice)]
    checks += _dispersion_band(duty, shell, liquids, section, normal)
    layers = liquids.layers(shell, section, normal)
    layout = liquid_layout(duty, shell, section, levels, [stack], checks, layers)
    return with_checks_on_given(duty, shell, layout, [stack]) if given else layout


def _best_interface(
    duty: Duty, shell: Shell, liquids: _Liquids, section: LayerSpace, lowest: Array, highest: Array
) -> Array:
    """The normal interface in m, in that range, at which the highest utilization is least.

    That utilization first falls as the interface rises, and then rises. So the best level is the
    lowest one that a step up does not improve.
    """
    trial, step = evolve(shell, trial=True), duty.design("level_step")

    def utilization(interface: Array) -> Array:
        checks = checks_on_layers(duty, trial, liquids.layers(shell, section, interface))[0]
        checks += _dispersion_band(duty, shell, liquids, section, interface)
        moved = (c for c in checks if c.required and c.id != "plate_pack_length")
        return largest(np.zeros(1), *(c.utilization for c in moved if not duty.waives(c.id)))

    def is_best(interface: Array) -> list[Check]:
        gains = utilization(interface + step) < utilization(interface)
        has_room = ~exceeds(interface + step, highest)
        return [Check("no_gain_from_a_step_up", np.where(gains & has_room, 2.0, 0.0), 1.0, "")]

    return least_passing(duty, is_best, lowest, highest, step)


def _dispersion_band(
    duty: Duty, shell: Shell, liquids: _Liquids, section: LayerSpace, interface: Array
) -> list[Check]:
    """The check on the band's height, if there is a coalescence time."""
    if liquids.band_volume is None:
        return []
    width = 2 * np.sqrt(np.maximum(interface * (shell.diameter - interface), 0.0))
    area = duty.step("AI", "Area of the interface", width * section.space.length, "m2")
    title, table = "Height of the dispersion band", duty.table("dispersion-band")
    height = duty.step("HD", title, ratio(liquids.band_volume, area), "m", table.source)
    advice = "Use a larger shell, or an interface nearer to its middle."
    limit = table["largest_diameters"] * shell.diameter
    return [Check("dispersion_band", height, limit, "m", title, source=table.source, advice=advice)]
