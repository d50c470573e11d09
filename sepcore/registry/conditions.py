"""The `when` of a rule or a preset, and limits on result keys. Both are data, never code."""

import re
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from attrs import frozen

from sepcore.arrays import Mask, exceeds
from sepcore.errors import unknown
from sepcore.inputs import case, schema
from sepcore.results.keys import RESULT_KEYS
from sepcore.units.display import MEASURES, held_scale
from sepcore.units.parse import parse_number, parse_quantity

ORIENTATIONS = ("vertical", "horizontal")
_ENTRY_KEYS = (
    "vessel.type",
    "vessel.mist_eliminator",
    "vessel.mist_eliminator_grade",
    "vessel.inlet_device",
    "design.service",
)
"""Their choices are checked once every standard is loaded."""
_CHOICES = {
    "design.liquid_destination": case.DESTINATIONS,
    "design.settling_liquid": case.SETTLING_LIQUIDS,
}
CHOSEN_KEYS = (*_ENTRY_KEYS, *_CHOICES)
"""The keys that the case states in words."""
FLUID_KEYS = tuple(key for key in RESULT_KEYS if key.startswith("fluids."))
DUTY_KEYS = (*CHOSEN_KEYS, *FLUID_KEYS)
"""The keys that are known before a method is applied."""

_CHECK_KEY = re.compile(r"checks\.[^.]+\.(utilization|value|limit)")
_BOUNDS: dict[str, Callable[[Any, float], Mask]] = {
    "min": lambda value, bound: ~exceeds(bound, value),
    "max": lambda value, bound: ~exceeds(value, bound),
    "above": exceeds,
    "below": lambda value, bound: exceeds(bound, value),
}


def measure_of(key: str) -> str | None:
    """The measure of a result key: empty for a plain number, None for text."""
    if _CHECK_KEY.fullmatch(key):
        return ""
    if key not in RESULT_KEYS:
        raise ValueError(unknown("result key", key, RESULT_KEYS))
    return RESULT_KEYS[key].measure


def read_limit(key: str, raw: object) -> float:
    """A bound on `key`, in the SI that results hold."""
    measure = measure_of(key)
    if measure is None:
        raise ValueError(f"{key} is text, and has no min or max. Use it in `when`.")
    if measure:
        return float(parse_quantity(raw, MEASURES[measure].kind).value) / held_scale(measure)
    has_unit = key.startswith("checks.") and not key.endswith("utilization")
    return parse_quantity(raw).value if has_unit and isinstance(raw, str) else parse_number(raw)


@frozen(eq=False, repr=False)
class Condition:
    """`key` is one of `options`, or lies within `bounds`. A key with no value meets neither."""

    key: str
    options: tuple[str, ...] = ()
    bounds: tuple[tuple[str, float], ...] = ()

    def holds(self, value: Any) -> Mask:
        if value is None:
            return np.array(False)
        if self.options:
            if isinstance(value, str):
                return np.array(value.lower() in self.options)
            return np.isin(np.char.lower(np.asarray(value, dtype=str)), self.options)
        met = ~np.isnan(np.asarray(value))
        for name, bound in self.bounds:
            met = met & _BOUNDS[name](value, bound)
        return np.asarray(met)


When: TypeAlias = tuple[Condition, ...]


def all_hold(when: When, value_of: Callable[[str], Any]) -> Mask:
    """Where every condition holds."""
    met = np.array(True)
    for condition in when:
        met = met & condition.holds(value_of(condition.key))
        if not np.count_nonzero(met):
            break
    return met


def when_reader(keys: tuple[str, ...] | None = None) -> schema.Reader:
    """Reads a `when` table on `keys`, or on any result key."""

    def read(raw: object) -> When:
        tests = _flatten(schema.table(raw))
        for key in tests:
            if keys is not None and key not in keys:
                raise ValueError(unknown("key for a condition here:", key, keys))
        return tuple(_condition(key, test) for key, test in tests.items())

    return read


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """TOML reads an unquoted dotted key as nested tables; put it back together."""
    flat: dict[str, Any] = {}
    for name, test in table.items():
        key = prefix + name
        nested = isinstance(test, dict) and any(k.startswith(f"{key}.") for k in RESULT_KEYS)
        flat |= _flatten(test, f"{key}.") if nested else {key: test}
    return flat


def _condition(key: str, test: Any) -> Condition:
    if measure_of(key) is None:
        choices = {**_CHOICES, "vessel.head": case.HEADS, "vessel.orientation": ORIENTATIONS}.get(
            key
        )
        read = schema.choice(*choices) if choices else lambda raw: schema.label(raw).lower()
        read = schema.entry_name if key in _ENTRY_KEYS else read
        if test == []:
            raise ValueError(f"{key} has an empty list. Name at least one choice.")
        return Condition(key, options=tuple(map(read, test if isinstance(test, list) else [test])))
    bounds = test if isinstance(test, dict) else {"min": test, "max": test}
    for name in bounds:
        if name not in _BOUNDS:
            raise ValueError(f"{key}: {unknown('bound', name, _BOUNDS)}")
    return Condition(key, bounds=tuple((n, read_limit(key, raw)) for n, raw in bounds.items()))
