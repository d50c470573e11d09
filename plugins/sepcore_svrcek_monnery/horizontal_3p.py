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
    """Lays out a plain horizontal three-phase separator by Monnery and Svrcek (1994).

    1. Find both drops' velocities by Stokes' law, at most 10 in/min.
    2. Put a 1 ft heavy layer on the floor, and a 1 ft light layer on it, up to the low level. The
       heavy layer grows for a `heavy_holdup_time` that the user gives (ours).
    3. The light liquid's holdup reaches the normal level, and its surge the high level.
    4. For a trial high level, find the length that holds these volumes. Also find the lengths in
       which a drop falls through the gas, a heavy drop falls from the high level to the interface,
       and a light drop rises through the heavy layer. Each of these three is (Q / a) (h / u), for a
       layer of flow Q, area a and depth h, and a drop of velocity u.
    5. Choose the high level and the length as `horizontal.lay_out` does (ours).
    6. Check that the two layers of step 2 are each at least 0.1 m deep (ours).
    """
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
