"""The elevation of a vertical vessel."""

import math

import numpy as np

from sepcore.physics.geometry import segment_depth
from sepcore.reports.canvas import GREY, LINE, Canvas, Point
from sepcore.reports.drawing import internals
from sepcore.reports.drawing.connections import balloons
from sepcore.reports.drawing.labels import dimension, ladder
from sepcore.reports.drawing.shapes import head_depth, standing
from sepcore.reports.drawing.view import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    View,
    gas_height,
    light_draw_off,
    surface,
)
from sepcore.results.model import Result
from sepcore.results.vessel import Vessel
from sepcore.units.display import System

_WIDTH, _HEIGHT = 230.0, 450.0


def extent(vessel: Vessel) -> Point:
    """Width and height over the heads, in m."""
    return vessel.diameter, vessel.length + 2 * head_depth(vessel.head, vessel.diameter)


def scale_for(vessel: Vessel) -> float:
    width, height = extent(vessel)
    return min(_WIDTH / width, _HEIGHT / height)


def _inlet_height(vessel: Vessel) -> float:
    if vessel.inlet_height is None:
        return max(vessel.length - 0.6 * gas_height(vessel), 0.0)
    return min(vessel.inlet_height, vessel.length)


def draw(view: View) -> None:
    """The vessel, with no text."""
    vessel = view.vessel
    radius, length, levels = vessel.diameter / 2, vessel.length, vessel.levels
    depth = head_depth(vessel.head, vessel.diameter)
    outline = standing(vessel.head, vessel.diameter, length)
    inlet, liquid = (-radius, _inlet_height(vessel)), surface(view.result, length)

    view.nozzle("inlet", inlet, LEFT)
    view.outlet("gas_outlet", (0, length + depth), UP, "right", depth)
    if vessel.nozzles.heavy_liquid_outlet:
        view.outlet("heavy_liquid_outlet", (0, -depth), DOWN, "right", depth)
        height = light_draw_off(levels, liquid)
        wall = (radius, min(vessel.light_outlet_height or height, length))
        title, size = view.nozzle_lines("liquid_outlet")
        at = vessel.light_outlet_height and f" at {view.amount('vessel.light_outlet_height')}"
        view.call(view.nozzle("liquid_outlet", wall, RIGHT), "right", title, size + (at or ""))
    else:
        view.outlet("liquid_outlet", (0, -depth), DOWN, "right", depth)
    view.blank(outline)
    view.liquids(outline, liquid, levels.interface)
    view.sand(outline)
    view.foam(outline)
    for y in (0, length):
        view.tangent((-radius, y), (radius, y))
    view.levels(outline)
    _baffle(view)
    internals.inlet_device(view, inlet, 0.7 * vessel.diameter, "right")
    if vessel.cyclone_count is not None:
        internals.cyclones(view, vessel.cyclone_count)
        internals.earlier_stages(view, vessel.deck_height or length, radius)
    elif vessel.mist_eliminator != "none":
        _mist_eliminator(view, length - inlet[1] - vessel.nozzles.inlet.bore / 2)
    view.wall(outline)


def _baffle(view: View) -> None:
    """A plate, with a downcomer under the inlet that ends at the interface."""
    vessel = view.vessel
    if vessel.baffle is None or vessel.baffle.height is None:
        return
    radius, height = vessel.diameter / 2, min(vessel.baffle.height, vessel.length)
    area = vessel.baffle.downcomer_area or 0.0
    edge = -radius + segment_depth(np.array([area]), np.array([vessel.diameter])).item()
    foot = min(vessel.levels.interface or 0.0, height) if area else height
    view.plate((radius, height), (edge, height), (edge, foot))
    downcomer = f"downcomer {view.amount('vessel.baffle.downcomer_area')}" if area else ""
    title = f"Baffle {view.amount('vessel.baffle.height')}"
    view.call((max(edge, radius / 2), height), "right", title, downcomer)


def _mist_eliminator(view: View, room: float) -> None:
    vessel = view.vessel
    radius, area = vessel.diameter / 2, vessel.mist_eliminator_area
    half = radius if area is None else min(math.sqrt(area / math.pi), radius)
    thickness = min(internals.PAD_THICKNESS, max(room / 3, 2 / view.scale))
    low = vessel.mist_eliminator_height or vessel.length - 2 * thickness
    internals.earlier_stages(view, low, half)
    internals.mist_eliminator(view, -half, low, half, low + thickness)
    for side in (-1, 1):
        view.plate((side * radius, low), (side * half, low))
    view.call((half, low + thickness / 2), "right", *internals.mist_eliminator_lines(view))


def elevation(result: Result, units: System, connections: bool = False) -> Canvas:
    """The vessel with its callouts and dimensions."""
    vessel = result.vessel
    view = View(result, units, scale_for(vessel))
    draw(view)
    canvas, radius, length = view.canvas, vessel.diameter / 2, vessel.length
    left, right, bottom = canvas.left, canvas.right, canvas.bottom

    lines = [*view.nozzle_lines("inlet")]
    if vessel.inlet_height is not None:
        lines[1] += f" at {view.amount('vessel.inlet_height')}"
    y = view.at(0, _inlet_height(vessel))[1]
    canvas.text(left - 5, y - LINE / 2, lines[0], "end", backed=True)
    canvas.text(left - 5, y + LINE / 2, lines[1], "end", color=GREY, backed=True)

    top, x = view.at(-radius, length), canvas.left - 10
    for foot, at, text in (
        (length - gas_height(vessel), x, f"Vapor {view.amount('vessel.vapor_height')}"),
        (0, x - 26, f"{view.amount('vessel.length')} T/T"),
    ):
        dimension(canvas, [top, view.at(-radius, max(foot, 0))], at, [text], upright=True)
    ladder(canvas, view.callouts, max(right, 30) + 8)
    walls = [view.at(-radius, 0), view.at(radius, 0)]
    dimension(canvas, walls, bottom + 30, [f"{view.amount('vessel.diameter')} ID"])
    if connections:
        inlet = [view.at(radius * share / 4, _inlet_height(vessel)) for share in range(-4, 5)]
        canvas.place(balloons(view, inlet), 0, 0)
    return canvas
