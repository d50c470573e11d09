"""The one page that a vendor quotes from."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from sepcore.reports import figures, forecast
from sepcore.reports.datasheet.cells import BAD, BAND, BOXED, HEADER, MUTED, RIGHT, RULED, CellGrid
from sepcore.reports.drawing.sheet import lies
from sepcore.reports.drawing.view import nozzle_title
from sepcore.reports.entries import (
    DISCLAIMER,
    PARTS,
    ReportEntry,
    by_case,
    entries,
    value_of,
)
from sepcore.results.keys import RESULT_KEYS, keys_under
from sepcore.results.model import Result
from sepcore.units.display import System

WIDTHS = (28, *[10.5] * 8)
"""A label, and four pairs of a number and its unit."""
_PAIRS = (1, 3, 5, 7)

_DERIVED = ("fluids.liquid_specific_gravity", "fluids.liquid_api_gravity")
_DUTY = (
    "separation.k_factor",
    "performance.pressure_drop",
)
_INTERNALS = (
    "vessel.inlet_device",
    "vessel.mist_eliminator",
    "vessel.mist_eliminator_like",
    "vessel.mist_eliminator_grade",
    "vessel.mist_eliminator_area",
)
_BASIS = (
    "method.name",
    *(f"design.{name}" for name in ("flow_margin", "holdup_time", "heavy_holdup_time")),
    *(f"design.{name}" for name in ("surge_time", "gas_droplet", "heavy_droplet", "light_droplet")),
    "design.service",
)
_MARKS = {"default": " *", "not used": " (not used)"}


def _title_block(grid: CellGrid, result: Result, units: System) -> None:
    grid.across("Separator process datasheet", BAND | {"font_size": 14})
    grid.across(result.name, BOXED | {"bold": True, "font_size": 12})
    spans = ((0, 1), (1, 2), (3, 1), (4, 2), (6, 2), (8, 1))
    for texts, style in (
        (("Project", "Tag", "Revision", "Prepared", "Checked", "Date"), BOXED | HEADER),
        ((result.project, result.tag, result.revision, "", "", ""), BOXED | {"font_size": 11}),
    ):
        for (column, span), text in zip(spans, texts, strict=True):
            grid.text(column, text or "", style, span)
        grid.row += 1
    grid.gap()
    grid.across(figures.headline(result, units), {"bold": True} if result.feasible else BAD)
    for caution in result.cautions:
        grid.across(f"Caution: {caution.message}", RULED)


def _operating_cases(grid: CellGrid, result: Result, units: System) -> None:
    cases = list(by_case(result).items())
    grid.gap()
    grid.across("Operating cases; flows are before the margin", BAND)
    if left_out := forecast.left_out(result):
        grid.across(left_out, MUTED)
    for start in range(0, len(cases), len(_PAIRS)):
        block = list(zip(_PAIRS, cases[start:], strict=False))
        rest = block[-1][0] + 2
        grid.text(0, "Case", HEADER)
        for column, (name, _) in block:
            grid.text(column, name, HEADER | {"align": "center"}, 2)
        _fill(grid, rest, HEADER)
        for key in (*(k for k in keys_under("fluids", result) if k not in _DERIVED), *_DUTY):
            if found := next((e for _, case in cases for e in entries(case, [key], units)), None):
                grid.text(0, _label(found))
                for column, (_, case) in block:
                    grid.value(column, value_of(case, key, units))
                _fill(grid, rest, RULED)


def _fill(grid: CellGrid, start: int, style: dict[str, object]) -> None:
    """Ends a row."""
    for column in range(start, len(WIDTHS)):
        grid.text(column, "", style)
    grid.row += 1


def _label(entry: ReportEntry) -> str:
    return entry.label + _MARKS.get(entry.remark, "")


def _lines(
    result: Result, sections: Mapping[str, Sequence[str]], units: System
) -> Iterator[str | ReportEntry]:
    for title, keys in sections.items():
        if found := list(entries(result, keys, units)):
            yield title
            yield from found


def _vessel(grid: CellGrid, result: Result, units: System) -> None:
    """Two columns of sections."""
    datum = "the shell's floor" if lies(result.vessel) else "the bottom tangent line"
    left = {
        "Dimensions": [key for key in keys_under("vessel", result) if key not in _INTERNALS],
        "Wall basis": keys_under("mechanical", result),
    }
    right = {
        f"Levels, above {datum}": keys_under("vessel.levels", result),
        "Internals": _INTERNALS,
        **{title: keys_under(part) for part, title in PARTS.items()},
        "Capacity before the margin: tightest factor, base flows": keys_under("capacity"),
    }
    columns = [list(_lines(result, sections, units)) for sections in (left, right)]
    basis = [*_BASIS, *(key for key in result.declared if key.startswith("design."))]
    min(columns, key=len).extend(_lines(result, {"Design basis": basis}, units))
    grid.gap()
    for pair in zip_longest(*columns):
        for line, (column, span) in zip(pair, ((0, 1), (4, 3)), strict=True):
            if isinstance(line, str):
                grid.text(column, line, BAND, span + 2)
            elif line:
                grid.text(column, _label(line), RULED, span)
                grid.value(column + span, line.value)
        grid.row += 1


def _nozzles(grid: CellGrid, result: Result, units: System) -> None:
    measured = dict(zip(_PAIRS[1:], ("bore", "velocity", "momentum"), strict=True))
    grid.gap()
    grid.across("Nozzle schedule", BAND)
    grid.text(0, "Mark and service", HEADER)
    for column, title in ((1, "NPS"), (2, "Schedule")):
        grid.text(column, title, HEADER | {"align": "right"})
    for column, field in measured.items():
        title = RESULT_KEYS[f"vessel.nozzles.inlet.{field}"].label
        grid.text(column, title, HEADER | {"align": "center"}, 2)
    grid.row += 1
    for name in figures.NOZZLES:
        if nozzle := getattr(result.vessel.nozzles, name):
            grid.text(0, nozzle_title(name))
            if nozzle.nps is None:
                grid.text(1, "-", RIGHT)
            else:
                grid.number(1, nozzle.nps, f"{nozzle.nps:g}")
            grid.text(2, nozzle.schedule or "-", RIGHT)
            for column, field in measured.items():
                grid.value(column, value_of(result, f"vessel.nozzles.{name}.{field}", units))
            grid.row += 1


def process_sheet(grid: CellGrid, result: Result, units: System) -> None:
    _title_block(grid, result, units)
    _operating_cases(grid, result, units)
    _vessel(grid, result, units)
    _nozzles(grid, result, units)
    grid.gap()
    grid.across("Notes", BAND)
    for message in figures.by_rank(result.warnings).get("Notes", ()):
        grid.across(message, RULED)
    grid.across(f"A star marks a default. Made with sepcore {result.version}.", MUTED)
    grid.across(DISCLAIMER, MUTED)
    grid.sheet.fit_to_pages(1, 1)
    # A revision or a schedule is text, although it may look like a number.
    grid.sheet.ignore_errors({"number_stored_as_text": f"A1:I{grid.row}"})
