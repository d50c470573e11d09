"""The horizontal three-phase separator whose liquid stands over a weir or a standpipe."""

from functools import partial

import numpy as np
from attrs import evolve

from sepcore.plugin import Array, Check, Duty, Layout, Shell, largest, shortest_layout
from sepcore_plant.given import checks_at_pins, given_levels, judged, room_under_low_trip, spacing
from sepcore_plant.layers import LiquidLayer, Place, raised, two_layers
from sepcore_plant.rooms import Lying
from sepcore_plant.sections import divide, interface_under_weir, least_compartment
from sepcore_plant.shell_space import (
    GasRoom,
    advise_on_gaps,
    gas_room,
    horizontal_layout,
    length_of,
    settling_space,
    towards_half,
    under_ceiling,
)
from sepcore_plant.stack import (
    Stack,
    interface_stack,
    liquid_stack,
    lowest_trip,
    place,
    step,
)


def lay_out(duty: Duty, shell: Shell) -> Layout:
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
    in_shell = partial(_in_shell, duty, gas_room(duty, shell), two_layers(duty), True)
    return shortest_layout(duty, shell, in_shell)


def lay_out_with_standpipe(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator whose light liquid leaves by a standpipe.

    The steps are those of `lay_out`, with no compartment. The standpipe takes the weir's place, and
    `vessel.weir_height` pins its top.
    """
    in_shell = partial(_in_shell, duty, gas_room(duty, shell), two_layers(duty), False)
    return shortest_layout(duty, shell, in_shell)


def _in_shell(
    duty: Duty, gas: GasRoom, layers: tuple[LiquidLayer, LiquidLayer], has_weir: bool, shell: Shell
) -> Layout:
    (light, heavy), table = layers, duty.table("plant-layout")
    sections = divide(duty, shell, least_compartment(duty)) if has_weir else None
    section = sections.separation if sections else length_of(shell)
    room, effective = settling_space(duty, shell, section)
    interface = interface_stack(duty, Lying(shell.diameter, section))
    liquid = liquid_stack(duty, Lying(shell.diameter, length_of(shell)), duty.total_liquid_flow)
    on_sand = Place(room, effective, duty.design("sand_height"))
    checks = [*sections.checks] if sections else []

    weir: Array | None
    if levels := (given := given_levels(duty, shell)):
        weir, on_weir = _weir_among(duty, shell, interface, liquid, given, has_weir)
        checks += on_weir
    else:
        start = lowest_trip(duty, shell)
        levels = place(duty, shell, interface, start, partial(raised, duty, heavy, on_sand))
        highest = levels["interface_high_high"]
        if (pinned := duty.pin("weir_height")) is not None:
            checks.append(interface_under_weir(duty, highest, pinned))
        weir = highest + table["over_interface"] if pinned is None else pinned
        weir = step(duty, shell, "Hw", "Top of the weir or the standpipe", weir, "m")
        on_interface = Place(room, effective, levels["interface"])
        half = towards_half(duty, shell, liquid, gas)

        def raise_normal(normal: Array) -> Array:
            return raised(duty, light, on_interface, np.maximum(normal, half))

        under = np.maximum(weir, highest) + table["over_outlet"]
        levels |= place(duty, shell, liquid, under, raise_normal)
        levels, fits = under_ceiling(duty, shell, gas, {**levels, "weir": weir})
        shown = levels.pop("weir")
        weir, checks = shown if pinned is None else pinned, [fits, *checks]
        for stack in (interface, liquid):
            checks += checks_at_pins(duty, shell, stack, levels)
        if "low_low" in liquid.pins:
            checks.append(room_under_low_trip(under, levels["low_low"]))
        if not shell.trial:
            gaps = 8 * duty.design("level_gap") + table["over_interface"] + table["over_outlet"]
            advise_on_gaps(duty, gas, start + gaps + duty.design("foam_height"))

    known = []
    if "interface" in levels:
        known.append((heavy, on_sand, levels["interface"]))
        if "normal" in levels:
            known.append((light, Place(room, effective, levels["interface"]), levels["normal"]))
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=largest(*levels.values(), *([] if weir is None else [weir])),
        effective=effective,
        levels=levels,
        stacks=[interface, liquid],
        checks=checks,
        layers=known,
    )
    layout = evolve(layout, flooded_weir=has_weir)
    if weir is not None:
        figures = sections.figures(weir) if sections else {"vessel.standpipe_height": weir}
        layout = layout.add(figures=figures)
    if not given:
        return layout
    lacking = [layer.name for layer in layers if all(layer is not own for own, _, _ in known)]
    return judged(duty, shell, layout, [interface, liquid], interface, lacking)


def _weir_among(
    duty: Duty,
    shell: Shell,
    interface: Stack,
    liquid: Stack,
    given: dict[str, Array],
    has_weir: bool,
) -> tuple[Array | None, list[Check]]:
    """The weir between given levels, and the checks on it.

    A standpipe that is not pinned is left out, unless the interface's high trip gives its place.
    """
    table = duty.table("plant-layout")
    under, over = (list(stack.among(given).values()) for stack in (interface, liquid))
    if (weir := duty.pin("weir_height")) is None:
        if not has_weir and "interface_high_high" not in given:
            return None, []
        if under and over:
            weir = np.minimum(under[-1] + table["over_interface"], (under[-1] + 3 * over[0]) / 4)
        elif under:
            weir = np.minimum(under[-1] + table["over_interface"], (under[-1] + shell.diameter) / 2)
        else:
            weir = np.maximum(over[0] - table["over_outlet"], over[0] / 2)
        if not shell.trial and any(duty.typed(f"vessel.{name}_level") for name in given):
            message = "vessel.weir_height is not given. It is taken as {height:.3f} m."
            duty.warn("assumed_value", message, height=weir)
    weir = step(duty, shell, "Hw", "Top of the weir or the standpipe", weir, "m")
    checks = [spacing(weir - under[-1], table["over_interface"])] if under else []
    if over:
        advice = "The liquid's levels must lie over the interface's, and over the standpipe."
        if has_weir:
            advice = 'If the liquid spills over this weir, set vessel.weir_kind to "spill-over".'
        floor, title = largest(weir, *under), "Weir or standpipe, under the lowest liquid level"
        checks.append(Check("weir_flooded", floor, over[0], "m", title, advice=advice))
        checks.append(spacing(over[0] - weir, table["over_outlet"]))
    return weir, checks
