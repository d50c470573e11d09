"""Fills the templates. Every value is escaped, but for the pictures that were drawn here."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from sepcore.reports import calculation, figures, forecast
from sepcore.reports.canvas import Canvas
from sepcore.reports.entries import DISCLAIMER
from sepcore.reports.html import tables
from sepcore.reports.lettering import plain


def picture(canvas: Canvas, title: str) -> Markup:
    return Markup(canvas.svg(title))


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
    environment.globals.update(
        calculation=calculation,
        figures=figures,
        forecast=forecast,
        tables=tables,
        disclaimer=DISCLAIMER,
    )
    return environment


def render(template: str, **values: Any) -> str:
    return environment().get_template(template).render(values)
