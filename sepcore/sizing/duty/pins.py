"""What the user pinned wins: other levels lie in order among the pins, and least gaps give way."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, column, exceeds
from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.registry.method import DEFAULT_METHOD, sizer_of
from sepcore.sizing.model.built_vessel import DIVIDING_PARTS, LEVELS
from sepcore.sizing.model.layout import Layout

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

_WEIR = ("weir_height", "separation_length", "light_length")
_PINS_BY_PART: dict[str | None, tuple[str, ...]] = {
    "baffle": ("downcomer_area",),
    "boot": ("boot_diameter", "boot_length", "boot_normal_level", "boot_high_level"),
    "weir": _WEIR,
    "bucket": (*_WEIR, "heavy_weir_height"),
}
_ABOVE = {
    "interface": ("normal_level", "high_level"),
    "low": ("normal_level", "high_level", "weir_height"),
    "normal": ("high_level",),
}
_OF_A_FULL_STACK = tuple(
    f"{name}_level"
    for name in (*LIQUID_LEVELS, *INTERFACE_LEVELS)
    if name not in ("low", "normal", "high", "interface")
)
"""The pins of the levels that the published methods lack."""
SQUEEZED_GAP = 0.1
"""The share of a least gap that is left where it gives way. It keeps the levels apart."""


def plant_method(context: "Context") -> str:
    """The method to name where the one in use cannot model trips, a slug or a flooded weir."""
    name = context.table("guards").text("method_for_plants")
    return context.method.registry.built_in_id("method", name)


def switch_to(context: "Context", method: str) -> str:
    """How the case gets that method's sizer, as in "use ...". Empty where that cannot help.

    It cannot if that sizer is in use already, or lacks the vessel's type.
    """
    sizer = sizer_of(context.method.registry, method, context.vessel_type)
    if sizer is None or sizer.id == context.method.sizer.registered.id:
        return ""
    if context.typed("method.sizer"):
        return f"the sizer {sizer.id} in method.sizer"
    return f"the method {method}"


def plant_or_remove(context: "Context") -> str:
    """The fix for an input that only the method for plants may model."""
    method = plant_method(context)
    if other := switch_to(context, method):
        return f"Use {other}, or remove it."
    if sizer_of(context.method.registry, method, context.vessel_type):
        return "Remove it."
    return f"Remove it, or change vessel.type to one that the method {method} has, and use that."


def results_of_pins(context: "Context") -> dict[str, str]:
    """The pins on the levels and on what divides the shell, each with the result key it fixes."""
    return {**LEVELS, **DIVIDING_PARTS, **context.method.registry.keys.own_level_pins}


def pinned_parts(context: "Context") -> Iterator[str]:
    """The pins that are set, and that name a part which this type of vessel has."""
    levels = (*LIQUID_LEVELS, *INTERFACE_LEVELS * context.three_phase)
    names = [*(f"{level}_level" for level in levels), "vapor_height"]
    names += ["effective_length", "settling_length"] * context.horizontal
    names += [*_PINS_BY_PART.get(context.part, ()), *context.method.registry.keys.own_level_pins]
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
        with context.sheet.paused():
            for check in lay_out(squeeze).checks:
                if context.method.enforces(check.id, check.severity):
                    squeeze = squeeze | exceeds(check.utilization, 1.0)
    return lay_out(squeeze)


def refuse_ignored_levels(context: "Context", layout: Layout) -> None:
    """A sizer must place the method's own levels. Among pinned ones, it may judge their time."""
    method = context.method
    if not method.levels or (
        layout.own_times and not layout.levels_by_case and has_pinned_height(context)
    ):
        return
    for item in method.levels:
        if item.id not in layout.levels:
            raise item.refuse(
                f"is a level of the method {method.name}, but its sizer"
                f" {method.sizer.registered.id} does not place it. Let the method extend"
                f" {plant_method(context)}, or remove the level from its `levels`."
            )


def refuse_ignored_pins(context: "Context", layout: Layout, values: Mapping[str, Any]) -> None:
    """A sizer that leaves out a pinned part, or moves it, would judge another vessel."""
    if context.typed("vessel.weir_kind") and (kind := values.get("vessel.weir_kind")):
        asked = context.choice("vessel.weir_kind")
        if asked != kind:
            message = f"is {asked}, but the sizer {context.method.sizer.registered.id} has only a"
            fix = f"Use the method {plant_method(context)}, with the type horizontal-weir."
            raise context.refuse("vessel.weir_kind", f"{message} {kind} weir. {fix}")
    for key in filter(context.typed, ("vessel.plate_pack_length", "vessel.plate_pack_layers")):
        if not (context.horizontal and context.three_phase):
            message = (
                "is only for a horizontal three-phase vessel. Change vessel.type, or remove it."
            )
            raise context.refuse(key, message)
        if "vessel.plate_pack_length" not in layout.figures:
            sizer = context.method.sizer.registered.id
            raise context.refuse(
                key, f"cannot be kept by the sizer {sizer}. {plant_or_remove(context)}"
            )
    for name in pinned_parts(context):
        if not context.typed(f"vessel.{name}") or name == "vapor_height":  # that one has a check
            continue
        if name == "interface_level" and context.peek_pin("heavy_weir_height") is not None:
            continue  # behind a bucket, the weirs decide where the interface is
        found: Any = None
        if name in ("effective_length", "settling_length"):
            kept = f"vessel.{name}" in layout.figures
        else:
            found, pin = values.get(results_of_pins(context)[name]), context.peek_pin(name)
            if found is None and name == "interface_level" and "interface" in layout.levels:
                found = layout.levels["interface"]  # it is in a boot
            kept = found is not None and not np.any(np.abs(found - pin) > 1e-6)
        if kept:
            context.usage.count(f"vessel.{name}")
            continue
        sizer, fix = (
            context.method.sizer.registered.id,
            _fix_for_pin(context, name, found is not None),
        )
        raise context.refuse(f"vessel.{name}", f"cannot be kept by the sizer {sizer}. {fix}")


def _fix_for_pin(context: "Context", name: str, moved: bool) -> str:
    """What to do about a pin that the sizer has `moved`, or else left out."""
    if (name, context.part) == ("interface_level", "boot"):
        return "The interface is in the boot: give vessel.boot_normal_level instead."
    if moved and not context.method.sizer.built_in:
        return f'Make the sizer use duty.pin("{name}") where that is not None, or remove the pin.'
    if name in (*_OF_A_FULL_STACK, "settling_length"):
        return plant_or_remove(context)
    if name in context.method.registry.keys.pins_of("interface") and not context.three_phase:
        return "It is a level of the interface, which a two-phase vessel lacks. Remove it."
    if name in context.method.registry.keys.own_level_pins:
        return "Use a method that has this level, or remove it."
    return f"Remove it, or use {switch_to(context, DEFAULT_METHOD) or 'a sizer that keeps it'}."
