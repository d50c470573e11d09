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
