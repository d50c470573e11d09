"""What the user pinned wins: other levels lie in order among the pins, and least gaps give way."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, column, exceeds
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.sizing.layout.model import Layout
from sepcore.units.parse import Quantity

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

RESULT_OF_PIN = {
    **{f"{name}_level": f"vessel.levels.{name}" for name in ("low", "normal", "high", "interface")},
    "weir_height": "vessel.weir.height",
    "heavy_weir_height": "vessel.weir.heavy_height",
    "separation_length": "vessel.weir.separation_length",
    "light_length": "vessel.weir.light_length",
    "boot_diameter": "vessel.boot.diameter",
    "boot_normal_level": "vessel.boot.levels.normal",
    "boot_high_level": "vessel.boot.levels.high",
    "downcomer_area": "vessel.baffle.downcomer_area",
}
"""The pins on levels and internals, each with the result key that it fixes."""

_WEIR = ("weir_height", "separation_length", "light_length")
_PINS_BY_PART: dict[str | None, tuple[str, ...]] = {
    "baffle": ("downcomer_area",),
    "boot": ("boot_diameter", "boot_normal_level", "boot_high_level"),
    "weir": _WEIR,
    "bucket": (*_WEIR, "heavy_weir_height"),
}
_ABOVE = {
    "interface": ("normal_level", "high_level"),
    "low": ("normal_level", "high_level", "weir_height"),
    "normal": ("high_level",),
}
SQUEEZED_GAP = 0.1
"""The share of a least gap that is left where it gives way. It keeps the levels apart."""


def results_of_pins(context: "Context") -> dict[str, str]:
    """`RESULT_OF_PIN`, with the pins of the declared levels."""
    return {**RESULT_OF_PIN, **context.method.registry._keys.own_level_pins}


def pinned_parts(context: "Context") -> Iterator[str]:
    """The pins that are set, and that name a part which this type of vessel has."""
    names = ["low_level", "normal_level", "high_level", "vapor_height"]
    names += ["interface_level"] * context.three_phase + ["effective_length"] * context.horizontal
    names += [*_PINS_BY_PART.get(context.part, ()), *context.method.registry._keys.own_level_pins]
    return (name for name in names if context.peek_pin(name) is not None)


def has_pinned_height(context: "Context") -> bool:
    """Whether a level, a weir or the vapor height is pinned."""
    return any(name in context.inputs.heights for name in pinned_parts(context))


def as_built(context: "Context") -> bool:
    """Whether both the diameter and a height are pinned, so that no wider shell can make room."""
    return context.peek_pin("diameter") is not None and has_pinned_height(context)


def under_pins(context: "Context", level: str, height: Number, floor: Number = 0.0) -> Array:
    """The method's `height` for a level, lowered where a pinned level above it leaves no room.

    It stays over `floor`, the level below it. Lowering it leaves a caution.
    """
    pinned, height = set(pinned_parts(context)), column(height)
    for gaps, name in enumerate(_ABOVE.get(level, ()), 1):
        if name in pinned and (pin := context.peek_pin(name)) is not None:
            gap, room = context.table("layout")["level_gap"], np.maximum(pin - floor, 0.0)
            highest = floor + np.maximum(room - gaps * gap, room / (gaps + 1))
            message = (
                f"The {level} level is placed at {{placed:.3f}} m, to lie under vessel.{name}. The"
                f" method has it at {{usual:.3f}} m. Give vessel.{level}_level."
            )
            lowered = exceeds(height, highest)
            context.caution("level_moved", message, where=lowered, placed=highest, usual=height)
            height = np.where(lowered, highest, height)
    return height


def with_gaps_giving_way(context: "Context", lay_out: Callable[[Mask], Layout]) -> Layout:
    """`lay_out(squeeze)`, where `squeeze` marks the as-built vessels that fail with full gaps."""
    free = any(context.peek_pin(f"{name}_level") is None for name in ("normal", "high"))
    free |= context.three_phase and context.peek_pin("interface_level") is None
    squeeze = np.array(False)
    if free and as_built(context):
        with context.sheet.within(muted=True):
            for check in lay_out(squeeze).checks:
                squeeze = squeeze | (exceeds(check.utilization, 1.0) & check.required)
    return lay_out(squeeze)


def comparable(value_of: Callable[[str], Any], *keys: str) -> list[Any] | None:
    """Typed heights on one scale. None if one is missing, or the scale waits for the diameter."""
    values, diameter = list(map(value_of, keys)), value_of("vessel.diameter")
    if any(value is None for value in values):
        return None
    shares = [isinstance(value, Quantity) for value in values]
    if diameter is None and any(shares) and not all(shares):
        return None
    scale = 1.0 if diameter is None else diameter
    return [v.value * scale if share else v for v, share in zip(values, shares, strict=True)]


def refuse_ignored_pins(context: "Context", layout: Layout, values: Mapping[str, Any]) -> None:
    """A sizer that leaves out a pinned part, or moves it, would judge another vessel."""
    for name in pinned_parts(context):
        if not context.typed(f"vessel.{name}") or name == "vapor_height":  # that one has a check
            continue
        if name == "interface_level" and context.peek_pin("heavy_weir_height") is not None:
            continue  # behind a bucket, the weirs decide where the interface is
        if name == "effective_length":
            kept = "vessel.effective_length" in layout.figures
        else:
            found, pin = values.get(results_of_pins(context)[name]), context.peek_pin(name)
            kept = found is not None and not np.any(np.abs(found - pin) > 1e-6)
        if kept:
            context.usage.count(f"vessel.{name}")
            continue
        fix = f"Remove it, or use the method {DEFAULT_METHOD}."
        if (name, context.part) == ("interface_level", "boot"):
            fix = "The interface is in the boot: give vessel.boot_normal_level instead."
        sizer = context.method.sizer.registered.id
        raise context.refuse(f"vessel.{name}", f"cannot be kept by the sizer {sizer}. {fix}")
