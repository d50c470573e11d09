"""A vessel's operating envelope, and its efficiency against drop size."""

from collections.abc import Container, Mapping
from itertools import chain, cycle

from sepcore.reports.canvas import Canvas, Point
from sepcore.reports.charts import plot
from sepcore.results.performance import Performance
from sepcore.studies.operating_envelope import OperatingEnvelope
from sepcore.units.display import System

_WIDTH = 570.0
_MARKERS = (24, 4, 3, 5, 6)
_DASHES = ("9 4", "5 4", "12 4 3 4")
_ADVISORY = "1.5 3"


def envelope_chart(
    envelope: OperatingEnvelope,
    titles: Mapping[str, str],
    units: System,
    waived: Container[str] = (),
) -> Canvas:
    """`titles` has each check's by its id. A check has its colour by its place there.

    `waived` has the ids of the checks that a deviation waives.
    """
    across, up = ("Flow of all liquid", "liquid flow"), ("Gas flow, actual", "gas flow")
    if not envelope.has_gas:
        across, up = ("Heavy liquid flow", "liquid flow"), ("Light liquid flow", "liquid flow")
    chart = plot.Plot(
        plot.Axis(*across, 0, envelope.corner[0]),
        plot.Axis(*up, 0, envelope.corner[1]),
        _WIDTH,
        230,
    )
    chart.canvas.area(*map(chart.curve, envelope.passing), fill=plot.PASSING)
    chart.frame(units)
    entries = [(plot.area_sample(plot.PASSING), "Within capacity")]
    # Limits often coincide. Only the first is solid, so that each shows through the next.
    dashes = chain([""], cycle(_DASHES))
    for id, (required, curves) in envelope.limits.items():
        color = plot.COLORS[list(titles).index(id) % len(plot.COLORS)]
        dash = next(dashes) if required else _ADVISORY
        chart.canvas.line(*map(chart.curve, curves), color=color, width=1.8, dash=dash)
        name = titles[id] + ("" if required else " (waived)" if id in waived else " (advisory)")
        entries.append((plot.line_sample(color, dash), name))
    few = len(envelope.points) <= len(_MARKERS)
    for (name, point), own_corners in zip(envelope.points.items(), cycle(_MARKERS)):
        own, corners = name in envelope.cases, own_corners if few else _MARKERS[0]
        plot.marker(chart.canvas, chart.at(*point), corners, own)
        if len(envelope.points) == 1:
            name = "Operating point"
        elif not few and (not own or len(envelope.cases) > 1):
            name = "Operating cases"
        title = name + ("" if own else ", other fluids")
        if title not in (known for _, known in entries):
            entries.append((plot.marker_sample(corners, own), title))
    return plot.with_legend(chart.canvas, entries)


def _gravity(performance: Performance) -> list[Point]:
    """With the cut size itself, where the curve turns or, in a vertical vessel, jumps."""
    points = [(d.diameter, d.gravity) for d in performance.efficiency if d.gravity is not None]
    cut = performance.gas_cut_size
    if points and cut and points[0][0] < cut < points[-1][0]:
        jumps = not any(share for diameter, share in points if diameter < cut)
        points += [(cut, 0.0), (cut, 1.0)] if jumps else [(cut, 1.0)]
    return sorted(points)


def efficiency_chart(performance: Performance, units: System) -> Canvas | None:
    """None where neither stage could be estimated."""
    curve, gravity = performance.efficiency, _gravity(performance)
    pad = [(d.diameter, d.mist_eliminator) for d in curve if d.mist_eliminator is not None]
    if not gravity and not pad:
        return None
    chart = plot.Plot(
        plot.Axis("Drop diameter", "droplet", curve[0].diameter, curve[-1].diameter, log=True),
        plot.Axis("Share removed, %", "", 0, 104),
        _WIDTH,
        150,
    )
    chart.frame(units)
    entries = []
    stages = {"By gravity": gravity, "By the mist eliminator": pad}
    for (name, shares), color, dash in zip(stages.items(), plot.COLORS, ("", "9 4"), strict=False):
        if shares:
            points = chart.curve((diameter, 100 * share) for diameter, share in shares)
            chart.canvas.line(points, color=color, width=1.8, dash=dash)
            entries.append((plot.line_sample(color, dash), name))
    return plot.with_legend(chart.canvas, entries)
