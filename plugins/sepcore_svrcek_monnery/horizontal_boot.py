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
