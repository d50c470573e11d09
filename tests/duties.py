"""Cases that the tests share."""

from pathlib import Path

import numpy as np
import plain
from plain import plant

import sepcore

ROOT = Path(__file__).parent.parent
KALINOVAC = ROOT / "examples" / "kalinovac.toml"
PRODUCTION = ROOT / "examples" / "production.toml"
BEER_1 = ROOT / "plugins" / "sepcore_beer" / "cases" / "beer-1-vertical.toml"
REFERENCE_CASES = sorted(ROOT.glob("plugins/*/cases/*.toml"))
EMPTY = Path(__file__).parent / "empty.toml"

PAIRS = [*plain.PAIRS, *(("plant", type) for type in plant.TYPES)]
VESSEL_TYPES = list(dict.fromkeys(type for _, type in PAIRS))
INLET_DEVICES = ("none", "deflector", "elbow", "half-pipe", "tee", "vane", "cyclone")
TWO_PHASE = [(method, type) for method, type in PAIRS if "-" not in type]
THREE_PHASE = [(method, type) for method, type in PAIRS if "-" in type]

DUTY = {
    "conditions.pressure": "25 barg",
    "gas.flow": "1000 m3/h",
    "gas.density": "25 kg/m3",
    "gas.viscosity": "0.0125 cP",
    "liquid.flow": "20 m3/h",
    "liquid.density": "750 kg/m3",
    "vessel.type": "vertical",
}
WATER = {
    "liquid.viscosity": "0.8 cP",
    "heavy_liquid.flow": "3 m3/h",
    "heavy_liquid.density": "1000 kg/m3",
    "heavy_liquid.viscosity": "0.7 cP",
}


def keys_of(type="vertical", keys=None):
    """A middling duty in that type of vessel; `keys` replace its values, and None removes one."""
    merged = DUTY | (WATER if "-" in type else {}) | {"vessel.type": type} | (keys or {})
    return {key: value for key, value in merged.items() if value is not None}


def case(type="vertical", keys=None, registry=None):
    return sepcore.load_case(EMPTY, keys_of(type, keys), registry=registry)


def size(method="beer", type="vertical", keys=None, registry=None):
    return sepcore.size(case(type, keys, registry), method, registry=registry)


def codes(result):
    return {warning.code for warning in result.warnings}


def step(result, symbol):
    return next(step.value for step in result.steps if step.symbol == symbol)


def shell_of(result):
    """The keys that pin a result's shell."""
    vessel = result.vessel
    return {"vessel.diameter": f"{vessel.diameter!r} m", "vessel.length": f"{vessel.length!r} m"}


def spread(type, count, seed=1):
    """Columns of duties in SI, far apart, for `size_many`."""
    generator = np.random.default_rng(seed)

    def between(low, high):
        return np.exp(generator.uniform(np.log(low), np.log(high), count))

    pressure = between(1.2e5, 100e5)
    columns = {
        "conditions.pressure": pressure,
        "gas.density": pressure / 1.1e5,
        "gas.flow": between(0.003, 5),
        "liquid.flow": between(1e-4, 0.2),
        "liquid.viscosity": between(3e-4, 1e-2),
    }
    return columns | ({"heavy_liquid.flow": between(1e-4, 0.02)} if "-" in type else {})


def crest(flow, weir_height, diameter):
    """By Francis' formula, over the chord at the weir's top."""
    return (flow / (1.84 * 2 * (weir_height * (diameter - weir_height)) ** 0.5)) ** (2 / 3)


def cautions(result):
    """The messages of a result's cautions, by code."""
    found = {}
    for caution in result.cautions:
        found[caution.code] = f"{found.get(caution.code, '')} {caution.message}"
    return found


THESIS = {
    "conditions.pressure": "49 bara",
    "conditions.temperature": "36 degC",
    "gas.density": None,
    "gas.viscosity": None,
}
COMPOSITION = {
    "N2": 0.01083,
    "CO2": 0.12094,
    "methane": 0.74651,
    "C2": 0.07632,
    "C3": 0.02303,
    "i-C4": 0.00589,
    "nC4": 0.00643,
    "iC5": 0.00287,
    "nC5": 0.00216,
    "nC6": 0.00221,
    "C7+": 0.00281,
}
NOZZLES = ("inlet", "gas_outlet", "liquid_outlet", "heavy_liquid_outlet")
SETTINGS = {
    "low_level": "levels.low",
    "normal_level": "levels.normal",
    "high_level": "levels.high",
    "interface_level": "levels.interface",
    "low_low_level": "levels.low_low",
    "high_high_level": "levels.high_high",
    "weir_height": "weir.height",
    "heavy_weir_height": "weir.heavy_height",
    "separation_length": "weir.separation_length",
    "light_length": "weir.light_length",
    "boot_diameter": "boot.diameter",
    "boot_normal_level": "boot.levels.normal",
    "boot_high_level": "boot.levels.high",
    **{f"{name}_diameter": f"nozzles.{name}.bore" for name in NOZZLES},
}


def settings_of(result):
    values = {pin: result[f"vessel.{key}"] for pin, key in SETTINGS.items()}
    pins = {f"vessel.{pin}": f"{v!r} m" for pin, v in values.items() if v}
    if result.vessel.interface_levels.low_low:
        for name in ("low_low", "low", "high", "high_high"):
            height = getattr(result.vessel.interface_levels, name)
            pins[f"vessel.interface_{name}_level"] = f"{height!r} m"
    if result.vessel.baffle:
        pins["vessel.downcomer_area"] = f"{result.vessel.baffle.downcomer_area!r} m2"
    return shell_of(result) | pins


def load(name, keys=None):
    """One of the duties in tests/vessels."""
    return sepcore.load_case(ROOT / "tests" / "vessels" / f"{name}.toml", keys)
