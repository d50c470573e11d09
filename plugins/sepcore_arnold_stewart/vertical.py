"""The vertical gas/liquid separator: the retention volume, under a fixed allowance for the gas."""

from collections.abc import Sequence

import numpy as np

from sepcore.plugin import Duty, GasSpace, Layout, Rise, Shell, holdup_volume, rise, stand_vertical
from sepcore_arnold_stewart.standard_size import with_standard_size


def stand(duty: Duty, shell: Shell, liquid: Sequence[Rise]) -> Layout:
    """Stands a vertical vessel on its liquid, by Uremović (2015), section 2.4.5.

    1. The gas space is the larger of 76 in and D + 40 in. Equations 2-14a and 2-14b round these to
       2 m and D + 1 m.
    2. Check that the gas rises no faster than the drop falls (equation 2-12). No ring comes off the
       diameter.
    3. Stack the heights in `liquid`, in m, from the floor; there is no low level. The normal level
       is at least 0.3 m high (ours).
    4. The length is the liquid's height plus the gas space (equations 2-14a and 2-14b). It is
       rounded up to 6 in after the slenderness is judged (ours).
    5. Report the API 12J size from table 2-3, if one fits: see `with_standard_size`.
    """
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
    """Lays out a vertical gas/liquid separator by Uremović (2015), section 2.4.

    1. The retention volume, Q t, reaches the normal level: h = Q t / A (equation 2-7; equation 2-13
       is the same, but is printed with pi/4 inverted).
    2. Check the gas (equation 2-12) and add its space (equations 2-14a and 2-14b): see `stand`.
    """
    return stand(duty, shell, [rise(duty, "normal", holdup_volume(duty, slug=True), shell.area)])
