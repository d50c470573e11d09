"""What every model of a result is made of."""

from collections.abc import Mapping
from typing import Any

import attrs
from attrs import field, frozen


def figure(measure: str, label: str) -> Any:
    """A numeric field. `measure` names its units (empty for none); `label` is for reports."""
    return field(default=None, metadata={"measure": measure, "label": label})


def word(label: str) -> Any:
    """A text field."""
    return field(default=None, metadata={"measure": None, "label": label})


def not_in_json() -> Any:
    """A field that `to_dict` leaves out."""
    return field(metadata={"in_json": False})


@frozen
class DeclaredValue:
    """The `value` of a result key that a standard or a plugin declares, in the SI `unit`.

    `kind` says which units it is shown in. It is empty for a plain number, and None for a word.
    """

    value: float | str | None
    unit: str
    kind: str | None
    label: str


class Record:
    """Gives a model its JSON form, and look-up by dotted key."""

    __slots__ = ()

    def to_dict(self) -> dict[str, Any]:
        """The same data as the command's JSON: dicts, lists, text, numbers in SI, and None."""
        return dict(_unstructure(self))

    def __getitem__(self, key: str) -> Any:
        found: Any = self
        names = key.split(".")
        for at, name in enumerate(names):
            if declared := getattr(found, "declared", {}).get(".".join(names[at:])):
                return declared.value
            if isinstance(found, Mapping):
                found = found[name]
            elif attrs.has(type(found)) and name in attrs.fields_dict(type(found)):
                found = getattr(found, name)
            elif found is not None:
                raise KeyError(key)
        return found


def _unstructure(value: Any) -> Any:
    if attrs.has(type(value)) and hasattr(value, "declared"):
        return _with_declared(_unstructure(attrs.asdict(value, recurse=False)))
    if attrs.has(type(value)):
        value = attrs.asdict(
            value, recurse=False, filter=lambda f, _: f.metadata.get("in_json", True)
        )
    if isinstance(value, Mapping):
        return {key: _unstructure(item) for key, item in value.items()}
    return list(map(_unstructure, value)) if isinstance(value, tuple | list) else value


def _with_declared(data: dict[str, Any]) -> dict[str, Any]:
    """Puts each declared value at its dotted key too. `declared` keeps those that have a value."""
    for key, entry in data["declared"].items():
        *parts, name = key.split(".")
        place = data
        for part in parts:
            place = place.setdefault(part, {})
        place[name] = entry["value"]
    applying = {key: entry for key, entry in data["declared"].items() if entry["value"] is not None}
    return data | {"declared": applying}
