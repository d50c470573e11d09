"""Why vessels differ: the weight that each swap adds or takes away, as a waterfall."""

from collections.abc import Iterator
from itertools import accumulate

from sepcore.reports.canvas import BLUE, GREY, INK, LINE, PAGE_WIDTH, Canvas, rectangle
from sepcore.reports.charts.plot import COLORS
from sepcore.reports.content.differences import cause_words, leading_causes
from sepcore.results.comparison import Cause, Comparison, Difference
from sepcore.results.model import Result
from sepcore.units.display import System, show

_LABELS, _BARS = 290.0, 290.0


def _causes(difference: Difference) -> list[Cause]:
    """Those that changed the vessel, in the order swapped."""
    effective = leading_causes(difference)
    return [cause for cause in difference.causes if cause in effective]


def _running(difference: Difference) -> list[float]:
    return list(accumulate((cause.weight for cause in _causes(difference)), initial=0.0))


def _waterfall(
    name: str, difference: Difference, result: Result, low: float, high: float, units: System
) -> Canvas:
    canvas, running = Canvas(), _running(difference)

    def x_of(weight: float) -> float:
        return _LABELS + 12 + _BARS * (weight - low) / (high - low or 1)

    rows = [
        (
            cause_words(c, name, result, units) + ("" if c.feasible else ", by a nearest miss"),
            start,
            c.weight,
        )
        for c, start in zip(_causes(difference), running, strict=False)
    ]
    title = f"{name}, against {difference.against}"
    top = y = canvas.paragraph(0, 0, title, PAGE_WIDTH, size=12, bold=True) + 2
    for number, (label, start, change) in enumerate([*rows, ("In all", 0.0, difference.weight)]):
        total, middle = number == len(rows), y + LINE / 2
        left, right = sorted((x_of(start), x_of(start + change)))
        color = INK if total else COLORS[1] if change > 0 else BLUE
        canvas.area(rectangle(left, middle - 5, max(right, left + 1), middle + 5), fill=color)
        signed = f"{'−' if change < 0 else '+'}{show(abs(change), 'mass', units)}"
        canvas.text(PAGE_WIDTH - 2, middle, signed, "end", bold=total)
        y = canvas.paragraph(_LABELS, y, label, _LABELS, "end", bold=total) + 2
    canvas.line([(x_of(0), top - 1), (x_of(0), y)], color=GREY, width=0.7)
    return canvas


def difference_charts(comparison: Comparison, units: System) -> Iterator[tuple[str, Canvas]]:
    """One for each vessel that differs from the first, all at one scale."""
    differing = {name: d for name, d in comparison.differences.items() if _causes(d)}
    reached = [weight for difference in differing.values() for weight in _running(difference)]
    for name, difference in differing.items():
        yield (
            name,
            _waterfall(name, difference, comparison.results[0], min(reached), max(reached), units),
        )
