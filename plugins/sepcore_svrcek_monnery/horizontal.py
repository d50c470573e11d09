"""The horizontal gas/liquid separator."""

import numpy as np

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Shell,
    band,
    dropout_length,
    fill_horizontal,
    holdup_volume,
    section,
    surge_volume,
)


def least_vapor_height(duty: Duty, shell: Shell) -> Array:
    table = duty.table("svrcek-monnery-layout")
    fixed = table["vapor_height_with_pad" if duty.has_mist_eliminator else "vapor_height"]
    height = np.maximum(table["vapor_height_diameters"] * shell.diameter, fixed)
    return duty.step("Hvmin", "Least vapor height", height, "m")


def lay_out(duty: Duty, shell: Shell) -> Layout:
    low = section(duty, shell, "LLL", duty.low_level(shell.diameter))
    return fill_horizontal(
        duty,
        shell,
        fixed={"low": low},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=lambda levels: {"gas_dropout": dropout_length(duty, shell, levels["high"])},
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    )
