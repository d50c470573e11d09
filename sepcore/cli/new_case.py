"""What `sepcore new case` fills its template with: it follows the config and the units."""

import json
from collections.abc import Sequence

from sepcore.inputs.case import TABLES
from sepcore.inputs.config import Config
from sepcore.registry.key_list import KeyInfo
from sepcore.registry.method import Method, resolve
from sepcore.registry.registry import CoreRegistry
from sepcore.sizing.basis.read_case import read_case
from sepcore.units.display import System

_METHOD = "plant"
"""The method of a new case, unless the config names one."""
_VALUES = {
    "pressure": ("25 barg", "350 psig"),
    "temperature": ("40 degC", "100 degF"),
    "gas_flow": ("500000 Sm3/d", "18 MMscfd"),
    "liquid_flow": ("5 m3/h", "750 bbl/d"),
    "density": ("700 kg/m3", "44 lb/ft3"),
    "surface_tension": ("18 mN/m", "18 dyn/cm"),
    "diameter": ("1.2 m", "48 in"),
    "coldest": ("-20 degC", "0 degF"),
}
"""In SI and in field units."""
_WALL: dict[System, dict[str, str]] = {
    "si": {"material": "sa-516-70", "corrosion_allowance": "3 mm"},
    "field": {"material": "sa-516-70", "corrosion_allowance": "0.125 in"},
}
_STEPS: dict[System, dict[str, str]] = {
    "si": {"level_step": "10 mm"},
    "field": {"diameter_step": "2 in", "length_step": "6 in", "level_step": "0.5 in"},
}
_STEPPING_LEVELS = ("plant", "flare-drum")
"""The sizers that keep to a level_step. For any other, it would only be an unused input."""


def _declared_lines(keys: Sequence[KeyInfo]) -> dict[str, str]:
    """For each table, a comment for each of these keys that is in it."""
    lines = dict.fromkeys(TABLES, "")
    for key in keys:
        table, _, name = key.name.partition(".")
        value = key.example or "1" if key.kinds == ("number",) else json.dumps(key.example)
        choices = f" One of: {', '.join(key.choices)}." if key.choices else ""
        help = "".join(c if c.isprintable() else " " for c in key.description + choices)
        lines[table] += f"# {name} = {value}  # {' '.join(help.split())}\n"
    if lines["heavy_liquid"]:
        lines["heavy_liquid"] = f"\n# [heavy_liquid]\n{lines['heavy_liquid']}"
    return lines


def _step_lines(method: Method, config: Config, units: System) -> str:
    """The steps that neither the config nor a company's method sets."""
    own = (layer for layer in method.layers if not layer.item.standard.built_in)
    taken = {*config.tables.get("design", ()), *(k for layer in own for k in layer.settings.design)}
    taken |= {"diameter_step"} if method.diameters else set()
    taken |= set() if method.sizer.registered.id in _STEPPING_LEVELS else {"level_step"}
    return "".join(f'{k} = "{step}"\n' for k, step in _STEPS[units].items() if k not in taken)


def _wall_lines(method: Method, units: System) -> str:
    """A value in the case would win over the method's, so one that the method sets is a comment."""
    taken = {key for layer in method.layers for key in layer.settings.mechanical}
    return "".join(
        f'# {key} = "{value}"  # only to replace the method\'s\n'
        if key in taken
        else f'{key} = "{value}"\n'
        for key, value in _WALL[units].items()
    )


def _variant_lines(method: Method) -> str:
    """A comment for each built-in key of [design] that picks a variant of a company's method."""
    own = (layer for layer in method.layers if not layer.item.standard.built_in)
    conditions = [condition for layer in own for condition in layer.when]
    lines = ""
    for name in ("service", "liquid_destination"):
        if options := [o for c in conditions if c.key == f"design.{name}" for o in c.options]:
            options += ["general"] if name == "service" else []
            listed = ", ".join(json.dumps(option) for option in dict.fromkeys(options))
            lines += (
                f"# {name} = {json.dumps(options[0])}  # it picks the method's values: {listed}\n"
            )
    return lines


def case_values(config: Config, registry: CoreRegistry, units: System) -> dict[str, str]:
    """The text for each field of the template."""
    empty = read_case(None, {}, config, registry, needs_type=False, whole=False)
    method = resolve(empty, empty.method.name or _METHOD, registry)
    types = sorted(method.sizer.registered.types, key=lambda type: type != "vertical")
    own = {name for name, key in registry.keys.inputs.items() if not key.built_in}
    chosen = f'[method]\nname = "{_METHOD}"  # `sepcore plugins` lists the others'
    return {
        **{name: texts[units == "field"] for name, texts in _VALUES.items()},
        **_declared_lines([key for key in registry.case_keys() if key.name in own]),
        "type": types[0],
        "types": f"or {', '.join(types[1:])}" if types[1:] else "the method's only type",
        "variants": _variant_lines(method),
        "wall": _wall_lines(method, units),
        "steps": _step_lines(method, config, units),
        "method": f"# The config sets the method: {method.name}" if empty.method.name else chosen,
    }
