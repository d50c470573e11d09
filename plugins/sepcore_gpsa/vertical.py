"""The vertical gas/liquid separator."""

from collections.abc import Sequence

import numpy as np

from sepcore.plugin import Duty, Layout, Rise, Shell, gas_space, holdup_volume, rise, stand_vertical


def stand(duty: Duty, shell: Shell, retention: Sequence[Rise]) -> Layout:
    """Stands a vertical vessel on its retention volumes, by GPSA practice.

    1. The space over a mist eliminator is half of (D - the gas outlet's bore), or zero if that is
       negative.
    2. Read the low level from the table in the Gonabad lecture notes (step 3, item 1).
    3. Check that the gas rises no faster than the design velocity. With a mist eliminator, a
       support ring takes 4 in off the diameter (ours).
    4. Stack the heights in `retention`, in m, on the low level. There is no surge.
    5. Over the liquid, add 1 ft, two inlet bores, and max(D, 2 ft). With a mist eliminator, add
       6 in for the pad, and the space of step 1.
    6. Round the length up to 6 in.
    """
    table = duty.table("gpsa-layout")
    above_pad = np.maximum(shell.diameter - duty.nozzle("gas_outlet").bore, 0) / 2
    return stand_vertical(
        duty,
        shell,
        fixed={"low": duty.low_level(shell.diameter)},
        rises=retention,
        gas_space=lambda _: gas_space(duty, shell, table["pad"] + above_pad),
        ring=table["ring"],
        length_step=table["step"],
    )


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical gas/liquid separator by GPSA practice.

    1. The retention volume, Q t, lies between the low and normal levels. Its height is the volume
       over A, and at least 1 ft.
    2. Put it on the low level, check the gas, and add the gas space: see `stand`.
    """
    least = duty.table("gpsa-layout")["least_retention"]
    return stand(
        duty, shell, [rise(duty, "normal", holdup_volume(duty, slug=True), shell.area, least)]
    )
