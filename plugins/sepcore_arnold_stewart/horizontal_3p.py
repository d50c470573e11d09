"""The horizontal three-phase separator: half full, shared in proportion to the volumes."""

from sepcore.plugin import Duty, Layout, Shell, crossing_lengths, holdup_volume, settling_velocities
from sepcore_arnold_stewart.horizontal import fill


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator by Arnold and Stewart. It is unconfirmed.

    1. Find both drops' velocities by Stokes' law, with no upper limit.
    2. Find each liquid's retention volume, Q t. The heavy one reaches the interface, and the light
       one the normal level.
    3. Find the effective length in which each drop crosses the other liquid's layer:
       (Q / a) (h / u), for a layer of flow Q, area a and depth h, and a drop of velocity u. This
       uses the layer's real residence time, not the nominal one (ours).
    4. Share the lower half between the liquids, and take the largest length that the volumes, the
       gas and the two drops need: see `horizontal.fill`.
    """
    settling = settling_velocities(duty)
    return fill(
        duty,
        shell,
        {
            "interface": holdup_volume(duty, "heavy_liquid"),
            "normal": holdup_volume(duty, slug=True),
        },
        lambda levels: crossing_lengths(duty, settling, levels["interface"], levels["normal"]),
    )
