"""An SVG page that grows to hold whatever is drawn on it. Pixels, with y downward.

It writes no ids, classes or style sheets, so any number of pictures can share a web page.
"""

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal, TypeAlias

from sepcore.reports.lettering import FONT, plain, width_of, wrapped

Point: TypeAlias = tuple[float, float]
Anchor: TypeAlias = Literal["start", "middle", "end"]

INK, GREY, FAINT, PAPER = "#1c2530", "#5d6875", "#d9dee4", "#ffffff"
RED, BLUE = "#b3261e", "#1f5c99"
SIZE, LEADING = 11.0, 1.3
LINE = SIZE * LEADING
PAGE_WIDTH = 680.0
"""What fits between the margins of both A4 and Letter."""


def _n(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def rectangle(left: float, low: float, right: float, high: float) -> list[Point]:
    return [(left, low), (right, low), (right, high), (left, high)]


def circle(x: float, y: float, radius: float, corners: int = 72) -> list[Point]:
    turns = (2 * math.pi * corner / corners for corner in range(corners))
    return [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]


class Canvas:
    """Text lies over every shape, in whatever order they are drawn."""

    def __init__(self) -> None:
        self._shapes: list[str] = []
        self._texts: list[str] = []
        self.left = self.top = math.inf
        self.right = self.bottom = -math.inf

    @property
    def width(self) -> float:
        return self.right - self.left

    def cover(self, points: Iterable[Point]) -> None:
        """Grows the page to hold these."""
        for x, y in points:
            self.left, self.right = min(self.left, x), max(self.right, x)
            self.top, self.bottom = min(self.top, y), max(self.bottom, y)

    def _path(self, runs: Sequence[Sequence[Point]], end: str, paint: str) -> None:
        if drawn := [run for run in runs if run]:
            self.cover(point for run in drawn for point in run)
            steps = ("M" + " ".join(f"{_n(x)},{_n(y)}" for x, y in run) + end for run in drawn)
            self._shapes.append(f'<path d="{"".join(steps)}" {paint}/>')

    def line(
        self, *runs: Sequence[Point], color: str = INK, width: float = 1, dash: str = ""
    ) -> None:
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        self._path(runs, "", f'fill="none" stroke="{color}" stroke-width="{width:g}"{dashes}')

    def area(self, *loops: Sequence[Point], fill: str, edge: str = "", width: float = 1) -> None:
        stroke = f' stroke="{edge}" stroke-width="{width:g}"' if edge else ""
        self._path(loops, "Z", f'fill="{fill}"{stroke}')

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: Anchor = "start",
        *,
        size: float = SIZE,
        color: str = INK,
        bold: bool = False,
        upright: bool = False,
        backed: bool = False,
    ) -> None:
        """One line, with its middle at `y`. `backed` breaks the lines that would run through it.

        Its length is fixed, so it takes the same room where another font stands in.
        """
        if not (text := " ".join(plain(text).split())):
            return
        length, half = width_of(text, size, bold), size * 0.6
        start = -length * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        corners = rectangle(start - 1, -half, start + length + 1, half)
        box = [(x + b, y - a) if upright else (x + a, y + b) for a, b in corners]
        self.cover(box)
        if backed:
            outline = " ".join(f"{_n(a)},{_n(b)}" for a, b in box)
            self._texts.insert(0, f'<path d="M{outline}Z" fill="{PAPER}"/>')
        style = f' transform="rotate(-90 {_n(x)} {_n(y)})"' if upright else ""
        style += f' font-size="{size:g}"' if size != SIZE else ""
        style += ' font-weight="bold"' if bold else ""
        self._texts.append(
            f'<text x="{_n(x + start)}" y="{_n(y + 0.35 * size)}" textLength="{_n(length)}"'
            f' lengthAdjust="spacingAndGlyphs" fill="{color}"{style}>{escape(text)}</text>'
        )

    def paragraph(
        self,
        x: float,
        top: float,
        text: str,
        width: float,
        anchor: Anchor = "start",
        *,
        size: float = SIZE,
        color: str = INK,
        bold: bool = False,
    ) -> float:
        """Wrapped text. Returns where it ends."""
        for line in wrapped(text, width, size, bold) if text else ():
            middle = top + size * LEADING / 2
            self.text(x, middle, line, anchor, size=size, color=color, bold=bold)
            top += size * LEADING
        return top

    def place(self, other: "Canvas", x: float, y: float) -> None:
        """Adds another page, with its origin at this point."""
        self.cover([(other.left + x, other.top + y), (other.right + x, other.bottom + y)])
        content = "\n".join([*other._shapes, *other._texts])
        self._shapes.append(f'<g transform="translate({_n(x)} {_n(y)})">\n{content}\n</g>')

    def append(self, other: "Canvas", gap: float, width: float = PAGE_WIDTH) -> None:
        """Adds another page under this one, centred between 0 and `width`."""
        top = self.bottom + gap if math.isfinite(self.bottom) else 0.0
        self.place(other, (width - other.left - other.right) / 2, top - other.top)

    def svg(self, title: str, margin: float = 4) -> str:
        """The page as an element, which is also a whole file."""
        x, y = math.floor(self.left - margin), math.floor(self.top - margin)
        width, height = math.ceil(self.right + margin) - x, math.ceil(self.bottom + margin) - y
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
                f' viewBox="{x} {y} {width} {height}" role="img" font-family="{FONT}"'
                f' font-size="{SIZE:g}" stroke-linejoin="round" fill-rule="evenodd"'
                ' text-rendering="geometricPrecision">',
                f"<title>{escape(plain(title))}</title>",
                f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>',
                *self._shapes,
                *self._texts,
                "</svg>\n",
            ]
        )
