"""The vertical three-phase separator: both retention volumes, stacked."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    holdup_volume,
    rise,
    settling_checks,
    settling_velocities,
)
from sepcore_gpsa.vertical import stand


def lay_out(duty: Duty, shell: Shell) -> Layout:
    least = duty.table("gpsa-layout")["least_retention"]
    heavy = rise(duty, "interface", holdup_volume(duty, "heavy_liquid"), shell.area, least)
    light = rise(duty, "normal", holdup_volume(duty), shell.area, least)
    settling = settling_checks(duty, settling_velocities(duty), shell.area, shell.area)
    return stand(duty, shell, [heavy, light]).add(*settling)
