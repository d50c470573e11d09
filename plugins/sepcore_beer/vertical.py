"""The vertical gas/liquid separator: Part III, example 1."""

import numpy as np

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Shell,
    gas_space,
    holdup_volume,
    rise,
    stand_vertical,
    surge_volume,
)


def pad_and_above(duty: Duty, shell: Shell) -> Array:
    """The height of a vertical vessel's mist eliminator and of the space over it.

        H = 0.15 m + max(0.15 D, 0.15 m)

    Beer gives this for a mesh pad and a half-pipe inlet, with no limit on D. sepcore uses it for
    any mist eliminator and any inlet device (ours).

    Parameters
    ----------
    duty : Duty
        Gives the table `beer-layout`.
    shell : Shell
        Gives the inside diameter D, in m.

    Returns
    -------
    Array
        H, from the underside of the pad to the top tangent line, in m. It is the same whether or
        not the vessel has a mist eliminator: `gas_space` leaves it out where there is none.

    References
    ----------
    Beer, Part III, example 1, steps 6 (H3) and 7 (the pad).
    """
    table = duty.table("beer-layout")
    return table["pad"] + np.maximum(
        table["above_pad_diameters"] * shell.diameter, table["above_pad"]
    )


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical gas/liquid separator by Beer, Part III, example 1.

    1. Read the low level from Part III, table 28 (his step 4).
    2. The holdup volume, Q th, reaches the normal level. Its height is the volume over A, and at
       least 0.3 m (his steps 3 and 4).
    3. The surge volume, Q ts, reaches the high level. Its height is at least 0.15 m (his steps 3
       and 4).
    4. Check that the gas rises no faster than the design velocity: the terminal velocity of Part I,
       equation 14, divided by the flow margin. With a mist eliminator, a support ring takes 0.1 m
       off the diameter (his steps 1 and 2).
    5. Over the high level, add max(0.3 D, 0.3 m), the inlet's outside diameter, max(0.45 D, 0.6 m)
       and `pad_and_above` (his step 6). With no mist eliminator, max(0.9 D, 0.9 m) replaces the
       last two; that figure is from knock-out drum practice, not from Beer.
    6. Add up the heights (his step 7), and round the length up to 5 mm.
    """
    table = duty.table("beer-layout")
    low = duty.low_level(shell.diameter)
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area, table["least_holdup"])
    surge = rise(duty, "high", surge_volume(duty), shell.area, table["least_surge"])
    return stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, pad_and_above(duty, shell)),
        ring=table["ring"],
        length_step=table["step"],
    )
