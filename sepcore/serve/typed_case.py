"""A case as the text in the page's fields, and its way from and to a case file."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from attrs import frozen

from sepcore.errors import InputError, Problem
from sepcore.inputs import schema, structuring
from sepcore.inputs.case import Case, CaseFile
from sepcore.inputs.case_keys import BUILT_IN_KEYS, LABELS, CaseKeys
from sepcore.inputs.config import Config
from sepcore.inputs.declared_values import tidy_declared
from sepcore.inputs.draft import TypedTables
from sepcore.inputs.files import parse_value
from sepcore.inputs.toml_text import case_file, inline
from sepcore.registry.registry import CoreRegistry
from sepcore.serve.grids import AMOUNT, AMOUNTS, CASES, COMPONENT, GRIDS, Columns
from sepcore.sizing.basis.read_case import read_case

Rows: TypeAlias = list[dict[str, str]]
"""The content of a grid: for each row, the text of each cell that is not empty."""
Fields: TypeAlias = Mapping[str, str | Rows]
"""What is typed, by case key."""

UNNAMED = "case"
"""The name of a case whose field for it is empty. The command takes it from the file's name."""
ORIGIN = "typed in the page"
"""What reports and problems have in place of the name of a case file."""

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,20})?(e[-+][0-9]{1,2})?")
_FLAGS = {"true": True, "false": False}
_LONGEST_FILE_NAME = 60


@frozen
class TypedCase:
    """The text of each field that is not empty, and the rows of each grid.

    Attributes
    ----------
    values : Fields
        By case key, such as "gas.flow" or "name".
    cases : tuple of Fields
        The same for each operating case.
    """

    values: Fields
    cases: tuple[Fields, ...] = ()

    @property
    def file_stem(self) -> str:
        """The case's name, as the start of a file name that every system allows."""
        words = re.findall(r"\w+", text_of(self.values, "name").lower())
        return "-".join(words)[:_LONGEST_FILE_NAME] or UNNAMED


def text_of(fields: Fields, key: str) -> str:
    """The text of one field. It is empty for an empty field, and for a grid."""
    text = fields.get(key, "")
    return text.strip() if isinstance(text, str) else ""


def is_field_key(key: str) -> bool:
    """Whether a field can have this key: a name, or a table and a name."""
    parts = key.split(".")
    return len(parts) <= 2 and all(parts) and parts[0] != CASES


def case_field(number: int, key: str) -> str:
    """How a message names a key of an operating case. The cases count from 1."""
    return f"{CASES}[{number}].{key}"


def grid_columns(key: str, registry: CoreRegistry) -> Columns:
    """The columns of a key's grid. It has none if a company has taken its name."""
    return {} if key in registry.keys.taken else GRIDS.get(key, {})


def _reader(key: str, keys: CaseKeys) -> schema.Reader | None:
    """How the command reads a key; None for a key that is not among `keys`."""
    listed = keys.by_name.get(key)
    return schema.text if key in LABELS else listed.reader if listed else None


def _is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"


def _as_value(text: str, reader: schema.Reader | None) -> object:
    """What a case file would have for a field's text. Raises ValueError for bad inline TOML."""
    if reader is schema.text:
        return text
    if _is_quoted(text):  # as `--set` takes it
        return text[1:-1]
    if text.startswith(("[", "{")):
        return parse_value(" ".join(text.splitlines()))
    if reader is None and text in _FLAGS:
        return _FLAGS[text]
    takes_number = reader is None or (isinstance(reader, schema.Numeric) and not reader.kinds)
    if takes_number and _PLAIN_NUMBER.fullmatch(text):
        return int(text) if text.lstrip("-").isdecimal() else float(text)
    return text


def _as_text(value: object, reader: schema.Reader | None) -> str:
    """The reverse of `_as_value`. Text gets quotes if it is empty, or would be read otherwise."""
    if not isinstance(value, str):
        return inline(value)
    if reader is schema.text:
        return value
    is_special = not value.strip() or value.startswith(("[", "{")) or _is_quoted(value)
    changes_kind = reader is None and (value in _FLAGS or _PLAIN_NUMBER.fullmatch(value))
    return f'"{value}"' if is_special or changes_kind else value


def _as_rows(value: object, columns: Columns) -> Rows:
    """A value as the rows of a grid. There are none if it does not have that shape."""
    if columns is AMOUNTS and isinstance(value, dict):
        value = [{COMPONENT: name} | ({AMOUNT: n} if n != "" else {}) for name, n in value.items()]
    if not (isinstance(value, list) and all(isinstance(row, dict) and row for row in value)):
        return []

    def column(name: str, row: Mapping[str, object]) -> str:
        tidy = name.strip().lower()
        return tidy if tidy in columns and tidy not in row else name

    return [
        {column(n, row): _as_text(cell, columns.get(column(n, row))) for n, cell in row.items()}
        for row in value
    ]


def as_fields(tables: Mapping[str, Any], file: Path) -> dict[str, str | Rows]:
    """The field for each key of `tables`. Raises `InputError` for a name that no key can have."""
    fields: dict[str, str | Rows] = {}
    for name, content in tables.items():
        is_table = isinstance(content, dict)
        for inner, value in content.items() if is_table else [("", content)]:
            key = f"{name}.{inner}" if is_table else name
            if "." in name or not is_field_key(key):
                message = "is no key of a case. Correct it in the file: `sepcore keys` lists them."
                raise InputError(Problem(str(file), key, message))
            rows = _as_rows(value, GRIDS.get(key, {}))
            fields[key] = rows or _as_text(value, _reader(key, BUILT_IN_KEYS))
    return fields


def from_tables(raw: Mapping[str, Any], file: Path, registry: CoreRegistry) -> TypedCase:
    """The fields for the tables of a case file.

    Wrong values and unknown keys are kept, so that the user sees them and can correct them.
    """
    tables = tidy_declared(structuring.tidy_keys(dict(raw), CaseFile), registry.keys.case)
    if str(tables.get("format")) == "1":
        del tables["format"]
    cases = tables.pop(CASES, [])
    if not (isinstance(cases, list) and all(isinstance(case, dict) for case in cases)):
        message = "is not a list. Head each entry with double brackets, [[...]]."
        raise InputError(Problem(str(file), CASES, message))
    values = as_fields({"name": file.stem} | tables, file)
    return TypedCase(values, tuple(as_fields(case, file) for case in cases))


def _amount_faults(rows: list[dict[str, Any]]) -> Iterator[tuple[int, str, str]]:
    """The row, the column and the message for each cell that is wrong in a table of amounts."""
    seen = set()
    for number, row in enumerate(rows, 1):
        yield from ((number, name, "is missing. Add it.") for name in AMOUNTS if name not in row)
        yield from ((number, name, "is no column. Empty it.") for name in row.keys() - AMOUNTS)
        if (name := row.get(COMPONENT)) and name in seen:
            yield number, COMPONENT, f"{name!r} is there twice. Keep one."
        seen.add(name)
        try:
            AMOUNTS[AMOUNT](row.get(AMOUNT, 0))
        except ValueError as error:
            yield number, AMOUNT, str(error)


class _Tables:
    """The tables of a case file, in the order of the form, as `tables`.

    What cannot be read is kept there as it was typed, and is named in `problems`.
    """

    def __init__(self, typed: TypedCase, registry: CoreRegistry) -> None:
        self._registry = registry
        self._order = {key: at for at, key in enumerate((*LABELS, *registry.keys.case))}
        self.problems: list[Problem] = []
        self.tables = self._nested(typed.values, "")
        if cases := [self._nested(c, case_field(n, "")) for n, c in enumerate(typed.cases, 1)]:
            self.tables[CASES] = cases

    def _refuse(self, place: str, message: str) -> None:
        self.problems.append(Problem(ORIGIN, place, message))

    def _nested(self, fields: Fields, prefix: str) -> dict[str, Any]:
        tables: dict[str, Any] = {}
        table_names = {key.partition(".")[0] for key in fields if "." in key}
        for key in sorted(fields, key=lambda key: self._order.get(key, len(self._order))):
            if isinstance(typed := fields[key], str):
                value = self._value(typed, _reader(key, self._registry.keys.case), prefix + key)
            else:
                value = self._grid(typed, grid_columns(key, self._registry), prefix + key)
            table, dot, name = key.partition(".")
            if dot:
                tables.setdefault(table, {})[name] = value
            elif key in table_names:
                self._refuse(prefix + key, "is the name of a section. Empty this field.")
                tables[f"{key}_value"] = value
            else:
                tables[key] = value
        return tables

    def _value(self, text: str, reader: schema.Reader | None, place: str) -> object:
        try:
            return _as_value(text.strip(), reader)
        except ValueError:
            self._refuse(place, "starts with a bracket, and cannot be read. Type it again.")
            return text

    def _grid(self, typed: Rows, columns: Columns, place: str) -> object:
        rows = [
            {name: self._value(text, columns.get(name), place) for name, text in row.items()}
            for row in typed
            if row
        ]
        if columns is not AMOUNTS:
            return rows
        faults = list(_amount_faults(rows))
        for number, column, message in faults:
            self._refuse(f"{place}[{number}].{column}", message)
        if any(column != AMOUNT for _, column, _ in faults):
            return rows  # a table has each name once, so it could not hold these
        return {row[COMPONENT]: row.get(AMOUNT, "") for row in rows}


def as_case(
    typed: TypedCase,
    config: Config,
    registry: CoreRegistry,
    *,
    needs_type: bool = True,
    whole: bool = True,
) -> Case:
    """The case that the command reads from `as_toml`. Raises `InputError` with every problem.

    A case that need not be `whole` may lack required keys.
    """
    read = _Tables(typed, registry)
    source, problems = TypedTables({"name": UNNAMED} | read.tables, ORIGIN, {}), read.problems
    try:
        case = read_case(source, {}, config, registry, needs_type=needs_type, whole=whole)
    except InputError as error:
        # A value that could not be read has its problem already, often for one of its cells.
        named = {re.sub(r"\[[0-9]+\]\.[^.]*$", "", problem.key) for problem in problems}
        raise InputError(*problems, *(p for p in error.problems if p.key not in named)) from None
    if problems:
        raise InputError(*problems)
    return case


def as_toml(typed: TypedCase, registry: CoreRegistry) -> str:
    """The case file. It never fails: whatever is wrong or unfinished is written as it was typed."""
    return case_file({"format": 1} | _Tables(typed, registry).tables)
