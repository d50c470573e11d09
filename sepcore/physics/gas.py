"""Correlations for natural gas. Their coefficients come from the standards."""

import numpy as np

from sepcore.arrays import Array


def dranchuk_abou_kassem(pressure: Array, temperature: Array, coefficients: Array) -> Array:
    """Z at a reduced pressure and temperature, by a fit of the Standing-Katz chart.

    Z = 1 + b r + c r^2 - d r^5 + e r^2 (1 + A11 r^2) exp(-A11 r^2), where the reduced density
    r = 0.27 Pr / (Z Tr) and b to e depend on Tr. Newton's method, held inside a bracket, climbs
    from the ideal gas's density, so it finds the gas's root where there are several.
    """
    a1, a2, a3, a4, a5, a6, a7, a8, a9, a10, a11 = coefficients
    t = 1 / np.asarray(temperature)
    b = a1 + a2 * t + a3 * t**3 + a4 * t**4 + a5 * t**5
    c = a6 + a7 * t + a8 * t**2
    d = a9 * (a7 * t + a8 * t**2)
    e = a10 * t**3
    ideal = 0.27 * np.asarray(pressure) * t
    lower, upper = np.zeros_like(ideal), np.full_like(ideal, 4.0)
    density = np.where(ideal <= upper, ideal, upper / 2)
    for _ in range(60):
        r2 = density * density
        decay = e * r2 * np.exp(-a11 * r2)
        fifth = d * r2 * r2 * density
        excess = density * (1 + b * density + c * r2 - fifth + decay * (1 + a11 * r2)) - ideal
        slope = 1 + 2 * b * density + 3 * c * r2 - 6 * fifth
        slope += decay * (3 + 3 * a11 * r2 - 2 * (a11 * r2) ** 2)
        if (settled := np.abs(excess) <= 1e-13 * ideal).all():
            break
        lower, upper = np.where(excess < 0, density, lower), np.where(excess > 0, density, upper)
        newton = density - excess / slope
        inside = (newton >= lower) & (newton <= upper)
        density = np.where(settled, density, np.where(inside, newton, (lower + upper) / 2))
    z: Array = ideal / density
    return z


def polynomial(x: Array, coefficients: Array) -> Array:
    """Evaluates a polynomial term by term, so that the calculation sheet shows it as printed.

        y = c0 + c1 x + c2 x^2 + ...

    Parameters
    ----------
    x : Array
        In the unit that the coefficients are for.
    coefficients : Array
        c0, c1, c2 and so on. The constant comes first, unlike in `numpy.polyval`.

    Returns
    -------
    Array
        y.

    Examples
    --------
    >>> polynomial(np.array([2.0]), np.array([1.0, -2.0, 3.0])).tolist()  # 1 - 4 + 12
    [9.0]
    """
    total = np.array([coefficients[0]])
    for power, coefficient in enumerate(coefficients[1:], 1):
        term = abs(coefficient) * (x**power if power > 1 else x)
        total = total - term if coefficient < 0 else total + term
    return total
