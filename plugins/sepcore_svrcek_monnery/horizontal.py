"""The horizontal gas/liquid separator."""

import numpy as np

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Shell,
    band,
    dropout_length,
    fill_horizontal,
    holdup_volume,
    section,
    surge_volume,
)


def least_vapor_height(duty: Duty, shell: Shell) -> Array:
    """The least height of the gas space in a horizontal shell. It is entered on the sheet.

        Hv = max(0.2 D, 2 ft) with a mist eliminator, and max(0.2 D, 1 ft) without

    No limit on the diameter or the pressure is given for these values.

    Parameters
    ----------
    duty : Duty
        Says whether there is a mist eliminator, and gives the table `svrcek-monnery-layout`.
    shell : Shell
        Gives the inside diameter D, in m.

    Returns
    -------
    Array
        Hv, from the highest liquid level, or a weir's top, to the top of the shell, in m.

    References
    ----------
    Uremović (2015), section 3.3, step 10, has the 1 ft and the 2 ft. It does not have the 0.2 D.
    """
    table = duty.table("svrcek-monnery-layout")
    fixed = table["vapor_height_with_pad" if duty.has_mist_eliminator else "vapor_height"]
    height = np.maximum(table["vapor_height_diameters"] * shell.diameter, fixed)
    return duty.step("Hvmin", "Least vapor height", height, "m")


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal gas/liquid separator by Uremović (2015), section 3.3.

    1. Read the low level from the right-hand column of table 3-4, and find the area under it.
       Segment areas are exact (ours), where the thesis uses the fit of equations 3-23 and 3-24.
    2. Find the holdup volume Vh (equation 3-20) and the surge volume Vs (equations 3-12 and 3-13).
    3. For a trial high level, find the length that holds them: (Vh + Vs) / (A - Av - ALLL), where
       Av is the area of the gas space and ALLL the area under the low level (equation 3-25). Levels
       are at least 0.1 m apart (ours).
    4. Find the length in which a drop falls through the vapor height Hv: (Qg / Av) (Hv / u), where
       u is 0.75 of the terminal velocity (equations 3-4 and 3-26 to 3-28).
    5. Take the high level that gives the shortest vessel (ours; step 15 of the thesis adjusts it by
       trial). The gas keeps `least_vapor_height`, and the room that the core's checks need.
    6. The length is the larger of the two. Raise it to the least slenderness (ours), and round it
       up to 6 in.
    7. Put the normal level where it just holds the holdup. The surge gets any room that is left.
    """
    low = section(duty, shell, "LLL", duty.low_level(shell.diameter))
    return fill_horizontal(
        duty,
        shell,
        fixed={"low": low},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=lambda levels: {"gas_dropout": dropout_length(duty, shell, levels["high"])},
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    )
