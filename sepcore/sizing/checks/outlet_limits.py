"""The checks on what leaves the vessel: the limits in [outlets], and `design.gas_bubble`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import Array
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.outlet_inputs import drop_density, outlet_number
from sepcore.sizing.duty.equations.outlets import AREA_TITLES, LAYER_OF, asks, need_of
from sepcore.sizing.duty.pins import plant_method, switch_to
from sepcore.sizing.layout.inventory import Inventory
from sepcore.sizing.model.layout import Check, Layout, Shell
from sepcore.sizing.performance import not_estimated
from sepcore.sizing.performance.cut_sizes import (
    LIQUID_OUTLETS,
    bubble_cut_size,
    outlet_area,
    outlet_cut_size,
)
from sepcore.sizing.performance.estimates import estimated
from sepcore.units.parse import Quantity

_MORE_AREA = "Use a larger shell, a better inlet device, perforated baffles or a plate pack."


def is_area_check(check: Check) -> bool:
    """Whether a sizer's check only stands in for one of these, while it lays out the vessel."""
    return AREA_TITLES.get(check.id) == check.description


def outlet_checks(
    context: Context, shell: Shell, layout: Layout, values: Mapping[str, Any]
) -> Iterator[Check]:
    """Each limit's check. Where the method `reads_values`, those include the performance."""
    keys = {id: f"outlets.max_{id}" for id in context.method.limits}
    keys |= {"gas_bubble": "design.gas_bubble"} if asks(context, "gas_bubble") else {}
    by_sizer = {check.id: check for check in layout.checks if is_area_check(check)}
    for id, key in keys.items():
        if id not in by_sizer and not shell.trial:
            _name_plant(context, id, key)
        if id == "carry_over":
            yield from [_carry_over(context, values)] if context.is_one_case else ()
            continue
        if id in LIQUID_OUTLETS and not context.three_phase:
            message = "is only for a three-phase vessel. Change vessel.type, or remove it."
            raise context.refuse(key, message)
        held, in_full = Inventory(context, shell, values), context.is_one_case and not shell.trial
        if (area := held.settling_area(LAYER_OF[id])) is None:
            if id not in by_sizer:
                message = "cannot be judged without the normal levels. Give them in [vessel]."
                raise context.refuse(key, message)
            yield by_sizer[id]  # it has assumed those levels, and said so
        elif id not in LIQUID_OUTLETS:
            need = need_of(context, id)
            yield _bubble(context, area) if in_full else need.check(need.area, area)
        elif in_full:
            yield _share(context, held, values, id)
        elif asks(context, id):  # the same verdict, for less work
            need = need_of(context, id)
            yield need.check(need.pack_area, outlet_area(context, held, values, id))


def _name_plant(context: Context, id: str, key: str) -> None:
    """The caution where a free length or boot could meet a limit, but the sizer does not try."""
    in_boot = context.part == "boot" and id == "light_in_heavy"
    is_free = context.horizontal and not context.typed(
        f"vessel.{'boot_diameter' if in_boot else 'length'}"
    )
    other = switch_to(context, plant_method(context)) if context.method.sizer.built_in else ""
    if is_free and other:
        message = f"This method checks {key}, but does not lay out the vessel to meet it."
        context.caution("outlet_limit", f"{message} For that, use {other}.")


def _bubble(context: Context, area: Array) -> Check:
    return Check(
        "gas_bubble",
        bubble_cut_size(context, area),
        context.design("gas_bubble"),
        "m",
        "Cut size of bubbles",
        source="Stokes",
        advice="Use a larger shell, or a larger design.gas_bubble.",
    )


def _share(context: Context, held: Inventory, values: Mapping[str, Any], outlet: str) -> Check:
    """The worse estimate at the flows with their margin, in the kind of unit that was typed."""
    key, part = f"outlets.max_{outlet}", f"performance.{outlet}"
    if asks(context, outlet):
        need_of(context, outlet)  # the model refuses a limit that cannot fail
    model, share = context.method.estimate_of(f"{part}.worst"), None
    with context.sheet.paused():
        at_margin = {f"{part}.cut_size": outlet_cut_size(context, held, values, outlet)}
        if model:
            share = estimated(context, model, {**values, **at_margin})[f"{part}.worst"]
    if model is None or share is None:
        message = "cannot be judged: no estimate gives that figure here. Remove it."
        raise context.refuse(key, message)
    drop, layer = outlet.partition("_")[0].capitalize(), LAYER_OF[outlet]
    title = f"{drop} in {layer} liquid, estimated with the flow margin"
    share = context.step(outlet, title, np.where(np.isnan(share), np.inf, share), "")
    check = Check(outlet, share, outlet_number(context, key), "fraction", title)
    if isinstance(context.inputs.peek(key), Quantity):
        density = drop_density(context, outlet)
        check = evolve(check, value=share * density, limit=check.limit * density, unit="kg/m3")
    return evolve(check, source=model.registered.source, advice=_MORE_AREA)


def _carry_over(context: Context, values: Mapping[str, Any]) -> Check:
    key = "outlets.max_carry_over"
    if lacking := not_estimated(context).get("carry_over_ratio"):
        raise context.refuse(key, f"cannot be judged without {', '.join(lacking)}. Add that.")
    carried = values.get("performance.carry_over_ratio")
    model = context.method.estimate_of("performance.carry_over_ratio")
    if model is None or carried is None or np.isnan(carried).any():
        fix = "Give the mist eliminator an efficiency curve, or remove the limit."
        raise context.refuse(key, f"cannot be judged: this vessel has no carry-over. {fix}")
    return Check(
        "carry_over",
        carried,
        outlet_number(context, key),
        "m3/Sm3",
        "Carry-over, estimated with the flow margin",
        source=model.registered.source,
        advice="Use a wider inlet, a better inlet device or a finer mist eliminator.",
    )
