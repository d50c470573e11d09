"""The plain horizontal three-phase separator: Part IV, example 5."""

from collections.abc import Mapping

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Level,
    Shell,
    band,
    crossing_lengths,
    dropout_length,
    fill_horizontal,
    holdup_volume,
    settling_velocities,
    surge_volume,
)
from sepcore_beer.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    settling = settling_velocities(duty, duty.table("beer-three-phase")["fastest_drop"])

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        return {
            "gas_dropout": dropout_length(duty, shell, levels["high"]),
            **crossing_lengths(duty, settling, levels["interface"], levels["normal"]),
        }

    return fill_horizontal(
        duty,
        shell,
        fixed={},
        bands=[
            band(duty, "interface", holdup_volume(duty, "heavy_liquid"), layer=True),
            band(duty, "normal", holdup_volume(duty), layer=True),
            band(duty, "high", surge_volume(duty, "total_liquid")),
        ],
        criteria=criteria,
        min_vapor_height=least_vapor_height(duty),
        spare="gas",
        length_step=duty.table("beer-layout")["step"],
    )
