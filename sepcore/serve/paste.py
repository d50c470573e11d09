"""Reads pasted cells into the rows of a grid, and tells the dialog how it did so."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from attrs import evolve

from sepcore.errors import InputError, InputWarning
from sepcore.inputs import schema
from sepcore.inputs.case import FLUID_TABLES, OperatingCaseValues
from sepcore.inputs.case_keys import COMPOSITIONS
from sepcore.inputs.tables import odd_rows
from sepcore.inputs.tables.cells import KeyCells
from sepcore.inputs.tables.column_map import NAME, read_map
from sepcore.inputs.tables.decimals import Decimals, likelier_thousands
from sepcore.inputs.tables.find_table import Found
from sepcore.inputs.tables.forecast import with_cases_of
from sepcore.inputs.tables.grids import Grid
from sepcore.inputs.tables.header import ColumnHeading
from sepcore.inputs.tables.production import date_columns
from sepcore.inputs.tables.remarks import Remarks
from sepcore.inputs.tables.table import CaseTable, Reading
from sepcore.inputs.tables.titles import (
    adds_basis,
    key_and_unit,
    name_and_unit,
    total_by_label,
    unit_after_number,
    unit_kind,
)
from sepcore.serve.grids import AMOUNT, CASES
from sepcore.serve.labels import EXAMPLES, full_label, in_words
from sepcore.serve.offers import offers
from sepcore.serve.paste_headings import NOT_USED, Destination, written_unit
from sepcore.serve.pasted_table import Corrections, PastedTable, pasted_table
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import Fields, TypedCase, as_case, as_fields, grid_columns, text_of
from sepcore.serve.wording import for_the_page
from sepcore.units.numbers import value_of
from sepcore.units.parse import find_unit, split_number

_SHOWN_CELLS = 4
_MOST_MISTAKES = 6
_BY_MASS = re.compile(r"(?i)(?<![a-z])(wt|w/w|m/m|mass[ae]?|weight|gew|kg|lb)(?![a-z])")
_UNASKED_REMARKS = ("unused_column", "mapped_columns")
"""The dialog shows these things itself."""


class Paste(NamedTuple):
    """What the dialog sends.

    Attributes
    ----------
    text : str
        The cells.
    grid : str
        The key of the grid that they are for, or "operating_case".
    in_order : sequence of str
        The grid's keys from the cell that was pasted into, or from its first.
    fills : bool or None
        Whether the lines go over the entries that are there, one for one. None leaves it open.
    corrections : Corrections
        What the user has chosen.
    """

    text: str
    grid: str
    in_order: Sequence[str]
    fills: bool | None
    corrections: Corrections


def _destination(paste: Paste, typed: TypedCase, setup: Setup) -> Destination:
    registry, keys = setup.registry, setup.registry.keys.case
    known = read_map((), setup.config, keys)
    if paste.grid != CASES:
        columns = grid_columns(paste.grid, registry)
        labels = {name: in_words(name) for name in columns}
        return Destination(columns, labels, paste.in_order, False, {}, known)

    ruled_out = offers(typed, setup.config, registry).ruled_out
    varied = [k for k in keys if k.partition(".")[0] in FLUID_TABLES and k not in ruled_out]
    labels = {NAME: "Name"} | {key: full_label(key) for key in varied if keys.cell_reader(key)}
    titles = (key_and_unit(cell, keys) for cell in re.split(r"[\t\r\n;,]", paste.text))
    components = [found[0] for found in titles if found and found[0].count(".") > 1]
    for key in COMPOSITIONS:
        if not isinstance(rows := typed.values.get(key, ""), str):
            components += [f"{key}.{row['component']}" for row in rows if "component" in row]
    labels |= {key: key.split(".", 2)[2] for key in components if not paste.fills}
    readers = {key: keys.cell_reader(key) or schema.text for key in labels}
    units = {key: unit_after_number(text_of(typed.values, key)) or "" for key in labels}
    is_well_test = text_of(typed.values, "feed.model").endswith("black-oil")
    known = known._replace(for_well_test=is_well_test or "feed.oil_flow" in typed.values)
    return Destination(readers, labels, paste.in_order, True, units, known)


def _numbers(table: PastedTable, to: Destination) -> Iterator[tuple[int, str]]:
    """Each cell of the columns that take a number, with its column."""
    for at, use in enumerate(table.uses):
        if to.is_numeric(use.key or ""):
            yield from ((at, cell) for cell in table.cells(at))


def _mark_shown(numbers: Iterable[tuple[int, str]]) -> str | None:
    """The decimal mark, if these cells show one and only one. Each comes with its column."""
    return Decimals(Remarks(""), lambda: numbers, ".", None).mark(-1)


def _decimal_mark(table: PastedTable, to: Destination) -> str | None:
    """The mark that the numbers show. None if one of them could be read both ways."""
    shown = _mark_shown(_numbers(table, to))
    if shown == ",":
        return shown
    for at, cell in _numbers(table, to):
        (number, unit), key = split_number(cell), table.uses[at].key or ""
        with suppress(ValueError):  # a wrong unit has its own message
            if ("," in number and not shown) or (
                re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", number)
                and likelier_thousands(to.readers[key], key, number, unit or table.uses[at].unit)
                and not _mark_shown((at, each) for each in table.cells(at))
            ):
                return None
    return "."


def _column_heading(table: PastedTable, at: int, to: Destination) -> ColumnHeading:
    """A used column's key and unit, as the table's readers take them. Raises ValueError."""
    key, unit = table.uses[at].key or "", table.uses[at].unit.strip()
    if key not in to.readers:
        raise ValueError("Choose what this is, or choose “Not used”.")
    if key != NAME and [use.key for use in table.uses].count(key) > 1:
        raise ValueError("Another column is read as this too. Keep one.")
    if not (kinds := to.kinds(key)):
        is_amount = key == AMOUNT or key.startswith(COMPOSITIONS)
        if is_amount and _BY_MASS.search(table.heading(at)):
            raise ValueError("The heading says by mass, and the amounts must be by moles.")
        label = written_unit([line[at] for line in table.lines[: table.heading_lines]])
        is_labelled = label and to.is_numeric(key) and key != AMOUNT
        try:
            total = total_by_label(key, label) if is_labelled else 100.0 * (key == AMOUNT)
        except ValueError as error:
            raise ValueError(f"This quantity {error}") from None
        return ColumnHeading(at, key, total=total)
    if "pressure" in kinds and adds_basis(f"{unit}a", unit) and not unit_kind(unit, kinds):
        raise ValueError(f"Is it gauge or absolute? Type {unit}g or {unit}a as the unit.")
    if unit:
        return ColumnHeading(at, key, *find_unit(unit, kinds), is_mapped=True)
    if any(unit_after_number(cell) == "" for cell in table.cells(at)) and "molar mass" not in kinds:
        raise ValueError("Type the unit of these numbers.")
    return ColumnHeading(at, key)


class _Cell(NamedTuple):
    """A cell as its field will have it. One with a `mistake` may be left as it was pasted."""

    text: str
    mistake: str = ""


def _read_cell(cell: str, heading: ColumnHeading, reader: schema.Reader, mark: str) -> _Cell:
    text = cell
    try:
        if cell and isinstance(reader, schema.Numeric):
            decimals = Decimals(Remarks(""), tuple, mark, mark)
            number, unit = split_number(KeyCells(heading, reader, decimals, True).typed(cell))
            text = f"{value_of(number):.15g} {unit}".strip() if number else cell
        if cell:
            reader(text)
    except ValueError as error:
        return _Cell(text, str(error))
    return _Cell(text)


class _ReadCases(CaseTable):
    """Cells that have their units, under case keys. Messages name their place in `pasted`."""

    def __init__(self, rows: Sequence[Sequence[str]], reading: Reading, pasted: PastedTable):
        self._pasted = pasted
        super().__init__(Found(Grid(rows.__iter__, len(rows), "\t"), 0), "", reading)

    def place(self, number: int) -> str:
        return self._pasted.line_name(number - 2)  # the header is number 1


class _Reader:
    """Reads each column of a table by its use. `mark` is None while that is not settled."""

    def __init__(self, table: PastedTable, to: Destination, mark: str | None) -> None:
        self.table, self.to, self.mark = table, to, mark
        self.headings: dict[int, ColumnHeading] = {}
        self.cells: dict[int, list[_Cell]] = {}
        self.column_mistakes: dict[int, str] = {}
        labels = [at for at, use in enumerate(table.uses) if not to.is_numeric(use.key or "")]
        self.totals = {
            n: f"{word!r} in {table.line_name(n)} is left out as a total. To keep it, rename it."
            for n, word, _ in odd_rows.totals([table.cells(at) for at in labels])
        }
        """The remark for each line that only adds up the others."""
        for at, use in enumerate(table.uses):
            if use.key == NOT_USED:
                continue
            try:
                heading = self.headings[at] = _column_heading(table, at, to)
            except ValueError as error:
                self.column_mistakes[at] = self._worded(str(error), use.key or "")
                continue
            if mark:
                reader = to.readers[heading.key]
                self.cells[at] = [_read_cell(c, heading, reader, mark) for c in table.cells(at)]

    def _worded(self, message: str, key: str = "") -> str:
        return for_the_page(message, self.to.known.keys.by_name, EXAMPLES.get(key, ""))

    def described(self, at: int) -> dict[str, Any]:
        """A column as the dialog shows it."""
        use, cells = self.table.uses[at], self.cells.get(at) or map(_Cell, self.table.cells(at))
        return use._asdict() | {
            "heading": self.table.column_name(at),
            "takesUnit": bool(self.to.kinds(use.key)),
            "mistake": self.column_mistakes.get(at, ""),
            "cells": [cell.text for cell in cells][: _SHOWN_CELLS + 1],
        }

    def _lines(self) -> list[dict[str, str]]:
        """Each line by key. Several columns may make up a name, such as a year and a month."""
        lines: list[dict[str, str]] = [{} for _ in self.table.cells(0)]
        for at, cells in self.cells.items():
            key = self.headings[at].key
            for line, cell in zip(lines, cells, strict=True):
                line[key] = "-".join(filter(None, (line.get(key), cell.text)))
        return lines

    def rows(self, fills: bool) -> tuple[list[Fields], list[str], list[str]]:
        """The lines as the rows of a grid, the remarks, and the mistakes."""
        mistakes = [
            f"{self.table.line_name(n)}, {self.table.column_name(at)}: "
            + self._worded(cell.mistake, self.headings[at].key)
            for at, cells in self.cells.items()
            for n, cell in enumerate(cells)
            if cell.mistake and n not in self.totals
        ]
        lines = enumerate(self._lines())
        rows = [line for n, line in lines if n not in self.totals and (fills or any(line.values()))]
        return [*rows], list(self.totals.values()), mistakes

    def _as_table(self) -> list[Sequence[str]]:
        """The lines under their keys. Dates keep their headings, so that a repeat is noticed."""
        wholes = {h.key: h.total for h in self.headings.values()}
        labels = {100.0: " [mol%]", 1.0: " [mole fraction]", 0.0: ""}
        columns = [
            [key + labels[whole], *(line[key] for line in self._lines())]
            for key, whole in wholes.items()
        ]
        titles = {at: self.table.heading(at) for at in range(len(self.table.uses))}
        dates = date_columns({at: name_and_unit(title)[0] for at, title in titles.items()})
        columns += [[titles[at], *self.table.cells(at)] for at in dates]
        lines = enumerate(zip(*columns, strict=True), -1)  # the header comes before line 0
        return [() if n in self.totals else line for n, line in lines]

    def cases(self, typed: TypedCase, setup: Setup) -> tuple[list[Fields], list[str], list[str]]:
        """`rows` for new operating cases, which are read as `--cases` reads them."""
        # The form may have mistakes. A line needs only the names in use, and the base's amounts
        # where it gives some components.
        has_amounts = any(h.key.startswith(COMPOSITIONS) for h in self.headings.values())
        needed = {k: v for k, v in typed.values.items() if has_amounts and not isinstance(v, str)}
        base = as_case(TypedCase(needed), setup.config, setup.registry, whole=False)
        present = tuple(OperatingCaseValues(name=text_of(case, NAME)) for case in typed.cases)
        reading = Reading(known=self.to.known._replace(targets={}), decimal=".")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)  # they are in `table.remarks` too
                table = _ReadCases(self._as_table(), reading, self.table)
                whole = with_cases_of(evolve(base, operating_case=present), table, reading)
        except InputError as error:
            others = (self._worded(f"{p.key or 'The table'} {p.message}") for p in error.problems)
            return [], [], self.rows(fills=False)[2] or list(others)
        remarks = (r.message for r in table.remarks.made.values() if r.code not in _UNASKED_REMARKS)
        found = [as_fields(tables, Path()) for tables in whole.typed[CASES]]
        return [*found], [*self.totals.values(), *map(self._worded, remarks)], []


def read_paste(paste: Paste, typed: TypedCase, setup: Setup) -> dict[str, Any]:
    """How the cells are read, for the dialog. `found` has the rows once nothing is wrong or open.

    Raises `InputError` if there is no table at all.
    """
    to = _destination(paste, typed, setup)
    table = pasted_table(paste.text, to, paste.corrections)
    fills = not table.heading_lines if paste.fills is None else paste.fills
    reader = _Reader(table, to, paste.corrections.decimal or _decimal_mark(table, to))
    keys = {heading.key for heading in reader.headings.values()}
    found: list[Fields] = []
    remarks: list[str] = []
    if not reader.mark:
        mistakes = ["Choose the decimal mark: some of the numbers could be read both ways."]
    elif reader.column_mistakes:
        mistakes = []
    elif not table.cells(0):
        mistakes = ["There are no values under the headings."]
    elif not keys or (to.is_cases and not fills and keys == {NAME}):
        mistakes = ["No values are used. Choose what the columns are."]
    elif to.is_cases and not fills:
        found, remarks, mistakes = reader.cases(typed, setup)
    else:
        found, remarks, mistakes = reader.rows(fills)
    if more := mistakes[_MOST_MISTAKES:]:
        mistakes[_MOST_MISTAKES:] = [f"And {len(more)} more."]
    return {
        "inColumns": table.in_columns,
        "headingLines": table.heading_lines,
        "decimal": reader.mark,
        "fills": fills,
        "choices": list(to.labels.items()),
        "columns": [reader.described(at) for at in range(len(table.uses))],
        "found": [] if mistakes else found,
        "remarks": remarks,
        "faults": mistakes,
    }
