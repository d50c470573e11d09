"""A vessel's operating envelope, and its efficiency against drop size."""

from collections.abc import Sequence
from itertools import cycle

from sepcore.reports import figures
from sepcore.reports.canvas import INK, Canvas
from sepcore.reports.charts import plot
from sepcore.results.performance import DropEfficiency
from sepcore.studies.operating_envelope import OperatingEnvelope
from sepcore.units.display import System

_WIDTH = 570.0
_MARKERS = (24, 4, 3, 5, 6)
_DASHES = ("", "9 3", "9 3 2 3")
_ADVISORY = "2 3"


def envelope_chart(envelope: OperatingEnvelope, checks: Sequence[str], units: System) -> Canvas:
    """A check has its colour by its place in `checks`, and so the same in every chart."""
    chart = plot.Plot(
        plot.Axis("Flow of all liquid", "liquid flow", 0, envelope.corner[0]),
        plot.Axis("Gas flow, actual", "gas flow", 0, envelope.corner[1]),
        _WIDTH,
        280,
    )
    chart.canvas.area(*map(chart.curve, envelope.passing), fill=plot.PASSING)
    chart.frame(units)
    entries = [(plot.area_sample(plot.PASSING), "Passes every required check")]
    drawn: list[object] = []
    for id, (required, curves) in envelope.limits.items():
        color = plot.COLORS[checks.index(id) % len(plot.COLORS)]
        # Limits may coincide: each further one is dashed, so that the first shows through.
        shape = [[round(c / 2) for c in point] for curve in curves for point in chart.curve(curve)]
        dash = _DASHES[drawn.count(shape) % len(_DASHES)] if required else _ADVISORY
        drawn.append(shape)
        chart.canvas.line(*map(chart.curve, curves), color=color, width=1.8, dash=dash)
        name = figures.words(id) + ("" if required else " (advisory)")
        entries.append((plot.line_sample(color, dash), name))
    for (name, point), corners in zip(envelope.points.items(), cycle(_MARKERS)):
        own = name in envelope.cases
        plot.marker(chart.canvas, chart.at(*point), corners, own)
        title = "Operating point" if len(envelope.points) == 1 else name
        entries.append(
            (plot.marker_sample(corners, own), title + ("" if own else ", other fluids"))
        )
    return plot.with_legend(chart.canvas, entries)


def efficiency_chart(curve: Sequence[DropEfficiency], units: System) -> Canvas | None:
    """None where neither stage could be estimated."""
    gravity = {drop.diameter: drop.gravity for drop in curve if drop.gravity is not None}
    pad = {d.diameter: d.mist_eliminator for d in curve if d.mist_eliminator is not None}
    if not gravity and not pad:
        return None
    both = {d: 1 - (1 - gravity[d]) * (1 - pad[d]) for d in gravity if d in pad}
    chart = plot.Plot(
        plot.Axis("Drop diameter", "droplet", curve[0].diameter, curve[-1].diameter, log=True),
        plot.Axis("Share removed, %", "", 0, 104),
        _WIDTH,
        200,
    )
    chart.frame(units)
    entries = []
    for name, shares, color, dash in (
        ("Gravity", gravity, plot.COLORS[0], ""),
        ("Mist eliminator", pad, plot.COLORS[1], ""),
        ("Both", both, INK, _ADVISORY),
    ):
        if shares:
            points = chart.curve((diameter, 100 * share) for diameter, share in shares.items())
            chart.canvas.line(points, color=color, width=1.8, dash=dash)
            entries.append((plot.line_sample(color, dash), name))
    return plot.with_legend(chart.canvas, entries)
