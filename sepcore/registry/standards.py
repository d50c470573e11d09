"""Reads standards files, and gives each entry its citation."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve, frozen

from sepcore.arrays import Array
from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs import structuring
from sepcore.inputs.config import FILE_NAME
from sepcore.inputs.files import parse_toml, read_text
from sepcore.registry.declarations import ResultEntry
from sepcore.registry.described import OURS, Described
from sepcore.registry.entries import Value
from sepcore.registry.keys import Keys
from sepcore.registry.levels import AddedLevel
from sepcore.registry.limits import Allowance, files_under
from sepcore.registry.standard_file import EXTENDING, KINDS, Declarations, Heading, StandardFile
from sepcore.results.model import StandardUsed


@frozen(eq=False, repr=False)
class Standard:
    """A loaded file. Its hash ignores the encoding and the line endings."""

    heading: Heading
    path: Path
    sha256: str
    built_in: bool

    def used(self) -> StandardUsed:
        """The standard as a result records it."""
        return StandardUsed(self.heading.id, self.heading.title, self.heading.edition, self.sha256)


@frozen(eq=False, repr=False)
class Item:
    """One entry of a standard: structured (`entry`) and as printed (`raw`)."""

    kind: str
    entry: Any
    raw: Mapping[str, Any]
    standard: Standard
    parent: "Item | None" = None
    """The entry that it extends, which a result cites with it. A method has none."""

    @property
    def id(self) -> str:
        return str(self.entry.id)

    @cached_property
    def source(self) -> str:
        return self.cite(self.entry)

    @property
    def own_choice(self) -> bool:
        """Whether the entry is marked as a choice of the standard's authors."""
        return self._mark == OURS

    @property
    def provenance(self) -> str:
        """One of the three marks that programs know. To them, an own choice is unconfirmed."""
        return "unconfirmed" if self.own_choice else self._mark

    @property
    def _mark(self) -> str:
        return str(self.entry.provenance or self.standard.heading.provenance or "unconfirmed")

    def cite(self, part: Described) -> str:
        """The work and clause behind the entry, or behind one of its rows."""
        heading = self.standard.heading
        work = part.source or self.entry.source or heading.source
        clause = part.clause or ("" if part.source else self.entry.clause)
        own = ", ".join(filter(None, (work or f"{heading.title} ({heading.edition})", clause)))
        return f"{own}; extends {self.parent.id}" if self.parent and not part.source else own

    def refuse(self, message: str) -> InputError:
        """An error that names the file and the entry."""
        return InputError(Problem(str(self.standard.path), f"{self.kind} '{self.id}'", message))


@frozen
class Table:
    """A `[[table]]` of a standard, in SI. Get one from `Duty.table`.

    `table[name]` gives a number, and iterating gives the names. Reading a name that is missing, or
    that holds another kind of value, raises `InputError`.
    """

    _item: Item

    @property
    def source(self) -> str:
        """The work and clause to cite."""
        return self._item.source

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._item.entry.values))

    def __getitem__(self, name: str) -> float:
        value = self._item.entry.values.get(name)
        return value if type(value) is float else float(self._value(name, float))

    def column(self, name: str) -> Array:
        """The list of numbers called `name`, in SI. Raises `InputError` if there is none."""
        return np.array(self._value(name, tuple))

    def text(self, name: str) -> str:
        """The text called `name`. Raises `InputError` if there is none."""
        return str(self._value(name, str))

    def _value(self, name: str, kind: type) -> Any:
        values: Mapping[str, Value] = self._item.entry.values
        if not isinstance(values.get(name), kind):
            fitting = [key for key, value in values.items() if isinstance(value, kind)]
            raise self._item.refuse(unknown("value", name, fitting))
        return values[name]


def toml_files(path: Path) -> list[Path]:
    """A file, or the TOML files in and under a folder, in any letter case.

    Config and project files are left out. So is what macOS and editors put beside a file.
    """
    if not os.path.isdir(path):  # Path.is_dir raises for a name that is too long
        return [path]
    files = sorted(
        file
        for file in files_under(path)
        if file.name.lower() not in (FILE_NAME, "pyproject.toml")
        and not file.name.startswith(("._", ".#", "~$"))
    )
    if not files:
        raise InputError(Problem(str(path), "", "holds no TOML file. Check the path."))
    return files


class ParsedStandard(NamedTuple):
    """A standards file that is not yet validated."""

    path: Path
    raw: Mapping[str, Any]
    sha256: str

    def declarations(self) -> list[ResultEntry | AddedLevel]:
        """Its sound keys, results and levels. `validated` reports the other ones."""
        models = (
            structuring.structure({kind: [raw]}, Declarations)[0] for kind, raw in self._own()
        )
        return [each for model in models if model for each in model.entries]

    def declared_names(self) -> list[str]:
        """The names that it means to declare, even in an entry with a fault."""
        names = (raw.get("name", raw.get("id")) for _, raw in self._own() if isinstance(raw, dict))
        return [name.strip().lower() for name in names if isinstance(name, str)]

    def _own(self) -> Iterator[tuple[str, Any]]:
        for kind in ("key", "result", "level"):
            entries = self.raw.get(kind, [])
            yield from (
                (kind, raw) for raw in (entries if isinstance(entries, list) else [entries])
            )

    def validated(self, keys: Keys, built_in: bool) -> tuple[Standard, list[Item]]:
        """The standard and its entries, which may use any of the `keys`."""
        path, raw, sha256 = self
        model, faults = structuring.structure(_less_extends(raw), StandardFile, keys.of(built_in))
        if model is None:
            raise InputError(*(Problem(str(path), _place(raw, f.path), f.message) for f in faults))
        standard = Standard(model.standard, path, sha256, built_in)
        items = [
            Item(kind, entry, printed, standard)
            for kind in KINDS
            for entry, printed in zip(getattr(model, kind), raw.get(kind, ()), strict=True)
        ]
        if "datasheet" in raw:
            entry = evolve(model.datasheet, id=model.datasheet.id or model.standard.id)
            items.append(Item("datasheet", entry, raw["datasheet"], standard))
        return standard, items


def _less_extends(raw: Mapping[str, Any]) -> dict[str, Any]:
    """An entry's model has no `extends`, since the inherited keys are copied in by now."""

    def plain(entry: Any) -> Any:
        is_table = isinstance(entry, dict)
        return {k: v for k, v in entry.items() if k != "extends"} if is_table else entry

    kinds = (kind for kind in EXTENDING if isinstance(raw.get(kind), list))
    return {**raw, **{kind: list(map(plain, raw[kind])) for kind in kinds}}


def parse_standard(path: Path, allowance: Allowance) -> ParsedStandard:
    """Reads a file, within the limits on a registry's size."""
    allowance.count_file(path)
    text = read_text(path)
    allowance.count_text(path, len(text.encode()))
    raw = structuring.tidy_keys(parse_toml(text, path), StandardFile)
    allowance.count_entries(path, sum(len(raw[k]) for k in KINDS if isinstance(raw.get(k), list)))
    return ParsedStandard(path, raw, hashlib.sha256(text.encode()).hexdigest())


def _place(raw: Mapping[str, Any], path: structuring.KeyPath) -> str:
    """Names an entry by its id where it has one, and else by its number."""
    if len(path) > 1 and isinstance(path[1], int):
        entry = raw[str(path[0])][path[1]]
        if isinstance(entry, dict) and (name := entry.get("id") or entry.get("name")):
            return ", ".join(filter(None, (f"{path[0]} {name!r}", structuring.dotted(path[2:]))))
    return structuring.dotted(path)
