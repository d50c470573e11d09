"""The horizontal gas/liquid separator: Part III, example 2."""

from sepcore.plugin import (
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


def least_vapor_height(duty: Duty) -> float:
    """The least height of the gas space in a horizontal shell.

        Hv = 0.6 m with a mist eliminator, and 0.3 m without

    Beer's examples set no limit on the diameter or the pressure for these values.

    Parameters
    ----------
    duty : Duty
        Says whether there is a mist eliminator, and gives the table `beer-layout`.

    Returns
    -------
    float
        Hv, from the highest liquid level to the top of the shell, in m.

    References
    ----------
    Beer, Part III, the opening of example 2 (0.6 m); Part IV, example 6, step 4 (0.3 m).
    """
    table = duty.table("beer-layout")
    return table["vapor_height_with_pad" if duty.has_mist_eliminator else "vapor_height"]


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal gas/liquid separator by Beer, Part III, example 2.

    1. Read the low level from Part III, table 28, and find the area under it (his step 5). Segment
       areas are exact (ours), where Beer uses the fit in Part III, table 30.
    2. Find the holdup volume Vh = Q th and the surge volume Vs = Q ts (his step 2).
    3. For a trial high level, find the length that holds them: (Vh + Vs) / (A - Av - ALLL), where
       Av is the area of the gas space and ALLL the area under the low level (his steps 4 and 6).
       Levels are at least 0.1 m apart (ours).
    4. Find the length in which a drop falls through the vapor height Hv: (Qg / Av) (Hv / u), where
       u is the design velocity (his steps 1 and 7).
    5. Take the high level that gives the shortest vessel (ours; his step 8 adjusts it by trial).
       The gas keeps `least_vapor_height`, and the room that the core's checks need.
    6. The length is the larger of the two. Raise it to the least slenderness of Part III, table 27
       (ours), and round it up to 5 mm.
    7. Put the normal level where it just holds the holdup (his step 9). The surge gets any room
       that is left.
    """
    low = section(duty, shell, "LLL", duty.low_level(shell.diameter))
    return fill_horizontal(
        duty,
        shell,
        fixed={"low": low},
        bands=[band(duty, "normal", holdup_volume(duty)), band(duty, "high", surge_volume(duty))],
        criteria=lambda levels: {"gas_dropout": dropout_length(duty, shell, levels["high"])},
        min_vapor_height=least_vapor_height(duty),
        length_step=duty.table("beer-layout")["step"],
    )
