"""The horizontal three-phase separator: each liquid's flow is judged on the interface's area."""

from collections.abc import Mapping

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Level,
    Shell,
    band,
    chord_width,
    holdup_volume,
    ratio,
    settling_velocities,
)
from sepcore_gpsa.horizontal import fill


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator by GPSA practice.

    1. Find both drops' velocities by Stokes' law, with no upper limit.
    2. Each liquid's flow Q, divided by the area of the interface, must not exceed the velocity u of
       a drop of the other liquid in it. So each needs a length Q / (u w), where w is the shell's
       width at the interface.
    3. Find each liquid's retention volume, Q t. The heavy one reaches the interface, and the light
       one the normal level.
    4. Share the lower half between the liquids, take the largest length, and check the gas: see
       `horizontal.fill`.
    """
    settling = settling_velocities(duty)

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        width = chord_width(levels["interface"].height, shell.diameter)
        return {
            "heavy_settling": ratio(duty.liquid_flow, settling.heavy * width),
            "light_rising": ratio(duty.heavy_liquid_flow, settling.light * width),
        }

    heavy = band(duty, "interface", holdup_volume(duty, "heavy_liquid"), layer=True)
    light = band(duty, "normal", holdup_volume(duty, slug=True), layer=True)
    return fill(duty, shell, [heavy, light], criteria)
