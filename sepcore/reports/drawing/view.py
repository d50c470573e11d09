"""One view of a vessel at one scale: its liquids, levels and nozzles. In m, with y up."""

from collections.abc import Sequence

from sepcore.inputs.case_tables import INTERFACE_LEVELS
from sepcore.reports.canvas import GREY, INK, PAPER, Canvas, Point, rectangle
from sepcore.reports.content.figures import figure
from sepcore.reports.content.levels import slug_band
from sepcore.reports.content.nozzles import nozzle_size, nozzle_title
from sepcore.reports.drawing.labels import Callout, Side
from sepcore.reports.drawing.shapes import chord, clamped, within
from sepcore.results.keys import declared_under, keys_under
from sepcore.results.levels import TAGS, in_interface_stack, level_key
from sepcore.results.model import Result
from sepcore.results.vessel import Levels, Nozzle, Vessel
from sepcore.units.display import System

LIGHT, HEAVY, STEEL = "#f6e2ae", "#b5d5ee", "#e3e7eb"
SAND, FOAM, SLUG = "#b9a184", "#e9efdc", "#fcf4dd"
ALARM, TRIP, OWN_LEVEL = "5 3", "1.5 2", "7 2 1.5 2 1.5 2"
LEVEL_DASHES = {"high": ALARM, "normal": "", "low": ALARM, "interface": "9 2 2 2"}
LEVEL_DASHES |= {"high_high": TRIP, "low_low": TRIP}
_TAG_OF_KEY = {level_key(name): tag for name, tag in TAGS.items()} | {
    f"vessel.{part}.{in_interface_stack(name)}": TAGS[name]
    for name in INTERFACE_LEVELS
    for part in ("interface_levels", "boot.levels")
}
NOZZLE_REACH = 13.0
"""In pixels, how far a nozzle stands out at most."""

UP, DOWN, LEFT, RIGHT = (0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)


class View:
    """Draws on its canvas, and gathers the callouts for a drawing that wants them."""

    def __init__(self, result: Result, units: System, scale: float) -> None:
        self.result, self.vessel, self.units, self.scale = result, result.vessel, units, scale
        self.canvas = Canvas()
        self.callouts: list[Callout] = []

    def at(self, x: float, y: float) -> Point:
        return x * self.scale, -y * self.scale

    def _all(self, points: Sequence[Point]) -> list[Point]:
        return [self.at(*point) for point in points]

    def line(
        self, *runs: Sequence[Point], color: str = INK, width: float = 1, dash: str = ""
    ) -> None:
        self.canvas.line(*map(self._all, runs), color=color, width=width, dash=dash)

    def area(self, outline: Sequence[Point], fill: str, edge: str = "", width: float = 1) -> None:
        self.canvas.area(self._all(outline), fill=fill, edge=edge, width=width)

    def call(self, point: Point, side: Side, *lines: str) -> None:
        self.callouts.append(Callout(self.at(*point), [line for line in lines if line], side))

    def amount(self, key: str) -> str:
        """A result key's number and unit; empty where it has none."""
        found = figure(self.result, key, self.units)
        return found.with_unit if found else ""

    def wall(self, outline: Sequence[Point]) -> None:
        self.area(outline, "none", INK, 1.7)

    def plate(self, *points: Point) -> None:
        self.line(points, width=2.2)

    def tangent(self, start: Point, end: Point) -> None:
        self.line([start, end], color=GREY, width=0.5)

    def liquids(self, outline: Sequence[Point], surface: float, interface: float | None) -> None:
        self.area(within(outline, high=surface), LIGHT)
        if interface is not None:
            self.area(within(outline, high=interface), HEAVY)

    def sand(self, outline: Sequence[Point], label: bool = True) -> None:
        """The sand on the floor, if there is any."""
        if (top := self.vessel.sand_top) is not None and outline:
            self.area(within(outline, high=top), SAND)
            if label:
                self.call(chord(outline, top)[1], "right", f"Sand {self.amount('vessel.sand_top')}")

    def foam(self, outline: Sequence[Point]) -> None:
        """The foam, as it stands on the highest level or over the weir."""
        vessel = self.vessel
        if vessel.foam_top is not None:
            depth = _foam_depth(self.result)
            self.area(within(outline, low=vessel.foam_top - depth, high=vessel.foam_top), FOAM)
            point = chord(outline, vessel.foam_top)[1]
            self.call(point, "right", f"Foam {self.amount('vessel.foam_top')}")

    def level(
        self,
        outline: Sequence[Point],
        key: str,
        floor: float = 0,
        title: str = "",
        label: bool = True,
    ) -> None:
        """The level under a result key, if it has one. `floor` is what it is measured from."""
        if (found := figure(self.result, key, self.units)) is None or not outline:
            return
        height = floor + self.result[key]
        ends = chord(outline, height)
        inside = abs(clamped(outline, height) - height) < 1e-6
        if inside:
            dash = LEVEL_DASHES.get(key.rpartition(".")[2], OWN_LEVEL if not title else "")
            self.line(ends, width=0.8, dash=dash)
        tags = {**_TAG_OF_KEY, **self.result.level_tags}
        tag = None if key in self.result.level_titles else tags.get(key)
        amount = found.with_unit
        text = f"{title or found.label} {amount}" + (f" ({tag})" if tag else "")
        if tag and has_trips(self.vessel):
            text = f"{tag} {amount}"
        if label:
            self.call(ends[1], "right", text, "" if inside else "does not fit")

    def interface_levels(self, outline: Sequence[Point], label: bool = True) -> None:
        """Every level of an interface that lies in the shell."""
        own = declared_under(self.result, "vessel.interface_levels")
        for key in () if self.vessel.boot else (*map(level_key, INTERFACE_LEVELS), *own):
            self.level(outline, key, label=label)

    def _slug(self, outline: Sequence[Point]) -> None:
        """Labels the band that has room for the slug, and tints it where it is otherwise empty."""
        if not outline or not (band := slug_band(self.result)):
            return
        levels = self.vessel.levels
        top, foot = getattr(levels, band), levels.low or 0.0
        if band == "high" and levels.normal is not None:
            foot = levels.normal
            self.area(within(outline, low=foot, high=top), SLUG)
        point = chord(outline, (foot + top) / 2)[1]
        self.call(point, "right", f"Room for slug {self.amount('design.slug_volume')}")

    def levels(self, outline: Sequence[Point], interface: bool = True) -> None:
        """Every level of the liquid that the vessel has and, if asked, the interface."""
        self._slug(outline)
        for key in keys_under("vessel.levels", self.result):
            if key != "vessel.levels.interface":
                self.level(outline, key)
        if interface:
            self.interface_levels(outline)

    def nozzle(self, name: str, wall: Point, towards: Point, depth: float = 0.0) -> Point:
        """A nozzle on the wall, whose pipe starts `depth` inside. Returns its flange's centre."""
        nozzle: Nozzle = getattr(self.vessel.nozzles, name)
        (x, y), (dx, dy), pixel = wall, towards, 1 / self.scale
        half = max(nozzle.bore / 2, 1.5 * pixel)
        reach = min(max(self.vessel.diameter / 5, 6 * pixel), NOZZLE_REACH * pixel)
        for start, end, side, fill in (
            (-depth, reach, half, STEEL),
            (reach - 2 * pixel, reach, half + 3 * pixel, INK),
        ):
            corners = rectangle(start, -side, end, side)
            self.area([(x + a * dx + b * dy, y + a * dy + b * dx) for a, b in corners], fill, INK)
        return x + reach * dx, y + reach * dy

    def nozzle_lines(self, name: str) -> tuple[str, str]:
        """A nozzle's mark and service, and its size."""
        nozzle: Nozzle = getattr(self.vessel.nozzles, name)
        size = nozzle_size(nozzle, self.units)
        return nozzle_title(
            self.result, name
        ), f"bore {size}" if nozzle.nps is None else f"NPS {size}"

    def outlet(
        self, name: str, wall: Point, towards: Point, side: Side, depth: float = 0.0
    ) -> None:
        self.call(self.nozzle(name, wall, towards, depth), side, *self.nozzle_lines(name))

    def blank(self, outline: Sequence[Point]) -> None:
        """Hides the ends of the nozzles that were drawn into the shell."""
        self.area(outline, PAPER)


def has_trips(vessel: Vessel) -> bool:
    """Whether it has so many levels that each is labelled by its short name on a P&ID alone."""
    stacks = (vessel.levels, vessel.interface_levels)
    return any(stack.low_low is not None or stack.high_high is not None for stack in stacks)


def gas_height(vessel: Vessel) -> float:
    """In m. It is zero in a vessel that is full of liquid."""
    return vessel.vapor_height or 0.0


def surface(result: Result, inside_height: float) -> float:
    """The level that liquid is drawn to: the normal one, or else where the vapor space starts."""
    top = inside_height - gas_height(result.vessel) - _foam_depth(result)
    return top if result.vessel.levels.normal is None else result.vessel.levels.normal


def light_draw_off(levels: Levels, liquid: float) -> float:
    """Where to draw the light liquid's outlet if the sizer does not place it.

    That is the low level, unless the interface reaches it. Then it is the middle of the light
    layer, whose surface is at `liquid`.
    """
    interface = levels.interface or 0.0
    if levels.low is not None and levels.low > interface:
        return levels.low
    return (interface + liquid) / 2


def _foam_depth(result: Result) -> float:
    """From the top of the foam down to the highest level, or to a weir that is higher."""
    vessel = result.vessel
    if vessel.foam_top is None:
        return 0.0
    under = [result[key] for key in (*keys_under("vessel.levels", result), "vessel.weir.height")]
    return vessel.foam_top - max((h for h in under if h is not None), default=vessel.foam_top)
