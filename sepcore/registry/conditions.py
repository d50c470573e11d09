"""The `when` of a rule or a preset, and limits on result keys. Both are data, never code."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np
from attrs import frozen

from sepcore.arrays import Mask, exceeds
from sepcore.errors import unknown
from sepcore.inputs import schema
from sepcore.inputs.case import FLUID_TABLES
from sepcore.inputs.case_tables import HEADS
from sepcore.registry.keys import Keys
from sepcore.results.keys import RESULT_KEYS
from sepcore.units.display import MEASURES, OWN_EXAMPLES, held_scale
from sepcore.units.parse import parse_number, parse_quantity

ORIENTATIONS = ("vertical", "horizontal")
_WORDS = {"vessel.head": HEADS, "vessel.orientation": ORIENTATIONS}
"""The choices of result keys that are no case keys."""

_BOUNDS: dict[str, Callable[[Any, float], Mask]] = {
    "min": lambda value, bound: ~exceeds(bound, value),
    "max": lambda value, bound: ~exceeds(value, bound),
    "above": exceeds,
    "below": lambda value, bound: exceeds(bound, value),
}


def read_limit(key: str, raw: object, keys: Keys) -> float:
    """A bound on `key`, in the SI that results hold."""
    measure = keys.measure_of(key)
    if measure is None:
        raise ValueError(f"{key} is text, and has no min or max. Use it in `when`.")
    if measure:
        read = parse_quantity(raw, MEASURES[measure].kind, example=OWN_EXAMPLES.get(measure, ""))
        return float(read.value) / held_scale(measure)
    has_unit = key.startswith("checks.") and not key.endswith("utilization")
    if not (has_unit and isinstance(raw, str)):
        return parse_number(raw)
    example = OWN_EXAMPLES["momentum"] if "momentum" in key else ""
    return float(parse_quantity(raw, example=example).value)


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


def when_reader(before_the_vessel: tuple[str, ...] | None = None) -> schema.InContext:
    """Reads a `when` table on any result key, in the context of the registry's `Keys`.

    With `before_the_vessel`, it may name only those keys and the duty's.
    """

    def read(raw: object, keys: Keys) -> When:
        tests = _flatten(schema.table(raw))
        for key in tests if before_the_vessel is not None else ():
            if key not in (allowed := (*keys.of_the_duty, *(before_the_vessel or ()))):
                guess = keys.showing(key)
                raise ValueError(unknown("key for a condition here:", key, allowed, meant=guess))
        return tuple(_condition(key, test, keys) for key, test in tests.items())

    return schema.InContext(read)


def _flatten(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """TOML reads an unquoted dotted key as nested tables; put it back together."""
    flat: dict[str, Any] = {}
    for name, test in table.items():
        key = prefix + name
        is_part = key in FLUID_TABLES or any(k.startswith(f"{key}.") for k in RESULT_KEYS)
        nested = isinstance(test, dict) and is_part
        flat |= _flatten(test, f"{key}.") if nested else {key: test}
    return flat


def _word_reader(key: str, keys: Keys) -> schema.Reader:
    if key in keys.chosen:
        return keys.case.by_name[key].reader
    return schema.choice(*_WORDS[key]) if key in _WORDS else lambda raw: schema.label(raw).lower()


def _condition(key: str, test: Any, keys: Keys) -> Condition:
    if keys.measure_of(key) is None:
        read = _word_reader(key, keys)
        if test == []:
            raise ValueError(f"{key} has an empty list. Name at least one choice.")
        return Condition(key, options=tuple(map(read, test if isinstance(test, list) else [test])))
    bounds = test if isinstance(test, dict) else {"min": test, "max": test}
    for name in bounds:
        if name not in _BOUNDS:
            raise ValueError(f"{key}: {unknown('bound', name, _BOUNDS)}")
    return Condition(
        key, bounds=tuple((n, read_limit(key, raw, keys)) for n, raw in bounds.items())
    )
