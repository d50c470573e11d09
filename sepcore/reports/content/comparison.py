"""A comparison: the vessels side by side, each judged by the others, and why they differ."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from attrs import evolve, frozen

from sepcore.inputs.case_tables import LIQUID_LEVELS
from sepcore.reports.content import answer, notices
from sepcore.reports.content.blocks import Bullets, ReportBlock, ReportTable, Section, across
from sepcore.reports.content.checks import utilization
from sepcore.reports.content.differences import explanations, main_causes
from sepcore.reports.content.figures import rows_across, words
from sepcore.reports.content.nozzles import NOZZLES, nozzle_size
from sepcore.results.comparison import Comparison
from sepcore.results.keys import declared_under, keys_under
from sepcore.results.model import CAUTION, Notice, Result
from sepcore.results.titles import title_in
from sepcore.units.display import System, show, unit_of

_DETAILS = ("performance", "submergence")
"""Notes that do not bear on the choice between vessels; `size` shows them."""
_MAIN = {
    "vessel.diameter": "Diameter",
    "vessel.shell_pipe": "Pipe",
    "vessel.length": "Length",
    "vessel.slenderness": "Slenderness",
    "vessel.weight": "Weight",
    "vessel.cost": "Cost, USD",
    "separation.k_factor": "K",
}
_PARTS = {"vessel.boot.diameter": "Boot", "vessel.weir.height": "Weir"}
_OVERVIEW = {
    "vessel.shell_pipe": "Pipe",
    "vessel.diameter": "D",
    "vessel.length": "L",
    "vessel.weight": "Weight",
    "vessel.cost": "Cost, USD",
}
_ALL = "all"
"""What a warning starts with where it concerns every vessel."""
_REASONS = 3
"""How many reasons why a vessel was not sized fit on one screen."""
_CHOICES = ("vessel.mist_eliminator", "vessel.mist_eliminator_grade", "vessel.inlet_device")


@frozen
class CrossCheck(ReportBlock):
    """By shell, a cell for each judge: "pass" or "FAIL", the worst utilization, and its check."""

    kind = "cross_check"
    rows: Mapping[str, Sequence[tuple[str, str, str]]]

    def __bool__(self) -> bool:
        return len(self.rows) > 1


def heading(comparison: Comparison) -> str:
    """What was compared."""
    first = comparison.results[0]
    if comparison.type_advice:
        return "by type and method, lightest first"
    if comparison.slot:
        return f"{answer.kind_of(first.vessel)} by {first.method.name}, with each {comparison.slot}"
    return answer.kind_of(first.vessel)


def names(comparison: Comparison) -> list[str]:
    """A name for each result."""
    if comparison.type_advice:
        return [f"{result.method.name} {result.vessel.type}" for result in comparison.results]
    return list(comparison.cross_check)


def lightest(comparison: Comparison) -> Result | None:
    """The lightest of the vessels that pass their own checks."""
    passing = (result for result in comparison.results if result.feasible)
    return min(passing, key=lambda result: result.vessel.weight, default=None)


def headline(comparison: Comparison, units: System) -> str:
    """How many pass, and which of them is lightest."""
    results, best = comparison.results, lightest(comparison)
    if best is None:
        return "No vessel passes every check: each is a nearest miss, or pinned."
    name = next(name for name, r in zip(names(comparison), results, strict=True) if r is best)
    vessel, cautions = best.vessel, notices.counts([best])
    size = answer.shell_size(vessel.diameter, vessel.length, units)
    return (
        f"Vessels that pass their own checks: {sum(r.feasible for r in results)} of {len(results)}."
        f" The lightest is by {name}: {size}, {show(vessel.weight, 'mass', units)}{cautions}."
    )


def duty(comparison: Comparison, units: System) -> str:
    """The flows and, with two liquids, which is likely to be the dispersed one."""
    phases = (result.separation.dispersed_phase for result in comparison.results)
    phase, flows = next(filter(None, phases), None), answer.duty(comparison.results[0], units)
    return f"{flows} Dispersed liquid: {phase}." if phase else flows


def _level_rows(results: Sequence[Result], units: System) -> Iterator[list[str]]:
    """The built-in levels from the top down, and then the declared ones."""
    own = declared_under(results[0], "vessel.levels", "vessel.interface_levels")
    built_in = (f"vessel.levels.{name}" for name in (*reversed(LIQUID_LEVELS), "interface"))
    for key in (*built_in, *own):
        for _, *cells in rows_across(results, [key], units):
            yield [f"  {words(key.rpartition('.')[2])}", *cells]


def _by_method(results: Sequence[Result], units: System) -> Iterator[list[str]]:
    """A label, and then a cell for each result."""
    blank = [""] * len(results)
    yield from rows_across(results, _MAIN, units)
    if any(result.separation.k_factor for result in results):  # a decanter has no gas
        yield ["K source", *("fixed" if r.design.k_factor else r.method.k_factor for r in results)]
    yield from rows_across(results, _PARTS, units)
    yield [f"Levels, {unit_of('height', units)}", *blank]
    yield from _level_rows(results, units)
    yield ["Nozzles, NPS", *blank]
    for name in NOZZLES:
        nozzles = [getattr(result.vessel.nozzles, name) for result in results]
        if any(nozzles):
            sizes = (nozzle_size(nozzle, units) if nozzle else "-" for nozzle in nozzles)
            yield [f"  {name.partition('_')[0]}", *sizes]
    yield ["Governed by", *blank]
    yield ["  diameter", *(title_in(r, r.governing.diameter) for r in results)]
    yield ["  length", *(title_in(r, r.governing.length) for r in results)]
    if results[0].operating_cases:
        yield ["In the case", *blank]
        yield ["  diameter", *(result.governing.diameter_case or "-" for result in results)]
        yield ["  length", *(result.governing.length_case or "-" for result in results)]
    yield from _verdicts(results)


def _verdicts(results: Sequence[Result]) -> Iterator[list[str]]:
    yield ["Checks", *("pass" if result.feasible else "FAIL" for result in results)]
    yield ["Cautions", *(str(len(result.cautions)) for result in results)]


def overview(comparison: Comparison, units: System) -> ReportTable:
    """A row for each vessel, with its size and its verdict."""
    results = comparison.results
    first, last, keys = [["", *names(comparison)]], [], _OVERVIEW | {"separation.k_factor": "K"}
    if suits := {advice.type: advice.suits for advice in comparison.type_advice}:
        first = [
            ["Type", *(result.vessel.type for result in results)],
            ["Method", *(result.method.name for result in results)],
        ]
        suited = ("yes" if suits[r.vessel.type] and r.feasible else "no" for r in results)
        last, keys = [["Suits", *suited]], _OVERVIEW
    numbers = list(rows_across(results, keys, units))
    header, *rows = zip(*first, *numbers, *_verdicts(results), *last, strict=True)
    return ReportTable(
        "", header, rows, f"{'l' * len(first)}{'r' * len(numbers)}lr{'l' * len(last)}"
    )


def side_by_side(comparison: Comparison, units: System) -> ReportTable:
    """A column for each vessel or, where types are compared, a row."""
    if comparison.type_advice:
        return overview(comparison, units)
    return across("", names(comparison), list(_by_method(comparison.results, units)))


def in_force(comparison: Comparison, units: System) -> ReportTable:
    """The plugins and the design values of each vessel."""
    results = comparison.results
    keys = (
        *keys_under("method")[1:],
        *_CHOICES,
        *keys_under("design", results[0]),
        *keys_under("mechanical", results[0]),
    )
    rows = list(rows_across(results, keys, units, mark=True))
    return across("In force for each vessel, with a star on a default", names(comparison), rows)


def warnings(comparison: Comparison, units: System) -> list[Notice]:
    """Each warning once, with the vessels that it concerns."""
    concerned, every = defaultdict(list), names(comparison)
    for result, name in zip(comparison.results, every, strict=True):
        for warning in notices.shown(result, units):
            if warning.rank == CAUTION or warning.code not in _DETAILS:
                concerned[warning].append(name)

    def addressed(warning: Notice, some: Sequence[str]) -> Notice:
        vessels = _ALL if len(some) == len(every) > 1 else ", ".join(some)
        return evolve(warning, message=f"{vessels}: {warning.message}")

    return [addressed(*pair) for pair in concerned.items()]


def _not_run(comparison: Comparison) -> Iterator[str]:
    """Each reason once, with the types and the methods that it kept from running."""
    groups = defaultdict(list)
    for skipped in comparison.skipped:
        groups[skipped.reason].append(skipped)
    that_ran = {result.method.name for result in comparison.results}
    for reason, group in groups.items():
        methods, types = (
            dict.fromkeys(getattr(s, field) for s in group) for field in ("method", "type")
        )
        by = "" if methods.keys() >= that_ran else f" by {', '.join(methods)}"
        kept = ", ".join(methods) if comparison.slot else ", ".join(types) + by
        yield f"{kept}: {reason}"


def _type_advice(comparison: Comparison) -> Iterator[str]:
    """Each reason once, with the types that it is for or against."""
    groups = defaultdict(list)
    for advice in sorted(comparison.type_advice, key=lambda advice: not advice.suits):
        groups[advice.suits, advice.reason].append(advice.type)
    for (suits, reason), types in groups.items():
        yield f"{'Yes' if suits else 'No'}: {', '.join(types)}. {reason}"


def _cross_check(comparison: Comparison) -> Section:
    rows = {
        name: [
            (
                "pass" if j.passed else "FAIL",
                utilization(j.utilization, 2),
                title_in(judge, j.check),
            )
            for judge, j in zip(comparison.results, judgements.values(), strict=True)
        ]
        for name, judgements in comparison.cross_check.items()
    }
    note = "Each row's shell, judged by each column: the worst required check, and its utilization."
    return Section("cross-check", "Cross-check", [CrossCheck("", rows)], note)


def _list(id: str, title: str, items: Iterable[str]) -> Section:
    return Section(id, title, [Bullets("", list(items))])


def sections(comparison: Comparison, units: System) -> list[Section]:
    """What every document of a comparison has after its headline and its cautions."""
    differ = f"Why they differ from {names(comparison)[0]}"
    return [
        Section("side-by-side", "Side by side", [side_by_side(comparison, units)]),
        _list("suits", "Suits the duty", _type_advice(comparison)),
        _cross_check(comparison),
        _list("differences", differ, explanations(comparison, units)),
        _list("not-run", "Not run", _not_run(comparison)),
        notices.notes(warnings(comparison, units)),
    ]


def sections_in_short(comparison: Comparison, units: System) -> list[Section]:
    """What one screen has of them."""
    differ = f"Why they differ from {names(comparison)[0]}: the largest cause of each"
    suited = (line for line in _type_advice(comparison) if line.startswith("Yes"))
    not_run = list(_not_run(comparison))
    if len(not_run) > _REASONS:
        methods, types = (
            dict.fromkeys(getattr(s, f) for s in comparison.skipped) for f in ("method", "type")
        )
        which = f"{len(comparison.skipped)} others"
        which = f"{next(iter(types))} by {', '.join(methods)}" if len(types) == 1 else which
        not_run = [f"{which}. --full gives the reasons."]
    return [
        _list("suits", "Suits the duty", suited),
        _list("differences", differ, main_causes(comparison, units)),
        _list("not-run", "Not run", not_run),
        notices.notes(w for w in warnings(comparison, units) if w.message.startswith(f"{_ALL}: ")),
    ]
