"""A vessel through its operating cases in their order: how full it is, and where it runs out."""

from collections.abc import Iterator, Mapping

from sepcore.reports import figures
from sepcore.results.model import CheckResult, OperatingCase, Result

DETAILED_CASES = 12
"""With more operating cases than this, a report gives a row for each, and details for a few."""
_DIFFERS = 1e-6


def followed_checks(result: Result) -> list[str]:
    """The checks that fail, or change from case to case; the highest utilization first.

    The others are on the geometry alone, or on a nozzle that was sized for these cases.
    """
    cases, followed = (result.operating_cases or {}).values(), {}
    for id, check in result.checks.items():
        loads = [case.checks[id].utilization for case in cases if id in case.checks]
        counts = check.severity == "required" or id == "re_entrainment"
        varies = bool(loads) and max(loads) > min(loads) * (1 + _DIFFERS)
        if counts and (not check.passed or (varies and not _on_sized_part(result, id))):
            followed[id] = check.utilization
    return sorted(followed, key=lambda id: -followed[id])


def _on_sized_part(result: Result, id: str) -> bool:
    nozzle = getattr(result.vessel.nozzles, id.rpartition("_")[0], None)
    return nozzle is not None and nozzle.nps is not None


def _highest(case: OperatingCase, ids: list[str]) -> tuple[str, CheckResult] | None:
    """A failed required check comes before any other."""
    checks = [(id, case.checks[id]) for id in ids if id in case.checks]
    return max(
        checks, key=lambda c: (figures.outcome(c[1]) == "FAIL", c[1].utilization), default=None
    )


def rows(result: Result) -> Iterator[list[str]]:
    """A header, then a row for each case: its highest utilization, that check and its outcome."""
    ids, rated = followed_checks(result), result.capacity is not None
    yield ["Case", "Utilization", "Check", "", *["All flows, times"] * rated]
    for name, case in (result.operating_cases or {}).items():
        row = [name, "-", "-", "pass" if case.feasible else "FAIL"]
        if highest := _highest(case, ids):
            id, check = highest
            row[1:] = figures.utilization(check.utilization), id, figures.outcome(check)
        if rated:
            factor = case.capacity.flow_factor if case.capacity else None
            row.append("-" if factor is None else f"{factor:.3f}")
        yield row


def summary(result: Result) -> str:
    """The first case in which the vessel fails, and why; or that it fails in none."""
    cases = result.operating_cases or {}
    failing = [name for name, case in cases.items() if not case.feasible]
    if not failing:
        return f"The vessel passes every required check in all {len(cases)} cases."
    reasons = ", ".join(
        f"{id} at {figures.utilization(check.utilization)}"
        for id, check in cases[failing[0]].checks.items()
        if figures.outcome(check) == "FAIL"
    )
    return (
        f"The vessel first fails in {failing[0]}: {reasons}. It fails in {len(failing)} of"
        f" {len(cases)} cases."
    )


def detailed_cases(result: Result) -> Mapping[str, OperatingCase]:
    """All the cases if they are few. Otherwise the first, and those that decide something."""
    cases = result.operating_cases or {}
    if len(cases) <= DETAILED_CASES:
        return cases
    governing = result.governing
    chosen = {next(iter(cases)), governing.diameter_case, governing.length_case}
    chosen.add(next((name for name, case in cases.items() if not case.feasible), None))
    for id in followed_checks(result)[:3]:
        having = [name for name in cases if id in cases[name].checks]
        chosen.add(max(having, key=lambda name: cases[name].checks[id].utilization, default=None))
    return {name: case for name, case in cases.items() if name in chosen}


def left_out(result: Result) -> str:
    """Says that only some cases are shown in detail, where that is so."""
    shown, count = len(detailed_cases(result)), len(result.operating_cases or {})
    if shown == count:
        return ""
    return f"Details are for the {shown} cases that decide most. The JSON has all {count}."
