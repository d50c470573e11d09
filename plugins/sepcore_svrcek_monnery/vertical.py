"""The vertical gas/liquid separator. Its length is not rounded."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    gas_space,
    holdup_volume,
    rise,
    stand_vertical,
    surge_volume,
)


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical gas/liquid separator by Uremović (2015), section 3.2.

    1. Read the low level from table 3-2.
    2. The holdup volume (equation 3-11) reaches the normal level. Its height is the volume over A,
       and at least 1 ft (equation 3-14).
    3. The surge volume (equations 3-12 and 3-13) reaches the high level. Its height is at least
       6 in (equation 3-15).
    4. Check that the gas rises no faster than 0.75 of the terminal velocity (equations 3-4 and
       3-9). With a mist eliminator, a support ring takes 6 in off the diameter.
    5. The inlet's centre line is 1 ft + dN over the high level, where dN is its bore
       (equation 3-16a). With no inlet device, it is 1 ft + dN/2 (equation 3-16b).
    6. Over it, add 2 ft + dN/2 with a mist eliminator (equation 3-18), or 3 ft + dN/2 without
       (equation 3-17). This height is at least 0.5 D, a limit that the thesis omits.
    7. With a mist eliminator, add 1.5 ft for the pad and the space over it. The length is the sum
       of the heights (equation 3-19), and is not rounded.
    """
    table = duty.table("svrcek-monnery-layout")
    low = duty.low_level(shell.diameter)
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area, table["least_holdup"])
    surge = rise(duty, "high", surge_volume(duty), shell.area, table["least_surge"])
    return stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, table["pad_and_above"]),
        ring=table["ring"],
    )
