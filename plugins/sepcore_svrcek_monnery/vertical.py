"""The vertical gas/liquid separator. Its length is not rounded."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    gas_space,
    holdup_volume,
    rise,
    stand_vertical,
    surge_volume,
)


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table = duty.table("svrcek-monnery-layout")
    low = duty.low_level(shell.diameter)
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area, table["least_holdup"])
    surge = rise(duty, "high", surge_volume(duty), shell.area, table["least_surge"])
    return stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, table["pad_and_above"]),
        ring=table["ring"],
    )
