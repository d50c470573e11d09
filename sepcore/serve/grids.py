"""The keys that the form shows as a grid: each list of tables, and each table of amounts.

They are found from the types in the model of a case file, so a new one needs no code here.
"""

from collections.abc import Iterator, Mapping
from types import UnionType
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import attrs

from sepcore.inputs import schema
from sepcore.inputs.case import TABLES, CaseFile

Columns: TypeAlias = Mapping[str, schema.Reader]
"""A grid's columns by name, each with the reader of its cells."""

CASES = "operating_case"
"""This list has a grid of its own, with a column for each entry."""
COMPONENT, AMOUNT = "component", "amount"
AMOUNTS: Columns = {COMPONENT: schema.text, AMOUNT: schema.number(0, 1e6)}
"""The columns for a table of amounts by name, such as a composition."""


def _columns(annotation: Any) -> Columns | None:
    while get_origin(annotation) in (Annotated, UnionType):
        annotation = get_args(annotation)[0]
    if get_origin(annotation) is Mapping:
        return AMOUNTS
    if get_origin(annotation) is tuple and attrs.has(entry := get_args(annotation)[0]):
        return {name: schema.reader_of(entry, name) for name in attrs.fields_dict(entry)}
    return None


def _annotations() -> Iterator[tuple[str, Any]]:
    for name, part in attrs.fields_dict(CaseFile).items():
        model: Any = part.type
        if name in TABLES:
            yield from ((f"{name}.{key.name}", key.type) for key in attrs.fields(model))
        elif name != CASES:
            yield name, model


GRIDS: Mapping[str, Columns] = {
    key: columns for key, annotation in _annotations() if (columns := _columns(annotation))
}
"""By case key."""
