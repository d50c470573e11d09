"""The elevation of a horizontal vessel."""

import math
from collections.abc import Sequence

from sepcore.inputs.case_tables import LIQUID_LEVELS
from sepcore.reports.canvas import GREY, Canvas, Point
from sepcore.reports.content.figures import words
from sepcore.reports.drawing import compartments, internals
from sepcore.reports.drawing.connections import balloons, boot_station
from sepcore.reports.drawing.labels import arrow, dimension, ladder, row
from sepcore.reports.drawing.shapes import chord, head_depth, head_profile, lying
from sepcore.reports.drawing.view import DOWN, LEFT, UP, View, gas_height, light_draw_off, surface
from sepcore.results.keys import declared_under
from sepcore.results.model import Result
from sepcore.results.vessel import Boot, Vessel
from sepcore.units.display import System

_WIDTH, _DIAMETER, _HEIGHT = 460.0, 150.0, 230.0


def extent(vessel: Vessel) -> Point:
    """Width and height over the heads and the boot, in m."""
    boot = vessel.boot
    under = boot.length + head_depth(vessel.head, boot.diameter) if boot else 0.0
    return vessel.length + 2 * head_depth(vessel.head, vessel.diameter), vessel.diameter + under


def scale_for(vessel: Vessel) -> float:
    width, height = extent(vessel)
    return min(_WIDTH / width, _DIAMETER / vessel.diameter, _HEIGHT / height)


def pad_box(vessel: Vessel) -> tuple[float, float, float]:
    """The mist eliminator's side, as a square that fits, and its lower and upper face."""
    diameter, vapor = vessel.diameter, min(gas_height(vessel), vessel.diameter)
    drop = min(0.45 * vapor, 0.2 * diameter)
    side = math.sqrt(vessel.mist_eliminator_area or 0.1 * diameter**2)
    side = min(side, 2 * math.sqrt(drop * (diameter - drop)), 0.3 * vessel.length)
    return side, diameter - drop - min(internals.PAD_THICKNESS, 0.3 * vapor), diameter - drop


def draw_boot(view: View, boot: Boot, x: float, outline: Sequence[Point]) -> None:
    """The boot at `x`, open to a shell whose wall is already drawn."""
    vessel, floor = view.vessel, -boot.length
    depth, radius = head_depth(vessel.head, boot.diameter), boot.diameter / 2
    # In a cross-section, its walls meet the shell above the floor.
    joint = min(
        (y for at, y in outline if abs(at - x) >= radius and y < vessel.diameter), default=0
    )
    head = [(x + r, floor - z) for r, z in head_profile(vessel.head, boot.diameter)]
    sides = [(x - radius, joint), *head, (x + radius, joint)]
    opened = [(x - radius, joint + 1.5 / view.scale), *head, (x + radius, joint + 1.5 / view.scale)]
    if vessel.nozzles.heavy_liquid_outlet:
        view.outlet("heavy_liquid_outlet", (x, floor - depth), DOWN, "below", depth)
    interface = None if boot.levels.normal is None else floor + boot.levels.normal
    view.liquids(opened, math.inf, interface)
    view.tangent((x - radius, floor), (x + radius, floor))
    for name in reversed(LIQUID_LEVELS):
        view.level(sides, f"vessel.boot.levels.{name}", floor, f"Boot {words(name)} level")
    for key in declared_under(view.result, "vessel.interface_levels"):
        view.level(sides, key, floor)
    view.line(sides, width=1.7)


def draw(view: View) -> None:
    """The vessel, with no text."""
    vessel = view.vessel
    diameter, length, boot = vessel.diameter, vessel.length, vessel.boot
    outline = lying(vessel.head, diameter, length)
    bore = vessel.nozzles.inlet.bore
    on_top = "gas_outlet" if vessel.nozzles.gas_outlet else "liquid_outlet"
    height = diameter / 2
    if vessel.nozzles.gas_outlet:
        height = max(diameter - max(gas_height(vessel) / 2, 0.7 * bore), height)
    inlet, (side, low, high) = chord(outline, height)[0], pad_box(vessel)
    gas = length - min(max(0.65 * side, getattr(vessel.nozzles, on_top).bore), 0.3 * length)

    outermost = min(inlet[0], chord(outline, height - bore / 2)[0][0])
    flange = view.nozzle("inlet", (outermost, height), LEFT, -outermost)
    view.call(flange, "above", *view.nozzle_lines("inlet"))
    view.outlet(on_top, (gas, diameter), UP, "above")
    view.blank(outline)
    if weir := compartments.placed(vessel):
        compartments.draw(view, weir, outline)
    else:
        _undivided(view, outline)
    for x in (0, length):
        view.tangent((x, 0), (x, diameter))
    internals.inlet_device(view, inlet, 0.3 * length, "above")
    if vessel.mist_eliminator not in (None, "none"):
        left, right = gas - side / 2, gas + side / 2
        internals.mist_eliminator(view, left, low, right, high)
        view.line([(left, high), (left, diameter)], [(right, high), (right, diameter)])
        view.call((left, high), "above", *internals.mist_eliminator_lines(view))
    view.wall(outline)
    if boot:
        draw_boot(view, boot, boot_station(vessel, boot.diameter), outline)


def _undivided(view: View, outline: Sequence[Point]) -> None:
    vessel = view.vessel
    levels, liquid, standpipe = vessel.levels, surface(view.result, vessel.diameter), 0.0
    view.liquids(outline, liquid, levels.interface)
    view.sand(outline)
    view.foam(outline)
    internals.plate_pack(view, liquid)
    view.levels(outline)
    if not vessel.nozzles.gas_outlet:  # the light liquid leaves at the top
        view.outlet("heavy_liquid_outlet", (0.92 * vessel.length, 0), DOWN, "below")
        return
    if vessel.nozzles.heavy_liquid_outlet and not vessel.boot:
        view.outlet("heavy_liquid_outlet", (0.76 * vessel.length, 0), DOWN, "below")
        standpipe = vessel.standpipe_height or light_draw_off(levels, liquid)
    if vessel.standpipe_height is not None:
        top = (0.92 * vessel.length, min(standpipe, vessel.diameter))
        view.call(top, "right", f"Standpipe {view.amount('vessel.standpipe_height')}")
    wall = (0.92 * vessel.length, 0.0)
    view.outlet("liquid_outlet", wall, DOWN, "below", min(standpipe, vessel.diameter))


def elevation(result: Result, units: System, connections: bool = False) -> Canvas:
    """The vessel with its callouts and dimensions, and the marks of its cross-section."""
    vessel = result.vessel
    view = View(result, units, scale_for(vessel))
    draw(view)
    canvas, weir = view.canvas, compartments.placed(vessel)
    top, right, bottom = canvas.top, canvas.right, canvas.bottom

    cut = 0.45 * (weir.separation_length if weir else vessel.length)
    for height, out in ((vessel.diameter, -1), (0, 1)):
        x, y = view.at(cut, height)
        canvas.line([(x, y + 3 * out), (x, y + 13 * out)], width=1.4)
        arrow(canvas, (x, y + 10 * out), (x + 13, y + 10 * out))
        canvas.text(x - 4, y + 10 * out, "A", "end", bold=True)
    canvas.line([view.at(cut, 0), view.at(cut, vessel.diameter)], color=GREY, width=0.4, dash="8 3")

    row(canvas, view.callouts, "above", top - 2)
    row(canvas, view.callouts, "below", bottom + 2)
    ladder(canvas, view.callouts, canvas.right if _overhangs(view, top, bottom) else right)
    if connections:
        x, roof = view.at(cut, vessel.diameter)
        cut_marks = [(x + side, y) for side in (-8, 8) for y in (roof - 12, 12)]
        leaders = [(c.point[0], roof - 20) for c in view.callouts if c.side == "above"]
        canvas.place(balloons(view, cut_marks + leaders), 0, 0)
    if weir:
        stations, texts = compartments.chain(view, weir)
        dimension(canvas, [view.at(x, 0) for x in stations], canvas.bottom + 24, texts)
    ends = [view.at(0, 0), view.at(vessel.length, 0)]
    dimension(canvas, ends, canvas.bottom + 22, [f"{view.amount('vessel.length')} T/T"])
    return canvas


def _overhangs(view: View, top: float, bottom: float) -> bool:
    """Whether the ladder of levels is so tall that it would run into the rows of callouts."""
    trial = Canvas()
    ladder(trial, view.callouts, 0)
    return trial.top < top - 22 or trial.bottom > bottom + 22
