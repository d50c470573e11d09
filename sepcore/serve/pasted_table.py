"""Cuts pasted text into cells, and proposes how to read them. The user has the last word.

A *line* is one entry, such as an operating case, and a *column* is one quantity. That holds
whichever way the table lay in the spreadsheet.
"""

from collections.abc import Mapping, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple, TypeAlias

from sepcore.errors import InputError, Problem
from sepcore.inputs.tables.grids import column_letters, is_blank, text_grids
from sepcore.inputs.tables.header import bare_unit
from sepcore.inputs.tables.titles import is_unit, is_units_title, is_value, unit_after_number
from sepcore.serve.paste_headings import Destination, Use, heading_of, proposed_uses

Lines: TypeAlias = Sequence[Sequence[str]]

_MOST_LINES = 1000
_MOST_COLUMNS = 200
_MOST_HEADING_LINES = 10


class PastedTable(NamedTuple):
    """The cells, and how they are read. `lines` has the headings too, as its first lines."""

    lines: Lines
    in_columns: bool
    heading_lines: int
    uses: list[Use]

    def heading(self, at: int) -> str:
        """All that stands over the values of a column."""
        return " ".join(filter(None, (line[at] for line in self.lines[: self.heading_lines])))

    def cells(self, at: int) -> list[str]:
        """The values of a column."""
        return [line[at] for line in self.lines[self.heading_lines :]]

    def line_name(self, index: int) -> str:
        """Where a line of values, counted from 0, stands in the pasted cells."""
        at = self.heading_lines + index
        return f"column {column_letters(at)}" if self.in_columns else f"row {at + 1}"

    def column_name(self, at: int) -> str:
        """A column's heading; or, if it has none, its place in the pasted cells."""
        place = f"Row {at + 1}" if self.in_columns else f"Column {column_letters(at)}"
        return self.heading(at) or place


class Corrections(NamedTuple):
    """What the user has chosen in the dialog. None leaves a matter to the proposal.

    `uses` are by the column's position, and a unit there may be None too.
    """

    in_columns: bool | None = None
    heading_lines: int | None = None
    decimal: str | None = None
    uses: Mapping[int, tuple[str, str | None]] = {}


def _refuse(message: str) -> InputError:
    return InputError(Problem("", "", message))


def _delimiter(text: str) -> str:
    """A spreadsheet copies with tabs. A comma is one only if it cannot be a decimal mark."""
    lines = [line for line in text.splitlines() if line.strip()]
    for delimiter in () if "\t" in text else ";,":
        with_it = [line for line in lines if delimiter in line]
        if 2 * len(with_it) > len(lines) and not all(map(is_value, with_it)):
            return delimiter
    return "\t"


def _cut(text: str) -> Lines:
    """The rows, all of one length. Raises `InputError` for none, too many, or an open quote."""
    delimiter = _delimiter(text := text.replace("\0", "\ufffd"))
    grid = next(g for g in text_grids(text.encode(), Path(), "utf-8") if g.delimiter == delimiter)
    try:
        rows = [[" ".join(c.split()) for c in row] for row in islice(grid.rows(), _MOST_LINES + 1)]
    except InputError as error:
        raise _refuse(f"In {error.problems[0].message}") from None
    if max(len(rows), *map(len, rows), 0) > _MOST_LINES:
        raise _refuse(f"There are over {_MOST_LINES} rows or columns. Copy fewer.")
    while rows and is_blank(rows[-1]):
        rows.pop()
    if not rows:
        raise _refuse("There are no cells yet.")
    return _turned(_turned(rows))


def _turned(lines: Lines) -> Lines:
    return list(zip_longest(*lines, fillvalue=""))


def _best_heading(lines: Lines, to: Destination) -> tuple[int, int]:
    """How many known headings the line with the most of them has, and which line that is."""
    counts = [
        len({found.key for cell in line[:_MOST_COLUMNS] if (found := heading_of(cell, to))})
        for line in lines[:_MOST_HEADING_LINES]
    ]
    return max(counts), counts.index(max(counts))


def _has_even_columns(lines: Lines) -> bool:
    """Whether each column is all text, or all numbers in one unit. Its heading may be text."""

    def is_even(column: Sequence[str]) -> bool:
        cells = column[1:] if len(column) > 2 and not is_value(column[0]) else column
        return len({unit_after_number(c) if is_value(c) else None for c in cells if c}) <= 1

    return len(lines) > 1 and all(map(is_even, _turned(lines)))


def _lies_in_columns(rows: Lines, to: Destination) -> bool:
    """By the headings; else by where the cells are alike; else as the grid on the page lies."""
    columns = _turned(rows)
    for by_rows, by_columns in (
        (_best_heading(rows, to)[0], _best_heading(columns, to)[0]),
        (_has_even_columns(rows), _has_even_columns(columns)),
    ):
        is_one_entry = len(rows) == 1 and not to.is_cases and len(columns) <= len(to.in_order)
        if by_rows != by_columns and not is_one_entry:
            return by_columns > by_rows
    return to.is_cases


def _is_units_line(line: Sequence[str], below: Sequence[str]) -> bool:
    """Whether it has units and no values. "1000 Sm3/d" is a unit if a bare number is under it."""
    pairs = [(bare_unit(c), under) for c, under in zip_longest(line, below, fillvalue="")]
    has_value = any(
        is_value(cell) and not (is_unit(cell) and unit_after_number(under) == "")
        for cell, under in pairs
    )
    return not has_value and any(is_unit(cell) or is_units_title(cell) for cell, _ in pairs)


def _heading_lines(lines: Lines, to: Destination) -> int:
    """Up to the line with the known headings, and its units. With none, up to the first value."""
    known, at = _best_heading(lines, to)
    if known:
        below = [*lines[at + 1 : at + 3], (), ()]
        return at + 1 + _is_units_line(below[0], below[1])
    first = next((n for n, line in enumerate(lines) if any(map(is_value, line))), 0)
    return 0 if is_blank([cell for line in lines[:first] for cell in line]) else first


def pasted_table(text: str, to: Destination, corrections: Corrections) -> PastedTable:
    """The table as it is proposed, with the user's corrections. Raises `InputError` for none."""
    rows = _cut(text)
    in_columns, heading_lines = corrections.in_columns, corrections.heading_lines
    if in_columns is None:
        in_columns = _lies_in_columns(rows, to)
    lines = _turned(rows) if in_columns else rows
    if len(lines[0]) > _MOST_COLUMNS:
        raise _refuse(f"There are over {_MOST_COLUMNS} quantities. Copy fewer, with headings.")
    if heading_lines is None:
        heading_lines = min(_heading_lines(lines, to), _MOST_HEADING_LINES)
    columns = [(column[:heading_lines], column[heading_lines:]) for column in _turned(lines)]
    return PastedTable(
        lines, in_columns, heading_lines, proposed_uses(columns, to, corrections.uses)
    )
