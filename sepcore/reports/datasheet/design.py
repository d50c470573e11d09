"""The datasheet's lists: design conditions, dimensions, internals and what the vessel must do."""

from collections.abc import Iterator

from attrs import evolve

from sepcore.reports.content.blocks import Figure
from sepcore.reports.content.cases import by_case
from sepcore.reports.content.checks import check_rows
from sepcore.reports.content.figures import figure, figures_of, gauge, measured, remark
from sepcore.reports.content.keys import CARRY_OVER, LIQUID_OUTLETS, VESSEL_PARTS
from sepcore.reports.content.nozzles import nozzle_title, nozzles_of
from sepcore.reports.datasheet.cells import CellGrid
from sepcore.reports.datasheet.lines import Sections, two_columns
from sepcore.reports.datasheet.nozzles import needs_vortex_breaker
from sepcore.results.keys import RESULT_KEYS, key_in, keys_under
from sepcore.results.model import Result
from sepcore.results.vessel import Vessel
from sepcore.units.display import System
from sepcore.units.table import ATMOSPHERE

INTERNALS = (
    "vessel.inlet_device",
    "vessel.inlet_height",
    "vessel.mist_eliminator",
    "vessel.mist_eliminator_stages",
    "vessel.mist_eliminator_like",
    "vessel.mist_eliminator_grade",
    "vessel.mist_eliminator_area",
    "vessel.mist_eliminator_height",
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
    *(f"design.{name}_margin" for name in ("flow", "gas", "liquid")),
    *(f"design.{name}_time" for name in ("holdup", "heavy_holdup", "surge")),
    "design.slug_volume",
)
_LIMITED = dict.fromkeys(CARRY_OVER, "Carry-over limit") | {
    "performance.gas_cut_size": "Cut size limit, liquid from gas",
    "performance.heavy_cut_size": "Cut size limit, heavy from light",
    "performance.light_cut_size": "Cut size limit, light from heavy",
    "performance.bubble_cut_size": "Cut size limit, gas from liquid",
    **{
        f"performance.{outlet}.worst{ending}": f"{label}, at most"
        for outlet, (label, _) in LIQUID_OUTLETS.items()
        for ending in ("", "_concentration")
    },
}
"""The estimates on which a limit is a separation that is required."""
_OUTLET_LIMITS = {
    "carry_over": "performance.carry_over_ratio",
    "light_in_heavy": "performance.light_in_heavy.worst",
    "heavy_in_light": "performance.heavy_in_light.worst",
    "gas_bubble": "performance.bubble_cut_size",
}
"""The result key that each of these checks limits, as a rule would."""
_EXTERNAL, _SOUR = "mechanical.external_pressure", "mechanical.sour_service"
_TEMPERATURES = ("mechanical.design_temperature", "mechanical.min_design_temperature")
_OPEN = "to be stated"


def _or_open(result: Result, key: str, units: System) -> Figure:
    return figure(result, key, units) or Figure(key_in(result, key).label, _OPEN)


def _external_pressure(result: Result, units: System) -> Figure:
    if _EXTERNAL in result.declared:  # a company's key of that name, which may be a word
        return _or_open(result, _EXTERNAL, units)
    pressure, label = result[_EXTERNAL], RESULT_KEYS[_EXTERNAL].label
    if pressure is None:
        return Figure(label, "none", remark="default")
    if pressure in (0, ATMOSPHERE):
        return Figure(
            label, "full vacuum" if pressure else "none", remark=remark(result, _EXTERNAL)
        )
    return _or_open(result, _EXTERNAL, units)


def _design_conditions(result: Result, units: System) -> Iterator[Figure]:
    mechanical, key = result.mechanical, "mechanical.design_pressure"
    yield gauge("Design pressure", result[key], units, remark(result, key))
    yield _external_pressure(result, units)
    yield from (_or_open(result, key, units) for key in _TEMPERATURES)
    temperatures = (case.fluids.temperature for case in by_case(result, every=True).values())
    if (coldest := min(filter(None, temperatures), default=None)) is not None:
        yield measured("Lowest operating temperature", coldest, "temperature", units)
    yield _or_open(result, _SOUR, units)
    yield Figure("Design code", result.datasheet.design_code or _OPEN)
    yield Figure(
        "Material", mechanical.material_title, remark="" if mechanical.material else "default"
    )
    own = (key for key in result.declared if key.startswith("mechanical."))
    shown = (_EXTERNAL, *_TEMPERATURES, _SOUR)
    yield from figures_of(result, (*_WALL, *(key for key in own if key not in shown)), units)


def _dimensions(result: Result, units: System) -> Iterator[Figure]:
    elsewhere = (
        *INTERNALS,
        "vessel.plate_pack_layers",
        "vessel.perforated_baffles",
        *_WALL,
        *_NOT_FOR_A_VENDOR,
    )
    for key in (key for key in keys_under("vessel", result) if key not in elsewhere):
        for entry in figures_of(result, [key], units):
            if key in _ESTIMATED:
                entry = evolve(entry, label=f"{entry.label}, estimated")
            yield entry


def _internals(result: Result, units: System) -> Iterator[Figure]:
    vessel = result.vessel
    for key in (key for key in INTERNALS if key in RESULT_KEYS or key in result.declared):
        if result[key] != "none" or key != "vessel.coalescer":
            yield from figures_of(result, [key], units)
        if key == "vessel.plate_pack_length" and vessel.plate_pack_length:
            yield from _plate_pack(vessel, units)
    if vessel.orientation == "horizontal" and vessel.nozzles.heavy_liquid_outlet:
        count = vessel.perforated_baffles
        yield Figure("Perforated baffles", f"{count:.0f}" if count else "none required")
    outlets = [name for name in nozzles_of(result) if needs_vortex_breaker(result, name)]
    marks = " and ".join(nozzle_title(result, name).split()[0] for name in outlets)
    if marks:
        yield Figure("Vortex breakers", f"on {marks}")


def _plate_pack(vessel: Vessel, units: System) -> Iterator[Figure]:
    """Where the pack stands: in the part of the shell that the sizing counts on for settling."""
    layers = vessel.plate_pack_layers or "both"
    where = "across both liquids" if layers == "both" else f"in the {layers} liquid only"
    yield Figure("Plate pack stands", where)
    end = vessel.weir.separation_length if vessel.weir else vessel.length
    if end is not None and vessel.settling_length is not None:
        start = max(end - vessel.settling_length, 0.0)
        yield measured("Plate pack, from inlet tangent, after", start, "length", units)
        yield measured("Plate pack, from inlet tangent, before", end, "length", units)


def _is_used(result: Result, drop: str) -> bool:
    """Whether the calculation read a drop size. Only then is it on the calculation sheet."""
    label = RESULT_KEYS[drop].label
    cases = by_case(result, every=True).values()
    return any(step.name == label for case in cases for step in case.steps)


def _drops(result: Result, units: System, asked_for: bool) -> Iterator[Figure]:
    """The drop sizes that the user or their company asked for, or else the defaults in use."""
    for key, label in _DROPS.items():
        used = _is_used(result, key)
        if (key not in result.defaults) == asked_for and (used or asked_for):
            yield from figures_of(result, {key: label if used else f"{label} (not checked)"}, units)


def _separation(result: Result, units: System) -> Iterator[Figure]:
    """Only what the user or their company asked for: limits, and drop sizes."""
    limited = []
    for row in check_rows(result, units):
        key = row.check.key or _OUTLET_LIMITS.get(row.id.removeprefix("sepcore_"))
        if row.limit and key in _LIMITED:
            limited.append(key)
            yield evolve(row.limit, label=_LIMITED[key], unit=row.limit.unit or "of the liquid")
    if result.vessel.nozzles.gas_outlet and not any(key in CARRY_OVER for key in limited):
        yield Figure("Carry-over limit", "none specified")
    yield from _drops(result, units, asked_for=True)


def _basis(result: Result, units: System) -> Iterator[Figure]:
    """The values that the vessel was sized with, but for a default of zero, as of foam or sand."""
    keys = [*_BASIS, *(key for key in result.declared if key.startswith("design."))]
    for found in figures_of(result, [*dict.fromkeys(keys)], units):
        if found.remark != "not used" and (found.remark, found.number) != ("default", 0):
            yield found
    yield from _drops(result, units, asked_for=False)


def design_and_vessel(grid: CellGrid, result: Result, units: System) -> None:
    """Writes the design conditions and the separation that is asked for, beside the vessel."""
    size = "vessel.standard_size"
    left: Sections = {
        "Design conditions": _design_conditions(result, units),
        "Separation required": _separation(result, units),
    }
    right: Sections = {
        "Vessel": _dimensions(result, units),
        VESSEL_PARTS[size]: figures_of(result, keys_under(size), units),
    }
    two_columns(grid, left, right)


def internals_and_basis(grid: CellGrid, result: Result, units: System) -> None:
    """Writes the internals with their sizes, beside the sizing basis and any capacity."""
    right: Sections = {
        "Sizing basis": _basis(result, units),
        "Capacity before the margin: tightest factor, base flows": figures_of(
            result, keys_under("capacity"), units
        ),
    }
    two_columns(grid, {"Internals": _internals(result, units)}, right)
