"""The vertical three-phase separator with a baffle."""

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


def lay_out(duty: Duty, shell: Shell, baffle: bool = True) -> Layout:
    """Lays out a vertical three-phase separator with a baffle by Monnery and Svrcek (1994).

    1. Find both drops' velocities by Stokes' law, at most 10 in/min.
    2. Put a 1 ft heavy layer on the floor, and a 1 ft light layer on it. They reach the light
       liquid's outlet, which is reported as the low level. The heavy layer grows to hold a
       `heavy_holdup_time` that the user gives (ours).
    3. Find the head on the downcomer: the light layer, plus the height of the holdup on the whole
       section (ours). With the normal level pinned, the head is the baffle's height over the
       interface.
    4. The downcomer's area is the flow of both liquids divided by the flow per area that their
       chart allows, and at least a segment 4 in deep. The light liquid has the rest of the section.
    5. The light liquid's holdup, on that area, reaches the baffle. The normal level is 6 in higher.
    6. The surge of both liquids, on the whole section and at least 6 in high, reaches the high
       level.
    7. Check the gas velocity as `vertical.lay_out` does.
    8. The inlet's bore clears the normal level by 2 ft, and the high level by 6 in. From its centre
       line up, add the heights of `vertical.lay_out`. The length is not rounded.
    9. Check that neither liquid, on its own area, moves faster than a drop of the other.
    10. Check that the downcomer passes the flow, and report the baffle's height.

    With `baffle` false, steps 3, 4 and 10 are left out.
    """
    table, liquids = duty.table("svrcek-monnery-layout"), duty.table("svrcek-monnery-three-phase")
    settling = settling_velocities(duty, liquids["fastest_drop"])
    interface, outlet, spacing = fixed_layers(
        duty, liquids["heavy_layer"], liquids["light_layer"], shell
    )

    volume, light_area = holdup_volume(duty), shell.area
    if baffle:
        head = outlet - interface + held_height(duty, volume, shell.area)
        if (normal := duty.pin("normal_level")) is not None:  # the baffle is where it is
            head = largest(normal - liquids["over_baffle"] - interface, 0.0)
        downcomer_area, passes = downcomer(duty, shell, head, liquids["least_downcomer"])
        light_area = duty.step("AL", "Area of the light liquid", shell.area - downcomer_area, "m2")

    holdup = rise(duty, "normal", volume, light_area, extra=liquids["over_baffle"])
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
            table["pad_and_above"],
        ),
        ring=table["ring"],
    ).add(*settling_checks(duty, settling, light_area, shell.area), spacing)
    if not baffle:
        return layout
    height = largest(layout.levels["normal"] - liquids["over_baffle"], 0.0)
    return layout.add(
        passes,
        figures={"vessel.baffle.height": height, "vessel.baffle.downcomer_area": downcomer_area},
    )
