"""The two weirs of a bucket vessel: the crests over them, and the interface that they set."""

import numpy as np

from sepcore.arrays import Array, Number
from sepcore.physics.geometry import chord_width, ratio
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.duty import Duty, context_of
from sepcore.sizing.layout.levels import Level, Span, level_in, pinned_level, spacing_check
from sepcore.sizing.layout.model import Check, Shell

_ROUNDS = 6
"""A weir's height and its crest depend on each other. Each round gains over one digit."""


def crest(context: Context, flow: Array, weir_height: Array, diameter: Array) -> Array:
    """The depth of a flow over a weir that spans the shell: (Q / (1.84 b))^(2/3), by Francis."""
    width = chord_width(weir_height, diameter)
    depth: Array = ratio(flow, context.table("weir-crest")["coefficient"] * width) ** (2 / 3)
    return depth


def balanced_interface(context: Context, light_surface: Array, heavy_surface: Array) -> Array:
    """Where the two liquids before the bucket weigh as much as the heavy one behind it."""
    lightness = context.liquid_density / context.heavy_liquid_density
    return (heavy_surface - lightness * light_surface) / (1 - lightness)


def bucket_layers(
    duty: Duty, shell: Shell, top: Level, light_layer: Number, floor: Array, low: Array
) -> tuple[Level, Array, list[Check]]:
    """The interface, the height of the heavy weir, and the checks on a bucket.

    `top`, `floor` and `low` are the bucket's lip, floor and low level. The heavy weir is set so
    that the interface is `light_layer` under the lip, in m, while both liquids flow over their
    weirs. It is set lower if its crest would come within 0.01 m of the lip, since the heavy liquid
    would then fill the bucket when the light one stops. With that weir pinned, the interface
    follows from it.
    """
    context = context_of(duty)
    table, lip, diameter = duty.table("weir-crest"), top.height, shell.diameter

    def enter(symbol: str, name: str, value: Number) -> Array:
        return duty.step(symbol, name, value, "m", table.source)

    light_crest = enter(
        "cL", "Crest of the light liquid", crest(context, duty.liquid_flow, lip, diameter)
    )
    weir, pin = duty.pin("heavy_weir_height"), None
    if weir is None:
        pin = pinned_level(context, "interface")
        layer = enter(
            "hL", "Light layer", light_layer if pin is None else np.maximum(lip - pin, 0.0)
        )
        lightness = duty.liquid_density / duty.heavy_liquid_density
        surface = lip - layer * (1 - lightness) + light_crest * lightness
        if pin is None:
            surface = np.minimum(surface, lip - table["under_lip"])
        surface = enter("HsH", "Surface of the heavy liquid, over its weir", surface)
        height, flow = np.asarray(surface), np.asarray(duty.heavy_liquid_flow)
        for _ in range(_ROUNDS):
            height = np.maximum(
                np.asarray(surface) - crest(context, flow, height, np.asarray(diameter)), 0.0
            )
        heavy_crest = enter(
            "cH",
            "Crest of the heavy liquid",
            crest(context, duty.heavy_liquid_flow, height, diameter),
        )
        weir = enter("HwH", "Heavy weir height", np.maximum(surface - heavy_crest, 0.0))
    else:
        weir = duty.step("HwH", "Heavy weir height", weir, "m", "pinned")
        heavy_crest = crest(context, duty.heavy_liquid_flow, weir, diameter)
        surface = weir + enter("cH", "Crest of the heavy liquid", heavy_crest)
    balanced = balanced_interface(context, lip + light_crest, surface)
    balanced = np.where(balanced > 0, np.minimum(balanced, lip), 0.0)
    interface = level_in(context, shell, "interface", balanced, pin)

    def depth_under_lip(case: Context) -> Array:
        light_surface = lip + crest(case, case.liquid_flow, lip, diameter)
        heavy_surface = weir + crest(case, case.heavy_liquid_flow, weir, diameter)
        return np.fmin(lip - balanced_interface(case, light_surface, heavy_surface), lip)

    lowest = (
        interface.height if context.is_one_case else lip - context.in_worst_case(depth_under_lip)
    )
    layout = duty.table("layout")
    seal = Check(
        "bucket_seal",
        lowest,
        floor + layout["bucket_seal"],
        "m",
        "Interface over the bucket's floor",
        at_least=True,
        source=layout.source,
        advice="Light liquid would pass under the bucket. Use a wider shell or a higher weir.",
    )
    inside = Span(layout["level_gap"], low - floor, pinned_level(context, "low") is not None)
    return interface, weir, [seal, spacing_check(context, inside)]
