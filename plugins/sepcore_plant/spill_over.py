"""The horizontal three-phase separator whose light liquid spills over a weir."""

from functools import partial

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    Shell,
    least_passing,
    round_up,
    shortest_layout,
    weir_crest,
)
from sepcore_plant.given import band_checks, checks_at_pins, given_levels, judged, spacing
from sepcore_plant.layers import LiquidLayer, Place, raised, two_layers
from sepcore_plant.rooms import Lying
from sepcore_plant.sections import divide, interface_under_weir, least_compartment
from sepcore_plant.shell_space import GasRoom, gas_room, horizontal_layout, settling_space
from sepcore_plant.stack import (
    Stack,
    interface_stack,
    liquid_stack,
    lowest_trip,
    place,
    squeezed,
)

_MILLIMETRE = 0.001
_PASSES = 8
"""The crest depends on the weir's height only a little, so these passes settle both."""
_LOWEST_WEIR = 0.1
"""In diameters: where the gas leaves no room at all, the weir is shown at this height."""
_LONGEST_COMPARTMENT = 20
"""In diameters: where the search for the compartment's length ends."""


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a spill-over weir.

    1. Put the weir at the ceiling, less the foam and the crest of the light liquid.
    2. Stack the liquid behind the weir, for the light flow. The compartment is the shortest that
       keeps the high trip 0.05 m under the weir.
    3. Stack the interface before the weir, from the lowest trip. Raise its normal level until the
       heavy layer is retained and slow enough. Its high trip must be 0.15 m under the weir.
    4. Check that the light layer, up to the weir, is retained and slow enough, and that each drop
       crosses its layer.
    5. Take the shortest shell that passes. Spare length goes to the separation section.
    """
    gas = gas_room(duty, shell)
    weir = _weir_height(duty, shell, gas)
    trial = Shell(shell.diameter, shell.area, shell.length, trial=True)

    def checks_at(length: Array) -> list[Check]:
        liquid = liquid_stack(duty, Lying(shell.diameter, length), duty.liquid_flow)
        return _behind_weir(duty, trial, liquid, weir)[1]

    if (compartment := duty.pin("light_length")) is None:
        longest = _LONGEST_COMPARTMENT * shell.diameter
        compartment = least_passing(duty, checks_at, least_compartment(duty), longest, _MILLIMETRE)
    is_placed = duty.pin("light_length") is None and duty.pin("separation_length") is None
    if is_placed and given_levels(duty, trial):
        duty.caution(
            "assumed_value",
            "The place of the weir is not given, so the compartment behind it is taken as the"
            " shortest that passes. Give vessel.separation_length.",
        )
    in_shell = partial(_in_shell, duty, gas, two_layers(duty), weir, compartment)
    return shortest_layout(duty, shell, in_shell)


def _weir_height(duty: Duty, shell: Shell, gas: GasRoom) -> Array:
    if (pinned := duty.pin("weir_height")) is not None:
        return duty.step("Hw", "Weir height", pinned, "m", "pinned")
    lowest = _LOWEST_WEIR * np.asarray(shell.diameter)
    weir = surface = np.maximum(np.asarray(gas.ceiling - duty.design("foam_height")), lowest)
    for _ in range(_PASSES):
        crest = np.asarray(weir_crest(duty, shell, duty.liquid_flow, weir))
        weir = np.maximum(surface - crest, lowest)
    if duty.pin("vapor_height") is None:
        weir = round_up(weir - _MILLIMETRE, _MILLIMETRE)
    if given_levels(duty, shell):
        message = "vessel.weir_height is not given. It is taken as {height:.3f} m, the highest."
        duty.warn("assumed_value", message, height=weir)
    return duty.step("Hw", "Weir height: the ceiling less the foam and the crest", weir, "m")


def _behind_weir(
    duty: Duty, shell: Shell, liquid: Stack, weir: Array
) -> tuple[dict[str, Array], list[Check]]:
    """The liquid's levels, and the checks on the compartment. No sand gets there."""
    if given := given_levels(duty, shell):
        return liquid.among(given), list(band_checks(duty, shell, liquid, given))
    levels = place(duty, shell, liquid, duty.table_level(shell.diameter))
    highest, limit = levels["high_high"], weir - duty.table("layout")["weir_freeboard"]
    advice = "Use a longer compartment, a wider shell, or less time or slug volume."
    title = "High trip, under the weir"
    fits = Check("liquid_volume", highest, limit, "m", title, advice=advice)
    at_pins = checks_at_pins(duty, shell, liquid, levels)
    return squeezed(duty, levels, highest, limit), [fits, *at_pins]


def _in_shell(
    duty: Duty,
    gas: GasRoom,
    layers: tuple[LiquidLayer, LiquidLayer],
    weir: Array,
    compartment: Array,
    shell: Shell,
) -> Layout:
    (light, heavy), sections = layers, divide(duty, shell, compartment)
    room, effective = settling_space(duty, shell, sections.separation)
    interface = interface_stack(duty, Lying(shell.diameter, sections.separation))
    liquid = liquid_stack(duty, Lying(shell.diameter, sections.light), duty.liquid_flow)
    on_sand = Place(room, effective, duty.design("sand_height"))
    clear = duty.table("plant-layout")["over_interface"]

    levels, checks = _behind_weir(duty, shell, liquid, weir)
    if given := given_levels(duty, shell):
        checks += [spacing(weir - height, clear) for height in interface.among(given).values()]
        advice = 'If the liquid stands over this weir, set vessel.weir_kind to "flooded".'
        title = "Highest level, under the weir"
        checks += [Check("weir_spills", h, weir, "m", title, advice=advice) for h in given.values()]
        levels = given
    else:
        start = lowest_trip(duty, shell)
        placed = place(duty, shell, interface, start, partial(raised, duty, heavy, on_sand))
        checks.append(interface_under_weir(duty, placed["interface_high_high"], weir))
        checks += checks_at_pins(duty, shell, interface, placed)
        levels |= squeezed(
            duty, placed, placed["interface_high_high"], np.maximum(weir - clear, weir / 2)
        )

    known = []
    if "interface" in levels:
        on_interface = Place(room, effective, levels["interface"])
        known = [(heavy, on_sand, levels["interface"]), (light, on_interface, weir)]
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=weir + weir_crest(duty, shell, duty.liquid_flow, weir),
        effective=effective,
        levels=levels,
        stacks=[interface, liquid],
        checks=[*checks, *sections.checks],
        layers=known,
    ).add(figures=sections.figures(weir))
    if not given:
        return layout
    lacking = [] if known else ["light", "heavy"]
    return judged(duty, shell, layout, [interface, liquid], interface, lacking)
