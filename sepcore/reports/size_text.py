"""One vessel as text."""

from collections.abc import Iterable, Mapping

from sepcore.reports import figures
from sepcore.reports.terminal import bullets, page, paragraph, titled
from sepcore.results.model import Check, Result
from sepcore.units.display import System, number_in, show, unit_of

_PARTS = {
    "vessel.levels": "Levels",
    "vessel.baffle": "Baffle",
    "vessel.weir": "Compartments",
    "vessel.boot": "Boot",
    "vessel.boot.levels": "Interface levels in the boot",
    "vessel.standard_size": "API 12J size that covers it",
}
_INPUTS = {
    "fluids": "Fluids, before the margin",
    "design": "Design values",
    "mechanical": "Wall basis",
}
_CASE_KEYS = {
    "fluids.gas_viscosity": "gas.viscosity",
    "fluids.liquid_viscosity": "liquid.viscosity",
    "fluids.surface_tension": "liquid.surface_tension",
}


def part(result: Result, prefix: str, title: str, units: System) -> str:
    """The values under one part of the result, each with a remark where there is one."""
    governing = {
        "vessel.diameter": result.governing.diameter,
        "vessel.length": result.governing.length,
    }
    rows = []
    for figure in figures.figures_under(result, prefix, units):
        case_key, remark = _CASE_KEYS.get(figure.key, figure.key), ""
        if id := governing.get(figure.key):
            remark = id if id == "pinned" else f"set by {id}"
        elif case_key in result.unused:
            remark = "not used"
        elif case_key in result.defaults:
            remark = "default"
        rows.append((figure.label, figure.number, figure.unit, remark))
    return titled(title, rows, "lrll")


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


def checks(title: str, judged: Mapping[str, Check], units: System) -> str:
    """The checks as a table."""
    rows = [("", "Value", "Limit", "Unit", "Utilization", "")]
    for id, check in judged.items():
        measure = figures.check_measure(check)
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
        ids = [table.id for table in result.provenance.tables if table.provenance == provenance]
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


def size_text(result: Result, units: System, extra: Iterable[str] = ()) -> str:
    """The answer first, then the vessel, its checks and what it rests on."""
    return page(
        paragraph(result.name) + "\n" + paragraph(figures.headline(result, units)),
        bullets("Warnings", (warning.message for warning in result.warnings)),
        part(result, "vessel", "Vessel", units),
        *(part(result, prefix, title, units) for prefix, title in _PARTS.items()),
        _nozzles(result, units),
        checks("Checks", result.checks, units),
        _rules(result),
        part(result, "separation", "Separation", units),
        *extra,
        *(part(result, prefix, title, units) for prefix, title in _INPUTS.items()),
        _method(result, units),
        paragraph(f"Given, and not used: {', '.join(result.unused)}." if result.unused else ""),
    )
