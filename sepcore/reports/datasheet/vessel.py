"""The datasheet's lists: design conditions, dimensions, internals and what the vessel must do."""

from collections.abc import Iterator

from sepcore.reports.amounts import amount
from sepcore.reports.datasheet.cells import CellGrid
from sepcore.reports.datasheet.lines import Sections, gauge, two_columns
from sepcore.reports.entries import PARTS, ReportEntry, by_case, check_amounts, entries, remark
from sepcore.results.keys import RESULT_KEYS, keys_under
from sepcore.results.model import Result
from sepcore.units.display import System

INTERNALS = (
    "vessel.inlet_device",
    "vessel.mist_eliminator",
    "vessel.mist_eliminator_like",
    "vessel.mist_eliminator_grade",
    "vessel.mist_eliminator_area",
    "vessel.cyclone_count",
    "vessel.deck_height",
    "vessel.coalescer",
    "vessel.plate_pack_length",
    "vessel.weir_kind",
    *keys_under("vessel.weir"),
    *keys_under("vessel.baffle"),
    *keys_under("vessel.boot"),
    "vessel.standpipe_height",
    "vessel.light_outlet_height",
    "vessel.sand_top",
    "vessel.foam_top",
)
"""The result keys under "Internals", in their order. Any other `vessel.*` is under "Vessel"."""

_NOT_FOR_A_VENDOR = ("vessel.cost", "mechanical.cost_index")
_WALL = (
    "mechanical.corrosion_allowance",
    "mechanical.allowable_stress",
    "mechanical.joint_efficiency",
    "vessel.flange_class",
)
_ESTIMATED = ("vessel.shell_thickness", "vessel.head_thickness")
_DROPS = {
    "design.gas_droplet": "Drop size, liquid from gas",
    "design.heavy_droplet": "Drop size, heavy from light",
    "design.light_droplet": "Drop size, light from heavy",
}
_BASIS = (
    "method.name",
    "design.service",
    "design.flow_margin",
    *(f"design.{name}_time" for name in ("holdup", "heavy_holdup", "surge")),
    "design.slug_volume",
)
_CARRY_OVER = tuple(f"performance.carry_over{end}" for end in ("", "_fraction", "_ratio"))
_OPEN = "to be stated"


def _design_conditions(result: Result, units: System) -> Iterator[ReportEntry]:
    mechanical, key = result.mechanical, "mechanical.design_pressure"
    yield ReportEntry("Design pressure", gauge(result[key], units), remark(result, key))
    yield next(
        entries(result, ["mechanical.design_temperature"], units),
        ReportEntry("Design temperature", _OPEN, ""),
    )
    temperatures = (case.fluids.temperature for case in by_case(result, every=True).values())
    if (coldest := min(filter(None, temperatures), default=None)) is not None:
        yield ReportEntry("Lowest operating temperature", amount(coldest, "temperature", units), "")
    yield ReportEntry(
        "Material", mechanical.material_title, "" if mechanical.material else "default"
    )
    yield from entries(result, _WALL, units)
    yield from entries(result, (k for k in result.declared if k.startswith("mechanical.")), units)
    yield ReportEntry("Design code", _OPEN, "")


def _dimensions(result: Result, units: System) -> Iterator[ReportEntry]:
    elsewhere = (*INTERNALS, *_WALL, *_NOT_FOR_A_VENDOR)
    for key in (key for key in keys_under("vessel", result) if key not in elsewhere):
        for entry in entries(result, [key], units):
            if key in _ESTIMATED:
                entry = entry._replace(label=f"{entry.label}, estimated")
            yield entry


def _internals(result: Result, units: System) -> Iterator[ReportEntry]:
    known = (key for key in INTERNALS if key in RESULT_KEYS or key in result.declared)
    yield from entries(result, known, units)
    if any(warning.code == "submergence" for warning in result.warnings):
        yield ReportEntry("Vortex breaker", "advised; see the notes", "")


def _separation(result: Result, units: System) -> Iterator[ReportEntry]:
    """The carry-over limit is a company's rule if there is one, and else the usual one."""
    rules = {id: check for id, check in result.checks.items() if check.key in _CARRY_OVER}
    for id, check in rules.items():
        if limit := check_amounts(result, check, units)[1]:
            share = limit if limit.unit else limit._replace(unit="of the liquid")
            yield ReportEntry(f"Carry-over limit, by the rule {id}", share, "")
    if not rules and (usual := result.performance.carry_over_limit) is not None:
        yield ReportEntry("Carry-over limit", amount(usual, "liquid content", units), "default")
    elif not rules:
        yield ReportEntry("Carry-over limit", _OPEN, "")
    for key, title in _DROPS.items():
        yield from (entry._replace(label=title) for entry in entries(result, [key], units))


def design_and_vessel(grid: CellGrid, result: Result, units: System) -> None:
    """Writes the design conditions and the separation that is asked for, beside the vessel."""
    size = "vessel.standard_size"
    left: Sections = {
        "Design conditions": _design_conditions(result, units),
        "Separation required": _separation(result, units),
    }
    right: Sections = {
        "Vessel": _dimensions(result, units),
        PARTS[size]: entries(result, keys_under(size), units),
    }
    two_columns(grid, left, right)


def internals_and_basis(grid: CellGrid, result: Result, units: System) -> None:
    """Writes the internals with their sizes, beside the sizing basis and any capacity."""
    basis = [*_BASIS, *(key for key in result.declared if key.startswith("design."))]
    right: Sections = {
        "Sizing basis": entries(result, basis, units),
        "Capacity before the margin: tightest factor, base flows": entries(
            result, keys_under("capacity"), units
        ),
    }
    two_columns(grid, {"Internals": _internals(result, units)}, right)
