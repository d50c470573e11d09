"""The vertical three-phase separator with a baffle: Part III, example 4."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    downcomer,
    fixed_layers,
    gas_space_over_baffle,
    held_height,
    holdup_volume,
    largest,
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

    volume, least = holdup_volume(duty), table["least_holdup"]
    head = outlet - interface + held_height(duty, volume, shell.area, least)
    if (normal := duty.pin("normal_level")) is not None:  # the baffle is where it is
        head = largest(normal - liquids["over_baffle"] - interface, 0.0)
    downcomer_area, passes = downcomer(duty, shell, head, liquids["least_downcomer"])
    light_area = duty.step("AL", "Area of the light liquid", shell.area - downcomer_area, "m2")

    holdup = rise(duty, "normal", volume, light_area, least, extra=liquids["over_baffle"])
    surge = rise(duty, "high", surge_volume(duty, "total_liquid"), shell.area, table["least_surge"])
    layout = stand_vertical(
        duty,
        shell,
        fixed={"interface": interface, "low": outlet},
        rises=[holdup, surge],
        gas_space=lambda levels: gas_space_over_baffle(
            duty,
            shell,
            levels,
            liquids["normal_to_inlet"],
            liquids["high_to_inlet"],
            pad_and_above(duty, shell),
        ),
        ring=table["ring"],
        length_step=table["step"],
    )
    baffle = largest(layout.levels["normal"] - liquids["over_baffle"], 0.0)
    return layout.add(
        *settling_checks(duty, settling, light_area, shell.area),
        spacing,
        passes,
        figures={"vessel.baffle.height": baffle, "vessel.baffle.downcomer_area": downcomer_area},
    )
