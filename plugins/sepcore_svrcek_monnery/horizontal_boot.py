"""The horizontal three-phase separator with a boot."""

from collections.abc import Mapping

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
    holdup_volume,
    section,
    set_level,
    settling_velocities,
    surge_volume,
)
from sepcore_svrcek_monnery.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a boot by Monnery and Svrcek (1994).

    1. Find both drops' velocities by Stokes' law, at most 10 in/min.
    2. Put the low level at 1 ft. The light liquid's holdup reaches the normal level, and its surge
       the high level.
    3. For a trial high level, find three lengths. The first holds those volumes. In the second, a
       drop falls through the gas. In the third, a heavy drop falls from the high level to 6 in down
       the boot, within the residence time of the liquid under the high level.
    4. Choose the high level and the length as `horizontal.lay_out` does (ours).
    5. The boot holds 1 ft of heavy liquid under 6 in of light liquid. Check that the heavy liquid
       sinks in it at no more than 0.75 of a light drop's rising velocity.
    6. Take the narrowest boot that passes, and is no longer than 3 of its diameters. It is from
       0.3 m to 1.5 m wide, and at most 0.6 D (ours).
    """
    table = duty.table("svrcek-monnery-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    light_in_boot, heavy_in_boot = table["boot_light_layer"], table["boot_heavy_layer"]

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        high = levels["high"]
        fall = high.height + light_in_boot
        return {
            "gas_dropout": dropout_length(duty, shell, high),
            "heavy_settling": crossing_length(duty.liquid_flow, settling.heavy, fall, high.area),
        }

    def boot(area: Array) -> BootPlan:
        allowed = table["boot_velocity_fraction"] * settling.light
        sinks = Check(
            "light_rising", duty.heavy_liquid_flow / area, allowed, "m/s", "Velocity in the boot"
        )
        return BootPlan(heavy_in_boot + light_in_boot, {"normal": heavy_in_boot}, [sinks])

    low = set_level(duty, "low", table["boot_shell_low_level"])
    layout = fill_horizontal(
        duty,
        shell,
        fixed={"low": section(duty, shell, "LLL", low)},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=criteria,
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    )
    return add_boot(duty, shell, layout, boot)
