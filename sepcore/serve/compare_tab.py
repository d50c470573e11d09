"""The tab Compare: vessels side by side, each of which the user can take into the form."""

from typing import Any

from attrs import evolve

from sepcore import api
from sepcore.inputs.case import Case
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.reports.content import comparison as content
from sepcore.reports.content.blocks import ReportTable
from sepcore.reports.html import comparison as report
from sepcore.results.comparison import Comparison
from sepcore.results.model import Result
from sepcore.serve.case_change import case_change
from sepcore.serve.page_state import PageState
from sepcore.serve.pins import pin_keys
from sepcore.serve.rendering import button, render_tab
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import as_case
from sepcore.studies.as_printed import comparison_as_printed
from sepcore.studies.comparison import methods_for_service

_SHELL = {"vessel.diameter", "vessel.length"}


def _pins(state: PageState, setup: Setup) -> list[str]:
    """The keys of the pins, if they fix the shell. Every method would then give that one shell."""
    pinned = [key for key in pin_keys(setup.registry) if key in state.typed.values]
    return pinned if set(pinned) >= _SHELL else []


def _left_out(state: PageState, setup: Setup) -> list[str]:
    return [] if state.keeps_pins else _pins(state, setup)


def run(state: PageState, setup: Setup) -> tuple[Case, Comparison]:
    """The case as it is compared, and its vessels with the printed dimensions.

    The form's own method or plugin is first, and so is the baseline. Raises `InputError`.
    """
    registry, compared, left_out = setup.registry, state.compared, _left_out(state, setup)
    values = {key: text for key, text in state.typed.values.items() if key not in left_out}
    by_type = compared in ("types", "all")
    typed = evolve(state.typed, values=values)
    case = as_case(typed, setup.config, registry, needs_type=not by_type)
    own = case.method.name or DEFAULT_METHOD
    if by_type:
        methods = [own] if compared == "types" else None
        found = api.compare(case, methods, types=["all"], registry=registry)
    elif compared == "methods":
        methods = sorted(methods_for_service(case, registry), key=lambda name: name != own)
        found = api.compare(case, methods, registry=registry)
    else:
        found = api.compare(case, slot=compared, registry=registry)
    return case, comparison_as_printed(case, found, registry, state.units)


def _baseline(case: Case, comparison: Comparison) -> int:
    """The place of the form's own vessel among the results, or else of the first."""
    own = (case.method.name or DEFAULT_METHOD, case.vessel.type)
    each = [(result.method.name, result.vessel.type) for result in comparison.results]
    return each.index(own) if own in each else 0


def _choice(name: str, result: Result, slot: str | None, left_out: list[str]) -> dict[str, Any]:
    """The change after which the tab Size shows this result."""
    values: dict[str, str | None] = dict.fromkeys(left_out)
    if slot:
        values[f"method.{slot}"] = name
    else:
        values |= {"method.name": result.method.name, "vessel.type": result.vessel.type}
    unpinned = ", and its pins were removed" if left_out else ""
    return case_change(values, "size", [f"The case now uses {name}{unpinned}."])


def _with_choices(
    table: ReportTable, comparison: Comparison, baseline: int, left_out: list[str]
) -> ReportTable:
    """The table of the vessels, with each one's weight against the baseline, and its button."""
    results, names = comparison.results, content.names(comparison)
    shares = (result.vessel.weight / results[baseline].vessel.weight - 1 for result in results)
    weights = [
        "baseline" if at == baseline else f"{100 * s:+.1f}\xa0%" for at, s in enumerate(shares)
    ]
    buttons = [
        button("Use", f"Use {name}", change=_choice(name, result, comparison.slot, left_out))
        for name, result in zip(names, results, strict=True)
    ]
    title = f"Weight against {names[baseline]}"
    if table.style == "across":
        weights = [w + ", FAIL" * (not r.feasible) for w, r in zip(weights, results, strict=True)]
        return evolve(table, rows=[["", *buttons], [title, *weights], *table.rows])
    rows = [[*row, *more] for row, *more in zip(table.rows, weights, buttons, strict=True)]
    return evolve(table, header=[*table.header, title, ""], rows=rows, align=f"{table.align}rr")


def html(case: Case, comparison: Comparison, state: PageState, setup: Setup) -> str:
    """The answer, the table and the vessels at one scale, and then the details."""
    side_by_side, *details = content.sections(comparison, state.units)
    table = content.side_by_side(comparison, state.units)
    table = _with_choices(table, comparison, _baseline(case, comparison), _left_out(state, setup))
    return render_tab(
        "several_vessels.html",
        setup.registry.keys.case.by_name,
        pins=len(_pins(state, setup)),
        not_run=len(comparison.skipped),
        keeps_pins=state.keeps_pins,
        side_by_side=evolve(side_by_side, blocks=[table]),
        details=details,
        **report.first_page(comparison, state.units),
    )
