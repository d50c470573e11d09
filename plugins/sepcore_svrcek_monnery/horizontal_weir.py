"""The horizontal three-phase separator with a weir."""

from sepcore.plugin import (
    Check,
    Compartment,
    Duty,
    Layout,
    Level,
    Sections,
    Shell,
    band,
    crossing_lengths,
    divide_horizontal,
    dropout_length,
    holdup_volume,
    largest,
    lowest_top,
    section,
    set_level,
    settling_velocities,
    surge_volume,
)
from sepcore_svrcek_monnery.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a weir by Monnery and Svrcek (1994).

    1. Find both drops' velocities by Stokes' law, at most 10 in/min.
    2. Read the light compartment's low level from the table that `horizontal.lay_out` uses. Find
       the light liquid's holdup and surge volumes.
    3. For a trial weir, put the interface at half its height. The separation section must be long
       enough for each liquid's drop to cross the other's layer.
    4. The light compartment must be long enough to hold its volumes between the low level and
       0.05 m under the weir's top (the 0.05 m is ours).
    5. A drop must fall through the gas within the whole length of the shell.
    6. Check that the weir is at least 2 ft high. For a weir that the user pinned, this check is
       only advisory (ours).
    7. Take the weir that gives the shortest vessel (ours). The gas keeps `least_vapor_height`, and
       the room that the core's checks need.
    8. Add the two sections. Lengthen the separation section if step 5 or the least slenderness
       needs more (ours). Round the length up to 6 in.
    """
    table = duty.table("svrcek-monnery-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    low, least_weir = duty.low_level(shell.diameter), table["least_weir"]
    freeboard = duty.table("layout")["weir_freeboard"]
    bands = [band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))]

    def sections(weir: Level) -> Sections:
        interface = section(duty, shell, "IL", set_level(duty, "interface", weir.height / 2))
        advice = "Use a wider shell, or a higher weir."
        return Sections(
            interface=interface,
            separation=crossing_lengths(duty, settling, interface, weir),
            light=Compartment(low, weir.height - freeboard, bands),
            whole={"gas_dropout": dropout_length(duty, shell, weir)},
            checks=[
                Check(
                    "weir_height",
                    weir.height,
                    least_weir,
                    "m",
                    "Weir height",
                    at_least=True,
                    severity="advisory" if duty.typed("vessel.weir_height") else "required",
                    advice=advice,
                )
            ],
        )

    return divide_horizontal(
        duty,
        shell,
        sections=sections,
        lowest=largest(lowest_top(low, bands) + freeboard, least_weir),
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    )
