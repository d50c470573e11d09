"""Runs the case as a tab asks, and gives what the page then shows."""

from typing import Any

from attrs import evolve

from sepcore.errors import InputError
from sepcore.serve import compare_tab, revamp_tab, vessel_tab
from sepcore.serve.hints import hints
from sepcore.serve.mistakes import mistakes
from sepcore.serve.page_state import PageState
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import TypedCase


def refusal(error: InputError, typed: TypedCase, setup: Setup) -> dict[str, Any]:
    """The answer to a case that cannot be used: each mistake, with its field."""
    setup.on_problems(problem.message for problem in error.problems)
    found = mistakes(error.problems, typed, setup.registry.keys.case.by_name)
    return {"mistakes": [mistake._asdict() for mistake in found]}


def answer(state: PageState, setup: Setup) -> dict[str, Any]:
    """The `html` of the result, and the `hints` for the form. Raises `InputError`."""
    if state.tab == "compare":
        case, comparison = compare_tab.run(state, setup)
        setup.on_problems(skipped.reason for skipped in comparison.skipped)
        html, results = compare_tab.html(case, comparison, state, setup), list(comparison.results)
    elif state.tab == "revamp":
        html = revamp_tab.html(*revamp_tab.run(state, setup), state, setup)
        # The revamp's own results are at the grown flows, which the form does not have.
        case, as_typed = vessel_tab.run(evolve(state, tab="size"), setup)
        results = [as_typed]
    else:
        case, result = vessel_tab.run(state, setup)
        html, results = vessel_tab.html(result, state.units, setup), [result]
    return {"html": html, "hints": hints(case, results, setup.registry, state.units)._asdict()}
