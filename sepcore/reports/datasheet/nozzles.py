"""The datasheet's nozzle schedule: the process nozzles, and then those that carry no flow."""

from sepcore.reports.content.cases import by_case
from sepcore.reports.content.figures import in_units
from sepcore.reports.content.nozzles import nozzle_title, nozzles_of
from sepcore.reports.datasheet.cells import BAND, HEADER, MUTED, RIGHT, RULED, CellGrid
from sepcore.reports.datasheet.lines import DEFAULT, WIDTHS, end_row
from sepcore.results.connections import Connection
from sepcore.results.model import Result
from sepcore.units.display import System, number_in, unit_of

_SIZES = {"NPS": "", "Schedule": "", "Class": "estimated", "Quantity": ""}
_FLOW = {
    "bore": ("Bore", "small length"),
    "velocity": ("Velocity", "velocity"),
    "momentum": ("rho v^2", "momentum"),
}
_OF_ONE_OUTLET = {"liquid_outlet": "performance.submergence"}
_OF_TWO_OUTLETS = {
    "liquid_outlet": "performance.light_submergence",
    "heavy_liquid_outlet": "performance.heavy_submergence",
}
"""The result key of the depth over each outlet."""
_FIRST_OF_FLOW = 1 + len(_SIZES)


def _sizes(grid: CellGrid, title: str, *cells: float | str | None) -> None:
    grid.text(0, title)
    for column, cell in enumerate(cells, 1):
        if cell is None or isinstance(cell, str):
            grid.text(column, cell or "-", RIGHT)
        else:
            grid.number(column, cell, f"{cell:g}")


def _remark(connection: Connection) -> str:
    place = connection.place and f"For the {connection.place}"
    return ". ".join(filter(None, (place, connection.remark)))


def needs_vortex_breaker(result: Result, outlet: str) -> bool:
    """Whether, in any operating case, too little liquid stands over an outlet to stop a vortex."""
    keys = _OF_TWO_OUTLETS if result.vessel.nozzles.heavy_liquid_outlet else _OF_ONE_OUTLET
    if not (key := keys.get(outlet)):
        return False
    for case in by_case(result, every=True).values():
        depth, needed = case[key], case[f"{key}_needed"]
        if None not in (depth, needed) and needed > depth:
            return True
    return False


def _header(grid: CellGrid, result: Result, units: System) -> None:
    """Two rows: the titles, and their units."""
    columns = _SIZES | {title: unit_of(measure, units) for title, measure in _FLOW.values()}
    star = DEFAULT if "vessel.pipe_schedule" in result.defaults else ""
    titles = [title + star if title == "Schedule" else title for title in columns]
    for first, texts, style in (
        ("Mark and service", titles, HEADER),
        ("", [*columns.values()], HEADER | {"bold": False}),
    ):
        grid.text(0, first, style)
        for column, text in enumerate(texts, 1):
            grid.text(column, text, style | {"align": "right"})
        end_row(grid, 1 + len(columns), style)


def nozzle_schedule(grid: CellGrid, result: Result, units: System) -> None:
    """Writes every nozzle with its mark, which is that of the sketch."""
    grid.block()
    grid.across("Nozzle schedule", BAND)
    _header(grid, result, units)
    vessels = [case.vessel for case in (result.operating_cases or {}).values()] or [result.vessel]
    for name, nozzle in nozzles_of(result).items():
        _sizes(
            grid, nozzle_title(result, name), nozzle.nps, nozzle.schedule, nozzle.flange_class, 1
        )
        for column, (field, (_, measure)) in enumerate(_FLOW.items(), _FIRST_OF_FLOW):
            value = max(getattr(getattr(vessel.nozzles, name), field) for vessel in vessels)
            grid.number(column, in_units(value, measure, units), number_in(value, measure, units))
        breaker = "Vortex breaker" * needs_vortex_breaker(result, name)
        grid.text(_FIRST_OF_FLOW + len(_FLOW), breaker, RULED | {"align": "center"})
        grid.row += 1
    for each in result.connections:
        title = f"{each.mark} {each.service}{DEFAULT * each.built_in}"
        _sizes(grid, title, each.nps, None, each.flange_class, each.count)
        span = len(WIDTHS) - _FIRST_OF_FLOW
        grid.text(_FIRST_OF_FLOW, _remark(each), MUTED | {"indent": 2}, span)
        grid.row += 1
    of_cases = "the highest of the cases, " * bool(result.operating_cases)
    grid.across(
        f"Velocity and rho v^2 are {of_cases}with the flow margin. The vendor states each schedule"
        " and class that is left open.",
        MUTED,
    )
