"""Fills the templates. Every value is escaped, but for the pictures that were drawn here."""

from functools import cache
from typing import Any

from attrs import evolve, frozen
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from sepcore.reports.canvas import Canvas
from sepcore.reports.content.answer import DISCLAIMER
from sepcore.reports.content.blocks import ReportBlock, ReportTable
from sepcore.reports.lettering import plain

_COLUMNS = 5
"""How many vessels or cases fit across a page."""


@frozen
class Picture(ReportBlock):
    """A drawing or a chart, which only HTML shows."""

    kind = "picture"
    svg: Markup
    caption: str = ""


def picture(canvas: Canvas, title: str) -> Markup:
    """The canvas as SVG. `title` is for screen readers."""
    return Markup(canvas.svg(title))


def _page_wide(table: ReportTable, most: int) -> list[ReportTable]:
    """A table with a column for each vessel or case, as several of at most `most` columns."""
    if table.style != "across":
        return [table]
    columns = range(1, len(table.header))
    return [
        evolve(
            table,
            header=[table.header[at] for at in some],
            rows=[[row[at] for at in some] for row in table.rows],
        )
        for start in range(0, len(columns), most)
        for some in [[0, *columns[start : start + most]]]
    ]


def _printable(value: Any) -> Any:
    return plain(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _css_string(text: str) -> Markup:
    """The inside of a CSS string, in which nothing but letters and digits stands for itself."""
    return Markup("".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in plain(text)))


@cache
def environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("sepcore.reports.html"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_printable,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["css_string"] = _css_string
    environment.filters["page_wide"] = _page_wide
    environment.globals["disclaimer"] = DISCLAIMER
    environment.globals["columns_across"] = _COLUMNS
    return environment


def render(template: str, **values: Any) -> str:
    return environment().get_template(template).render(values)
