"""A comparison as text: the vessels side by side."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from attrs import evolve

from sepcore.inputs.case_tables import LIQUID_LEVELS
from sepcore.reports import figures
from sepcore.reports.explanation import common_shell, explanations
from sepcore.reports.size_text import flows, phases
from sepcore.reports.terminal import bullets, in_blocks, page, paragraph, table
from sepcore.results.comparison import Comparison
from sepcore.results.keys import RESULT_KEYS
from sepcore.results.model import CAUTION, Notice, Result
from sepcore.units.display import System, unit_of

_DETAILS = ("performance", "submergence")
"""Notes that do not bear on the choice between vessels; `size` shows them."""
_MAIN = {
    "vessel.diameter": "Diameter",
    "vessel.length": "Length",
    "vessel.slenderness": "Slenderness",
    "vessel.weight": "Weight",
    "vessel.cost": "Cost, USD",
    "separation.k_factor": "K",
}
_PARTS = {
    "vessel.boot.diameter": "Boot",
    "vessel.weir.height": "Weir",
}


def _label(title: str, key: str, units: System) -> str:
    return ", ".join(filter(None, (title, unit_of(RESULT_KEYS[key].measure or "", units))))


def _number(result: Result, key: str, units: System) -> str:
    found = figures.figure(result, key, units)
    return found.number if found else "-"


def _level_keys(results: Sequence[Result]) -> list[str]:
    """The built-in levels from the top down, and then the declared ones."""
    own = (key for key in results[0].declared if key.startswith("vessel.levels."))
    names = (*reversed(LIQUID_LEVELS), "interface")
    return [*(f"vessel.levels.{name}" for name in names), *own]


def side_by_side(results: Sequence[Result], units: System) -> Iterator[list[str]]:
    """The rows of the main table: a label, then a cell for each result."""

    def row(label: str, key: str) -> Iterator[list[str]]:
        cells = [_number(result, key, units) for result in results]
        if set(cells) != {"-"}:
            yield [label, *cells]

    blank = [""] * len(results)
    for key, title in _MAIN.items():
        yield from row(_label(title, key, units), key)
    yield ["K source", *("fixed" if r.design.k_factor else r.method.k_factor for r in results)]
    for key, title in _PARTS.items():
        yield from row(_label(title, key, units), key)
    yield [_label("Levels", "vessel.levels.low", units), *blank]
    for key in _level_keys(results):
        yield from row(f"  {figures.words(key.rpartition('.')[2])}", key)
    yield ["Nozzles, NPS", *blank]
    for name in figures.NOZZLES:
        nozzles = [getattr(result.vessel.nozzles, name) for result in results]
        if any(nozzles):
            sizes = (figures.nozzle_size(nozzle, units) if nozzle else "-" for nozzle in nozzles)
            yield [f"  {name.partition('_')[0]}", *sizes]
    yield ["Governed by", *blank]
    yield ["  diameter", *(figures.words(result.governing.diameter) for result in results)]
    yield ["  length", *(figures.words(result.governing.length) for result in results)]
    if results[0].operating_cases:
        yield ["In the case", *blank]
        yield ["  diameter", *(result.governing.diameter_case or "-" for result in results)]
        yield ["  length", *(result.governing.length_case or "-" for result in results)]
    yield ["Checks", *("pass" if result.feasible else "FAIL" for result in results)]
    yield ["Cautions", *(str(len(result.cautions)) for result in results)]


def warnings(results: Sequence[Result], names: Sequence[str]) -> dict[str, list[str]]:
    """Under each rank's heading, each warning once, with the vessels that it concerns."""
    concerned = defaultdict(list)
    for result, name in zip(results, names, strict=True):
        for warning in result.warnings:
            if warning.rank == CAUTION or warning.code not in _DETAILS:
                concerned[warning].append(name)

    def addressed(warning: Notice, some: Sequence[str]) -> Notice:
        vessels = "all" if len(some) == len(names) > 1 else ", ".join(some)
        return evolve(warning, message=f"{vessels}: {warning.message}")

    return figures.by_rank(addressed(*pair) for pair in concerned.items())


def not_run(comparison: Comparison) -> Iterator[str]:
    """Each reason once, with what it kept from running."""
    groups = defaultdict(list)
    for skipped in comparison.skipped:
        groups[skipped.reason].append(skipped)
    for reason, group in groups.items():
        methods, types = (
            dict.fromkeys(getattr(s, field) for s in group) for field in ("method", "type")
        )
        names = types if comparison.type_advice and len(methods) > 1 else methods
        yield f"{', '.join(names)}: {reason}"


def dispersed(results: Sequence[Result]) -> str:
    """Which liquid is likely to be the dispersed one; nothing for a single liquid."""
    phase = next(
        (r.separation.dispersed_phase for r in results if r.separation.dispersed_phase), None
    )
    return f" Dispersed liquid: {phase}." if phase else ""


def _has_cost(comparison: Comparison) -> bool:
    return any(result.vessel.cost is not None for result in comparison.results)


def by_type_sides(comparison: Comparison) -> str:
    """A letter for each column of `by_type`: whether it is aligned left or right."""
    return f"llrrr{'r' * _has_cost(comparison)}lrl"


def by_type(comparison: Comparison, units: System) -> Iterator[list[str]]:
    """The rows of the table of types: a header, then one for each vessel."""
    keys = {"vessel.diameter": "D", "vessel.length": "L", "vessel.weight": "Weight"}
    keys |= {"vessel.cost": "USD"} if _has_cost(comparison) else {}
    suits = {advice.type: advice.suits for advice in comparison.type_advice}
    yield [
        "Type",
        "Method",
        *(_label(title, key, units) for key, title in keys.items()),
        "Checks",
        "Cautions",
        "Suits",
    ]
    for result in comparison.results:
        numbers = (_number(result, key, units) for key in keys)
        verdicts = (
            "pass" if result.feasible else "FAIL",
            str(len(result.cautions)),
            "yes" if suits[result.vessel.type] and result.feasible else "no",
        )
        yield [result.vessel.type, result.method.name, *numbers, *verdicts]


def type_advice(comparison: Comparison) -> Iterator[str]:
    """Each reason once, with the types that it is for or against."""
    groups = defaultdict(list)
    for advice in sorted(comparison.type_advice, key=lambda advice: not advice.suits):
        groups[advice.suits, advice.reason].append(advice.type)
    for (suits, reason), types in groups.items():
        yield f"{'Yes' if suits else 'No'}: {', '.join(types)}. {reason}"


def _cross_check(comparison: Comparison, units: System) -> str:
    rows, letters = [["", *comparison.cross_check]], dict[str, str]()
    for name, judgements in comparison.cross_check.items():
        rows.append([name])
        for judgement in judgements.values():
            letter = letters.setdefault(judgement.check, chr(ord("a") + len(letters)))
            load = figures.utilization(judgement.utilization, 2)
            rows[-1].append(f"{'pass' if judgement.passed else 'FAIL'} {load}{letter}")
    return "\n".join(
        [
            "Cross-check: each row's shell judged by each column, with its worst utilization",
            "\n\n".join(in_blocks(rows, wrap=False)),
            paragraph(", ".join(f"({letter}) {id}" for id, letter in letters.items())),
            paragraph(common_shell(comparison, units)),
        ]
    )


def compare_text(comparison: Comparison, units: System) -> str:
    """One column for each method or, where types are compared, one row for each vessel."""
    results = comparison.results
    if comparison.type_advice:
        heading = f"{comparison.name}: by type and method, lightest first"
        names = [f"{result.method.name} {result.vessel.type}" for result in results]
        tables = [
            table(list(by_type(comparison, units)), by_type_sides(comparison), rule=True),
            bullets("Suits the duty", type_advice(comparison)),
        ]
    else:
        heading = f"{comparison.name}: {results[0].vessel.type} vessel"
        if comparison.slot:
            heading += f" by {results[0].method.name}, with each {comparison.slot}"
        names = list(comparison.cross_check)
        tables = list(in_blocks([["", *names], *side_by_side(results, units)]))
        if len(results) > 1:
            tables += [
                _cross_check(comparison, units),
                bullets(f"Why they differ from {names[0]}", explanations(comparison, units)),
            ]
    return page(
        f"{paragraph(heading)}\n{paragraph(flows(results[0], units) + dispersed(results))}",
        phases(results[0], units),
        *tables,
        bullets("Not run", not_run(comparison)),
        *(bullets(title, listed) for title, listed in warnings(results, names).items()),
    )
