"""One view of a vessel at one scale: its liquids, levels and nozzles. In m, with y up."""

from collections.abc import Sequence

from sepcore.reports import figures
from sepcore.reports.canvas import GREY, INK, PAPER, Canvas, Point, rectangle
from sepcore.reports.drawing.labels import Callout, Side
from sepcore.reports.drawing.shapes import chord, clamped, within
from sepcore.results.keys import keys_under
from sepcore.results.model import Nozzle, Result
from sepcore.units.display import System

LIGHT, HEAVY, STEEL = "#f6e2ae", "#b5d5ee", "#e3e7eb"
LEVEL_DASHES = {"high": "5 3", "normal": "", "low": "5 3", "interface": "9 2 2 2"}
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
        found = figures.figure(self.result, key, self.units)
        return f"{found.number} {found.unit}".rstrip() if found else ""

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

    def level(self, outline: Sequence[Point], key: str, floor: float = 0, title: str = "") -> None:
        """The level under a result key, if it has one. `floor` is what it is measured from."""
        if (found := figures.figure(self.result, key, self.units)) is None or not outline:
            return
        height = floor + self.result[key]
        ends = chord(outline, height)
        inside = abs(clamped(outline, height) - height) < 1e-6
        if inside:
            self.line(ends, width=0.8, dash=LEVEL_DASHES.get(key.rpartition(".")[2], "2 2"))
        text = f"{title or found.label} {found.number} {found.unit}"
        self.call(ends[1], "right", text, "" if inside else "does not fit")

    def levels(self, outline: Sequence[Point], interface: bool = True) -> None:
        """Every level of the liquid that the vessel has and, if asked, the interface."""
        for key in keys_under("vessel.levels", self.result):
            if interface or key != "vessel.levels.interface":
                self.level(outline, key)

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
        size = figures.nozzle_size(nozzle, self.units)
        return nozzle_title(name), f"bore {size}" if nozzle.nps is None else f"NPS {size}"

    def outlet(
        self, name: str, wall: Point, towards: Point, side: Side, depth: float = 0.0
    ) -> None:
        self.call(self.nozzle(name, wall, towards, depth), side, *self.nozzle_lines(name))

    def blank(self, outline: Sequence[Point]) -> None:
        """Hides the ends of the nozzles that were drawn into the shell."""
        self.area(outline, PAPER)


def nozzle_title(name: str) -> str:
    """A nozzle's mark and service, the same in every document."""
    return f"N{figures.NOZZLES.index(name) + 1} {figures.words(name)}"


def surface(result: Result, inside_height: float) -> float:
    """The level that liquid is drawn to: the normal one, or else where the vapor space starts."""
    normal = result.vessel.levels.normal
    return inside_height - result.vessel.vapor_height if normal is None else normal
