"""The horizontal three-phase separator whose light liquid spills over a weir."""

from functools import partial

import numpy as np

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    LiquidSpace,
    Shell,
    head_volume,
    least_passing,
    shortest_layout,
    weir_crest,
)
from sepcore_plant.given import (
    band_checks,
    checks_at_pins,
    given_or_assumed,
    spacing,
    with_checks_on_given,
)
from sepcore_plant.layers import LiquidLayer, two_layers
from sepcore_plant.sections import MILLIMETRE, divide, interface_under_weir, least_compartment
from sepcore_plant.settling import PlacedLayer, raise_for_layer
from sepcore_plant.shell_space import GasRoom, gas_room, horizontal_layout, separation_space
from sepcore_plant.stack import (
    Levels,
    Stack,
    down_on_step,
    interface_stack,
    liquid_stack,
    lowered_to_fit,
    lowest_interface,
    lowest_trip,
    place,
    space_in_shell,
)

_PASSES = 8
"""The crest depends on the weir's height only a little, so these passes settle both."""
_LOWEST_WEIR = 0.1
"""In diameters: where the gas leaves no room at all, the weir is shown at this height."""
_LONGEST_COMPARTMENT = 20
"""In diameters: where the search for the compartment's length ends."""


def lay_out(duty: Duty, shell: Shell, given: Levels) -> Layout:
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
    weir = _weir_height(duty, shell, gas, given)

    def checks_at(length: Array) -> list[Check]:
        return _behind_weir(duty, shell, _liquid(duty, shell, length), weir, given)[1]

    if (compartment := duty.pin("light_length")) is None:
        longest = _LONGEST_COMPARTMENT * shell.diameter
        compartment = least_passing(duty, checks_at, least_compartment(duty), longest, MILLIMETRE)
    is_placed = duty.pin("light_length") is None and duty.pin("separation_length") is None
    if is_placed and given:
        duty.caution(
            "assumed_value",
            "The place of the weir is not given, so the compartment behind it is taken as the"
            " shortest that passes. Give vessel.separation_length.",
        )
    in_shell = partial(_in_shell, duty, gas, two_layers(duty), weir, compartment, given)
    return shortest_layout(duty, shell, in_shell)


def _weir_height(duty: Duty, shell: Shell, gas: GasRoom, given: Levels) -> Array:
    if (pinned := duty.pin("weir_height")) is not None:
        return duty.step("Hw", "Weir height", pinned, "m", "pinned")
    lowest = _LOWEST_WEIR * np.asarray(shell.diameter)
    weir = surface = np.maximum(np.asarray(gas.ceiling - duty.design("foam_height")), lowest)
    for _ in range(_PASSES):
        crest = np.asarray(weir_crest(duty, shell, duty.liquid_flow, weir))
        weir = np.maximum(surface - crest, lowest)
    if duty.pin("vapor_height") is None:
        weir = np.maximum(down_on_step(duty, weir), np.minimum(weir, duty.design("level_step")))
    if given:
        message = "vessel.weir_height is not given. It is taken as {height:.3f} m, the highest."
        duty.warn("assumed_value", message, height=weir)
    return duty.step("Hw", "Weir height: the ceiling less the foam and the crest", weir, "m")


def _liquid(duty: Duty, shell: Shell, compartment: Array) -> Stack:
    """The liquid's stack, in a compartment of that length in m. No sand gets there."""
    space = LiquidSpace(shell.diameter, compartment, heads=head_volume(duty, shell.diameter))
    return liquid_stack(duty, space, duty.liquid_flow)


def _behind_weir(
    duty: Duty, shell: Shell, liquid: Stack, weir: Array, given: Levels
) -> tuple[dict[str, Array], list[Check]]:
    """The liquid's levels, and the checks on the compartment."""
    if given:
        return liquid.among(given), list(band_checks(duty, liquid, given))
    levels = place(duty, shell, liquid, duty.table_level(shell.diameter))
    highest, limit = levels[liquid.top], weir - duty.table("layout")["weir_freeboard"]
    advice = "Use a longer compartment, a wider shell, or less time or slug volume."
    title = "High trip, under the weir"
    fits = Check("liquid_volume", highest, limit, "m", title, advice=advice)
    at_pins = checks_at_pins(duty, liquid, levels)
    return lowered_to_fit(duty, levels, highest, limit), [fits, *at_pins]


def _in_shell(
    duty: Duty,
    gas: GasRoom,
    layers: tuple[LiquidLayer, LiquidLayer],
    weir: Array,
    compartment: Array,
    given: Levels,
    shell: Shell,
) -> Layout:
    (light, heavy), sections = layers, divide(duty, shell, compartment)
    section = separation_space(duty, shell, sections.separation, heads=1)
    interface = interface_stack(duty, space_in_shell(duty, shell, sections.separation, heads=1))
    liquid = _liquid(duty, shell, sections.light)
    clear = duty.table("plant-layout")["over_interface"]
    raise_interface = partial(raise_for_layer, duty, heavy, section)
    levels, checks = _behind_weir(duty, shell, liquid, weir, given)
    if given:
        checks += [spacing(weir - height, clear) for height in interface.pins.values()]
        advice = 'If the liquid stands over this weir, set vessel.weir_kind to "flooded".'
        title = "Highest level, under the weir"
        checks += [Check("weir_spills", h, weir, "m", title, advice=advice) for h in given.values()]
        levels, wanted = dict(given), raise_interface(lowest_interface(duty, shell, interface))
        heavy_top = given_or_assumed(duty, interface, "interface", wanted, (section.bottom, weir))
    else:
        placed = place(duty, shell, interface, lowest_trip(duty, shell), raise_interface)
        highest = placed[interface.top]
        checks += [
            interface_under_weir(duty, highest, weir),
            *checks_at_pins(duty, interface, placed),
        ]
        levels |= lowered_to_fit(duty, placed, highest, np.maximum(weir - clear, weir / 2))
        heavy_top = levels["interface"]
    layout = horizontal_layout(
        duty,
        shell,
        gas,
        surface=weir + weir_crest(duty, shell, duty.liquid_flow, weir),
        section=section,
        levels=levels,
        stacks=[interface, liquid],
        checks=[*checks, *sections.checks],
        layers=[
            PlacedLayer(heavy, section, heavy_top),
            PlacedLayer(light, section._replace(bottom=heavy_top), weir),
        ],
    ).add(figures=sections.figures(weir))
    return with_checks_on_given(duty, shell, layout, [interface, liquid]) if given else layout
