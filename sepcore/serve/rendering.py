"""Fills the page's templates, with the report's parts and the report's escaping."""

import json
import sys
from collections.abc import Collection
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from sepcore.reports.content.blocks import Section
from sepcore.reports.html.page import environment as report_environment
from sepcore.reports.lettering import plain
from sepcore.serve.wording import section_for_the_page


@cache
def environment() -> Environment:
    loaders = [PackageLoader("sepcore.serve"), PackageLoader("sepcore.reports.html")]
    own = report_environment().overlay(loader=ChoiceLoader(loaders), auto_reload=False)
    own.globals = {**own.globals, "columns_across": sys.maxsize}  # a wide table scrolls instead
    return own


def render(template: str, **values: Any) -> str:
    """A template of this package as HTML. Every value is escaped, except the drawings."""
    return environment().get_template(template).render(values)


def button(text: str, label: str, **data: object) -> Markup:
    """A button for a table's cell. A screen reader says `label`, and `data` is for its script."""
    fields = (Markup(' data-{}="{}"').format(key, json.dumps(value)) for key, value in data.items())
    html = Markup('<button type="button" aria-label="{}"{}>{}</button>')
    return html.format(plain(label), Markup().join(fields), plain(text))


def render_tab(template: str, keys: Collection[str], **values: Any) -> str:
    """`render`, where the advice in each `Section` calls the case `keys` by their labels."""

    def reworded(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(reworded, value))
        return section_for_the_page(value, keys) if isinstance(value, Section) else value

    return render(template, **{name: reworded(value) for name, value in values.items()})
