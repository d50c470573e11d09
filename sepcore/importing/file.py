"""Opens an imported file as sheets or as XML. Nothing in it is run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from sepcore.errors import InputError, Problem, unknown
from sepcore.importing import limits
from sepcore.inputs.files import read_bytes, refuse
from sepcore.inputs.tables.decimals import Decimals
from sepcore.inputs.tables.grids import Grid, as_text, text_grids
from sepcore.inputs.tables.remarks import Remarks
from sepcore.registry.file_reader import ExportFile
from sepcore.units.numbers import value_of
from sepcore.units.parse import parse_quantity, split_number

if TYPE_CHECKING:
    from sepcore.inputs.tables.workbooks import Workbook

_SAMPLE_ROWS = 200
"""How many rows of a CSV file are looked at to find its delimiter."""
_TEXT_ENDINGS = (".csv", ".tsv", ".txt")
"""Such a file is refused if it cannot be decoded. Any other is then taken to be no text."""


class OpenedFile(ExportFile):
    """A file for the readers. `notes` has what the last of them said about it.

    `sheet_names` are the only sheets to read, if there are any. `decimal` is "." or ",", and
    `encoding` a codec's name, where the user stated them. With `data`, that is the content, and
    `path` is never opened.
    """

    def __init__(
        self,
        path: Path,
        sheet_names: Sequence[str] = (),
        decimal: str | None = None,
        encoding: str | None = None,
        data: bytes | None = None,
    ) -> None:
        self.path = path
        self.notes: dict[str, None] = {}
        self.hidden_sheets: Sequence[str] = ()
        """Those that were passed over."""
        self._sheet_names, self._decimal, self._encoding = sheet_names, decimal, encoding
        self._data = data = read_bytes(path, limits.MAX_FILE_BYTES) if data is None else data
        self._is_zip = data.startswith(b"PK\x03\x04")
        members = limits.unpacked(data, path) if self._is_zip else {"": data}
        self._is_workbook = any(name.lower().endswith(".rels") for name in members)
        self._xml_parts = [
            part
            for name, part in members.items()
            if limits.is_xml(part) and not name.lower().endswith((".vml", ".svg", ".html"))
        ]
        limits.check_xml(self._xml_parts, path)
        if sheet_names and not self._is_workbook:
            raise refuse(path, "is not a workbook, so it has no sheets. Leave --sheet out.")

    @property
    def data(self) -> bytes:
        return self._data

    @cached_property
    def xml(self) -> ElementTree.Element | None:
        if self._is_workbook or len(self._xml_parts) != 1:
            return None
        try:
            return ElementTree.fromstring(self._xml_parts[0])
        except ElementTree.ParseError as error:
            raise self.refuse(f"has damaged XML ({error}). Export the file again.") from None

    @cached_property
    def sheets(self) -> Mapping[str, Sequence[Sequence[str | float]]]:
        sheets, room = {}, limits.MAX_CELLS
        for grid in self._grids():
            rows, width = [], 1
            for row in grid.rows():
                rows.append(row)
                if len(rows) * (width := max(width, len(row))) > room:
                    message = f"has more cells than the limit of {limits.MAX_CELLS:,}."
                    raise self.refuse(f"{message} {limits.SMALLER}")
            room -= len(rows) * width
            sheets[grid.sheet] = [[*map(_cell, row), *[""] * (width - len(row))] for row in rows]
        return sheets

    @cached_property
    def _book(self) -> "Workbook":
        from sepcore.inputs.tables.workbooks import Workbook

        return Workbook(self._data, self.path)

    @property
    def every_sheet(self) -> Sequence[str]:
        """The names of a workbook's sheets, the hidden ones last. Any other file has none."""
        return (*self._book.visible, *self._book.hidden) if self._is_workbook else ()

    def _grids(self) -> Iterator[Grid]:
        if not self._is_workbook:
            yield from filter(None, [self._text_grid])
            return
        book, every = self._book, {name.strip().casefold(): name for name in self.every_sheet}
        for name in self._sheet_names or book.visible:
            if (found := every.get(name.strip().casefold())) is None:
                message = unknown("sheet", name, every.values())
                raise InputError(Problem(str(self.path), "--sheet", message))
            yield book.grid(found)
        self.hidden_sheets = () if self._sheet_names else book.hidden

    @cached_property
    def _text_grid(self) -> Grid | None:
        """The text, cut at the delimiter that gives most numbers; None if the file is no text."""
        is_binary = b"\0\0\0\0" in self._data[:512]
        if self._is_zip or self._xml_parts or is_binary:
            return None
        try:
            return max(text_grids(self._data, self.path, self._encoding), key=_fit)
        except InputError:
            if self._encoding or self.path.suffix.lower() in _TEXT_ENDINGS:
                raise
        return None

    @cached_property
    def _decimals(self) -> Decimals:
        def cells() -> Iterator[tuple[int, object]]:
            rows = (row for sheet in self.sheets.values() for row in sheet)
            return ((0, c) for row in rows for c in row if isinstance(c, str) and _is_number(c))

        usual = None if self._text_grid and self._text_grid.delimiter == ";" else "."
        return Decimals(Remarks(str(self.path)), cells, usual, self._decimal)

    def number(self, cell: str | float) -> float | None:
        if not isinstance(cell, str):
            return cell if math.isfinite(cell) else None
        if not _is_number(cell):
            return None
        try:
            value = value_of(self._decimals.plain(split_number(cell)[0], 0))
        except ValueError as error:
            raise self.refuse(str(error)) from None
        return value if math.isfinite(value) else None

    def to_si(self, text: str, kind: str) -> float:
        return float(parse_quantity(text, kind).value)

    def note(self, message: str) -> None:
        self.notes[str(message)] = None

    def refuse(self, message: str) -> InputError:
        return refuse(self.path, message)


def _cell(cell: Any) -> str | float:
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
    return float(cell) if is_number else as_text(cell).strip()


def _is_number(cell: str) -> bool:
    number, rest = split_number(cell)
    return bool(number) and not rest


def _fit(grid: Grid) -> tuple[int, int]:
    """How well a delimiter cuts the text: the rows that have a number, and then the cells.

    A comma cuts "Pressure;bar;1,5;2,5" too, but leaves a word that has the true delimiter in it.
    """
    rows: list[Sequence[str]] = []
    with suppress(InputError):  # if this delimiter is the right one, it is raised again later
        rows.extend(islice(grid.rows(), _SAMPLE_ROWS))
    clean = [row for row in rows if not any(mark in cell for cell in row for mark in ";\t|")]
    return sum(len(row) > 1 and any(map(_is_number, row)) for row in clean), sum(map(len, rows))
