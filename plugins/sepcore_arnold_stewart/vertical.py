"""The vertical gas/liquid separator: the retention volume, under a fixed allowance for the gas."""

from collections.abc import Sequence

import numpy as np

from sepcore.plugin import Duty, GasSpace, Layout, Rise, Shell, holdup_volume, rise, stand_vertical
from sepcore_arnold_stewart.standard_size import with_standard_size


def stand(duty: Duty, shell: Shell, liquid: Sequence[Rise]) -> Layout:
    """Puts the gas space on top of the liquid."""
    table = duty.table("arnold-stewart-layout")
    space = np.maximum(shell.diameter + table["gas_space_over_diameter"], table["least_gas_space"])
    layout = stand_vertical(
        duty,
        shell,
        fixed={},
        rises=liquid,
        gas_space=lambda _: GasSpace(space),
        length_step=table["step"],
        round_last=True,
    )
    return with_standard_size(duty, shell, layout)


def lay_out(duty: Duty, shell: Shell) -> Layout:
    return stand(duty, shell, [rise(duty, "normal", holdup_volume(duty), shell.area)])
