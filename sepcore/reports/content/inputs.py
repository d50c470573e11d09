"""The inputs of a case: as they were typed, and as they were understood."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from sepcore.inputs.case import FLUID_TABLES, Case, given_values
from sepcore.inputs.case_keys import BUILT_IN_KEYS
from sepcore.inputs.feed_table import Cut, Stage
from sepcore.reports.content.blocks import ReportTable
from sepcore.reports.content.figures import figure, means_something
from sepcore.reports.content.keys import CASE_KEYS
from sepcore.reports.content.nozzles import NOZZLES, nozzles_of
from sepcore.results.keys import RESULT_KEYS, result_key
from sepcore.results.model import Fluids, Result
from sepcore.units.display import System, figures, show
from sepcore.units.parse import Quantity
from sepcore.units.table import UNITS

_HEADER = ("Key", "As typed", "As understood", "From")
_FLUID_MEASURES = (
    "pressure",
    "temperature",
    "density",
    "viscosity",
    "molar mass",
    "surface tension",
)
_RESULT_KEYS = {case_key: key for key, case_key in CASE_KEYS.items()}


def _measure(key: str, result: Result) -> str:
    table, _, name = key.partition(".")
    if declared := result.declared.get(result_key(key)):
        return declared.kind or ""
    if key in RESULT_KEYS:
        return RESULT_KEYS[key].measure or ""
    if table in FLUID_TABLES:
        measure = name.replace("_", " ")
        return measure if measure in _FLUID_MEASURES else ""
    if table == "outlets":
        by_ending = {"size": "droplet", "median": "droplet", "over": "liquid content", "spread": ""}
        return by_ending.get(name.rpartition("_")[2], "share")
    if name.removesuffix("_diameter") in NOZZLES:
        return "small length"
    return {"area": "area", "length": "length"}.get(name.rpartition("_")[2], "height")


def _flow(key: str, flow: Quantity, fluids: Fluids | None, units: System) -> str:
    """A gas flow is always shown as actual, and as standard where that is known."""
    if flow.kind == "molar flow" and key != "gas.flow":
        moles, unit = flow.value, "lbmol/h" if units == "field" else "kmol/h"
        return f"{figures(moles / UNITS[flow.kind][unit].scale)} {unit}"
    if flow.kind == "stock-tank flow":
        return f"{show(flow.value, 'liquid flow', units)}, without shrinkage"
    if key != "gas.flow" or fluids is None or fluids.gas_flow is None:
        return show(flow.value, "mass flow" if flow.kind == "mass flow" else "liquid flow", units)
    text = f"{show(fluids.gas_flow, 'gas flow', units)} actual"
    standard = fluids.gas_standard_flow
    return text if standard is None else f"{text} = {show(standard, 'standard flow', units)}"


def _feed_value(key: str, value: Any, units: System) -> str:
    if isinstance(value, Quantity) and key == "feed.flow":
        return _flow(key, value._replace(kind=value.kind.replace("standard", "molar")), None, units)
    if isinstance(value, Quantity):
        return f"{show(value.value, 'liquid flow', units)}, at standard conditions"
    if isinstance(value, tuple):
        return "; ".join(_entry(entry, units) for entry in value)
    if key in ("feed.water_cut", "feed.salinity"):
        return f"{figures(100 * value)} %"
    if key == "feed.gas_oil_ratio":
        unit = "scf/STB" if units == "field" else "Sm3/Sm3"
        return f"{figures(value / UNITS['gas-oil ratio'][unit].scale)} {unit}"
    return show(value, "pressure", units) if key == "feed.inlet_pressure" else _as_text(value)


def _entry(entry: Cut | Stage, units: System) -> str:
    if isinstance(entry, Cut):
        mass = show(entry.molar_mass, "molar mass", units)
        kij = f", kij {entry.kij:.4g}" if entry.kij else ""
        return f"{entry.name} {entry.amount:g}, {mass}, gravity {entry.specific_gravity:g}{kij}"
    return ", ".join(show(getattr(entry, n), n, units) for n in ("pressure", "temperature"))


def _as_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {_as_text(part)}" for name, part in value.items())
    return ", ".join(map(_as_text, value)) if isinstance(value, list | tuple) else str(value)


def _understood(key: str, value: Any, result: Result, fluids: Fluids, units: System) -> str:
    if key.startswith("feed.") and key in BUILT_IN_KEYS:
        return _feed_value(key, value, units)
    if isinstance(value, Quantity) and value.kind == "density":
        return show(value.value, "concentration", units)
    if isinstance(value, Quantity) and value.kind == "share":
        return f"{figures(100 * value.value)} % of the diameter"
    if isinstance(value, Quantity) and value.kind == "kinematic viscosity":
        return f"{figures(value.value / UNITS[value.kind]['cSt'].scale)} cSt, times the density"
    if isinstance(value, Quantity):
        return _flow(key, value, fluids, units)
    if isinstance(value, Mapping):
        total = sum(value.values()) or 1.0
        return ", ".join(f"{name} {figures(100 * n / total)} mol%" for name, n in value.items())
    return (
        show(value, _measure(key, result), units) if isinstance(value, float) else _as_text(value)
    )


def _given(
    values: Mapping[str, Any],
    typed: Mapping[str, Any],
    result: Result,
    fluids: Fluids,
    units: System,
) -> Iterator[tuple[str, str, str]]:
    for key, value in values.items():
        table, _, name = key.partition(".")
        yield key, _as_text(typed[table][name]), _understood(key, value, result, fluids, units)


def _default(result: Result, key: str, units: System) -> str:
    if key == "vessel.pipe_schedule":
        chosen = (nozzle.schedule for nozzle in nozzles_of(result).values() if nozzle.schedule)
        return ", ".join(dict.fromkeys(chosen)) or "-"
    shown = result_key(key) if result_key(key) in result.declared else _RESULT_KEYS.get(key, key)
    found = figure(result, shown, units)
    return found.with_unit if found else "-"


def inputs(case: Case, results: Sequence[Result], units: System) -> list[ReportTable]:
    """The base case, with the defaults if there is one result; then what each other changes."""
    first = results[0]

    def source(key: str, origin: str) -> str:
        unused = all(key in result.unused for result in results)
        return PurePath(origin).name + (", not used" if unused else "")

    rows = [
        (*row, source(row[0], case.origin(row[0])))
        for row in _given(given_values(case), case.typed, first, first.fluids, units)
    ]
    if len(results) == 1:
        defaults = (key for key in first.defaults if means_something(first, key))
        rows += [(key, "", _default(first, key, units), "default") for key in defaults]
    tables = [ReportTable("", _HEADER, rows, "lllm", "inputs")]
    others = zip(case.operating_case, case.typed.get("operating_case", ()), strict=True)
    for number, (other, typed) in enumerate(others, start=1):
        origin = case.origin(f"operating_case[{number}]")
        fluids = (first.operating_cases or {})[other.name].fluids
        changes = _given(given_values(other, FLUID_TABLES), typed, first, fluids, units)
        rows = [(*row, source(row[0], origin)) for row in changes]
        tables.append(ReportTable(f"What differs in {other.name}", _HEADER, rows, "lllm", "inputs"))
    return tables
