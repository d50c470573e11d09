"""One figure of a sweep against its first key, with a line for each method and other setting."""

from collections import defaultdict
from itertools import groupby

import numpy as np

from sepcore.reports.canvas import Canvas, Point, circle
from sepcore.reports.charts import plot
from sepcore.reports.sweep import Sweep

_WIDTH, _HEIGHT = 560, 200
_DASHES = ("", "6 3", "2 3", "9 3 2 3")


def sweep_chart(sweep: Sweep, key: str) -> Canvas | None:
    """None for text, and where no result is feasible. A line breaks where a result is not."""
    if sweep.results[key].dtype == object:
        return None
    xs = np.array(sweep.points[0], dtype=float)
    ys = np.where(sweep.results["status"] == "ok", sweep.results[key], np.nan)
    if np.isnan(ys).all():
        return None
    series: dict[tuple[str, tuple[str, ...]], list[Point]] = defaultdict(list)
    for x, y, method, *others in zip(
        xs, ys, sweep.results["method"], *sweep.points[1:], strict=True
    ):
        series[method, tuple(others)].append((x, y))

    margin = 0.0 if np.ptp(xs) else abs(xs[0]) / 10 or 1.0
    x_axis = plot.Axis(sweep.axes[0].title, "", xs.min() - margin, xs.max() + margin)
    y_axis = plot.Axis(sweep.titles[key], "", min(np.nanmin(ys), 0), 1.05 * np.nanmax(ys) or 1.0)
    chart, entries = plot.Plot(x_axis, y_axis, _WIDTH, _HEIGHT), []
    chart.frame("si")
    methods, settings = (list(dict.fromkeys(part)) for part in zip(*series, strict=True))
    for (method, setting), points in series.items():
        number = settings.index(setting)
        # With one method the colors are free to tell the other keys' values apart.
        hue, style = (
            (methods.index(method), number)
            if len(methods) > 1
            else divmod(number, len(plot.COLORS))[::-1]
        )
        color, dash = plot.COLORS[hue % len(plot.COLORS)], _DASHES[style % len(_DASHES)]
        runs = [
            chart.curve(run) for gap, run in groupby(points, lambda p: np.isnan(p[1])) if not gap
        ]
        for run in runs:
            chart.canvas.line(run, color=color, width=1.8, dash=dash)
            for point in run if len(points) <= 30 or len(run) == 1 else ():
                chart.canvas.area(circle(*point, 2.2, 12), fill=color, edge=color, width=0.5)
        values = (
            f"{axis.key} {float(value):.6g} {axis.unit}".strip()
            for axis, value in zip(sweep.axes[1:], setting, strict=True)
        )
        entries.append((plot.line_sample(color, dash), ", ".join((method, *values))))
    return plot.with_legend(chart.canvas, entries)
