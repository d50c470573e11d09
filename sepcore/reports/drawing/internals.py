"""Symbols for the inlet device, the mist eliminator and the plate pack. In m, with y up."""

from itertools import pairwise

from sepcore.reports.canvas import GREY, INK, PAPER, Point, circle, rectangle
from sepcore.reports.drawing.labels import Side
from sepcore.reports.drawing.view import STEEL, View, gas_height

# Each in bores from the wall and the inlet's centre line: its bodies, then its plain lines.
_DEVICES: dict[str, tuple[list[list[Point]], list[list[Point]]]] = {
    "deflector": (
        [rectangle(1.2, -0.9, 1.35, 0.8)],
        [[(0, 0.5), (1.2, 0.7)], [(0, -0.5), (1.2, -0.7)]],
    ),
    "elbow": (
        [
            [
                *((0, 0.5), (0.8, 0.5), (1.3, 0.37), (1.67, 0), (1.8, -0.5)),
                *((1.8, -0.9), (0.8, -0.9), (0.8, -0.5), (0, -0.5)),
            ]
        ],
        [],
    ),
    "half-pipe": ([[(0, 0.5), (2.8, 0.5), (2.8, 0), (0.8, 0), (0.4, -0.5), (0, -0.5)]], []),
    "tee": ([rectangle(0, -0.5, 1.5, 0.5), circle(1.5, 0, 0.5, 24)], []),
    "vane": (
        [rectangle(0, -0.55, 3, 0.55)],
        [[(0.4 * n, -0.55), (0.4 * n + 0.25, 0.55)] for n in range(1, 7)],
    ),
    "cyclone": (
        [
            rectangle(0, -0.5, 1, 0.5),
            [(1, 0.6), (2.2, 0.6), (2.2, -0.7), (1.85, -1.6), (1.35, -1.6), (1, -0.7)],
            rectangle(1.4, 0.1, 1.8, 0.7),
        ],
        [],
    ),
}
PAD_THICKNESS = 0.15
"""As drawn where there is room; a result does not hold it."""


_PLAIN_DEVICE: tuple[list[list[Point]], list[list[Point]]] = (
    [[(0, 0.5), (2, 0.5), (2, -0.5), (0, -0.5)]],
    [],
)
"""A box, for a device whose shape is not known."""


def inlet_device(view: View, wall: Point, room: float, side: Side) -> None:
    """The device on the inlet at `wall`, no longer than `room`."""
    kind = view.vessel.inlet_device
    if kind == "none":
        return
    bodies, lines = _DEVICES.get(kind, _PLAIN_DEVICE)
    longest = max(x for body in bodies for x, _ in body)
    bore = max(view.vessel.nozzles.inlet.bore, 4 / view.scale)
    along, floor = min(bore, room / longest), min(0.1 * view.vessel.diameter, wall[1])

    def placed(points: list[Point]) -> list[Point]:
        return [(wall[0] + x * along, max(wall[1] + y * bore, floor)) for x, y in points]

    for body in bodies:
        view.area(placed(body), STEEL, INK, 0.8)
    view.line(*map(placed, lines), width=0.7)
    view.call(placed([(longest, 0.2)])[0], side, "Inlet device", kind)


def mist_eliminator(view: View, left: float, low: float, right: float, high: float) -> None:
    """A vane pack has chevrons. Any other mist eliminator is cross-hatched."""
    like = view.vessel.mist_eliminator_like or view.vessel.mist_eliminator
    _pad(view, left, low, right, high, chevrons=like == "vane")


def earlier_stages(view: View, underside: float, half: float) -> None:
    """The stages under the last one of a vertical vessel, as pads that are `half` wide each way."""
    names = (view.vessel.mist_eliminator_stages or "").split(" + ")[:-1]
    for place, name in enumerate(reversed(names), 1):
        low = underside - place * PAD_THICKNESS
        _pad(view, -half, low, half, low + 0.7 * PAD_THICKNESS, chevrons=name == "vane")
        view.call((half, low + PAD_THICKNESS / 3), "right", f"Stage {len(names) + 1 - place}", name)


def _pad(view: View, left: float, low: float, right: float, high: float, chevrons: bool) -> None:
    view.area(rectangle(left, low, right, high), PAPER, INK, 0.8)
    count = max(round((right - left) * view.scale / 5), 2)
    cells = list(pairwise(left + (right - left) * n / count for n in range(count + 1)))
    if chevrons:
        strokes = [[(a, low), (b, (low + high) / 2), (a, high)] for a, b in cells]
    else:
        strokes = [[(a, low), (b, high)] for a, b in cells]
        strokes += [[(a, high), (b, low)] for a, b in cells]
    view.line(*strokes, color=GREY, width=0.6)


def mist_eliminator_lines(view: View) -> tuple[str, str]:
    vessel = view.vessel
    kind = ", ".join(filter(None, (vessel.mist_eliminator, vessel.mist_eliminator_grade)))
    at = vessel.mist_eliminator_height and f" at {view.amount('vessel.mist_eliminator_height')}"
    return f"Mist eliminator{at or ''}", kind


def cyclones(view: View, count: float) -> None:
    """A deck with a row of tubes, in a vertical vessel, and its drain down to the liquid."""
    vessel = view.vessel
    radius, deck = vessel.diameter / 2, vessel.deck_height
    if deck is None:
        deck = vessel.length - 2 * PAD_THICKNESS
    tall = max(min(2 * PAD_THICKNESS, vessel.length - deck), 4 / view.scale)
    across = max(min(round(count**0.5), int(1.4 * radius * view.scale / 6)), 1)
    pitch = min(1.4 * radius / across, tall / 2)
    for tube in range(across):
        left = (tube - across / 2 + 0.15) * pitch
        view.area(rectangle(left, deck, left + 0.7 * pitch, deck + tall), STEEL, INK, 0.8)
    view.plate((-radius, deck), (radius, deck))
    lowest = next((h for h in (vessel.levels.low_low, vessel.levels.low) if h is not None), 0.0)
    view.line([(0.85 * radius, deck), (0.85 * radius, lowest / 2)], width=1.4)
    title = f"{count:g} cyclones, deck at {view.amount('vessel.deck_height')}"
    view.call((across * pitch / 2, deck + tall / 2), "right", title.removesuffix(", deck at "))
    middle = (deck + vessel.length - gas_height(vessel)) / 2
    view.call((0.85 * radius, middle), "right", "Drain from the deck")


def plate_pack(view: View, surface: float) -> None:
    """Slanting plates in their liquids, under the `surface` and behind the inlet's zone."""
    vessel = view.vessel
    if (length := vessel.plate_pack_length) is None:
        return
    section = vessel.weir.separation_length if vessel.weir else vessel.length
    left = min(vessel.diameter, section / 2)
    right = min(left + max(length, 4 / view.scale), section)
    low, high = vessel.sand_top or 0.0, min(surface, vessel.diameter)
    if (interface := vessel.levels.interface) is not None:
        low = interface if vessel.plate_pack_layers == "light" else low
        high = interface if vessel.plate_pack_layers == "heavy" else high
    rise = 6 / view.scale
    rows = [low + rise * row for row in range(int((high - low) / rise))]
    count = max(round((right - left) / rise), 1)
    cells = list(pairwise(left + (right - left) * n / count for n in range(count + 1)))
    view.line(*([(a, y), (b, y + rise)] for y in rows for a, b in cells), color=GREY, width=0.5)
    view.area(rectangle(left, low, right, high), "none", INK, 0.8)
    view.call(
        ((left + right) / 2, high), "above", "Plate pack", view.amount("vessel.plate_pack_length")
    )
