"""The vertical gas/liquid separator."""

from collections.abc import Sequence

import numpy as np

from sepcore.plugin import Duty, Layout, Rise, Shell, gas_space, holdup_volume, rise, stand_vertical


def stand(duty: Duty, shell: Shell, retention: Sequence[Rise]) -> Layout:
    """Puts the retention volumes on the low level, and the gas space on top."""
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
    least = duty.table("gpsa-layout")["least_retention"]
    return stand(duty, shell, [rise(duty, "normal", holdup_volume(duty), shell.area, least)])
