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
    """Lays out a vertical three-phase separator by GPSA practice.

    1. The heavy liquid's retention volume, Q t, lies between the low level and the interface. Its
       height is the volume over A, and at least 1 ft (ours).
    2. The light liquid's retention volume stands on it, and reaches the normal level. Its height is
       also at least 1 ft (ours).
    3. Find both drops' velocities by Stokes' law, with no upper limit. Check that each liquid's
       Q / A does not exceed the velocity of a drop of the other liquid in it.
    4. Put both on the low level, check the gas, and add the gas space: see `vertical.stand`.
    """
    least = duty.table("gpsa-layout")["least_retention"]
    heavy = rise(duty, "interface", holdup_volume(duty, "heavy_liquid"), shell.area, least)
    light = rise(duty, "normal", holdup_volume(duty, slug=True), shell.area, least)
    settling = settling_checks(duty, settling_velocities(duty), shell.area, shell.area)
    return stand(duty, shell, [heavy, light]).add(*settling)
