"""The vertical three-phase separator: both retention volumes, and both drops must settle."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    holdup_volume,
    rise,
    settling_checks,
    settling_velocities,
)
from sepcore_arnold_stewart.vertical import stand


def lay_out(duty: Duty, shell: Shell) -> Layout:
    heavy = rise(duty, "interface", holdup_volume(duty, "heavy_liquid"), shell.area)
    light = rise(duty, "normal", holdup_volume(duty), shell.area)
    settling = settling_checks(duty, settling_velocities(duty), shell.area, shell.area)
    return stand(duty, shell, [heavy, light]).add(*settling)
