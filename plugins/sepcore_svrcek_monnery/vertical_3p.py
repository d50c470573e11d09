"""The plain vertical three-phase separator: the one with a baffle, less its downcomer."""

from sepcore.plugin import Duty, Layout, Shell
from sepcore_svrcek_monnery import vertical_baffle


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a plain vertical three-phase separator after Monnery and Svrcek. It is unconfirmed.

    1. Find the drops' velocities and the two 1 ft layers: steps 1 and 2 of
       `vertical_baffle.lay_out`.
    2. Leave out the downcomer, so that the light liquid has the whole section.
    3. Stack the holdup, the surge and the gas space, and check the gas and both drops: steps 5 to 9
       there. The normal level stays 6 in over the holdup, although there is no baffle.
    """
    return vertical_baffle.lay_out(duty, shell, baffle=False)
