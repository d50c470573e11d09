"""The plain horizontal three-phase separator."""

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
    fixed_layers,
    holdup_volume,
    section,
    settling_velocities,
    surge_volume,
)
from sepcore_svrcek_monnery.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table = duty.table("svrcek-monnery-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    interface, low, spacing = fixed_layers(duty, table["heavy_layer"], table["light_layer"], shell)

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        return {
            "gas_dropout": dropout_length(duty, shell, levels["high"]),
            **crossing_lengths(duty, settling, levels["interface"], levels["high"]),
        }

    return fill_horizontal(
        duty,
        shell,
        fixed={
            "interface": section(duty, shell, "IL", interface),
            "low": section(duty, shell, "LLL", low),
        },
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=criteria,
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    ).add(spacing)
