"""A company's id wins over a built-in one that is newer than the first release.

The built-in entry is then renamed, such as "plant" to "sepcore:plant", and so is each mention of
it in another built-in entry. Built-in code finds it through `CoreRegistry.built_in_id`.
"""

from collections.abc import Container, Iterable
from typing import Any, TypeAlias, TypeVar

import attrs
from attrs import evolve

from sepcore.registry.conditions import Condition
from sepcore.registry.consistency import SELECTED
from sepcore.registry.first_release import came_later
from sepcore.registry.registry import BUILT_IN_PREFIX, KIND_OF_CHOICE
from sepcore.registry.slots import Sizer

Name: TypeAlias = tuple[str, str]
"""A kind of entry, and an id."""
Entry = TypeVar("Entry")

_KIND_OF_FIELD = {
    **{slot: slot for slot in SELECTED},
    "extends": "method",
    "method": "method",
    "horizontal_from": "level_table",
    "flange_table": "flange_table",
    "table": "table",
    "stages": "mist_eliminator",
}
"""The fields in which one entry names another, each with the kind that it names."""
_KIND_OF_CONDITION = KIND_OF_CHOICE | {f"method.{slot}": slot for slot in SELECTED}


def taken_names(built_in: Iterable[Name], of_companies: Iterable[Name]) -> frozenset[Name]:
    """The built-in names that give way."""
    return frozenset(name for name in set(built_in) & set(of_companies) if came_later(*name))


def _id_of(kind: str, id: str, taken: Container[Name]) -> str:
    return BUILT_IN_PREFIX + id if (kind, id) in taken else id


def giving_way(kind: str, entry: Entry, taken: Container[Name]) -> Entry:
    """A built-in entry, with its own id and the ids that it mentions renamed where `taken`."""
    renamed: Any = _with_mentions(entry, taken)
    field = "id" if "id" in attrs.fields_dict(type(renamed)) else "name"
    if (kind, id := getattr(renamed, field)) in taken:
        renamed = evolve(renamed, **{field: BUILT_IN_PREFIX + id})
    result: Entry = renamed
    return result


def _with_mentions(part: Any, taken: Container[Name]) -> Any:
    """An entry or a part of one, such as a variant or its `when`, with its mentions renamed."""
    if isinstance(part, Condition):
        kind = _KIND_OF_CONDITION.get(part.key, "")
        options = tuple(_id_of(kind, option, taken) for option in part.options)
        return part if options == part.options else evolve(part, options=options)
    if type(part) is tuple:
        return tuple(_with_mentions(item, taken) for item in part)
    if not attrs.has(type(part)):
        return part
    changes = {}
    for field in attrs.fields_dict(type(part)):
        value = getattr(part, field)
        if isinstance(value, str):
            new: Any = _id_of(_KIND_OF_FIELD.get(field, ""), value, taken)
        elif field in _KIND_OF_FIELD and type(value) is tuple:
            new = tuple(_id_of(_KIND_OF_FIELD[field], id, taken) for id in value)
        elif isinstance(part, Sizer) and field == "types":
            new = {_id_of("vessel_type", id, taken): lay_out for id, lay_out in value.items()}
        else:
            new = _with_mentions(value, taken)
        if new is not value and new != value:
            changes[field] = new
    return evolve(part, **changes) if changes else part
