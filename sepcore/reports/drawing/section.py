"""The cross-section of a horizontal vessel, looking towards its outlets."""

import math

from sepcore.reports.canvas import GREY, Canvas, circle
from sepcore.reports.drawing import compartments, internals
from sepcore.reports.drawing.horizontal import draw_boot, pad_box, scale_for
from sepcore.reports.drawing.labels import dimension, ladder
from sepcore.reports.drawing.view import UP, View, surface
from sepcore.results.model import Result
from sepcore.units.display import System


def cross_section(result: Result, units: System) -> Canvas:
    """At the elevation's scale."""
    vessel = result.vessel
    view = View(result, units, scale_for(vessel))
    canvas, diameter, radius = view.canvas, vessel.diameter, vessel.diameter / 2
    outline, weir = circle(0, radius, radius, 144), compartments.placed(vessel)

    view.nozzle(
        "gas_outlet" if vessel.nozzles.gas_outlet else "liquid_outlet", (0, diameter), UP, radius
    )
    view.blank(outline)
    spills = weir is not None and vessel.weir_kind != "flooded"
    liquid = weir.height if weir and spills else surface(result, diameter)
    view.liquids(outline, liquid, vessel.levels.interface)
    view.sand(outline)
    view.foam(outline)
    if spills:
        view.level(outline, "vessel.weir.height", title="Liquid surface")
        view.interface_levels(outline)
    else:
        view.levels(outline)
    if vessel.mist_eliminator not in (None, "none"):
        side, low, high = pad_box(vessel)
        internals.mist_eliminator(view, -side / 2, low, side / 2, high)
        roof = radius + math.sqrt(max(radius**2 - side**2 / 4, 0))
        view.line(*([(x, high), (x, roof)] for x in (-side / 2, side / 2)))
    view.line([(0, 0), (0, diameter)], color=GREY, width=0.4, dash="8 3")
    view.wall(outline)
    callouts, x = list(view.callouts), canvas.left - 14
    if boot := vessel.boot:
        draw_boot(view, boot, 0, outline)

    top, right = view.at(0, diameter), view.at(radius, 0)[0]
    if vessel.vapor_height is not None:
        level = view.at(-radius, max(diameter - vessel.vapor_height, 0))
        dimension(canvas, [top, level], x, [f"Vapor {view.amount('vessel.vapor_height')}"], True)
    points, texts = [top, view.at(0, 0)], [f"{view.amount('vessel.diameter')} ID"]
    if boot:
        points.append(view.at(-boot.diameter / 2, -boot.length))
        texts.append(f"Boot {view.amount('vessel.boot.length')}")
    dimension(canvas, points, canvas.left - 10, texts, upright=True)
    ladder(canvas, callouts, max(right, 24))
    if boot:
        walls = [view.at(side * boot.diameter / 2, -boot.length) for side in (-1, 1)]
        across = f"Boot {view.amount('vessel.boot.diameter')} ID"
        dimension(canvas, walls, canvas.bottom + 24, [across])
    canvas.text(0, canvas.bottom + 16, "Section A-A", "middle", bold=True)
    return canvas
