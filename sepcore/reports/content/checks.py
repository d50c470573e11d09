"""A result's checks, each with its value, its limit and its outcome."""

from collections.abc import Sequence

from attrs import evolve, frozen

from sepcore.reports.content.blocks import Figure, ReportBlock, ReportTable, Section
from sepcore.reports.content.figures import measured, text_of
from sepcore.results.geometry_checks import ORDER_CHECKS
from sepcore.results.keys import RESULT_KEYS, key_in
from sepcore.results.model import CheckResult, Result
from sepcore.units.display import BY_SI_UNIT, System

_DROP_SIZES = 0.003
"""In m: a check on a length under this is on a drop, and is shown in um."""
_DIFFERS = 1e-6
_TIGHTEST = 5


@frozen
class CheckRow:
    """A check in the units shown. `value` is None where no size at all would do.

    `case` is the operating case in which it is tightest. It is empty where all are alike.
    """

    id: str
    check: CheckResult
    value: Figure | None
    limit: Figure | None
    case: str

    @property
    def cells(self) -> tuple[str, str, str, str]:
        """The value, the limit, their unit and the utilization."""
        unit = next((found.unit for found in (self.value, self.limit) if found), "")
        return text_of(self.value), text_of(self.limit), unit, utilization(self.check.utilization)

    @property
    def says_something(self) -> bool:
        """False for a check that only keeps the geometry in order, unless it fails."""
        return not self.check.passed or bool(self.check.key) or self.id not in ORDER_CHECKS

    @property
    def outcome(self) -> str:
        """One of "pass", "waived", "warn" and "FAIL"."""
        return outcome(self.check)


@frozen
class Checks(ReportBlock):
    """A table of checks. An output that can draw gives each a bar."""

    kind = "checks"
    rows: Sequence[CheckRow]

    @property
    def sources(self) -> list[str]:
        """Each check's source, once."""
        return list(dict.fromkeys(row.check.source for row in self.rows))

    def __bool__(self) -> bool:
        return bool(self.rows)


def utilization(value: float, decimals: int = 3) -> str:
    """A utilization. A failing one never reads as 1."""
    if value > 999:
        return "no room" if value >= 1e6 else ">999"
    return f"{max(value, 1 + 10**-decimals) if value > 1 + 1e-9 else value:.{decimals}f}"


def outcome(check: CheckResult) -> str:
    """A check's outcome in a word."""
    if check.waived and not check.passed:
        return "waived"
    return "pass" if check.passed else "FAIL" if check.severity == "required" else "warn"


def marked(check: CheckResult) -> str:
    """A check's utilization, with its outcome where it does not pass."""
    return utilization(check.utilization) + ("" if check.passed else f" {outcome(check)}")


def _measure(result: Result, check: CheckResult) -> str:
    """The measure that a check's value and limit are shown in."""
    if check.key and (check.key in RESULT_KEYS or check.key in result.declared):
        return key_in(result, check.key).measure or ""
    if check.unit == "kg/m3":  # of drops in an outlet; a density has a rule's key
        return "concentration"
    if result.vessel.shell_pipe and check.limit == result.vessel.shell_thickness:
        return "small length"
    if check.unit == "m" and 0 < (check.limit or 0) < _DROP_SIZES:
        return "droplet"
    vessel = result.vessel
    if check.unit == "m" and (
        vessel.orientation == "vertical" or (check.limit or 0) <= vessel.diameter
    ):
        return "height"  # as the levels are shown
    return "momentum" if check.unit == "Pa" else BY_SI_UNIT.get(check.unit, "")


def on_sized_nozzle(result: Result, id: str) -> bool:
    """Whether a check is on a nozzle that sepcore sized, and so says nothing of a real vessel."""
    name = id.rpartition("_")[0]
    return hasattr(result.vessel.nozzles, name) and f"vessel.{name}_diameter" not in result.pinned


def tightest_in(result: Result, id: str) -> str:
    """The operating case in which a check's utilization is highest; empty where all are alike."""
    cases = (result.operating_cases or {}).items()
    loads = {name: case.checks[id].utilization for name, case in cases if id in case.checks}
    if not loads or max(loads.values()) <= min(loads.values()) * (1 + _DIFFERS):
        return ""
    return max(loads, key=loads.__getitem__)


def _row(result: Result, id: str, units: System) -> CheckRow:
    check = result.checks[id]
    measure = _measure(result, check)

    def shown(label: str, value: float | None) -> Figure | None:
        if value is None:
            return None
        found = measured(label, value, measure, units)
        return found if measure else evolve(found, unit=check.unit)  # a unit of the plugin's own

    return CheckRow(
        id, check, shown("Value", check.value), shown("Limit", check.limit), tightest_in(result, id)
    )


def check_rows(result: Result, units: System) -> list[CheckRow]:
    """Every check, in the result's order."""
    return [_row(result, id, units) for id in result.checks]


def checks(result: Result, units: System) -> Section:
    """Every check. With operating cases, each is in its worst case."""
    title = "Checks, each in its worst case" if result.operating_cases else "Checks"
    return Section("checks", title, [Checks("", check_rows(result, units))])


def tightest(result: Result, units: System) -> ReportTable:
    """The five checks that are nearest to their limit, or more where more fail.

    A rating leaves out the nozzles that were not given, as its capacity does.
    """

    def judged(row: CheckRow) -> bool:
        return not (result.capacity and row.check.passed and on_sized_nozzle(result, row.id))

    ranked = sorted(
        (row for row in check_rows(result, units) if row.says_something and judged(row)),
        key=lambda row: (row.outcome != "FAIL", -round(row.check.utilization, 6)),
    )
    header = ["Tightest checks", "Value", "Limit", "Unit", "Utilization"]
    header += ["Worst case"] if result.operating_cases else []
    rows = [
        [row.check.title, *row.cells[:3], marked(row.check), row.case or "all"][: len(header)]
        for place, row in enumerate(ranked)
        if place < _TIGHTEST or not row.check.passed
    ]
    return ReportTable("", header, rows, "lrrlrl"[: len(header)])
