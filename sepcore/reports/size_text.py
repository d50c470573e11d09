"""One vessel as text."""

from collections.abc import Iterator

from sepcore.reports import entries, feed_table, figures, forecast, level_table
from sepcore.reports.calculation import calculation_text
from sepcore.reports.terminal import bullets, in_blocks, page, paragraph, titled
from sepcore.results.model import Result
from sepcore.units.display import System, number_in, show, unit_of

_PARTS = {part: title for part, title in entries.PARTS.items() if not part.endswith(".levels")}
_INPUTS = {
    "fluids": "Fluids, before the margin",
    "design": "Design values",
    "mechanical": "Wall basis",
}
_CASE_ROWS = (
    "fluids.pressure",
    "fluids.gas_flow",
    "fluids.gas_standard_flow",
    "fluids.gas_density",
    "fluids.liquid_flow",
    "fluids.heavy_liquid_flow",
    "separation.k_factor",
    "performance.carry_over",
    "capacity.flow_factor",
    "capacity.gas_flow",
    "capacity.liquid_flow",
)


def part(result: Result, prefix: str, title: str, units: System) -> str:
    """The values under one part of the result, each with a remark where there is one."""
    rows = []
    for figure in figures.figures_under(result, prefix, units):
        rows.append((figure.label, figure.number, figure.unit, entries.remark(result, figure.key)))
        if figure.key == "performance.carry_over_ratio" and units == "si":
            other = figures.figure(result, figure.key, "field")
            rows += [("", other.number, other.unit, "")] if other else []
    return titled(title, rows, "lrll")


def phases(result: Result, units: System) -> str:
    """The phases that a feed model found; nothing with no feed."""
    rows = list(feed_table.rows(result, units))
    return titled(feed_table.title(result), rows, "llrrr"[: len(rows[0])], True) if rows else ""


def _nozzles(result: Result, units: System) -> str:
    measures = {
        "bore": "small length",
        "velocity": "velocity",
        "momentum": "momentum",
        "pressure_drop": "pressure drop",
    }
    titles = ("Bore", "Velocity", "rho v^2", "Loss")
    rows = [
        (
            "",
            "NPS",
            "Schedule",
            *(f"{t} {unit_of(m, units)}" for t, m in zip(titles, measures.values(), strict=True)),
        )
    ]
    for name, nozzle in figures.nozzles(result):
        values = ((getattr(nozzle, key), measure) for key, measure in measures.items())
        numbers = ("-" if v is None else number_in(v, measure, units) for v, measure in values)
        rows.append(
            (name, f"{nozzle.nps:g}" if nozzle.nps else "-", nozzle.schedule or "-", *numbers)
        )
    return titled("Nozzles", rows, "lrrrrrr", rule=True)


def checks(title: str, result: Result, units: System) -> str:
    """The checks as a table."""
    rows = [("", "Value", "Limit", "Unit", "Utilization", "")]
    for id, check in result.checks.items():
        measure = figures.check_measure(result, check)
        value, limit = (
            "-" if v is None else number_in(v, measure, units) for v in (check.value, check.limit)
        )
        unit = unit_of(measure, units) if measure else check.unit
        rows.append(
            (id, value, limit, unit, figures.utilization(check.utilization), figures.outcome(check))
        )
    return titled(title, rows, "lrrlrl", rule=True)


def _rules(result: Result) -> str:
    rules = (f"{id}: {check.source}" for id, check in result.checks.items() if check.key)
    return bullets("Rules", rules)


def _method(result: Result, units: System) -> str:
    rows = [(f.label, f.number) for f in figures.figures_under(result, "method", units)]
    for provenance in ("primary", "secondary", "unconfirmed"):
        tables = (table for table in result.provenance.tables if table.kind not in ("key", "rule"))
        ids = [table.id for table in tables if table.provenance == provenance]
        if ids:
            rows.append((f"Tables, {provenance}", ", ".join(dict.fromkeys(ids))))
    return titled("Method and sources", rows, "ll")


def flows(result: Result, units: System) -> str:
    """The gas flow on both bases, which guards against mixing them up."""
    fluids = result.fluids
    gas = show(fluids.gas_flow, "gas flow", units)
    if fluids.gas_standard_flow is not None:
        gas += f" = {show(fluids.gas_standard_flow, 'standard flow', units)}"
    liquids = [f"liquid {show(fluids.liquid_flow, 'liquid flow', units)}"]
    if fluids.heavy_liquid_flow is not None:
        liquids.append(f"heavy liquid {show(fluids.heavy_liquid_flow, 'liquid flow', units)}")
    return f"Gas {gas} at {show(fluids.pressure, 'pressure', units)}; {'; '.join(liquids)}."


def _operating_cases(result: Result, units: System) -> Iterator[str]:
    """A column for each case: its duty, each check's utilization, and its capacity."""
    if not result.operating_cases:
        return
    by_name = entries.by_case(result)
    cases, rows = by_name.values(), [["", *by_name]]
    for key in _CASE_ROWS:
        found = [figures.figure(case, key, units) for case in cases]
        if first := next(filter(None, found), None):
            title = (
                "Capacity, " + first.label.lower() if key.startswith("capacity") else first.label
            )
            rows.append(
                [
                    ", ".join(filter(None, (title, first.unit))),
                    *(f.number if f else "-" for f in found),
                ]
            )
    for id in result.checks:
        rows.append(
            [id, *(figures.marked(case.checks[id]) if id in case.checks else "-" for case in cases)]
        )
    yield "Operating cases (checks as utilizations)\n" + "\n\n".join(in_blocks(rows))
    yield paragraph(forecast.left_out(result))


def _utilization(result: Result) -> str:
    """A row for each operating case."""
    if not result.operating_cases:
        return ""
    rows = list(forecast.rows(result))
    table = titled("Highest utilization in each case", rows, "lrllr"[: len(rows[0])], rule=True)
    return f"{table}\n{paragraph(forecast.summary(result))}"


def _performance(result: Result, units: System) -> Iterator[str]:
    base = ", base case" if result.operating_cases else ""
    yield part(
        result,
        "performance",
        f"Performance (estimates, at the flows with their margin{base})",
        units,
    )
    yield part(result, "performance.mist_eliminator", "Mist eliminator", units)
    yield part(result, "performance.residence_times", "Residence times", units)
    lacking = result.performance.missing.items()
    yield bullets(
        "Not estimated",
        (f"{figures.words(name)} needs {', '.join(keys)}" for name, keys in lacking),
    )


def _sheets(result: Result, units: System) -> Iterator[str]:
    yield calculation_text(result.steps, units).rstrip()
    for name, case in forecast.detailed_cases(result).items():
        yield calculation_text(
            case.steps, units, f"Calculation sheet: that vessel in {name}"
        ).rstrip()


def size_text(result: Result, units: System, explain: bool = False) -> str:
    """The answer first, then the vessel, its checks and what it rests on."""
    held = ", each with the other flows held"
    if result.operating_cases:
        held = ": the tightest case's factor, and base's flows"
    warnings = figures.by_rank(result.warnings)
    return page(
        paragraph(result.name) + "\n" + paragraph(figures.headline(result, units)),
        bullets("Cautions", warnings.get("Cautions", ())),
        _utilization(result),
        part(result, "capacity", f"Capacity, before the margin{held}", units),
        bullets("Notes", warnings.get("Notes", ())),
        phases(result, units),
        part(result, "vessel", "Vessel", units),
        titled(level_table.title(result), list(level_table.rows(result, units)), "llrrrr", True),
        *(part(result, prefix, title, units) for prefix, title in _PARTS.items()),
        _nozzles(result, units),
        checks(
            "Checks, each in its worst case" if result.operating_cases else "Checks",
            result,
            units,
        ),
        _rules(result),
        *_operating_cases(result, units),
        part(result, "separation", "Separation", units),
        *_performance(result, units),
        *(part(result, prefix, title, units) for prefix, title in _INPUTS.items()),
        _method(result, units),
        paragraph(f"Given, and not used: {', '.join(result.unused)}." if result.unused else ""),
        *(_sheets(result, units) if explain else ()),
    )
