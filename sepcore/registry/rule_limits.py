"""A rule's `min` or `max`: a fixed value, or one that follows another result."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from attrs import frozen

from sepcore.arrays import Array, column
from sepcore.errors import unknown
from sepcore.inputs import schema
from sepcore.registry.conditions import read_limit
from sepcore.registry.keys import Keys
from sepcore.units.display import MEASURES, held_scale
from sepcore.units.parse import parse_quantity, split_number

_LIKE_A_KEY = re.compile(r"[a-z_]+(\.[\w-]+)+")
_PARTS = ("of", "times", "plus")
_WITH_AN_OFFSET = ("pressure", "temperature")
"""The kinds of quantity whose units do not all start at zero."""


@frozen
class RelativeLimit:
    """`times` x the result `of` + `plus`, in SI."""

    of: str
    times: float
    plus: float

    def __call__(self, values: Mapping[str, Any]) -> Array:
        """The limit for these results. NaN where `of` has no value; never below zero."""
        value = values.get(self.of)
        return np.maximum(self.times * column(np.nan if value is None else value) + self.plus, 0.0)


def read_rule_limit(key: str, raw: object, keys: Keys) -> float | RelativeLimit:
    """A limit on `key`: a value, or a table such as `{ of = "vessel.diameter", times = 0.25 }`."""
    if isinstance(raw, str) and _LIKE_A_KEY.fullmatch(name := raw.strip()):
        raise ValueError(
            f"has the name {name!r} for a limit. To follow another result, write"
            f' {{ of = "{keys.showing(name) or name}" }}.'
        )
    if not isinstance(raw, dict):
        return read_limit(key, raw, keys)
    for name in raw.keys() - set(_PARTS):
        raise ValueError(unknown("part of a limit", name, _PARTS))
    if "of" not in raw:
        raise ValueError('has a limit with no `of`. Name a result, like of = "vessel.diameter".')
    of = schema.text(raw["of"]).strip()
    measure, other = _numeric(key, keys), _numeric(of, keys)
    if of == key:
        raise ValueError(f"limits {key} by itself. Name another result in `of`.")
    is_check = key.startswith("checks.") or of.startswith("checks.")  # it may have any unit
    if _kind(measure) != _kind(other) and not is_check:
        raise ValueError(
            f"limits {key}, a {_kind(measure)}, by {of}, a {_kind(other)}. Name a result of the"
            " same kind in `of`."
        )
    times = schema.number(1e-9, 1e9)(raw.get("times", 1)) * held_scale(other) / held_scale(measure)
    return RelativeLimit(of, times, _difference(key, raw["plus"], keys) if "plus" in raw else 0.0)


def _numeric(key: str, keys: Keys) -> str:
    if (measure := keys.measure_of(key)) is None:
        raise ValueError(f"{key} is text, and cannot be part of a limit. Use it in `when`.")
    return measure


def _kind(measure: str) -> str:
    return MEASURES[measure].kind if measure else "plain number"


def _difference(key: str, raw: object, keys: Keys) -> float:
    """`raw` as a difference in `key`, so that "10 degC" is 10 K, and "2 barg" is 2 bar."""
    if _kind(_numeric(key, keys)) not in _WITH_AN_OFFSET:
        return read_limit(key, raw, keys)
    if _kind(_numeric(key, keys)) == "pressure":
        with suppress(ValueError):  # a difference needs no basis
            return float(parse_quantity(raw, "stress").value)
    return read_limit(key, raw, keys) - read_limit(key, f"0 {split_number(str(raw))[1]}", keys)
