"""Which heights of a vessel may move, and the limits that they keep to."""

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array
from sepcore.inputs.case import Case
from sepcore.sizing.duty.context import Context
from sepcore.units.parse import Quantity

IN_A_BOOT = {"boot_normal_level": "interface_level", "boot_high_level": "interface_high_level"}
"""Two levels in a boot have a second pin."""
_HIGH_TRIPS = ("high_high_level", "interface_high_high_level")
_NORMAL = ("normal_level", "interface_level", "boot_normal_level")
_FLOOR, _ROOF = "floor", "roof"


class Gap(NamedTuple):
    """The height `upper` stays at least `least` over `lower`, in m. Each is a pin, or is fixed."""

    lower: str | float
    upper: str | float
    least: float = 0.0


class LevelLimits(NamedTuple):
    """The heights that may move, as built and by their pins, and the gaps that they keep."""

    heights: Mapping[str, float]
    gaps: list[Gap]

    def as_rows(self) -> tuple[Array, Array]:
        """The gaps as `rows` @ heights <= `limits`."""
        pins = list(self.heights)
        rows, limits = np.zeros((len(self.gaps), len(pins))), np.zeros(len(self.gaps))
        for at, (lower, upper, least) in enumerate(self.gaps):
            limits[at] = -least
            for end, sign in ((lower, 1.0), (upper, -1.0)):
                if isinstance(end, str):
                    rows[at, pins.index(end)] = sign
                else:
                    limits[at] -= sign * end
        return rows, limits


def _diameter(context: Context) -> float:
    return float(np.asarray(context.pin("diameter")).item())


def typed_heights(case: Case, context: Context, pins: Collection[str]) -> dict[str, float]:
    """Those of the pins that the case gives, in m and from the bottom up."""
    given = {pin: case.get(f"vessel.{pin}") for pin in pins if context.typed(f"vessel.{pin}")}
    given = {pin: height for pin, height in given.items() if height is not None}
    heights = {
        pin: float(h.value * _diameter(context) if isinstance(h, Quantity) else h)
        for pin, h in given.items()
    }
    return dict(sorted(heights.items(), key=lambda pair: pair[1]))


def level_limits(case: Case, context: Context, parts: Collection[str]) -> LevelLimits:
    """The limits on the levels that the case gives, and on the `parts` that move too, by pin.

    - Heights keep their order, and their least gaps. A gap that is under that does not shrink.
    - The trips stand for the span of the instruments, so neither moves outwards. The one next to a
      weir that moves is free to follow it.
    - With no low trip, the low level does not fall: no check would stop it.
    """
    keys = context.method.registry.keys
    unstacked = (f"{name}_level" for name in keys.unstacked_levels)
    liquid = typed_heights(case, context, (*keys.pins_of("liquid"), *unstacked))
    interface = typed_heights(case, context, (*keys.pins_of("interface"), *IN_A_BOOT))
    if context.part == "bucket":  # the weirs set the interface
        interface = {}
    others = typed_heights(case, context, ("weir_height", *parts))
    moving = {**liquid, **interface, **{pin: others[pin] for pin in parts if pin in others}}
    weir = {"weir_height": others["weir_height"]} if "weir_height" in others else {}
    roof = {_ROOF: _diameter(context) if context.horizontal else float(case.get("vessel.length"))}
    if context.part == "boot":
        top = typed_heights(case, context, ["boot_length"])
        chains = [liquid | roof, interface | top]
    elif weir and max(liquid.values(), default=0.0) <= weir["weir_height"]:
        chains = [liquid | weir | roof, interface | weir]  # the liquid spills over it
    else:
        chains = [liquid | interface | weir | roof]
    chains += [{pin: others[pin]} | roof for pin in moving.keys() & others.keys() - weir.keys()]

    gaps, beside_weir = [], set[str]()
    for chain in chains:
        ordered = sorted({_FLOOR: 0.0, **chain}.items(), key=lambda pair: pair[1])
        for (lower, bottom), (upper, top_of_gap) in pairwise(ordered):
            least = min(_least_gap(context, lower, upper), top_of_gap - bottom)
            ends = (lower if lower in moving else bottom, upper if upper in moving else top_of_gap)
            gaps.append(Gap(*ends, least))
            if "weir_height" in moving and "weir_height" in (lower, upper):
                beside_weir |= {lower, upper}
    for stack in (liquid, interface):
        gaps += _span(stack, beside_weir)
    return LevelLimits(moving, gaps)


def _least_gap(context: Context, lower: str, upper: str) -> float:
    if "weir_height" in (lower, upper):
        return context.table("revamp")["weir_gap"]
    lower, upper = (IN_A_BOOT.get(pin, pin) for pin in (lower, upper))
    asked = context.design_values.in_force("level_gap")
    gap = context.table("layout")["level_gap"] if asked is None else float(np.max(asked))
    for levels in map(context.level_stack, ("liquid", "interface")):
        stack = [f"{name}_level" for name in levels]
        if lower in stack and upper in stack:
            return float(gap * abs(stack.index(upper) - stack.index(lower)))
    return float(gap)


def _span(stack: Mapping[str, float], free: Collection[str]) -> Iterator[Gap]:
    for at, (pin, height) in enumerate(stack.items()):
        if pin not in free and at == 0 and (pin not in _NORMAL or len(stack) > 1):
            yield Gap(height, pin)
        if pin not in free and at == len(stack) - 1 and stack.keys() & _HIGH_TRIPS:
            yield Gap(pin, height)
