"""The vertical three-phase separator: Part III, example 3."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    fixed_layers,
    gas_space,
    holdup_volume,
    rise,
    settling_checks,
    settling_velocities,
    stand_vertical,
    surge_volume,
)
from sepcore_beer.vertical import pad_and_above


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table, liquids = duty.table("beer-layout"), duty.table("beer-three-phase")
    settling = settling_velocities(duty, liquids["fastest_drop"])
    interface, outlet, spacing = fixed_layers(
        duty, liquids["heavy_layer"], liquids["light_layer"], shell
    )
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area)
    surge = rise(duty, "high", surge_volume(duty, "total_liquid"), shell.area, table["least_surge"])
    layout = stand_vertical(
        duty,
        shell,
        fixed={"interface": interface, "low": outlet},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, pad_and_above(duty, shell)),
        ring=table["ring"],
        length_step=table["step"],
    )
    return layout.add(*settling_checks(duty, settling, shell.area, shell.area), spacing)
