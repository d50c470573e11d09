"""Every public name is documented, and docs/api.md shows its docstring."""

import inspect
import re

import api_reference
import attrs
import pytest
from duties import ROOT

import sepcore
from sepcore import plugin, testing

CHAPTERS = api_reference.chapters()
ENTRIES = [e for chapter in CHAPTERS for top in chapter.entries for e in (top, *top.members)]


def named_in(doc):
    """The names in backticks, and those that head an item under Parameters or Attributes."""
    lists = re.findall(r"^(?:Parameters|Attributes)\n-+\n(.*?)(?:\n\n|\Z)", doc, re.S | re.M)
    heads = re.findall(r"^(\S.*?)(?: : .*)?$", "\n".join(lists), re.M)
    listed = {name.lstrip("*") for head in heads for name in head.split(", ")}
    return listed or set(re.findall(r"`(\w+)`", doc))


def test_the_page_is_up_to_date():
    assert api_reference.PAGE.read_text("utf-8") == api_reference.page(), "Run `make api`."


def test_the_page_has_nothing_of_this_machine():
    page = api_reference.page()
    assert str(ROOT) not in page
    assert not re.search(r"0x[0-9a-f]{6}|<(class|function) |NOTHING", page)


def test_the_page_has_every_listed_name():
    listed = (ROOT / "tests" / "public_api.txt").read_text("utf-8")
    names = re.findall(r"^(?:sepcore\.(?:plugin\.|testing\.)?|hook )([\w.]+)", listed, re.M)
    shown = {entry.name for entry in ENTRIES}.union(*(named_in(c.doc) for c in CHAPTERS))
    assert len(names) > 100
    assert [name for name in names if name not in shown] == []


def test_every_name_method_and_property_has_a_docstring():
    assert [entry.name for entry in ENTRIES if not entry.doc] == []


@pytest.mark.parametrize("module", [sepcore, plugin, testing], ids=lambda module: module.__name__)
def test_every_constant_is_in_the_docstring_of_its_module(module):
    constants = {n for n in module.__all__ if not api_reference.is_definition(getattr(module, n))}
    assert constants <= named_in(inspect.getdoc(module))


def test_every_parameter_is_named_in_its_docstring():
    missing = [
        f"{entry.name}: {parameter.name}"
        for entry in ENTRIES
        if entry.call
        for parameter in api_reference.parameters(entry.thing)
        if parameter.name not in named_in(entry.doc)
    ]
    assert missing == []


@pytest.mark.parametrize("cls", [sepcore.Case, sepcore.Comparison, sepcore.Result])
def test_every_field_is_named_in_its_docstring(cls):
    assert set(attrs.fields_dict(cls)) == named_in(inspect.getdoc(cls))
