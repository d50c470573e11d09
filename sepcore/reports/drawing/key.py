"""What the colours of a drawing stand for, and its scale bar."""

import math
from collections.abc import Sequence

from sepcore.reports.canvas import GREY, INK, PAPER, SIZE, Canvas, rectangle
from sepcore.reports.drawing.view import ALARM, HEAVY, LIGHT, OWN_LEVEL, TRIP, has_trips
from sepcore.reports.lettering import width_of
from sepcore.results.keys import declared_under
from sepcore.results.model import Result
from sepcore.units.display import System, unit_of
from sepcore.units.table import UNITS

_LONGEST_BAR = 130.0


def key(results: Sequence[Result], units: System, scale: float) -> Canvas:
    """One line, for vessels drawn at `scale` pixels to the metre."""
    canvas, x = Canvas(), 0.0
    two = any(result.vessel.nozzles.heavy_liquid_outlet for result in results)
    liquids = {"Light liquid": LIGHT, "Heavy liquid": HEAVY} if two else {"Liquid": LIGHT}
    for name, color in liquids.items():
        canvas.area(rectangle(x, -5, x + 18, 5), fill=color, edge=GREY, width=0.6)
        canvas.text(x + 23, 0, name, color=GREY)
        x += width_of(name, SIZE) + 41
    lines = {"High and low level": ALARM}
    if any(has_trips(result.vessel) for result in results):
        lines["Trip"] = TRIP
    stacks = ("vessel.levels", "vessel.interface_levels")
    if any(result[key] for result in results for key in declared_under(result, *stacks)):
        lines["Other level"] = OWN_LEVEL
    for name, dash in lines.items():
        canvas.line([(x, 0), (x + 21, 0)], width=0.8, dash=dash)
        canvas.text(x + 26, 0, name, color=GREY)
        x += width_of(name, SIZE) + 44

    unit = unit_of("length", units)
    per_unit = scale * UNITS["length"][unit].scale
    decade = 10.0 ** math.floor(math.log10(_LONGEST_BAR / per_unit))
    count = max(n * decade for n in (1, 2, 5) if n == 1 or n * decade * per_unit <= _LONGEST_BAR)
    x, half = canvas.right + 22, count * per_unit / 2
    for start, fill in ((x, INK), (x + half, PAPER)):
        canvas.area(rectangle(start, -2, start + half, 2), fill=fill, edge=INK, width=0.6)
    canvas.text(x + 2 * half + 6, 0, f"{count:g} {unit}", color=GREY)
    return canvas
