"""The outlines of shells and heads, and the parts of them that liquid fills. In m, with y up."""

import math
from collections.abc import Sequence

from sepcore.reports.canvas import Point

_STEPS = 12
_KNUCKLE = 0.06
"""Of a dished head, whose crown has the shell's diameter as its radius; in diameters."""


def _arc(start: float, end: float) -> list[float]:
    return [start + (end - start) * step / _STEPS for step in range(_STEPS + 1)]


def _quarter(head: str) -> list[Point]:
    """Radius and depth in diameters, from the tangent line to the apex."""
    if head != "dished":
        depth = {"elliptical": 0.25, "hemispherical": 0.5}[head]
        return [(math.cos(a) / 2, depth * math.sin(a)) for a in _arc(0, math.pi / 2)]
    centre = 0.5 - _KNUCKLE
    joint = math.acos(centre / (1 - _KNUCKLE))
    behind = (1 - _KNUCKLE) * math.sin(joint)
    knuckle = [(centre + _KNUCKLE * math.cos(a), _KNUCKLE * math.sin(a)) for a in _arc(0, joint)]
    return knuckle + [(math.cos(a), math.sin(a) - behind) for a in _arc(joint, math.pi / 2)[1:]]


def head_depth(head: str, diameter: float) -> float:
    return _quarter(head)[-1][1] * diameter


def head_profile(head: str, diameter: float) -> list[Point]:
    """Offset from the axis and depth, from one rim to the other."""
    half = [(radius * diameter, depth * diameter) for radius, depth in _quarter(head)]
    return [(-radius, depth) for radius, depth in half] + half[-2::-1]


def standing(head: str, diameter: float, length: float) -> list[Point]:
    """A vertical shell, with the origin in the middle of its bottom tangent line."""
    profile = head_profile(head, diameter)
    return [(r, -z) for r, z in profile] + [(-r, length + z) for r, z in profile]


def lying(head: str, diameter: float, length: float) -> list[Point]:
    """A horizontal shell, with the origin at the foot of its left tangent line."""
    return [(y, x + diameter / 2) for x, y in standing(head, diameter, length)]


def _cut(outline: Sequence[Point], axis: int, bound: float, side: int) -> list[Point]:
    kept = []
    for a, b in zip(outline, [*outline[1:], *outline[:1]], strict=True):
        depth_a, depth_b = side * (a[axis] - bound), side * (b[axis] - bound)
        if depth_a >= 0:
            kept.append(a)
        if min(depth_a, depth_b) < 0 < max(depth_a, depth_b):
            share = depth_a / (depth_a - depth_b)
            kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    return kept


def within(
    outline: Sequence[Point],
    left: float = -math.inf,
    low: float = -math.inf,
    right: float = math.inf,
    high: float = math.inf,
) -> list[Point]:
    """The part of a convex outline between these bounds."""
    part = list(outline)
    for axis, bound, side in ((0, left, 1), (1, low, 1), (0, right, -1), (1, high, -1)):
        part = _cut(part, axis, bound, side)
    return part


def clamped(outline: Sequence[Point], height: float) -> float:
    """The nearest height that lies in the outline."""
    heights = [y for _, y in outline]
    return min(max(height, min(heights)), max(heights))


def chord(outline: Sequence[Point], height: float) -> tuple[Point, Point]:
    """Where a level meets the walls; for a level outside them, the nearest point."""
    y = clamped(outline, height)
    xs = [x for x, _ in within(outline, low=y - 1e-9, high=y + 1e-9)]
    return (min(xs), y), (max(xs), y)
