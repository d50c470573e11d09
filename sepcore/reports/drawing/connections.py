"""The marks of the nozzles that carry no process flow, each in a balloon. In pixels.

A balloon inside the shell stands for a nozzle on the near side. Their places are only indicative:
each goes to the free spot of its own compartment that is nearest to where it belongs.
"""

import math
from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from sepcore.reports.canvas import BLUE, PAPER, Canvas, Point, circle
from sepcore.reports.drawing import compartments
from sepcore.reports.drawing.shapes import head_depth, head_profile
from sepcore.reports.drawing.view import View, gas_height, surface
from sepcore.results.connections import Connection
from sepcore.results.vessel import Vessel

_RADIUS, _STEP = 9.0, 3.0
_APART = 2 * _RADIUS + 3
_OUTSIDE = 20.0
"""From the wall to the middle of a balloon over or under the vessel."""


class _Room(NamedTuple):
    """Where a balloon's middle may lie, and where it is `wanted`."""

    left: float
    right: float
    top: float
    bottom: float
    wanted: Point

    def spots(self) -> Iterator[Point]:
        for x in _steps(self.left, self.right):
            yield from ((x, y) for y in _steps(self.top, self.bottom))


def _steps(start: float, end: float) -> list[float]:
    if end <= start:
        return [(start + end) / 2]
    return [start + _STEP * step for step in range(int((end - start) / _STEP) + 1)]


def boot_station(vessel: Vessel, diameter: float) -> float:
    """In m, how far a boot of that diameter is drawn from the inlet's tangent line."""
    return max(0.8 * vessel.length - diameter / 2, vessel.length / 2)


def _section(vessel: Vessel, section: str) -> tuple[float, float]:
    """Where a section of a horizontal shell starts and ends, in m."""
    if not (weir := compartments.placed(vessel)):
        return (vessel.length / 2 if section in ("light", "last") else 0.0), vessel.length
    front = min(weir.separation_length, vessel.length)
    if section in ("main", "boot"):
        return 0.0, front
    if weir.bucket_floor is None or weir.light_length is None:
        return front, vessel.length
    back = min(front + weir.light_length, vessel.length)
    heavy_weir = min(back + (weir.gap or 0.0), vessel.length)
    return (front, back) if section == "light" else (heavy_weir, vessel.length)


def _height(view: View, connection: Connection, inside: float, otherwise: float) -> float:
    """In m, the level that a connection on the side follows."""
    if connection.position == "liquid":
        levels = view.vessel.levels  # a flare drum has no normal level, and is kept low
        return levels.normal or levels.low or surface(view.result, inside)
    interface = view.vessel.levels.interface
    return interface if connection.position == "interface" and interface else otherwise


def _room_lying(view: View, connection: Connection) -> _Room:
    vessel, boot, position = view.vessel, view.vessel.boot, connection.position
    start, end = _section(vessel, connection.section)
    floor, roof = 0.0, vessel.diameter
    height = _height(view, connection, roof, roof / 2)
    if boot and connection.section == "boot" and position != "top":
        middle = boot_station(vessel, boot.diameter)
        start, end = middle - boot.diameter / 2, middle + boot.diameter / 2
        floor, roof = -boot.length, 0.0
        height = floor + (boot.levels.normal or boot.length / 2)
        floor -= head_depth(vessel.head, boot.diameter) * (position == "bottom")
    (left, top), (right, bottom) = view.at(start, roof), view.at(end, floor)
    x = left + (0.3 if position == "side" else 0.7) * (right - left)
    if position in ("top", "bottom"):
        y = top - _OUTSIDE if position == "top" else bottom + _OUTSIDE
        return _Room(left - _APART, right + _APART, y, y, ((left + right) / 2, y))
    inset = _RADIUS + 1
    wanted = x, view.at(0, height)[1]
    return _Room(left + inset, right - inset, top + inset, bottom - inset, wanted)


def _room_standing(view: View, connection: Connection) -> _Room:
    vessel, position = view.vessel, connection.position
    radius, depth = vessel.diameter / 2 * view.scale, head_depth(vessel.head, vessel.diameter)
    if position == "top":
        y = view.at(0, vessel.length + depth)[1] - _OUTSIDE
        return _Room(-radius - 4 * _APART, -_APART, y, y, (-_APART, y))
    if position == "bottom":
        y = view.at(0, -depth)[1] + _OUTSIDE / 2
        return _Room(-radius - 4 * _APART, -_APART, y, y, (-radius / 2, y))
    gas = vessel.length - 0.8 * gas_height(vessel)
    height = _height(view, connection, vessel.length, gas)
    inset, top = _RADIUS + 1, view.at(0, vessel.length)[1]
    return _Room(inset - radius, radius - inset, top, 0.0, (0.0, view.at(0, height)[1]))


def _foot(view: View, connection: Connection, spot: Point, room: _Room) -> Point:
    """The point of the wall that a balloon over or under the vessel is joined to."""
    vessel, up = view.vessel, connection.position == "top"
    if vessel.orientation == "horizontal":
        x = min(max(spot[0], room.left + _APART + 4), room.right - _APART - 4)
        return x, spot[1] + (_OUTSIDE if up else -_OUTSIDE)
    share = abs(spot[0]) / (abs(spot[0]) + vessel.diameter * view.scale / 2)
    profile = head_profile(vessel.head, vessel.diameter)
    x, depth = min(profile, key=lambda point: abs(point[0] + share * vessel.diameter / 1.6))
    return view.at(x, vessel.length + depth if up else -depth)


def _clearance(spot: Point, taken: Sequence[Point]) -> float:
    return min([_APART, *(math.dist(spot, other) for other in taken)])


def balloons(view: View, occupied: Sequence[Point] = ()) -> Canvas:
    """The marks of a view's connections, to lay over it once its callouts are gathered.

    They keep away from the `occupied` points, and from what the callouts point at.
    """
    canvas, taken = (
        Canvas(),
        [callout.point for callout in view.callouts if callout.side != "right"],
    )
    taken += [(x, y + way * _OUTSIDE / 2) for x, y in taken for way in (-1, 1)]
    taken += occupied
    lying = view.vessel.orientation == "horizontal"
    for connection in view.result.connections:
        room = (_room_lying if lying else _room_standing)(view, connection)
        spot = min(room.spots(), key=lambda s: (-_clearance(s, taken), math.dist(s, room.wanted)))
        taken.append(spot)
        if connection.position in ("top", "bottom"):
            canvas.line([_foot(view, connection, spot, room), spot], color=BLUE)
        canvas.area(circle(*spot, _RADIUS, 24), fill=PAPER, edge=BLUE, width=0.8)
        mark = connection.mark.rstrip(f"{ascii_uppercase}/-")
        canvas.text(*spot, mark, "middle", size=9 if len(mark) < 3 else 7.5, color=BLUE)
    return canvas
