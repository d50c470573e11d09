"""The files that the page offers. Each is the same as the command's, and is made in memory."""

from typing import NamedTuple

from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.reports.datasheet.workbook import datasheet
from sepcore.reports.drawing.lineup import comparison_svg
from sepcore.reports.drawing.sheet import vessel_svg
from sepcore.reports.html.comparison import compare_html
from sepcore.reports.html.revamp import revamp_html
from sepcore.reports.html.vessel import rate_html, size_html
from sepcore.results.model import Result
from sepcore.serve import compare_tab, revamp_tab, vessel_tab
from sepcore.serve.page_state import PageState
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import as_toml
from sepcore.sizing.job.set_up import method_for
from sepcore.studies.operating_envelope import operating_envelopes
from sepcore.studies.size_curve import size_curve
from sepcore.units.display import System

ENDINGS = {"case": "toml", "report": "html", "datasheet": "xlsx", "drawing": "svg"}
"""Each kind of file, with the ending of its name."""


class Download(NamedTuple):
    """A file for the browser to save."""

    name: str
    content: bytes


def _report(case: Case, result: Result, setup: Setup, units: System) -> str:
    method = method_for(case, result.method.name, setup.registry)
    if result.capacity:
        return rate_html(case, result, operating_envelopes(case, method, result), units)
    return size_html(case, result, size_curve(case, method, result), units)


def _content(kind: str, state: PageState, setup: Setup) -> str | bytes:
    if kind == "case":
        return as_toml(state.typed, setup.registry)
    units = state.units
    if state.tab in ("size", "rate"):
        case, result = vessel_tab.run(state, setup)
        if kind == "report":
            return _report(case, result, setup, units)
        return datasheet(result, units) if kind == "datasheet" else vessel_svg(result, units)
    if state.tab == "revamp" and kind == "report":
        return revamp_html(*revamp_tab.run(state, setup), units)
    if state.tab == "revamp" or kind == "datasheet":
        raise InputError(Problem("", "", f"A {kind} is for one vessel. Go to Size or Rate."))
    case, found = compare_tab.run(state, setup)
    return compare_html(case, found, units) if kind == "report" else comparison_svg(found, units)


def download(kind: str, state: PageState, setup: Setup) -> Download:
    """The file of one of the kinds in `ENDINGS`, for the tab that is open.

    Raises `InputError` if the case has a mistake. The case file itself is given all the same, so
    that unfinished work can be saved.
    """
    content = _content(kind, state, setup)
    tab = "" if kind == "case" else f"-{state.tab}"
    name = f"{state.typed.file_stem}{tab}.{ENDINGS[kind]}"
    return Download(name, content.encode() if isinstance(content, str) else content)
