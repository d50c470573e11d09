"""The horizontal three-phase separator with a boot: Part IV, example 6."""

from collections.abc import Mapping

import numpy as np

from sepcore.plugin import (
    Array,
    BootPlan,
    Check,
    Duty,
    Layout,
    Level,
    Shell,
    add_boot,
    band,
    crossing_length,
    dropout_length,
    fill_horizontal,
    held_height,
    holdup_volume,
    section,
    settling_velocities,
    surge_volume,
)
from sepcore_beer.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a boot by Beer, Part IV, example 6.

    1. Find both drops' velocities by Stokes' law (Part I, equation 9), at most 0.00425 m/s
       (his step 2).
    2. Read the low level from Part III, table 28. The light liquid's holdup reaches the normal
       level, and its surge the high level (his steps 3 and 5).
    3. For a trial high level, find three lengths. The first holds those volumes. In the second, a
       drop falls through the gas. In the third, a heavy drop falls from the high level to the
       floor, within the residence time of the liquid under the normal level (his step 6).
    4. Choose the high level and the length as `horizontal.lay_out` does (ours).
    5. For a trial boot, put the heavy liquid's holdup and then its surge over a low level of 0.15 m
       (his step 8). The boot ends 0.3 m over its high level (ours).
    6. Check that a light drop rises through the boot's high level, within the residence time of the
       liquid under the boot's normal level (his step 8).
    7. Take the narrowest boot that passes, and is no longer than 3 of its diameters. It is from
       0.3 m to 1.5 m wide, and at most 0.6 D (ours).
    """
    settling = settling_velocities(duty, duty.table("beer-three-phase")["fastest_drop"])

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        normal, high = levels["normal"], levels["high"]
        return {
            "gas_dropout": dropout_length(duty, shell, high),
            "heavy_settling": crossing_length(
                duty.liquid_flow, settling.heavy, high.height, normal.area
            ),
        }

    layout = fill_horizontal(
        duty,
        shell,
        fixed={"low": section(duty, shell, "LLL", duty.low_level(shell.diameter))},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=criteria,
        min_vapor_height=least_vapor_height(duty),
        length_step=duty.table("beer-layout")["step"],
    )
    return add_boot(duty, shell, layout, lambda area: _boot(duty, settling.light, area))


def _boot(duty: Duty, rising_velocity: Array, area: Array) -> BootPlan:
    """Steps 5 and 6 of `lay_out`, for a boot's `area` in m2 and a `rising_velocity` in m/s."""
    table = duty.table("beer-three-phase")
    levels = {"low": duty.step("LLb", "Boot low level", table["boot_low_level"], "m")}
    below, checks = levels["low"], []
    for name, symbol, volume, time in (
        ("normal", "NLb", holdup_volume(duty, "heavy_liquid"), duty.design("heavy_holdup_time")),
        ("high", "HLb", surge_volume(duty, "heavy_liquid"), duty.design("surge_time")),
    ):
        needed = np.where(time > 0, held_height(duty, volume, area), 0.0)
        if (pinned := duty.pin(f"boot_{name}_level")) is not None:
            advice = "Use a wider boot, or set its levels further apart."
            checks.append(
                Check(
                    f"boot_{name}_level",
                    volume / area,
                    pinned - below,
                    "m",
                    f"Height of the band under the boot's {name} level",
                    advice=advice,
                )
            )
        height = below + needed if pinned is None else pinned
        below = levels[name] = duty.step(symbol, f"Boot {name} level", height, "m")

    # A light drop rises through the high level within the residence time up to the normal level.
    velocity = duty.heavy_liquid_flow / area * levels["high"] / levels["normal"]
    checks.append(
        Check(
            "light_rising", velocity, rising_velocity, "m/s", "Rising velocity needed in the boot"
        )
    )
    return BootPlan(levels["high"] + table["over_boot_high_level"], levels, checks)
