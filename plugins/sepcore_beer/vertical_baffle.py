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
    """Lays out a vertical three-phase separator with a baffle by Beer, Part III, example 4.

    1. Find both drops' velocities by Stokes' law (Part I, equation 9), at most 0.00425 m/s
       (his step 2).
    2. Put a 0.3 m heavy layer on the floor, and a 0.3 m light layer on it, up to the light liquid's
       outlet (his step 4). The heavy layer grows to hold a `heavy_holdup_time` that the user gives
       (ours).
    3. Find the head on the downcomer: the light layer, plus the height of the holdup on the whole
       section, 0.3 m at least (ours; Beer assumes 0.3 m). With the normal level pinned, the head is
       the baffle's height over the interface.
    4. The downcomer's area is the flow of both liquids divided by the flow allowed per area, and at
       least a segment 0.1 m deep. The light liquid has the rest of the section (his step 6). The
       allowed flow is from Monnery and Svrcek's chart, which is Beer's figure 27.
    5. The light liquid's holdup, on that area and at least 0.3 m high, reaches the baffle. The
       normal level is 0.05 m higher (his step 9, HR and HA).
    6. The surge of both liquids, on the whole section and at least 0.15 m high, reaches the high
       level (his step 9, Hs).
    7. Check that the gas rises no faster than the design velocity (Part I, equation 14). With a
       mist eliminator, a ring takes 0.1 m off the diameter (his steps 1 and 3).
    8. The inlet's bore clears the normal level by 0.6 m, and the high level by 0.15 m (his step 9,
       HNB). From its centre line up, add the heights that `vertical.lay_out` has over the inlet
       (his step 10). Round the length up to 5 mm.
    9. Check that neither liquid, on its own area, moves faster than a drop of the other
       (his steps 5 and 7). Check that the downcomer passes the flow.
    """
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
