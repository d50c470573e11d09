"""The equipment list as a workbook, with a sheet of the streams."""

import io
from collections.abc import Mapping, Sequence

from xlsxwriter import Workbook

from sepcore.reports.content import project
from sepcore.reports.content.answer import DISCLAIMER
from sepcore.reports.content.project import ProjectDocument, Row
from sepcore.reports.datasheet.cells import (
    BAD,
    BAND,
    BOXED,
    FONT,
    GOOD,
    HEADER,
    MUTED,
    RULED,
    CellGrid,
    Style,
)
from sepcore.reports.lettering import plain

_WIDTHS = {
    "Tag": 14,
    "Service": 25,
    "Type": 16,
    "Pipe": 15,
    "Material": 14,
    "Internals": 25,
    "Status": 17,
    "Cautions": 56,
    "Case": 14,
    "Stream": 24,
    "To": 16,
    "Mass flow": 12,
    "Gas, standard": 11,
    "Design temp.": 9,
    **dict.fromkeys(project.NOZZLE_COLUMNS.values(), 8),
}
_USUAL_WIDTH = 11
"""The widths of the columns, in characters."""
_A3, _TABLOID = 8, 3
_TOP: Style = {"valign": "top"}


def _title_block(grid: CellGrid, title: str, document: ProjectDocument, columns: int) -> None:
    grid.across(title, BAND | {"font_size": 14})
    fields = {"Project": document.name, "Revision": document.sized.revision or ""}
    fields |= dict.fromkeys(("Prepared", "Checked", "Approved", "Date"), "")
    span = columns // len(fields)
    spans = [columns - span * (len(fields) - 1), *[span] * (len(fields) - 1)]
    for texts, style in ((fields, BOXED | HEADER), (fields.values(), BOXED | {"font_size": 11})):
        for at, text in enumerate(texts):
            grid.text(sum(spans[:at]), text, style, spans[at])
        grid.row += 1
    grid.gap()


def _header(grid: CellGrid, titles: Sequence[str], units: Mapping[str, str]) -> None:
    """The titles and, under them, their units. Both stay in view, and print on every page."""
    for texts, style in ((titles, BAND), ([units.get(t, "") for t in titles], HEADER)):
        for column, (title, text) in enumerate(zip(titles, texts, strict=True)):
            grid.text(column, text, style | _side(title, units))
        grid.row += 1
    grid.sheet.freeze_panes(grid.row, 1)
    grid.sheet.repeat_rows(0, grid.row - 1)
    grid.sheet.set_landscape()
    grid.sheet.fit_to_pages(1, 0)


def _side(title: str, units: Mapping[str, str]) -> Style:
    return {"align": "right"} if title in units else {"align": "left", "indent": 1}


def _row(
    grid: CellGrid, row: Row, titles: Sequence[str], units: Mapping[str, str], style: Style
) -> None:
    for column, title in enumerate(titles):
        cell, own = row.get(title), style | _TOP | _side(title, units)
        if cell and cell.remark == "default":
            own |= {"italic": True}
        if cell and title == "Status":
            own |= GOOD if cell.text.endswith("passes") else BAD
        if cell and cell.number is not None:
            grid.number(column, cell.number, cell.text, own)
        else:
            grid.text(column, cell.text if cell else "-" * (title in row), own)
    grid.row += 1


def _list(
    book: Workbook,
    name: str,
    document: ProjectDocument,
    rows: Sequence[Row],
) -> CellGrid:
    """A sheet with a title block and the rows. A row with fewer cells, the total, is set off."""
    titles, units = list(rows[0]), project.units_of(rows)
    widths = [_WIDTHS.get(title, _USUAL_WIDTH) for title in titles]
    grid = CellGrid(book, name, widths, letter=document.units == "field")
    _title_block(grid, name, document, len(titles))
    _header(grid, titles, units)
    for row in rows:
        _row(grid, row, titles, units, RULED if row.keys() >= set(titles) else HEADER)
    grid.gap()
    return grid


def equipment_list(document: ProjectDocument) -> bytes:
    """The file's bytes. The list is set up for A3 or, in field units, for Tabloid."""
    file, sized = io.BytesIO(), document.sized
    with Workbook(file, {"in_memory": True, "default_format_properties": FONT}) as book:
        book.set_properties({"title": plain(document.name), "comments": f"sepcore {sized.version}"})
        rows = [*project.equipment(document), project.totals(document)]
        grid = _list(book, "Equipment list", document, rows)
        grid.sheet.set_paper(_TABLOID if document.units == "field" else _A3)
        grid.across(project.headline(document), {"bold": True} | (GOOD if sized.feasible else BAD))
        grid.across(f"A value in italics is a default. {project.basis(document)}", MUTED)
        grid.across(DISCLAIMER, MUTED)

        streams = project.stream_rows(sized.streams, document.units)
        grid = _list(book, "Streams", document, streams)
        grid.sheet.set_portrait()
        for sentence in project.mass_balance(document):
            grid.across(sentence, {"bold": True})
        grid.across(project.ON_STREAMS, MUTED)
    return file.getvalue()
