"""The catalogue of result keys, read off the result's own fields."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, get_args

import attrs

from sepcore.inputs.case import FLUID_TABLES
from sepcore.results.model import Result


class Key(NamedTuple):
    """`measure` is empty for a plain number, and None for text."""

    measure: str | None
    label: str


def _model_of(field: "attrs.Attribute[Any]") -> Any:
    """The model that a field holds, or may hold; None for a value, a list or a mapping."""
    options = get_args(field.type) if type(None) in get_args(field.type) else (field.type,)
    return next((option for option in options if option and attrs.has(option)), None)


def _walk(model: Any, prefix: str) -> Iterator[tuple[str, Key]]:
    for field in attrs.fields(model):
        if field.metadata:
            yield prefix + field.name, Key(**field.metadata)
        elif inner := _model_of(field):
            yield from _walk(inner, f"{prefix}{field.name}.")


RESULT_KEYS = dict(_walk(Result, ""))


@cache
def _fields(model: Any, prefix: str) -> list[tuple[str, str, Any]]:
    return [(field.name, prefix + field.name, _model_of(field)) for field in attrs.fields(model)]


@cache
def _absent_parts(model: Any) -> dict[str, None]:
    """The model's parts that have no default, and that a result may lack."""
    fields = (field for field in attrs.fields(model) if field.default is attrs.NOTHING)
    return {field.name: None for field in fields if type(None) in get_args(field.type)}


def sections(row: Mapping[str, Any], model: Any = Result, prefix: str = "") -> dict[str, Any]:
    """The fields of `model` that a flat row of result keys fills. An empty part stays out."""
    values = {}
    for name, key, inner in _fields(model, prefix):
        if row.get(key) is not None:
            values[name] = row[key]
        elif inner and (filled := sections(row, inner, f"{key}.")):
            values[name] = inner(**_absent_parts(inner) | filled)
    return values


def key_in(result: Result, key: str) -> Key:
    """A built-in result key, or one that is declared for this result."""
    if key in result.level_titles:
        return RESULT_KEYS[key]._replace(label=result.level_titles[key])
    declared = result.declared.get(key)
    return Key(declared.kind, declared.label) if declared else RESULT_KEYS[key]


def keys_under(part: str, result: Result | None = None) -> list[str]:
    """The result keys directly under a part, such as "design", with those declared for `result`.

    Levels that have a value are from the top down, and the interface stays last.
    """
    declared = result.declared if result else ()
    keys = [
        key for key in dict.fromkeys((*RESULT_KEYS, *declared)) if key.rpartition(".")[0] == part
    ]
    if result and part == "vessel.levels":
        keys.sort(key=lambda key: (key.endswith(".interface"), -(result[key] or 0.0)))
    return keys


def declared_under(result: Result, *parts: str) -> list[str]:
    """The result's declared keys that stand directly under one of the parts."""
    return [key for key in result.declared if key.rpartition(".")[0] in parts]


def result_key(case_key: str) -> str:
    """The result key that shows the value of a declared case key."""
    table, _, name = case_key.partition(".")
    if table not in FLUID_TABLES:
        return case_key
    return f"fluids.{name}" if table == "conditions" else f"fluids.{table}_{name}"
