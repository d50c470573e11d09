"""A result's tables, as text for the templates."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sepcore.reports import feed_table, figures, forecast, level_table
from sepcore.reports.amounts import Amount
from sepcore.reports.drawing.view import nozzle_title
from sepcore.reports.entries import (
    PARTS,
    Value,
    by_case,
    check_amounts,
    entries,
    remark,
    value_of,
)
from sepcore.results.keys import key_in, keys_under
from sepcore.results.model import Result
from sepcore.units.display import System, unit_of

_COLUMNS = 5
"""How many vessels or cases fit across a page."""
_BAR = 1.25
"""The utilization that fills a bar."""
_CASE_RESULTS = (
    "separation.k_factor",
    "performance.carry_over",
    "performance.pressure_drop",
)
_CASE_CAPACITY = ("capacity.flow_factor", "capacity.gas_flow", "capacity.liquid_flow")


class HtmlTable(NamedTuple):
    """`styles` has a letter for each column: left, right, or a muted remark."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    styles: str


class CheckRow(NamedTuple):
    """`fill` is the bar's length, in percent."""

    id: str
    description: str
    source: str
    value: str
    limit: str
    unit: str
    utilization: str
    fill: float
    outcome: str


def text_of(value: Value) -> str:
    return "-" if value is None else value.text if isinstance(value, Amount) else value


def listing(result: Result, title: str, keys: Iterable[str], units: System) -> HtmlTable:
    """Label, number, unit and remark, for those of the keys that apply."""
    rows = [
        (label, text_of(value), value.unit if isinstance(value, Amount) else "", remark)
        for label, value, remark in entries(result, keys, units)
    ]
    return HtmlTable(title, (), rows, "lrlm")


def parts(result: Result, titles: Mapping[str, str], units: System) -> list[HtmlTable]:
    """A listing for each part of the result that has values."""
    tables = (
        listing(result, title, keys_under(part, result), units) for part, title in titles.items()
    )
    return [table for table in tables if table.rows]


def vessel(result: Result, units: System) -> list[HtmlTable]:
    own = {part: title for part, title in PARTS.items() if not part.endswith(".levels")}
    return parts(
        result, {"vessel": "Shell and internals", **own, "separation": "Separation"}, units
    )


def phases(result: Result, units: System) -> list[HtmlTable]:
    """The phases that a feed model found, and their compositions, if there are any."""
    tables = []
    for title, rows, left in (
        (feed_table.title(result), list(feed_table.rows(result, units)), "ll"),
        ("Compositions, computed, in mol %", list(feed_table.composition_rows(result)), "l"),
    ):
        if rows:
            tables.append(HtmlTable(title, rows[0], rows[1:], left.ljust(len(rows[0]), "r")))
    return tables


def levels(result: Result, units: System) -> list[HtmlTable]:
    """The table of levels and bands, if the vessel has any."""
    rows = list(level_table.rows(result, units))
    return [HtmlTable(level_table.title(result), rows[0], rows[1:], "llrrrr")] if rows else []


def _labelled(result: Result, key: str, units: System) -> str:
    measure, label = key_in(result, key)
    return ", ".join(filter(None, (label, unit_of(measure or "", units))))


def nozzles(result: Result, units: System) -> HtmlTable:
    rows = [
        [
            nozzle_title(name),
            *(text_of(value_of(result, k, units)) for k in keys_under(f"vessel.nozzles.{name}")),
        ]
        for name in figures.NOZZLES
        if getattr(result.vessel.nozzles, name)
    ]
    header = [_labelled(result, key, units) for key in keys_under("vessel.nozzles.inlet")]
    return HtmlTable("Nozzles", ["", *header], rows, "l" + "r" * len(header))


def checks(result: Result, units: System) -> Iterator[CheckRow]:
    for id, check in result.checks.items():
        value, limit = check_amounts(result, check, units)
        yield CheckRow(
            id,
            check.description,
            check.source,
            text_of(value),
            text_of(limit),
            next((shown.unit for shown in (value, limit) if shown), ""),
            figures.utilization(check.utilization),
            round(100 * min(check.utilization / _BAR, 1), 1),
            figures.outcome(check),
        )


def in_blocks(title: str, names: Sequence[str], rows: Sequence[Sequence[str]]) -> list[HtmlTable]:
    """Rows of a label and a cell for each name, in as many tables as the page's width needs."""
    tables = []
    for start in range(0, len(names), _COLUMNS):
        some = slice(start, start + _COLUMNS)
        cells = [[label, *rest[some]] for label, *rest in rows]
        tables.append(HtmlTable(title, ["", *names[some]], cells, "l" + "r" * len(names[some])))
    return tables


def across(
    results: Sequence[Result], keys: Iterable[str], units: System, mark: bool = False
) -> Iterator[list[str]]:
    """A row for each key that applies to any result. With `mark`, a default has a star."""
    for key in keys:
        values = [value_of(result, key, units) for result in results]
        if any(value is not None for value in values):
            stars = (mark and remark(result, key) == "default" for result in results)
            cells = (text_of(v) + "*" * star for v, star in zip(values, stars, strict=True))
            yield [_labelled(results[0], key, units), *cells]


def utilization(result: Result) -> HtmlTable:
    """A row for each operating case, with its highest utilization."""
    header, *rows = forecast.rows(result)
    return HtmlTable("", header, rows, "lrllr"[: len(header)])


def operating_cases(result: Result, units: System) -> list[HtmlTable]:
    """A column for each case: its duty, its capacity, and each check's utilization."""
    if not result.operating_cases:
        return []
    by_name = by_case(result)
    cases = list(by_name.values())
    varying = (
        key for key in keys_under("design", result) if len({case[key] for case in cases}) > 1
    )
    rows = list(across(cases, (*keys_under("fluids", result), *varying, *_CASE_RESULTS), units))
    for label, *cells in across(cases, _CASE_CAPACITY, units):
        rows.append([f"Capacity: {label[0].lower()}{label[1:]}", *cells])
    rows.append(["Utilization of each check", *[""] * len(cases)])
    for id in result.checks:
        loads = (figures.marked(case.checks[id]) if id in case.checks else "-" for case in cases)
        rows.append([f"  {figures.words(id)}", *loads])
    return in_blocks("", list(by_name), rows)


def provenance(results: Sequence[Result]) -> list[HtmlTable]:
    """Each plugin, standard and table that any of the results rests on."""
    used = [result.provenance for result in results]
    plugins = {
        (figures.words(p.slot), p.id, p.distribution, p.version) for u in used for p in u.plugins
    }
    standards = {(s.id, s.title, s.edition, s.sha256[:12]) for u in used for s in u.standards}
    tables = {
        (t.id, figures.words(t.kind), t.standard, t.source, t.provenance)
        for u in used
        for t in u.tables
    }
    return [
        HtmlTable("Plugins", ("Slot", "Id", "Package", "Version"), sorted(plugins), "llll"),
        HtmlTable(
            "Standards", ("Id", "Title", "Edition", "SHA-256 starts"), sorted(standards), "llll"
        ),
        HtmlTable(
            "Tables", ("Id", "Kind", "Standard", "Source", "Provenance"), sorted(tables), "lllll"
        ),
    ]
