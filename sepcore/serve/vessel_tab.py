"""The tabs Size and Rate, which show one vessel."""

from typing import Any

from attrs import evolve

from sepcore import api
from sepcore.inputs.case import Case
from sepcore.registry.chosen import vessel_types
from sepcore.registry.registry import CoreRegistry
from sepcore.reports.content import answer, basis, notices, vessel
from sepcore.reports.content.blocks import Section
from sepcore.reports.content.checks import checks
from sepcore.reports.html import vessel as report
from sepcore.results.model import Result
from sepcore.serve.case_change import case_change
from sepcore.serve.labels import full_label
from sepcore.serve.page_state import PageState
from sepcore.serve.pins import pins_of
from sepcore.serve.rendering import render_tab
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import as_case
from sepcore.serve.wording import advice_for_the_page
from sepcore.studies.as_printed import as_printed
from sepcore.studies.tuning import tests_of
from sepcore.units.display import System

MEASURED = {
    "light_in_heavy": "Oil in the water outlet",
    "heavy_in_light": "Water in the oil outlet",
}
"""What the user can tune to, with the label of its field."""


def run(state: PageState, setup: Setup) -> tuple[Case, Result]:
    """The case, and its vessel with the printed dimensions. Raises `InputError`."""
    case = as_case(state.typed, setup.config, setup.registry)
    result = (api.rate if state.tab == "rate" else api.size)(case, registry=setup.registry)
    return case, as_printed(case, result, setup.registry, state.units)


def html(result: Result, units: System, setup: Setup) -> str:
    """The answer, the key figures and the drawing, and then the details."""
    top, keys = report.first_page(result, units), setup.registry.keys.case.by_name
    top["why"] = advice_for_the_page(top["why"], keys)
    unfolded = [report.utilizations(result), vessel.capacity(result, units), top["notes"]]
    folded = [
        part(result, units)
        for part in (checks, vessel.dimensions, basis.fluids, vessel.performance)
    ]
    folded.append(Section("compositions", "Compositions", [top["compositions"]]))
    folded.append(notices.routine_notes(notices.shown(result, units)))
    estimates = answer.key_estimates(result, units)
    return render_tab(
        "one_vessel.html",
        keys,
        estimates=[evolve(f, remark=advice_for_the_page(f.remark, keys)) for f in estimates],
        unfolded=unfolded,
        folded=folded,
        **top,
    )


def pins(state: PageState, setup: Setup) -> dict[str, str]:
    """The text for each pin of the sized vessel, by case key. Raises `InputError`."""
    case = as_case(state.typed, setup.config, setup.registry)
    return pins_of(case, api.size(case, registry=setup.registry), setup.registry, state.units)


def tunable_types(registry: CoreRegistry) -> list[str]:
    """The vessel types that part two liquids."""
    return [id for id, entry in vessel_types(registry).items() if entry.three_phase]


def tuning(state: PageState, measured: dict[str, str], setup: Setup) -> dict[str, Any]:
    """The `case_change` that ties the estimates to what was typed for each of `MEASURED`."""
    case = as_case(state.typed, setup.config, setup.registry)
    shares = {outlet: text.strip() or None for outlet, text in measured.items()}
    tests = tests_of(case, api.method_of(case, None, setup.registry), shares, MEASURED)
    remarks = ["The estimates are now tied to your measurement. Its values are under Outlets."]
    remarks += [f"“{full_label(key)}” was cleared for it." for key in tests if tests[key] is None]
    return case_change(tests, "rate", remarks)
