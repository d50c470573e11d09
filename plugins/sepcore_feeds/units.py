"""The units in which the correlations are published, each as its value in SI."""

from sepcore.plugin import GRAVITY, Array

GAS_CONSTANT = 8.314462618
"""J/(mol K)."""
ATMOSPHERE = 101_325.0
"""Pa. It is also the pressure of the stock tank."""
TANK_TEMPERATURE = (60 + 459.67) / 1.8
"""60 degF, in K."""

_POUND, _INCH, _FOOT = 0.45359237, 0.0254, 0.3048

PSI = _POUND * GRAVITY / _INCH**2
"""Pa."""
POUND_PER_FT3 = _POUND / _FOOT**3
"""kg/m3."""
FT3_PER_LBMOL = _FOOT**3 / (1000 * _POUND)
"""m3/mol."""
MOL_PER_SM3 = ATMOSPHERE / (GAS_CONSTANT * 288.15)
"""Moles of gas in a standard cubic metre, at 15 degC."""
SCF_PER_STB = _FOOT**3 * ATMOSPHERE / (GAS_CONSTANT * TANK_TEMPERATURE) / (42 * 231 * _INCH**3)
"""Moles of gas for each m3 of stock-tank oil."""
CENTIPOISE = 1e-3
"""Pa.s."""
DYNE_PER_CM = 1e-3
"""N/m."""
GRAM_PER_MOL = 1e-3
"""kg/mol."""
CM3_PER_MOL = 1e-6
"""m3/mol."""


def fahrenheit(temperature: Array) -> Array:
    """Converts a temperature: t = 1.8 T - 459.67.

    Parameters
    ----------
    temperature : Array
        T, in K.

    Returns
    -------
    Array
        t, in degF.
    """
    return 1.8 * temperature - 459.67
