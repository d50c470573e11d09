"""A table of cases: its header, its units, and its rows in blocks of columns."""

import datetime
import re
import warnings
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sepcore.errors import InputError, InputWarning, Problem
from sepcore.inputs.columns import COMPOSITION, Column, likely_key, reader_for
from sepcore.inputs.decimals import Decimals
from sepcore.inputs.draft import tidy_key
from sepcore.inputs.grids import HEADER_WITHIN, MAX_COLUMNS, Grid, read_grid
from sepcore.inputs.schema import Numeric
from sepcore.units.parse import find_unit, split_number

BLOCK = 16_384

_HEADING = re.compile(r"([^\[(]*)(?:\[(.*)\]|\((.*)\))?", re.DOTALL)
_DUTY_KINDS = ("volume flow", "standard flow", "mass flow", "molar flow", "pressure")
_NO_UNIT = ("", "-", "–", "1")
_PLAIN_NUMBERS = re.compile(r"[-+.0-9eE \n]*")
_POINT_EITHER_WAY = re.compile(r"^ *[-+]?[1-9][0-9]{0,2}\.[0-9]{3} *$", re.MULTILINE)


class Heading(NamedTuple):
    """A column that is a case key. `kind` and `unit` are empty where it names no unit."""

    position: int
    key: str
    kind: str = ""
    unit: str = ""


class Block(NamedTuple):
    """Some rows: their numbers in the file, all their cells as text by column, and as case keys."""

    numbers: Sequence[int]
    cells: Sequence[Sequence[str]]
    columns: Sequence[Column]
    errors: dict[int, str]


def as_text(cell: Any) -> str:
    """A workbook's cell as text."""
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell)


def _split(heading: Any) -> tuple[str, str]:
    text = as_text(heading).strip()
    parts = _HEADING.fullmatch(text)
    return (tidy_key(parts[1]), (parts[2] or parts[3] or "").strip()) if parts else (text, "")


def _keys_in(row: Sequence[Any]) -> int:
    return sum(reader_for(_split(cell)[0]) is not None for cell in row[:MAX_COLUMNS])


def _is_blank(row: Sequence[Any]) -> bool:
    return not any(cell.strip() if isinstance(cell, str) else True for cell in row)


class CaseTable:
    """`titles` are the header's cells, and `notes` the warnings that concern every row."""

    def __init__(self, grid: Grid, file: str, decimal: str | None = None) -> None:
        self.file, self.count, self._grid = file, grid.length, grid
        top = list(islice(grid.rows(), HEADER_WITHIN + 20))
        at = max(range(min(len(top), HEADER_WITHIN)), key=lambda row: _keys_in(top[row]))
        self.titles = [as_text(cell).strip() for cell in top[at]]
        if len(self.titles) > MAX_COLUMNS:
            raise InputError(Problem(file, "", f"has over {MAX_COLUMNS} columns. Remove some."))
        self._first = at + 1
        under = next((row for row in range(at + 1, len(top)) if not _is_blank(top[row])), None)
        units = None if under is None else self._units_row(top[under])
        if under is not None and units is not None:
            self._first = under + 1
        self.notes: list[str] = []
        self.headings = self._read_headings(units or {})
        self._points_only = grid.delimiter == "," and not grid.quoted and decimal != ","
        self._decimals = Decimals(
            file, self._numeric_cells, None if grid.delimiter == ";" else ".", decimal
        )

    @classmethod
    def read(
        cls, path: Path, encoding: str | None = None, decimal: str | None = None
    ) -> "CaseTable":
        """The table in a CSV file or a workbook."""
        return cls(read_grid(path, _keys_in, encoding), str(path), decimal)

    def place(self, number: int) -> str:
        """How a message names the row of that number."""
        return f"row {number}"

    def _units_row(self, row: Sequence[Any]) -> dict[int, str] | None:
        """A row's units by column, if it has a unit or only dashes, and no number."""
        units, real, dashes = {}, False, []
        for position, (title, cell) in enumerate(zip(self.titles, row, strict=False)):
            reader, unit = reader_for(_split(title)[0]), as_text(cell).strip()
            unit = unit[1:-1].strip() if unit[:1] + unit[-1:] in ("[]", "()") else unit
            if isinstance(reader, Numeric):
                if split_number(unit)[0]:
                    return None
                real = real or _is_unit(unit)
                units[position] = unit
                dashes.append(unit in ("-", "–"))
        return units if real or (dashes and all(dashes)) else None

    def _read_headings(self, units: dict[int, str]) -> list[Heading]:
        headings: list[Heading] = []
        problems = []
        for position, title in enumerate(self.titles):
            (key, unit), under = _split(title), units.get(position, "")
            if (reader := reader_for(key)) is None:
                if (guess := likely_key(key)) or _is_unit(unit, _DUTY_KINDS):
                    fix = f"Did you mean {guess!r}?" if guess else "To use it, name it by its key."
                    self.notes.append(
                        f"The column {title!r} is no case key, and is not used. {fix}"
                    )
                    warnings.warn(f"{self.file}: {self.notes[-1]}", InputWarning, stacklevel=1)
                continue
            try:
                if any(heading.key == key for heading in headings):
                    raise ValueError("is there twice. Keep one column.")
                found = {_unit_of(reader, text) for text in (unit, under) if text not in _NO_UNIT}
                if len(found) > 1:
                    raise ValueError(
                        f"has {unit!r} in its header, and {under!r} under it. Keep one."
                    )
            except ValueError as error:
                problems.append(Problem(self.file, f"column {title!r}", str(error)))
                continue
            headings.append(Heading(position, key, *(found.pop() if found else ())))
            if unit in _NO_UNIT and under not in _NO_UNIT:
                self.titles[position] = f"{key} [{under}]"
        if problems:
            raise InputError(*problems)
        return headings

    def _data(self) -> Iterator[tuple[int, Sequence[Any]]]:
        rows = islice(enumerate(self._grid.rows(), 1), self._first, None)
        return ((number, row) for number, row in rows if not _is_blank(row))

    def _numeric_cells(self) -> Iterator[list[object]]:
        numeric = {h.position for h in self.headings if isinstance(reader_for(h.key), Numeric)}
        for _, row in self._data():
            yield [cell if position in numeric else None for position, cell in enumerate(row)]

    def blocks(self) -> Iterator[Block]:
        """The rows that are not blank, a block at a time."""
        data, width = self._data(), len(self.titles)
        while block := list(islice(data, BLOCK)):
            numbers, rows = map(list, zip(*block, strict=True))
            errors = {}
            for at, row in enumerate(rows):
                if len(row) != width:
                    if not _is_blank(row[width:]):
                        errors[at] = (
                            f"has {len(row)} cells under {width} headings. Put quotes around a"
                            f" cell with a {self._grid.delimiter!r}."
                        )
                    rows[at] = [*row[:width], *[""] * (width - len(row))]
            raw = list(zip(*rows, strict=True))
            cells = raw if self._grid.delimiter else [tuple(map(as_text, column)) for column in raw]
            if self._grid.quoted:
                errors |= _swallowed(cells)
            columns = [self._column(h, raw[h.position], cells[h.position]) for h in self.headings]
            yield Block(numbers, cells, columns, errors)

    def _column(self, heading: Heading, raw: Sequence[Any], cells: Sequence[str]) -> Column:
        column, rows = Column.empty(heading.key, len(cells)), range(len(cells))
        reader = reader_for(heading.key)
        if not isinstance(reader, Numeric):
            column.put_cells(enumerate(cells))
            return column

        def complete(cell: Any) -> str:
            if not isinstance(cell, str):
                return f"{as_text(cell)} {heading.unit}"
            number, unit = split_number(cell)
            return (
                f"{self._decimals.plain(number, heading.position)} {unit or heading.unit}".strip()
                if number
                else cell
            )

        numbers = self._plain_numbers(heading, raw, cells)
        at_once = (
            numbers is not None
            and bool(heading.unit) == bool(reader.kinds)
            and not heading.key.startswith(COMPOSITION)
        )
        left = (
            column.put_numbers(numbers, heading.kind, heading.unit)
            if numbers is not None and at_once
            else rows
        )
        column.put_cells(((row, raw[row]) for row in left), complete)
        return column

    def _plain_numbers(self, heading: Heading, raw: Sequence[Any], cells: Sequence[str]) -> Any:
        """A column that is all numbers with a decimal point, in one go; NaN for an empty cell."""
        joined = "\n".join(cells)
        typed = self._grid.delimiter is not None or str in map(type, filter(None, raw))
        if not _PLAIN_NUMBERS.fullmatch(joined) or self._decimals.stated == ",":
            return None
        if (
            typed
            and not self._points_only
            and _POINT_EITHER_WAY.search(joined)
            and self._decimals.mark(heading.position) != "."
        ):
            return None
        try:
            return np.array([float(cell) if cell else np.nan for cell in cells])
        except ValueError:
            return None


def _swallowed(cells: Sequence[Sequence[str]]) -> dict[int, str]:
    """The rows in which a quote that was never closed took in the rest of the file."""
    last, message = len(cells[0]) - 1, "has a quote that is never closed. Close it."
    tail = next((column[last] for column in reversed(cells) if column[last]), "")
    return {last: message} if tail.endswith(("\n", "\r")) and len(tail.splitlines()) > 1 else {}


def _is_unit(text: str, kinds: Sequence[str] = ()) -> bool:
    try:
        return bool(text) and bool(find_unit(text, kinds))
    except ValueError:
        return False


def _unit_of(reader: object, text: str) -> tuple[str, str]:
    if not (isinstance(reader, Numeric) and reader.kinds):
        raise ValueError(f"takes no unit, but has {text!r}. Remove it.")
    return find_unit(text, reader.kinds)
