"""The ways to round a vessel's dimensions for print, to a given number of digits."""

from collections.abc import Container, Iterator, Mapping
from itertools import product
from typing import TypeAlias

import numpy as np
from attrs import frozen

from sepcore.physics.geometry import segment_area, segment_depth
from sepcore.units.display import Direction, Printed, System, rounded

Rounding: TypeAlias = dict[str, Printed]
"""Dimensions as they would be printed, by the names of their pins."""

_FURTHEST = 0.002
"""In m: no level is printed further than this from where it was placed."""
_PACK, _LONGER_PACK = "plate_pack_length", 1.001
_SECTIONS: tuple[tuple[Direction, Direction], ...] = (
    ("nearest", "nearest"),
    ("down", "up"),
    ("up", "down"),
    ("up", "up"),
)
"""The directions that are tried for the lengths before and behind a weir."""
_OPENINGS: tuple[tuple[Direction, Direction], ...] = (
    ("nearest", "nearest"),
    ("down", "up"),
    ("down", "down"),
)
"""The same for the bores and the areas. A bore over a pipe's own would take a thicker wall."""


@frozen
class Dimensions:
    """One vessel's dimensions in SI, and the measure that each is shown in, by their pins."""

    values: Mapping[str, float]
    measures: Mapping[str, str]
    horizontal: bool
    units: System
    interface: Container[str]
    """The pins of the interface's levels."""

    def roundings(self, more_digits: int) -> list[Rounding]:
        """The ways to try, with the nearest to the true dimensions first."""
        in_boot = [pin for pin in self._heights if self._is_in_boot(pin)]
        in_shell = [pin for pin in self._heights if pin not in in_boot]
        parts = (
            self._shells(more_digits),
            self._stacks(in_shell, self.horizontal, more_digits),
            self._boots(in_boot, more_digits),
            self._sections(more_digits),
            self._openings(more_digits),
            self._packs(more_digits),
        )
        distinct = ({repr(way): way for way in part}.values() for part in parts)
        ways = [{k: v for part in each for k, v in part.items()} for each in product(*distinct)]
        return sorted(ways, key=lambda way: sum(abs(way[p] - self.values[p]) for p in way))

    @property
    def _heights(self) -> list[str]:
        """From the bottom up. A boot's length is the top of its own stack."""
        pins = (pin for pin in self.values if pin.endswith(("_level", "_height", "boot_length")))
        return sorted(pins, key=self.values.__getitem__)

    def _is_in_boot(self, pin: str) -> bool:
        return "boot_diameter" in self.values and (pin.startswith("boot_") or pin in self.interface)

    def _round(self, pin: str, direction: Direction, more: int, value: float = 0.0) -> Printed:
        return rounded(value or self.values[pin], self.measures[pin], self.units, direction, more)

    def _all(self, pins: list[str], direction: Direction, more: int) -> Rounding:
        return {pin: self._round(pin, direction, more) for pin in pins if pin in self.values}

    def _shells(self, more: int) -> Iterator[Rounding]:
        pins = ["diameter", "length", "boot_diameter"]
        yield self._all(pins, "nearest", 0)
        yield self._all(pins, "up", 0)
        yield self._all(pins, "up", more)

    def _sections(self, more: int) -> Iterator[Rounding]:
        has_bucket = "heavy_weir_height" in self.values  # else the two add up to the shell
        for before, behind in _SECTIONS if has_bucket else _SECTIONS[:-1]:
            separation = self._all(["separation_length"], before, more)
            yield separation | self._all(["light_length"], behind, more)

    def _openings(self, more: int) -> Iterator[Rounding]:
        bores = [pin for pin in self.values if pin.endswith("let_diameter")]
        areas = [pin for pin in self.values if pin.endswith("_area")]
        for bore, area in _OPENINGS:
            yield self._all(bores, bore, more) | self._all(areas, area, more)

    def _packs(self, more: int) -> Iterator[Rounding]:
        """A plate pack's length. It must also make up for a layer that is printed a little thin."""
        yield self._all([_PACK], "nearest", more)
        if _PACK in self.values:
            yield {_PACK: self._round(_PACK, "up", more, self.values[_PACK] * _LONGER_PACK)}

    def _boots(self, pins: list[str], more: int) -> Iterator[Rounding]:
        yield self._all(pins, "nearest", more)
        if self._is_near(raised := self._chain(pins, False, "up", more)):
            yield raised

    def _stacks(self, pins: list[str], lying: bool, more: int) -> Iterator[Rounding]:
        """The levels under some band round up, and those over it down. Only that band shrinks."""
        yield self._all(pins, "nearest", more)
        up, down = (
            self._chain(pins, lying, "up", more),
            self._chain(pins[::-1], lying, "down", more),
        )
        for split in range(len(pins) + 1):
            stack = {pin: (up if at < split else down)[pin] for at, pin in enumerate(pins)}
            heights = list(stack.values())
            if self._is_near(stack) and heights == sorted(heights):
                yield stack

    def _is_near(self, way: Rounding) -> bool:
        return all(abs(height - self.values[pin]) <= _FURTHEST for pin, height in way.items())

    def _chain(self, pins: list[str], lying: bool, direction: Direction, more: int) -> Rounding:
        """Rounds each height in turn, so that no band between two loses height or volume."""
        chain: Rounding = {}
        diameter = np.array([self.values["diameter"]])
        for before, pin in zip([None, *pins], pins, strict=False):
            heights = [self.values[pin]]
            if before is not None:
                heights = [chain[before] + self.values[pin] - self.values[before]]
            if before is not None and lying:
                ends = np.array([chain[before], self.values[pin], self.values[before]])
                area = segment_area(ends, diameter) @ np.array([1, 1, -1])
                heights.append(segment_depth(area, diameter).item())
            chain[pin] = self._round(
                pin, direction, more, (max if direction == "up" else min)(heights)
            )
        return chain
