"""Taitel and Dukler's map of flow regimes, with the inlet's flow in each operating case."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np

from sepcore.physics import flow_regime
from sepcore.physics.flow_regime import BUBBLY, INTERMITTENT, REGIMES, SMOOTH, WAVY
from sepcore.reports.canvas import FAINT, GREY, INK, Canvas, Point, circle
from sepcore.reports.charts import plot
from sepcore.results.model import Result
from sepcore.results.performance import Performance

_WIDTH = 570.0
_X_RANGE = (1e-3, 1e3)
_CORNERS = (24, 4, 3, 5)
_MOST_TICKS = 8
_SHADES = ("#e9f0f8", "#f3f5f7", "#fdf0e4")
"""For the area under a boundary, the area over it, and where slugs can form."""


class _Panel(NamedTuple):
    """One group against X. It shows the cases in `regimes`, whose flow that group decides."""

    group: str
    title: str
    usual_range: tuple[float, float]
    height: float
    regimes: tuple[str, ...]
    names: tuple[str, str]
    """Of the areas under and over its boundary."""


_PANELS = (
    _Panel("froude", "F, gas Froude number", (1e-3, 10), 230, REGIMES, ("Stratified", "Annular")),
    _Panel(
        "wave",
        "K, if stratified",
        (0.1, 1e3),
        120,
        (REGIMES[SMOOTH], REGIMES[WAVY]),
        ("Stratified smooth", "Stratified wavy"),
    ),
    _Panel(
        "turbulence",
        "T, if intermittent or bubbly",
        (1e-2, 10),
        130,
        (REGIMES[INTERMITTENT], REGIMES[BUBBLY]),
        ("Intermittent", "Bubbly"),
    ),
)


def _axis(title: str, usual: tuple[float, float], values: Sequence[float]) -> plot.Axis:
    """Whole decades, with some room around every value."""
    low = math.floor(math.log10(min(usual[0], min(values) / 1.5)))
    high = math.ceil(math.log10(max(usual[1], max(values) * 1.5)))
    return plot.Axis(title, "", 10.0**low, 10.0**high, log=True, ticked=False)


def _decades(axis: plot.Axis) -> list[float]:
    powers = range(round(math.log10(axis.low)), round(math.log10(axis.high)) + 1)
    return [10.0**power for power in powers[:: math.ceil(len(powers) / _MOST_TICKS)]]


def _frame(chart: plot.Plot) -> None:
    for value in _decades(chart.x):
        x, top = chart.at(value, chart.y.high)
        chart.canvas.line([(x, 3), (x, top)], color=FAINT, width=0.7)
        chart.canvas.text(x, 14, f"{value:g}", "middle", color=GREY)
    for value in _decades(chart.y):
        y = chart.at(chart.x.low, value)[1]
        chart.canvas.line([(-3, y), (_WIDTH, y)], color=FAINT, width=0.7)
        chart.canvas.text(-6, y, f"{value:g}", "end", color=GREY)
    chart.canvas.cover([(-36, 0)])  # so that the panels line up
    chart.frame("si")


def _regions(chart: plot.Plot, panel: _Panel, constants: flow_regime.RegimeConstants) -> None:
    """Shades and names the regimes, and draws the frame and the boundaries."""
    x, y, canvas = chart.x, chart.y, chart.canvas
    annular_end = float(
        flow_regime.martinelli_at(constants.annular_level, constants.friction_exponent)
    )
    along = np.unique(np.append(np.geomspace(x.low, x.high, 97), annular_end))
    level = flow_regime.stratified_level(along, constants.friction_exponent)
    limit = getattr(flow_regime.boundaries(level, constants), panel.group)
    edge = list(zip(along.tolist(), limit.clip(y.low, y.high).tolist(), strict=True))
    right = [point for point in edge if point[0] >= annular_end]

    def shade(points: Sequence[Point], to: float, color: str) -> None:
        canvas.area(chart.curve([*points, (points[-1][0], to), (points[0][0], to)]), fill=color)

    under, over, slugs = _SHADES
    beyond_annular = panel.group == "turbulence"  # T decides nothing at a lower X
    edge = right if beyond_annular else edge
    shade(edge, y.low, slugs if beyond_annular else under)
    shade(edge, y.high, over)
    lines = [[a, b] for a, b in pairwise(edge) if max(a[1], b[1]) > y.low]
    if panel.group == "froude":
        shade(right, y.high, slugs)
        lines.append([right[0], (annular_end, y.high)])
        canvas.text(_WIDTH - 8, 12 - panel.height, "Intermittent or bubbly", "end", bold=True)
    _frame(chart)
    canvas.line(*map(chart.curve, lines), color=INK, width=1.5)
    for name, height in zip(panel.names, (-11, 12 - panel.height), strict=True):
        if beyond_annular:
            canvas.text(_WIDTH - 8, height, name, "end", bold=True)
        else:
            canvas.text(8, height, name, bold=True)


def _mark(canvas: Canvas, point: Point, color: str, corners: int) -> Canvas:
    canvas.area(circle(*point, 4.5 if corners > 6 else 6, corners), fill=color, edge=INK, width=0.8)
    return canvas


def inlet_flows(result: Result) -> dict[str, Performance]:
    """The performance of each operating case, by its name; or of the only case."""
    cases = (result.operating_cases or {}).items()
    return {name: case.performance for name, case in cases} or {"Inlet": result.performance}


def regime_chart(flows: Mapping[str, Performance]) -> Canvas | None:
    """The map, with a point for each of the `inlet_flows`. None if no case has a regime.

    The first panel has every case. A further one is drawn only where a case needs it.
    """
    points = {name: p.inlet_map for name, p in flows.items() if p.inlet_map}
    if not points:
        return None
    first = next(iter(points.values()))
    constants = flow_regime.RegimeConstants(
        first.friction_exponent, first.wave_factor, first.annular_level
    )
    regimes = {name: str(flows[name].inlet_regime) for name in points}
    if len(points) <= len(plot.COLORS):
        styles = dict(zip(points, zip(plot.COLORS, cycle(_CORNERS)), strict=False))
        legend = {f"{name}: {regimes[name]}": styles[name] for name in points}
    else:  # too many to name, so each regime has a mark
        by_regime = dict(zip(REGIMES, zip(plot.COLORS, cycle(_CORNERS)), strict=False))
        styles, found = {name: by_regime[regimes[name]] for name in points}, [*regimes.values()]
        legend = {
            f"{r}: {found.count(r)} of the cases": by_regime[r] for r in REGIMES if r in found
        }
    x = _axis("X, Martinelli parameter", _X_RANGE, [p.martinelli for p in points.values()])
    page = Canvas()
    for panel in _PANELS:
        shown = {
            n: getattr(p, panel.group) for n, p in points.items() if regimes[n] in panel.regimes
        }
        if not shown:
            continue
        y = _axis(panel.title, panel.usual_range, list(shown.values()))
        chart = plot.Plot(x, y, _WIDTH, panel.height)
        _regions(chart, panel, constants)
        for name, value in shown.items():
            _mark(chart.canvas, chart.at(points[name].martinelli, value), *styles[name])
        page.append(chart.canvas, 10)
    entries = [(_mark(Canvas(), (0, 0), *style), name) for name, style in legend.items()]
    return plot.with_legend(page, entries)
