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
    settling = settling_velocities(duty)

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        width = chord_width(levels["interface"].height, shell.diameter)
        return {
            "heavy_settling": ratio(duty.liquid_flow, settling.heavy * width),
            "light_rising": ratio(duty.heavy_liquid_flow, settling.light * width),
        }

    heavy = band(duty, "interface", holdup_volume(duty, "heavy_liquid"), layer=True)
    light = band(duty, "normal", holdup_volume(duty), layer=True)
    return fill(duty, shell, [heavy, light], criteria)
