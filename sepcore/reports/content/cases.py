"""A vessel through its operating cases in their order: how full it is, and where it runs out."""

from collections.abc import Iterable, Iterator, Mapping

from attrs import evolve

from sepcore.inputs.variation import BASE
from sepcore.reports.content.blocks import ReportTable, Section, across
from sepcore.reports.content.checks import (
    marked,
    on_sized_nozzle,
    outcome,
    tightest_in,
    utilization,
)
from sepcore.reports.content.figures import rows_across
from sepcore.reports.content.keys import CASE_CAPACITY, ESTIMATES
from sepcore.results.geometry_checks import GEOMETRY_CHECKS, ORDER_CHECKS
from sepcore.results.keys import declared_under, key_in, keys_under
from sepcore.results.model import CheckResult, OperatingCase, Result
from sepcore.results.titles import in_sentence
from sepcore.units.display import System

DETAILED_CASES = 12
"""With more operating cases than this, a report gives a row for each, and details for a few."""
_REASONS = 3
"""How many failing checks the summary names."""
_DUTY_COLUMNS = 7
"""How many figures of a case fit across a page."""
_BY_CASE = (
    *("feed", "fluids", "design", "separation", "declared"),
    *("checks", "feasible", "performance", "capacity", "steps"),
)
"""The parts of a result that each operating case has for itself."""


def followed_checks(result: Result) -> list[str]:
    """The checks that fail, or change from case to case; the highest utilization first.

    The others are waived, on the geometry alone, or on a nozzle that was sized for these cases.
    """
    followed = {}
    for id, check in result.checks.items():
        counts = (check.severity == "required" or id == "re_entrainment") and not check.waived
        ranked = id not in ORDER_CHECKS and not on_sized_nozzle(result, id)
        if counts and (not check.passed or (ranked and tightest_in(result, id))):
            followed[id] = check.utilization
    return sorted(followed, key=lambda id: -followed[id])


def _highest(case: OperatingCase, ids: list[str]) -> CheckResult | None:
    """A failed required check comes before any other."""
    checks = (case.checks[id] for id in ids if id in case.checks)
    return max(checks, key=lambda c: (outcome(c) == "FAIL", c.utilization), default=None)


def tightest_case(result: Result) -> str:
    """The operating case whose flows can grow least. Empty unless several cases are rated."""
    factors = {
        name: case.capacity.flow_factor
        for name, case in (result.operating_cases or {}).items()
        if case.capacity and case.capacity.flow_factor is not None
    }
    return min(factors, key=factors.__getitem__, default="")


def governing_cases(result: Result) -> set[str]:
    """The operating cases that set a dimension, that have least capacity, or that fail worst."""
    governing = result.governing
    names = {governing.diameter_case, governing.length_case, tightest_case(result)}
    if failing := [id for id, c in result.checks.items() if not (c.passed or c.waived)]:
        names.add(tightest_in(result, max(failing, key=lambda id: result.checks[id].utilization)))
    return {name for name in names if name} or {governing.operating_case or BASE}


def _utilization_rows(result: Result, names: Iterable[str]) -> Iterator[list[str]]:
    ids, rated = followed_checks(result), result.capacity is not None
    if rated:  # a check that is alike in all cases may still be what limits them
        ids += [
            id
            for id, check in result.checks.items()
            if check.severity == "required" and not check.waived
            if id not in (*GEOMETRY_CHECKS, *ids) and not on_sized_nozzle(result, id)
        ]
    yield ["Case", "Utilization", "Tightest check", "", *["All flows, times"] * rated]
    for name in names:
        case = (result.operating_cases or {})[name]
        row = [name, "-", "-", "pass" if case.feasible else "FAIL"]
        if highest := _highest(case, ids):
            row[1:] = utilization(highest.utilization), highest.title, outcome(highest)
        if rated:
            factor = case.capacity.flow_factor if case.capacity else None
            row.append("-" if factor is None else f"{factor:.3f}")
        yield row


def utilizations(result: Result, every: bool = True) -> Section:
    """A row for each operating case: its highest utilization, that check and its outcome.

    Unless `every` case is asked for, of many it has only those that decide something.
    """
    names = (result.operating_cases or {}) if every else detailed_cases(result)
    header, *rows = _utilization_rows(result, names)
    table = ReportTable("", header, rows, "lrllr"[: len(header)])
    return Section("cases", "Utilization in each operating case", [table], summary(result))


def summary(result: Result) -> str:
    """The first case in which the vessel fails, and why; or that it fails in none."""
    cases = result.operating_cases or {}
    failing = [name for name, case in cases.items() if not case.feasible]
    if not failing:
        every = "both" if len(cases) == 2 else f"all {len(cases)}"
        but = " that is not waived" * bool(result.deviations)
        return f"The vessel passes every required check{but} in {every} cases."
    failed = [check for check in cases[failing[0]].checks.values() if outcome(check) == "FAIL"]
    worst = sorted(failed, key=lambda check: -check.utilization)[:_REASONS]
    reasons = ", ".join(f"{in_sentence(c.title)} at {utilization(c.utilization)}" for c in worst)
    reasons += f", and {len(failed) - _REASONS} more" if len(failed) > _REASONS else ""
    return (
        f"The vessel first fails in {failing[0]}: {reasons}. It fails in {len(failing)} of"
        f" {len(cases)} cases."
    )


def detailed_cases(result: Result) -> Mapping[str, OperatingCase]:
    """All the cases if they are few. Otherwise the first, and those that decide something."""
    cases = result.operating_cases or {}
    if len(cases) <= DETAILED_CASES:
        return cases
    chosen: set[str | None] = {next(iter(cases)), *governing_cases(result)}
    chosen.add(next((name for name, case in cases.items() if not case.feasible), None))
    for id in followed_checks(result)[:3]:
        chosen.add(tightest_in(result, id))
    return {name: case for name, case in cases.items() if name in chosen}


def left_out(result: Result) -> str:
    """Says that only some cases are shown in detail, where that is so."""
    shown, count = len(detailed_cases(result)), len(result.operating_cases or {})
    if shown == count:
        return ""
    return f"Details are for the {shown} cases that decide most. The JSON has all {count}."


def by_case(result: Result, every: bool = False) -> dict[str, Result]:
    """The result as it stands in each operating case; with none, in the base case.

    Of many cases it gives only those that decide something, unless `every` one is asked for.
    """
    cases = (result.operating_cases or {}) if every else detailed_cases(result)
    return {
        name: evolve(result, **{part: getattr(case, part) for part in _BY_CASE})
        for name, case in cases.items()
    } or {BASE: result}


def estimates(result: Result) -> dict[str, str]:
    """The keys that each case has besides its fluids, with their labels. Declared ones are last."""
    declared = declared_under(result, "separation", "performance")
    return ESTIMATES | {key: key_in(result, key).label for key in declared}


def _case_rows(result: Result, cases: list[Result], units: System) -> Iterator[list[str]]:
    design = (key for key in keys_under("design", result) if len({c[key] for c in cases}) > 1)
    yield from rows_across(cases, (*keys_under("fluids", result), *design), units)
    yield from rows_across(cases, estimates(result), units)
    for label, *cells in rows_across(cases, CASE_CAPACITY, units):
        yield [f"Capacity: {label[0].lower()}{label[1:]}", *cells]


def operating_cases(result: Result, units: System) -> Section:
    """A column for each case: its duty, its estimates and its capacity."""
    cases = by_case(result)
    rows = list(_case_rows(result, list(cases.values()), units)) if result.operating_cases else []
    table = across("", list(cases), rows)
    return Section("case-details", "Operating cases", [table], left_out(result))


def checks_by_case(result: Result, ids: bool = False) -> Section:
    """Each check's utilization in each case. A check goes by its title, or by its id."""
    cases = detailed_cases(result)
    rows = [
        [
            id if ids else check.title,
            *(marked(case.checks[id]) if id in case.checks else "-" for case in cases.values()),
        ]
        for id, check in result.checks.items()
        if cases
    ]
    title = "Utilization of each check in each case"
    return Section("case-checks", title, [across("", list(cases), rows)], folded=True)


def duties(result: Result, units: System, every: bool = True) -> Section:
    """A row for each case, with the first of the conditions, flows and properties that vary."""
    cases = by_case(result, every)
    keys = [
        key for key in keys_under("fluids", result) if len({c[key] for c in cases.values()}) > 1
    ]
    keys.sort(key=lambda key: not key.endswith(("pressure", "temperature", "flow")))
    columns = list(rows_across(list(cases.values()), keys, units))[:_DUTY_COLUMNS]
    header, *rows = zip(["Case", *cases], *columns, strict=True)
    table = ReportTable("", header, rows, "l" + "r" * len(columns))
    note = "" if every else left_out(result)
    return Section("duties", "Operating cases, before the margin", [table], note)
