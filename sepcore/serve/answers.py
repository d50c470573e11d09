"""Runs the case as a tab asks, and gives what the page then shows."""

from typing import Any, Literal, TypeAlias

from attrs import frozen

from sepcore import api
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.reports.content import basis, notices, vessel
from sepcore.reports.content import comparison as side_by_side
from sepcore.reports.content.blocks import Section
from sepcore.reports.content.checks import checks
from sepcore.reports.html import comparison as comparison_report
from sepcore.reports.html import vessel as vessel_report
from sepcore.results.comparison import Comparison
from sepcore.results.model import Result
from sepcore.serve.hints import hints
from sepcore.serve.mistakes import mistakes
from sepcore.serve.rendering import render
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import TypedCase, as_case
from sepcore.studies.as_printed import as_printed, comparison_as_printed
from sepcore.units.display import System

Tab: TypeAlias = Literal["size", "compare", "rate"]

COMPARISONS = {
    "methods": "Methods",
    "types": "Vessel types, by this method",
    "all": "Vessel types, by every method",
    "k_factor": "K sources",
    "drag": "Drag models",
    "level_table": "Level tables",
    "inlet_rules": "Inlet rules",
    "sizer": "Sizers",
}
"""What the Compare tab can put side by side. After the first three, each is a slot."""


@frozen
class PageState:
    """What the page has on screen. `compared` is a key of `COMPARISONS`."""

    typed: TypedCase
    tab: Tab
    compared: str
    units: System

    @property
    def is_slow(self) -> bool:
        """Whether the tab works out many vessels."""
        return self.tab not in ("size", "rate")


def run(state: PageState, setup: Setup) -> tuple[Case, Result | Comparison]:
    """The case and its result, as the command of the tab's name gives it. Raises `InputError`."""
    registry, compared = setup.registry, state.compared
    by_type = state.tab == "compare" and compared in ("types", "all")
    case = as_case(state.typed, setup.config, registry, needs_type=not by_type)
    if state.tab != "compare":
        work = api.size if state.tab == "size" else api.rate
        return case, work(case, registry=registry)
    if by_type:
        methods = [case.method.name or DEFAULT_METHOD] if compared == "types" else None
        return case, api.compare(case, methods, types=["all"], registry=registry)
    slot = None if compared == "methods" else compared
    return case, api.compare(case, slot=slot, registry=registry)


def run_for_display(state: PageState, setup: Setup) -> tuple[Case, Result | Comparison]:
    """`run`, with the dimensions as they are printed in the page's units."""
    case, found = run(state, setup)
    if isinstance(found, Result):
        return case, as_printed(case, found, setup.registry, state.units)
    return case, comparison_as_printed(case, found, setup.registry, state.units)


def _vessel_html(result: Result, units: System) -> str:
    top = vessel_report.first_page(result, units)
    unfolded = [vessel_report.utilizations(result), vessel.capacity(result, units), top["notes"]]
    folded = [
        part(result, units)
        for part in (checks, vessel.dimensions, basis.fluids, vessel.performance)
    ]
    folded.append(Section("compositions", "Compositions", [top["compositions"]]))
    folded.append(notices.routine_notes(notices.shown(result, units)))
    return render("one_vessel.html", unfolded=unfolded, folded=folded, **top)


def _comparison_html(comparison: Comparison, units: System) -> str:
    top = comparison_report.first_page(comparison, units)
    unfolded = side_by_side.sections(comparison, units)
    return render("several_vessels.html", unfolded=unfolded, **top)


def refusal(error: InputError, typed: TypedCase, setup: Setup) -> dict[str, Any]:
    """The answer to a case that cannot be used: each mistake, with its field."""
    setup.on_problems(problem.message for problem in error.problems)
    found = mistakes(error.problems, typed, setup.registry.keys.case.by_name)
    return {"mistakes": [mistake._asdict() for mistake in found]}


def answer(state: PageState, setup: Setup) -> dict[str, Any]:
    """The `html` of the result, and the `hints` for the form. Raises `InputError`."""
    case, found = run_for_display(state, setup)
    if isinstance(found, Result):
        html, results = _vessel_html(found, state.units), [found]
    else:
        html, results = _comparison_html(found, state.units), list(found.results)
        setup.on_problems(skipped.reason for skipped in found.skipped)
    return {"html": html, "hints": hints(case, results, setup.registry, state.units)._asdict()}
