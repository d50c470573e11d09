"""The horizontal gas/liquid separator: Part III, example 2."""

from sepcore.plugin import (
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


def least_vapor_height(duty: Duty) -> float:
    table = duty.table("beer-layout")
    return table["vapor_height_with_pad" if duty.has_mist_eliminator else "vapor_height"]


def lay_out(duty: Duty, shell: Shell) -> Layout:
    low = section(duty, shell, "LLL", duty.low_level(shell.diameter))
    return fill_horizontal(
        duty,
        shell,
        fixed={"low": low},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=lambda levels: {"gas_dropout": dropout_length(duty, shell, levels["high"])},
        min_vapor_height=least_vapor_height(duty),
        length_step=duty.table("beer-layout")["step"],
    )
