"""The plain vertical three-phase separator: the one with a baffle, less its downcomer."""

from sepcore.plugin import Duty, Layout, Shell
from sepcore_svrcek_monnery import vertical_baffle


def lay_out(duty: Duty, shell: Shell) -> Layout:
    return vertical_baffle.lay_out(duty, shell, baffle=False)
