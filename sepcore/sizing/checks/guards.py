"""Checks for what the papers leave to an engineer's eye.

They read only the duty and the finished layout, so they hold for any sizer.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Mask, exceeds
from sepcore.inputs.case_tables import LIQUID_LEVELS
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations import nozzles
from sepcore.sizing.duty.equations.separation import drop_must_fall
from sepcore.sizing.duty.pins import has_pinned_height, switch_to
from sepcore.sizing.layout.bucket_weirs import crest
from sepcore.sizing.layout.highest_level import pad_room
from sepcore.sizing.layout.inventory import OWN_TIMES, Inventory
from sepcore.sizing.model.layout import Check, Layout, Shell, worst
from sepcore.sizing.performance.gravity import cut_size, needed_velocity

_TYPED_TO = 0.005
"""In m: how far two typed heights may disagree through rounding."""


class Guard(NamedTuple):
    """A check, and the cases for which it is shown. It steers the search if it is required."""

    check: Check
    applies: Mask | bool = True


def with_lowest_normal_level(
    context: Context, shell: Shell, lay_out: Callable[[Shell], Layout]
) -> Layout:
    """A vertical vessel's layout, lifted where its sizer put the normal level too low to control.

    The lift is extra shell under the normal level. `stand_vertical` leaves no need for one.
    """
    layout, table = lay_out(shell), context.table("layout")
    if "normal" not in layout.levels or has_pinned_height(context):
        return layout
    too_low = exceeds(table["lowest_normal_level"], layout.levels["normal"])
    if shell.length is not None and too_low.any():  # a shell that is too short gets no lift
        too_low = too_low & (shell.length > table["lowest_normal_level"])
        for check in (check for check in layout.checks if check.id == "vapor_height"):
            too_low = too_low & ~exceeds(check.utilization, 1.0)
    if not too_low.any():
        return layout
    lift = np.where(too_low, table["lowest_normal_level"] - layout.levels["normal"], 0.0)
    lift = context.step("hadd", "Shell added under the normal level", lift, "m", table.source)
    if shell.length is not None:
        layout = lay_out(evolve(shell, length=shell.length - lift))
    lifted = {n: h + lift for n, h in layout.levels.items() if n in LIQUID_LEVELS[2:]}
    figures = {key: h + lift for key, h in layout.figures.items() if key == "vessel.inlet_height"}
    message = "The normal level is raised by {lift:.3f} m, to a height that can be controlled."
    context.warn("level_raised", message, where=too_low, lift=lift)
    return evolve(
        layout.add(figures=figures),
        length=layout.length + lift if shell.length is None else shell.length,
        levels={**layout.levels, **lifted},
        unrounded_length=None
        if layout.unrounded_length is None
        else layout.unrounded_length + lift,
    )


def guards(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Iterator[Guard]:
    """The guards for this duty and type of vessel. `vessel` has the layout by result key."""
    source = context.table("guards").source
    for check, applies in _guards(context, shell, vessel):
        if np.any(applies):
            yield Guard(check if shell.trial else evolve(check, source=source), applies)


def _guards(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Iterator[Guard]:
    # The layout helpers keep to these by construction, so they are shown only where they fail.
    on_levels = _on_levels(context, shell, vessel) if context.has_gas else ()
    for check in (*on_levels, *_on_shell(context, shell, vessel)):
        yield Guard(check, exceeds(check.utilization, 1.0))
    if not context.is_one_case:  # each operating case has its own flows judged
        return
    if context.has_gas and drop_must_fall(context):
        yield Guard(_gas_cut_size(context, shell, vessel))
    if context.horizontal and context.has_mist_eliminator:
        yield Guard(_mist_eliminator_fit(context, shell, vessel))
    if (
        context.three_phase
        and context.required("design.heavy_holdup_time")
        and not vessel[OWN_TIMES]
    ):
        yield Guard(_heavy_holdup(context, shell, vessel))
    if "vessel.boot.diameter" in vessel:
        yield Guard(_boot_length(context, vessel))
    if "vessel.weir.heavy_height" in vessel:
        yield Guard(_bucket_lip(context, shell, vessel))


def _gas_cut_size(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Check:
    if context.fluids.gas.viscosity is None:
        message = 'is missing, and the design drop needs it. Add one, like "0.012 cP".'
        raise context.refuse("gas.viscosity", message)
    drop, needed = context.design("gas_droplet"), needed_velocity(context, shell, vessel)
    cut, falls = cut_size(context, needed), ~exceeds(needed, context.drop_velocity)
    return Check(
        "gas_cut_size",
        np.where(falls & (cut > drop), drop, cut),  # a drag law with a jump has two cut sizes
        drop,
        "m",
        "Smallest drop that gravity removes",
        advice="Use a larger shell, or a larger gas_droplet."
        + " Or fit a mist eliminator." * (context.method.service.mist_eliminator != "avoided"),
    )


def _mist_eliminator_fit(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Check:
    room = pad_room(vessel["vessel.vapor_height"], shell.diameter)
    return Check(
        "mist_eliminator_fit",
        context.pad_area,
        context.step("Amax", "Largest face area that fits", room, "m2"),
        "m2",
        "Mist eliminator face area needed",
        advice="Use a wider shell, lower levels, or a mist eliminator that allows a higher K.",
    )


def _heavy_holdup(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Check:
    volume, flow = Inventory(context, shell, vessel).heavy_volume(), context.heavy_liquid_flow
    if volume is None:
        other = switch_to(context, DEFAULT_METHOD)
        message = (
            f"cannot be judged: the sizer {context.method.sizer.registered.id} gives no interface"
            f" level. Remove it, or use {other or 'a sizer that gives one'}."
        )
        raise context.refuse("design.heavy_holdup_time", message)
    return Check(
        "heavy_holdup",
        context.step(
            "trH",
            "Residence time of the heavy liquid",
            np.where(flow > 0, volume / flow, np.inf),
            "s",
        ),
        context.design("heavy_holdup_time"),
        "s",
        "Residence time of the heavy liquid",
        at_least=True,
        advice="Use a higher interface, a larger vessel, or a shorter heavy_holdup_time.",
    )


def _boot_length(context: Context, vessel: Mapping[str, Any]) -> Check:
    return Check(
        "boot_length",
        vessel["vessel.boot.length"],
        context.table("boot")["longest"] * vessel["vessel.boot.diameter"],
        "m",
        "Boot length",
        advice="Use a wider boot, or a horizontal-weir or horizontal-3p vessel.",
    )


def _bucket_lip(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Check:
    weir = vessel["vessel.weir.heavy_height"]
    return Check(
        "bucket_lip",
        crest(context, context.heavy_liquid_flow, weir, shell.diameter),
        vessel["vessel.weir.height"] - weir,
        "m",
        "Heavy liquid's crest, under the bucket's lip",
        advice="The heavy liquid would flow into the bucket. Lower the heavy weir.",
    )


def _on_shell(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Iterator[Check]:
    """That each outlet fits in its part of the vessel, and a least slenderness that is typed."""
    behind = vessel.get("vessel.weir.heavy_length", vessel.get("vessel.weir.separation_length"))
    parts = {
        "gas_outlet": None,
        "liquid_outlet": vessel.get("vessel.weir.light_length"),
        "heavy_liquid_outlet": vessel.get("vessel.boot.diameter", behind),
    }
    for name in (name for name in nozzles.names(context) if name in parts):
        room = shell.diameter if (part := parts[name]) is None else np.minimum(part, shell.diameter)
        title = f"Bore of the {name.replace('_', ' ')}"
        advice = (
            f"It is wider than its part of the vessel. Check vessel.{name}_diameter, and its unit."
        )
        yield Check(f"{name}_size", context.nozzle(name).bore, room, "m", title, advice=advice)
    # A horizontal shell is lengthened to it, as far as whole steps and the greatest allow.
    is_lengthened = context.horizontal and not context.typed("vessel.length")
    if context.typed("design.min_slenderness") and not is_lengthened:
        yield Check(
            "min_slenderness",
            vessel["vessel.length"] / shell.diameter,
            context.design("min_slenderness"),
            "",
            "Slenderness",
            at_least=True,
            advice="Use a longer or a narrower shell, or a lower design.min_slenderness.",
        )


def _on_levels(context: Context, shell: Shell, vessel: Mapping[str, Any]) -> Iterator[Check]:
    """Our own least heights give way to pins: they are then advisory."""
    table, vapor = context.table("layout"), vessel["vessel.vapor_height"]
    severity = "advisory" if has_pinned_height(context) else "required"
    normal, interface = (vessel.get(f"vessel.levels.{name}") for name in ("normal", "interface"))
    keys = context.method.registry.keys
    stack = [vessel[x.result_key] for x in keys.stacks["liquid"].values() if x.result_key in vessel]
    weir = None if vessel.get("vessel.weir_kind") == "flooded" else vessel.get("vessel.weir.height")
    top = stack[-1] if stack else None

    if (pinned := context.pin("vapor_height")) is not None:
        yield Check(
            "pinned_vapor_height",
            vapor,
            np.where(pinned - vapor > _TYPED_TO, pinned, vapor),
            "m",
            "Vapor height, against the pinned one",
            at_least=True,
            advice="The top level leaves less than vessel.vapor_height. Check both, or remove one.",
        )
    if not context.horizontal and normal is not None:
        yield Check(
            "normal_level",
            normal,
            table["lowest_normal_level"],
            "m",
            "Normal level",
            at_least=True,
            severity=severity,
            advice="A level this low cannot be controlled. Raise it.",
        )
    if weir is not None and top is not None:
        yield Check(
            "weir_freeboard",
            np.where(exceeds(top, weir), 0.0, top),  # a flooded weir has none
            weir - table["weir_freeboard"],
            "m",
            "Level behind the weir",
            severity=severity,
            advice="The level is so near the top of the weir that liquid can flow back. Lower it.",
        )

    roof: Array = shell.diameter if context.horizontal else vessel["vessel.length"]
    pairs = list(pairwise([*stack, roof - vapor + 1e-6]))
    if interface is not None and weir is None and normal is not None:
        pairs.append((interface, normal))
    # A level that has no place in a stack may lie anywhere among the others, and in the gas.
    own = [key for key in keys.unstacked_levels.values() if key in vessel]
    pairs += [(vessel[key], roof) for key in own]
    if pairs:
        title = "A level, under the one above it" + (" and in the shell" if own else "")
        advice = "Check the levels, and their units."
        yield worst(*(Check("level_order", *pair, "m", title, advice=advice) for pair in pairs))
