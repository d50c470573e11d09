"""The horizontal three-phase separator whose liquid stands over a weir or a standpipe."""

from functools import partial
from typing import NamedTuple

import numpy as np
from attrs import evolve

from sepcore.plugin import Array, Check, Duty, Layout, Shell, largest, shortest_layout
from sepcore_plant.given import (
    checks_at_pins,
    given_or_assumed,
    room_under_low_trip,
    spacing,
    with_checks_on_given,
)
from sepcore_plant.layers import LayerSpace, LiquidLayer, two_layers
from sepcore_plant.sections import divide, interface_under_weir, least_compartment
from sepcore_plant.settling import PlacedLayer, raise_for_layer
from sepcore_plant.shell_space import (
    GasRoom,
    advise_on_gaps,
    gas_room,
    horizontal_layout,
    length_of,
    separation_space,
    towards_half,
    under_ceiling,
)
from sepcore_plant.stack import (
    Levels,
    Stack,
    interface_stack,
    liquid_stack,
    lowest_interface,
    lowest_trip,
    on_step,
    place,
    space_in_shell,
)


class _Parts(NamedTuple):
    """The two liquids in one shell: their layers, their section, and their stacks."""

    layers: tuple[LiquidLayer, LiquidLayer]
    section: LayerSpace
    interface: Stack
    liquid: Stack
    has_weir: bool


class _Heights(NamedTuple):
    """The levels, the weir and the tops of the heavy and the light layer in m, with checks."""

    levels: Levels
    weir: Array | None
    tops: tuple[Array, Array]
    checks: list[Check]


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
    """Lays out a horizontal three-phase separator with a flooded weir.

    1. Find the ceiling: the highest top that leaves the gas its room.
    2. The light compartment is the larger of 0.6 m and two bores of its outlet. The rest of the
       shell is the separation section.
    3. Stack the interface in that section, from the lowest trip. Raise its normal level until the
       heavy layer is retained and slow enough.
    4. Put the weir 0.15 m over the interface's high trip.
    5. Stack the liquid from 0.1 m over the weir, for both flows in the whole length. Raise its
       normal level until the light layer is retained and slow enough, and then towards 0.5 D.
    6. Check that the top is under the ceiling, and that each drop crosses its layer.
    7. Take the shortest shell that passes.
    """
    in_shell = partial(_in_shell, duty, gas_room(duty, shell), two_layers(duty), given, True)
    return shortest_layout(duty, shell, in_shell)


def lay_out_with_standpipe(duty: Duty, shell: Shell, given: Levels) -> Layout:
    """Lays out a horizontal three-phase separator whose light liquid leaves by a standpipe.

    The steps are those of `lay_out`, with no compartment. The standpipe takes the weir's place, and
    `vessel.weir_height` pins its top.
    """
    in_shell = partial(_in_shell, duty, gas_room(duty, shell), two_layers(duty), given, False)
    return shortest_layout(duty, shell, in_shell)


def _in_shell(
    duty: Duty,
    gas: GasRoom,
    layers: tuple[LiquidLayer, LiquidLayer],
    given: Levels,
    has_weir: bool,
    shell: Shell,
) -> Layout:
    sections = divide(duty, shell, least_compartment(duty)) if has_weir else None
    length, heads = (sections.separation, 1) if sections else (length_of(shell), 2)
    section = separation_space(duty, shell, length, heads)
    interface = interface_stack(duty, space_in_shell(duty, shell, length, heads))
    whole = space_in_shell(duty, shell, length_of(shell), heads=2)
    liquid = liquid_stack(duty, whole, duty.total_liquid_flow)
    arrange = _check_given if given else _place
    levels, weir, (heavy_top, light_top), checks = arrange(
        duty, shell, gas, _Parts(layers, section, interface, liquid, has_weir)
    )
    light, heavy = layers
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=largest(*levels.values(), light_top, *([] if weir is None else [weir])),
        section=section,
        levels=levels,
        stacks=[interface, liquid],
        checks=[*checks, *(sections.checks if sections else ())],
        layers=[
            PlacedLayer(heavy, section, heavy_top),
            PlacedLayer(light, section._replace(bottom=heavy_top), light_top),
        ],
    )
    layout = evolve(layout, flooded_weir=has_weir)
    if weir is not None:
        figures = sections.figures(weir) if sections else {"vessel.standpipe_height": weir}
        layout = layout.add(figures=figures)
    return with_checks_on_given(duty, shell, layout, [interface, liquid]) if given else layout


def _place(duty: Duty, shell: Shell, gas: GasRoom, parts: _Parts) -> _Heights:
    """Stacks the interface, the weir and the liquid."""
    (light, heavy), section, interface, liquid, _ = parts
    table, start, checks = duty.table("plant-layout"), lowest_trip(duty, shell), []
    levels = place(duty, shell, interface, start, partial(raise_for_layer, duty, heavy, section))
    highest = levels[interface.top]
    if (pinned := duty.pin("weir_height")) is not None:
        checks.append(interface_under_weir(duty, highest, pinned))
    weir = on_step(duty, highest + table["over_interface"]) if pinned is None else pinned
    weir = duty.step("Hw", "Top of the weir or the standpipe", weir, "m")
    on_interface = section._replace(bottom=levels["interface"])
    half = towards_half(duty, shell, liquid, gas)

    def raise_normal(normal: Array) -> Array:
        return raise_for_layer(duty, light, on_interface, np.maximum(normal, half))

    under = np.maximum(weir, highest) + table["over_outlet"]
    levels |= place(duty, shell, liquid, under, raise_normal)
    levels, fits = under_ceiling(duty, shell, gas, {**levels, "weir": weir})
    shown = levels.pop("weir")
    checks = [fits, *checks]
    for stack in (interface, liquid):
        checks += checks_at_pins(duty, stack, levels)
    if "low_low" in liquid.pins:
        checks.append(room_under_low_trip(under, levels["low_low"]))
    if not shell.trial:
        bands = len(interface.times) + len(liquid.times)
        gaps = bands * duty.design("level_gap") + table["over_interface"] + table["over_outlet"]
        advise_on_gaps(duty, gas, start + gaps + duty.design("foam_height"))
    tops = levels["interface"], levels["normal"]
    return _Heights(levels, shown if pinned is None else pinned, tops, checks)


def _check_given(duty: Duty, shell: Shell, gas: GasRoom, parts: _Parts) -> _Heights:
    """Takes the given levels, and assumes a weir or a normal level that is missing."""
    (light, heavy), section, interface, liquid, has_weir = parts
    levels = {**liquid.pins, **interface.pins}
    weir, checks = _weir_among(duty, shell, interface, liquid, levels, has_weir)
    roof = next(iter(liquid.pins.values()), shell.diameter) if weir is None else weir
    wanted = raise_for_layer(duty, heavy, section, lowest_interface(duty, shell, interface))
    heavy_top = given_or_assumed(duty, interface, "interface", wanted, (section.bottom, roof))
    floor = largest(heavy_top, *interface.pins.values(), *([] if weir is None else [weir]))
    middle = duty.table("plant-layout")["normal_diameters"] * shell.diameter
    wanted = raise_for_layer(duty, light, section._replace(bottom=heavy_top), middle)
    light_top = given_or_assumed(duty, liquid, "normal", wanted, (floor, gas.ceiling))
    return _Heights(levels, weir, (heavy_top, light_top), checks)


def _weir_among(
    duty: Duty,
    shell: Shell,
    interface: Stack,
    liquid: Stack,
    given: Levels,
    has_weir: bool,
) -> tuple[Array | None, list[Check]]:
    """The weir between given levels, and the checks on it.

    A standpipe that is not pinned is left out, unless the interface's high trip gives its place.
    """
    table = duty.table("plant-layout")
    under, over = (list(stack.among(given).values()) for stack in (interface, liquid))
    if (weir := duty.pin("weir_height")) is None:
        if not has_weir and interface.top not in given:
            return None, []
        if under and over:
            weir = np.minimum(under[-1] + table["over_interface"], (under[-1] + 3 * over[0]) / 4)
        elif under:
            weir = np.minimum(under[-1] + table["over_interface"], (under[-1] + shell.diameter) / 2)
        else:
            weir = np.maximum(over[0] - table["over_outlet"], over[0] / 2)
        fits = on_step(duty, weir) < (over[0] if over else shell.diameter)
        weir = np.where(fits, on_step(duty, weir), weir)
        message = "vessel.weir_height is not given. It is taken as {height:.3f} m."
        duty.warn("assumed_value", message, height=weir)
    weir = duty.step("Hw", "Top of the weir or the standpipe", weir, "m")
    checks = [spacing(weir - under[-1], table["over_interface"])] if under else []
    if over:
        advice = "The liquid's levels must lie over the interface's, and over the standpipe."
        if has_weir:
            advice = 'If the liquid spills over this weir, set vessel.weir_kind to "spill-over".'
        floor, title = largest(weir, *under), "Weir or standpipe, under the lowest liquid level"
        checks.append(Check("weir_flooded", floor, over[0], "m", title, advice=advice))
        checks.append(spacing(over[0] - weir, table["over_outlet"]))
    return weir, checks
