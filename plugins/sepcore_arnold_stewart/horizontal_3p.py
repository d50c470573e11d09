"""The horizontal three-phase separator: half full, shared in proportion to the volumes."""

from sepcore.plugin import Duty, Layout, Shell, crossing_lengths, holdup_volume, settling_velocities
from sepcore_arnold_stewart.horizontal import fill


def lay_out(duty: Duty, shell: Shell) -> Layout:
    settling = settling_velocities(duty)
    return fill(
        duty,
        shell,
        {"interface": holdup_volume(duty, "heavy_liquid"), "normal": holdup_volume(duty)},
        lambda levels: crossing_lengths(duty, settling, levels["interface"], levels["normal"]),
    )
