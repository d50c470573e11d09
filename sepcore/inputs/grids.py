"""A CSV file or a workbook as rows of text, whatever its encoding and its delimiter."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from sepcore.inputs.files import encoding_of, read_bytes, refuse

MAX_BYTES = 300_000_000
MAX_ROWS = 3_000_000
MAX_COLUMNS = 1_000
HEADER_WITHIN = 100
"""The header must be among this many first rows."""

_DELIMITERS = ",;\t|"
_BAD_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>/]*'
    rb'(?:t="e"[^>]*>|>(?=<f[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>))'
)


class Grid(NamedTuple):
    """`rows` can be called again and again. `delimiter` is None for a workbook."""

    rows: Callable[[], Iterator[Sequence[Any]]]
    length: int
    delimiter: str | None
    quoted: bool = False


def read_grid(path: Path, keys_in: Callable[[Sequence[Any]], int], encoding: str | None) -> Grid:
    """The table. `keys_in` counts a row's case keys, which tells the right delimiter or sheet."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refuse(path, "is an old or a locked workbook. Save it as .xlsx, with no password.")
    grids = _sheets(data, path) if data.startswith(b"PK\x03\x04") else _texts(data, path, encoding)

    def keys_found(grid: Grid) -> int:
        return max(map(keys_in, islice(grid.rows(), HEADER_WITHIN)), default=0)

    scored = [(keys_found(grid), grid) for grid in grids]
    if not any(score for score, _ in scored):
        message = "has no header with a case key. Head each column like: gas.flow [Sm3/d]"
        raise refuse(path, message)
    if scored[0][1].delimiter is None and sum(bool(score) for score, _ in scored) > 1:
        raise refuse(path, "has several sheets with case keys. Keep one of them in the workbook.")
    return max(scored, key=lambda pair: pair[0])[1]


def _too_many_rows(path: Path, count: int) -> None:
    if count > MAX_ROWS:
        raise refuse(path, f"has {count:,} rows, past the limit of {MAX_ROWS:,}. Split it.")


def _texts(data: bytes, path: Path, stated: str | None) -> Iterator[Grid]:
    count = max(data.count(b"\n"), data.count(b"\r")) + 1
    _too_many_rows(path, count)
    encoding = encoding_of(data, path, stated)

    def grid(delimiter: str) -> Grid:
        def rows() -> Iterator[list[str]]:
            text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
            reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
            try:
                yield from reader
            except csv.Error as error:
                raise refuse(path, f"line {reader.line_num}: {error}. Check its quotes.") from None

        return Grid(rows, count, delimiter, b'"' in data)

    yield from map(grid, _DELIMITERS)


def _sheets(data: bytes, path: Path) -> Iterator[Grid]:
    from python_calamine import CalamineWorkbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > 2 * MAX_BYTES:
                raise ValueError(f"it unpacks to over {2 * MAX_BYTES // 10**6} MB")
            parts = {name: archive.read(part) for name, part in _sheet_parts(archive).items()}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for name, xml in parts.items():
            _check_extent(xml)
            sheets.append((workbook.get_sheet_by_name(name).to_python(skip_empty_area=False), xml))
    except Exception as error:
        raise refuse(
            path, f"cannot be read as a workbook: {error}. Save it as .xlsx or CSV."
        ) from None
    for cells, xml in sheets:
        rows: list[list[Any]] = cells
        # The reader gives these as empty, which would quietly take the base case's value.
        for letters, number in _BAD_CELL.findall(xml):
            row, column = int(number), _column_number(letters)
            if row <= len(rows) and column <= len(rows[row - 1]):
                rows[row - 1][column - 1] = (
                    rows[row - 1][column - 1] or "#ERROR or uncalculated formula"
                )
        yield Grid(rows.__iter__, len(rows), None)


def _column_number(letters: bytes) -> int:
    return sum(
        (letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))
    )


def _check_extent(xml: bytes) -> None:
    """A stray cell far out would make the reader fill a vast empty rectangle."""
    columns = set(re.findall(rb'<c r="([A-Z]{3})\d+"[^>/]*>', xml))
    if max(map(_column_number, columns), default=0) > MAX_COLUMNS:
        raise ValueError(f"it has a cell past column {MAX_COLUMNS}")


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each worksheet's name, and its file within the workbook."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
        target = next(
            targets[value] for name, value in sheet.attrib.items() if name.endswith("}id")
        )
        if "worksheets/" in target:
            parts[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return parts
