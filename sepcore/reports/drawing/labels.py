"""Callouts and dimension lines, which move aside for each other. In pixels."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple, TypeAlias

from sepcore.reports.canvas import GREY, INK, LINE, SIZE, Canvas, Point, circle
from sepcore.reports.lettering import width_of

Side: TypeAlias = Literal["right", "above", "below"]

_HAIR = 0.6
_ARROW = 7.0


class Callout(NamedTuple):
    """Lines of text, and the point that they are about."""

    point: Point
    lines: Sequence[str]
    side: Side


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Centres as near to the rising `wanted` as they can be, for things that must not overlap."""
    packed = [sum(sizes[:index]) + size / 2 for index, size in enumerate(sizes)]
    groups: list[list[float]] = []
    for centre, offset in zip(wanted, packed, strict=True):
        groups.append([centre - offset])
        while len(groups) > 1 and fmean(groups[-2]) > fmean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    shifts = [fmean(group) for group in groups for _ in group]
    return [shift + offset for shift, offset in zip(shifts, packed, strict=True)]


def _leader(canvas: Canvas, *points: Point) -> None:
    canvas.line(points, color=GREY, width=_HAIR)
    canvas.area(circle(*points[0], 1.4, 8), fill=INK)


def ladder(canvas: Canvas, callouts: Sequence[Callout], edge: float) -> None:
    """The callouts for the right side, in a column beyond `edge`."""
    rungs = sorted((c for c in callouts if c.side == "right"), key=lambda c: c.point[1])
    middles = spread([c.point[1] for c in rungs], [LINE + 1] * len(rungs))
    for (point, lines, _), y in zip(rungs, middles, strict=True):
        _leader(canvas, point, (edge + 6, point[1]), (edge + 24, y), (edge + 29, y))
        canvas.text(edge + 32, y, ": ".join(lines))


def row(canvas: Canvas, callouts: Sequence[Callout], side: Side, edge: float) -> None:
    """The callouts for the top or the bottom, in a row beyond `edge`."""
    items = sorted((c for c in callouts if c.side == side), key=lambda c: c.point[0])
    widths = [max(width_of(line, SIZE) for line in c.lines) + 14 for c in items]
    middles, out = spread([c.point[0] for c in items], widths), -1 if side == "above" else 1
    for (point, lines, _), x in zip(items, middles, strict=True):
        _leader(canvas, point, (point[0], edge + 3 * out), (x, edge + 20 * out))
        top = edge + 22 if side == "below" else edge - 22 - len(lines) * LINE
        for number, line in enumerate(lines):
            y = top + (number + 0.5) * LINE
            canvas.text(x, y, line, "middle", color=GREY if number else INK, backed=True)


def arrow(canvas: Canvas, tail: Point, tip: Point) -> None:
    """A line with a head, which shrinks on a short one."""
    if (length := math.dist(tail, tip)) == 0:
        return
    dx, dy = ((a - b) * min(_ARROW / length, 1) for a, b in zip(tail, tip, strict=True))
    x, y = tip[0] + dx, tip[1] + dy
    canvas.line([tail, tip], width=_HAIR)
    canvas.area([tip, (x - dy / 4, y + dx / 4), (x + dy / 4, y - dx / 4)], fill=INK)


def dimension(
    canvas: Canvas, points: Sequence[Point], at: float, texts: Sequence[str], upright: bool = False
) -> None:
    """A chain of dimensions between points in order, on the line y = `at`; upright, x = `at`."""

    def turned(along: float, across: float) -> Point:
        return (across, along) if upright else (along, across)

    stations = [turned(*point) for point in points]
    for along, across in stations:
        out = math.copysign(3, at - across)
        canvas.line([turned(along, across + out), turned(along, at + out)], color=GREY, width=_HAIR)
    middles = []
    for (start, _), (end, _) in pairwise(stations):
        middles.append((start + end) / 2)
        for tip in (start, end):
            arrow(canvas, turned(middles[-1], at), turned(tip, at))
    widths = [width_of(text, SIZE) + 10 for text in texts]
    for text, middle in zip(texts, spread(middles, widths), strict=True):
        canvas.text(*turned(middle, at - 10), text, "middle", upright=upright, backed=True)
