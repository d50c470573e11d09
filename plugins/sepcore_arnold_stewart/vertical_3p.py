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
    """Lays out a vertical three-phase separator by Arnold and Stewart.

    1. The heavy liquid's retention volume reaches the interface: h = Q t / A, as in Uremović
       (2015), equation 2-7.
    2. The light liquid's retention volume stands on it, and reaches the normal level.
    3. Find both drops' velocities by Stokes' law, with no upper limit. Check that each liquid's
       Q / A does not exceed the velocity of a drop of the other liquid in it.
    4. Check the gas and add its space, as for two phases: see `vertical.stand`.
    """
    heavy = rise(duty, "interface", holdup_volume(duty, "heavy_liquid"), shell.area)
    light = rise(duty, "normal", holdup_volume(duty, slug=True), shell.area)
    settling = settling_checks(duty, settling_velocities(duty), shell.area, shell.area)
    return stand(duty, shell, [heavy, light]).add(*settling)
