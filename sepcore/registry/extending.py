"""An entry that `extends` another of its kind has the other's keys, less those that it gives.

The keys are copied as they are typed, before validation, so the whole entry is checked as usual. A
method's `extends` is not copied, but read in layers: see `method.py`.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from attrs import evolve, fields_dict

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs import schema
from sepcore.registry.described import Described
from sepcore.registry.limits import MAX_EXTENDS
from sepcore.registry.registry import BUILT_IN_PREFIX
from sepcore.registry.standard_file import EXTENDING
from sepcore.registry.standards import Item, ParsedStandard

_NOT_INHERITED = {"id", "pipe_title", *fields_dict(Described)}
"""A changed entry must not claim the other's name, source or provenance."""
_MERGED_BY_NAME = ("momentum", "values", "rating")
"""Tables of independent values. Any other key is replaced whole."""
_ALSO_REPLACES = {
    "horizontal": "horizontal_from",
    "horizontal_from": "horizontal",
    "allowable_stress": "pipe_stress",
}
"""Where an entry gives the first key, it does not inherit the second, which would win over it."""

Raw = Mapping[str, Any]


class _Found(NamedTuple):
    raw: Raw
    file: ParsedStandard
    built_in: bool


class Inheritance:
    """The entries of all the loaded files. Each file comes with whether it is built in."""

    def __init__(self, files: Sequence[tuple[ParsedStandard, bool]]) -> None:
        self._entries: dict[str, dict[str, _Found]] = {kind: {} for kind in EXTENDING}
        for file, built_in in sorted(files, key=lambda pair: not pair[1]):  # a company's id wins
            for kind, found in self._entries.items():
                for raw in file.raw[kind] if isinstance(file.raw.get(kind), list) else ():
                    with suppress(ValueError):  # validation reports an entry that has no id
                        id = schema.identifier(schema.table(raw).get("id"))
                        ids = (id, BUILT_IN_PREFIX + id) if built_in else (id,)
                        found |= dict.fromkeys(ids, _Found(raw, file, built_in))

    def completed(self, file: ParsedStandard) -> ParsedStandard:
        """The file, in which each entry also has the keys that it inherits."""
        kinds = (kind for kind in EXTENDING if isinstance(file.raw.get(kind), list))
        whole = {kind: [self._whole(kind, raw, file) for raw in file.raw[kind]] for kind in kinds}
        return file._replace(raw={**file.raw, **whole})

    def _whole(self, kind: str, raw: Any, file: ParsedStandard, depth: int = 0) -> Any:
        if not isinstance(raw, dict) or "extends" not in raw:
            return raw
        try:
            parent = self._parent(kind, raw["extends"], depth)
        except ValueError as error:
            place = f"{kind} {raw.get('id', '')!r}, extends"
            raise InputError(Problem(str(file.path), place, str(error))) from None
        inherited = dict(self._whole(kind, parent.raw, parent.file, depth + 1))
        if parent.built_in and "flange_table" in inherited:  # a company may have that id too
            inherited["flange_table"] = BUILT_IN_PREFIX + inherited["flange_table"]
        return _merged(inherited, raw)

    def _parent(self, kind: str, name: object, depth: int) -> _Found:
        id, entries = schema.identifier(name), self._entries[kind]
        if depth >= MAX_EXTENDS:
            raise ValueError(
                f"goes round in a cycle, or through over {MAX_EXTENDS} entries. Break the chain."
                f' For the built-in entry with the same id, write "{BUILT_IN_PREFIX}ID".'
            )
        if id not in entries:
            ids = sorted(known for known in entries if not known.startswith(BUILT_IN_PREFIX))
            raise ValueError(unknown(f"[[{kind}]]", id, ids))
        return entries[id]


def with_parents(items: Sequence[Item]) -> list[Item]:
    """The same entries, each linked to the one that it extends."""
    by_name = {(item.kind, item.id): item for item in items}

    def linked(item: Item) -> Item:
        if item.kind not in EXTENDING or "extends" not in item.raw:
            return item
        id = schema.identifier(item.raw["extends"])
        names = ((item.kind, id), (item.kind, id.removeprefix(BUILT_IN_PREFIX)))
        # The parent is missing only where its file has a fault, which is reported.
        parent = next((by_name[name] for name in names if name in by_name), item)
        return item if parent is item else evolve(item, parent=linked(parent))

    return [linked(item) for item in items]


def _merged(inherited: Raw, own: Raw) -> dict[str, Any]:
    dropped = _NOT_INHERITED | {other for key, other in _ALSO_REPLACES.items() if key in own}
    whole = {key: value for key, value in inherited.items() if key not in dropped} | dict(own)
    for key in _MERGED_BY_NAME:
        if isinstance(inherited.get(key), dict) and isinstance(own.get(key), dict):
            whole[key] = inherited[key] | own[key]
    rows, earlier = own.get("clearance"), inherited.get("clearance")
    if isinstance(rows, list) and isinstance(earlier, list) and not _stand_alone(rows):
        whole["clearance"] = earlier + rows
    return whole


def _stand_alone(rows: list[Any]) -> bool:
    """`InletEntry.has_all_clearances`, for rows as they are typed."""
    first = rows[0] if rows and isinstance(rows[0], dict) else {}
    return "below" in first and "above" in first and not first.get("when")
