"""The horizontal three-phase separator with a weir: Part IV, example 7."""

import numpy as np

from sepcore.plugin import (
    Array,
    Compartment,
    Duty,
    Layout,
    Level,
    Sections,
    Shell,
    band,
    between,
    crossing_lengths,
    divide_horizontal,
    dropout_length,
    holdup_volume,
    largest,
    lowest_top,
    ratio,
    section,
    set_level,
    settling_velocities,
    surge_volume,
)
from sepcore_beer.horizontal import least_vapor_height


def least_vapor_height_over_weir(duty: Duty, shell: Shell) -> Array:
    share = duty.table("beer-three-phase")["vapor_height_diameters"]
    height = np.maximum(share * shell.diameter, least_vapor_height(duty))
    return duty.step("Hvmin", "Least vapor height", height, "m")


def _light_compartment_is_pinned(duty: Duty) -> bool:
    by_weir = duty.typed("vessel.separation_length") and duty.typed("vessel.length")
    return by_weir or duty.typed("vessel.light_length")


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table = duty.table("beer-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    low = duty.low_level(shell.diameter)
    light, heavy = holdup_volume(duty), holdup_volume(duty, "heavy_liquid")
    held = "total_liquid"
    message = "As Beer does, the light compartment is sized for the flow of both liquids."
    if _light_compartment_is_pinned(duty):
        held = "liquid"
        message = (
            "The light compartment is judged on the light liquid's flow. Beer sizes a new one for"
            " both liquids."
        )
    duty.warn("light_compartment", message)
    bands = [
        band(duty, "normal", holdup_volume(duty, held)),
        band(duty, "high", surge_volume(duty, held)),
    ]

    def sections(weir: Level) -> Sections:
        interface = section(duty, shell, "IL", set_level(duty, "interface", weir.height / 2))
        retention = largest(
            ratio(heavy, interface.area), ratio(light, between(interface, weir).area)
        )
        return Sections(
            interface=interface,
            separation={
                "gas_dropout": dropout_length(duty, shell, weir),
                **crossing_lengths(duty, settling, interface, weir),
                "layer_holdup": retention,
            },
            light=Compartment(low, weir.height - table["under_weir"], bands),
        )

    return divide_horizontal(
        duty,
        shell,
        sections=sections,
        lowest=lowest_top(low, bands) + table["under_weir"],
        min_vapor_height=least_vapor_height_over_weir(duty, shell),
        highest=True,
        length_step=duty.table("beer-layout")["step"],
    )
