"""Prints the two tables of components in standards/sepcore_standards/feed.toml, from CoolProp.

Run `python tools/feed_constants.py`, and paste the output over the end of that file. The script
shares no code with the feed models.
"""

import CoolProp
import numpy as np
from CoolProp.CoolProp import PropsSI

GAS_CONSTANT = 8.314462618
REDUCED_TEMPERATURE = 0.7
"""Where a volume shift or a parachor is fitted."""

FLUIDS = {
    "N2": "Nitrogen",
    "CO2": "CarbonDioxide",
    "C1": "Methane",
    "C2": "Ethane",
    "C3": "n-Propane",
    "iC4": "IsoButane",
    "nC4": "n-Butane",
    "iC5": "Isopentane",
    "nC5": "n-Pentane",
    "nC6": "n-Hexane",
    "H2S": "HydrogenSulfide",
    "H2": "Hydrogen",
    "H2O": "Water",
}
FLUIDS_IN_GAS_TOML = {
    "He": "Helium",
    "O2": "Oxygen",
    "Ar": "Argon",
    "CO": "CarbonMonoxide",
    "C2H4": "Ethylene",
    "C3H6": "Propylene",
    "nC7": "n-Heptane",
    "nC8": "n-Octane",
    "nC9": "n-Nonane",
    "nC10": "n-Decane",
}
"""The table `more-gas-components` already has CoolProp's critical points for these."""

CUSTOMARY = {
    "N2": (-0.1927, 41),
    "CO2": (-0.0817, 78),
    "C1": (-0.1595, 77),
    "C2": (-0.1134, 108),
    "C3": (-0.0863, 150.3),
    "iC4": (-0.0844, 181.5),
    "nC4": (-0.0675, 189.9),
    "iC5": (-0.0608, 225),
    "nC5": (-0.039, 231.5),
    "nC6": (-0.008, 271),
    "H2O": (0, 52),
}
"""Volume shifts and parachors that are in common use, and so are not fitted."""

UNSHIFTED = ("H2", "He")
"""Their liquids are too cold to say anything of their volume in a separator."""


def saturated(output: str, fluid: str, vapor_fraction: int) -> float:
    """A property of the saturated liquid (0) or vapor (1) at the reduced temperature, in SI."""
    temperature = REDUCED_TEMPERATURE * PropsSI("Tcrit", fluid)
    return float(PropsSI(output, "T", temperature, "Q", vapor_fraction, fluid))


def fitted_shift(fluid: str) -> float:
    """s = (V of the cubic - V of CoolProp) / b, for the liquid at CoolProp's vapor pressure."""
    critical_temperature, critical_pressure = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
    acentric, pressure = PropsSI("acentric", fluid), saturated("P", fluid, 0)
    slope = 0.37464 + 1.54226 * acentric - 0.26992 * acentric**2
    alpha = (1 + slope * (1 - REDUCED_TEMPERATURE**0.5)) ** 2
    a = 0.4572355289 * alpha * pressure / critical_pressure / REDUCED_TEMPERATURE**2
    b = 0.0777960739 * pressure / critical_pressure / REDUCED_TEMPERATURE
    z = np.roots([1, b - 1, a - 3 * b**2 - 2 * b, b**3 + b**2 - a * b]).real.min()
    ideal_volume = GAS_CONSTANT * REDUCED_TEMPERATURE * critical_temperature / pressure
    return float((z - 1 / saturated("Dmolar", fluid, 0) / ideal_volume) / b)


def fitted_parachor(fluid: str) -> float:
    """tension^(1/4) / (liquid density - vapor density), in mN/m and mol/cm3."""
    difference = (saturated("Dmolar", fluid, 0) - saturated("Dmolar", fluid, 1)) / 1e6
    return float((1000 * saturated("I", fluid, 0)) ** 0.25 / difference)


def tables() -> str:
    """The two tables, as TOML."""
    source = f"CoolProp {CoolProp.__version__}"
    lines = [
        "[[table]]",
        'id = "feed-critical-points"',
        'title = "Molar mass, critical temperature and critical pressure, for the flash"',
        f'source = "{source}"',
        'note = "The other components are in more-gas-components."',
        "[table.values]",
    ]
    for name, fluid in FLUIDS.items():
        mass, temperature, pressure = (PropsSI(key, fluid) for key in ("M", "Tcrit", "pcrit"))
        row = f'"{1000 * mass:.5g} g/mol", "{temperature:.5g} K", "{pressure / 1e6:.5g} MPaa"'
        lines.append(f"{name} = [{row}]")
    lines += [
        "",
        "[[table]]",
        'id = "feed-components"',
        'title = "Acentric factor, volume shift and parachor"',
        f'source = "{source}, and values in common use"',
        'note = "Shifts and parachors of N2, CO2, C1 to nC6 and H2O are those in common use. The'
        ' rest fit CoolProp at a reduced temperature of 0.7; H2 and He have no shift."',
        "[table.values]",
    ]
    for name, fluid in (FLUIDS | FLUIDS_IN_GAS_TOML).items():
        shift, parachor = CUSTOMARY.get(name) or (
            0 if name in UNSHIFTED else fitted_shift(fluid),
            fitted_parachor(fluid),
        )
        row = f"{round(PropsSI('acentric', fluid), 4):g}, {round(shift, 4):g}, {parachor:.4g}"
        lines.append(f"{name} = [{row}]")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(tables(), end="")
