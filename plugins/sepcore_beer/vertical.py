"""The vertical gas/liquid separator: Part III, example 1."""

import numpy as np

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Shell,
    gas_space,
    holdup_volume,
    rise,
    stand_vertical,
    surge_volume,
)


def pad_and_above(duty: Duty, shell: Shell) -> Array:
    """The mist eliminator and the space over it."""
    table = duty.table("beer-layout")
    return table["pad"] + np.maximum(
        table["above_pad_diameters"] * shell.diameter, table["above_pad"]
    )


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table = duty.table("beer-layout")
    low = duty.low_level(shell.diameter)
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area, table["least_holdup"])
    surge = rise(duty, "high", surge_volume(duty), shell.area, table["least_surge"])
    return stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, pad_and_above(duty, shell)),
        ring=table["ring"],
        length_step=table["step"],
    )
