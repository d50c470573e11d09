"""Fills the page's templates, with the report's parts and the report's escaping."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader

from sepcore.reports.html.page import environment as report_environment


@cache
def environment() -> Environment:
    loaders = [PackageLoader("sepcore.serve"), PackageLoader("sepcore.reports.html")]
    return report_environment().overlay(loader=ChoiceLoader(loaders), auto_reload=False)


def render(template: str, **values: Any) -> str:
    """A template of this package as HTML. Every value is escaped, except the drawings."""
    return environment().get_template(template).render(values)
