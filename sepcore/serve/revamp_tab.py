"""The tab Revamp: the plan for an existing vessel, and the button that applies it."""

from typing import Any

from sepcore import api
from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.registry.registry import CoreRegistry
from sepcore.reports.content import revamp as content
from sepcore.reports.html import revamp as report
from sepcore.results.revamp import Revamp
from sepcore.serve.case_change import case_change
from sepcore.serve.labels import full_label
from sepcore.serve.page_state import PageState
from sepcore.serve.rendering import render_tab
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import as_case
from sepcore.studies.revamp.retrofits import entries
from sepcore.studies.revamp.study import argument_problems
from sepcore.units.display import System
from sepcore.units.parse import parse_number

GROWTH = "All flows times"
"""The label of the field for the growth."""


def retrofits(registry: CoreRegistry) -> dict[str, str]:
    """The title of each retrofit, by its id."""
    return {id: entry.title or id for id, entry in entries(registry).items()}


def _growth(text: str, registry: CoreRegistry) -> float:
    try:
        growth = parse_number(text, 1.3) if text.strip() else 1.0
    except ValueError as error:
        raise InputError(Problem("", GROWTH, str(error))) from None
    if problems := argument_problems(growth, (), registry):
        raise InputError(Problem("", GROWTH, problems[0].message))
    return growth


def run(state: PageState, setup: Setup) -> tuple[Case, Revamp]:
    """The case and its revamp. Raises `InputError`."""
    registry = setup.registry
    case, growth = as_case(state.typed, setup.config, registry), _growth(state.growth, registry)
    return case, api.revamp(case, growth=growth, without=state.without, registry=registry)


def _applying(case: Case, revamp: Revamp, units: System) -> dict[str, Any] | None:
    """The change that gives the case after the plan. None unless a plan is needed, and passes."""
    if not (revamp.plan.feasible and revamp.plan.steps):
        return None
    remarks = ["The plan is applied.", *content.what_to_change(revamp, case, units)]
    if frozen := ", ".join(f"“{full_label(key)}”" for key in revamp.frozen):
        remarks.append(f"These parts were not given, and are now pinned: {frozen}.")
    if revamp.growth != 1:
        remarks.append(f"The plan is for all flows times {revamp.growth:g}. The form keeps yours.")
    return case_change(revamp.changes, "rate", remarks)


def html(case: Case, revamp: Revamp, state: PageState, setup: Setup) -> str:
    """The plan and its chart, and then the other options and the vessel before and after."""
    titles = retrofits(setup.registry)
    return render_tab(
        "revamp_plan.html",
        setup.registry.keys.case.by_name,
        applying=_applying(case, revamp, state.units),
        left_out=[titles.get(id, id) for id in state.without],
        sections=report.details(case, revamp, state.units),
        **report.first_page(case, revamp, state.units),
    )
