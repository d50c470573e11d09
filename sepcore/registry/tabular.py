"""Turns a standard's tables and rules into the same objects that a Python plugin registers."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from sepcore.arrays import Array, Number, column, exceeds, largest, row_at_least
from sepcore.errors import unknown
from sepcore.registry.conditions import all_hold
from sepcore.registry.entries import (
    ANY_DEVICE,
    Height,
    InletEntry,
    KTable,
    LevelEntry,
    LevelRows,
    RuleEntry,
)
from sepcore.registry.keys import OPTIONAL_FLUID_KEYS, Keys
from sepcore.registry.slots import Clearances, InletRules, KSource, LevelTable, Registered, Rule
from sepcore.registry.standards import Item
from sepcore.units.display import OWN_EXAMPLES

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context
    from sepcore.sizing.duty.duty import Duty

_OF_THE_DROPS = {
    "fluids.liquid_density": "density",
    "fluids.liquid_viscosity": "viscosity",
    "fluids.surface_tension": "surface_tension",
}
"""K is about the drops in the gas, so these are not those of a mixture of two liquids."""


def registered(item: Item, siblings: Mapping[str, Item], keys: Keys) -> Registered:
    """The plugin object for an entry. `siblings` are the loaded entries of its kind."""
    entry = item.entry
    common: dict[str, Any] = {
        "summary": entry.title,
        "source": item.source,
        "provenance": item.provenance,
        "arrays": True,
    }
    if isinstance(entry, KTable):
        return KSource(item.id, partial(_k_factor, entry), for_mesh=entry.for_mesh, **common)
    if isinstance(entry, LevelEntry):
        if entry.horizontal_from and entry.horizontal_from not in siblings:
            raise item.refuse(unknown("level table", entry.horizontal_from, siblings))
        horizontal = siblings[entry.horizontal_from or item.id]
        return LevelTable(item.id, partial(_low_level, item, horizontal), **common)
    if isinstance(entry, InletEntry):
        return InletRules(
            item.id,
            partial(_momentum, item) if entry.momentum else None,
            clearances=partial(_clearances, item) if entry.clearance else None,
            gas_outlet_momentum=entry.gas_outlet_momentum,
            liquid_outlet_velocity=entry.liquid_outlet_velocity,
            **common,
        )
    assert isinstance(entry, RuleEntry)
    try:
        low, high = entry.limits(keys)
    except ValueError as error:
        raise item.refuse(str(error)) from None
    return Rule(
        item.id,
        entry.key,
        min=low,
        max=high,
        when=lambda values: all_hold(entry.when, values.get),
        severity=entry.severity,
        message=entry.message,
        **common,
    )


def _context(duty: "Duty") -> "Context":
    """The same as `duty.context_of`, which lies in a layer above this one."""
    return duty._context


def _k_factor(entry: KTable, duty: "Duty") -> Array:
    what = f"The pressure is outside the K table {entry.id}"
    k = duty.interpolate(duty.pressure, np.array(entry.pressure), np.array(entry.k_factor), what)
    if entry.derating:
        k = duty.step("Kt", f"K by {entry.id}, before its deratings", k, "m/s")
    for number, derating in enumerate(entry.derating, 1):
        what = f"{derating.key} is outside the derating of the K table {entry.id}"
        figure, rows = _fluid_figure(entry, derating.key, duty), np.array(derating.rows)
        factor = duty.interpolate(figure, rows, np.array(derating.times), what)
        k = k * duty.step(f"Fk{number}", f"Derating by {derating.key}", factor, "")
    return k


def _fluid_figure(entry: KTable, key: str, duty: "Duty") -> Array:
    """One of the result's `fluids`. K is never left at full value for want of it."""
    context, case_key = _context(duty), OPTIONAL_FLUID_KEYS.get(key, key)
    figure = context.fact(key)
    if key in _OF_THE_DROPS:
        figure = getattr(context.top_liquid, _OF_THE_DROPS[key])
    if figure is None:
        raise duty.refuse(case_key, f"is missing, and the K table {entry.id} needs it. Add it.")
    if case_key.startswith("liquid."):
        context.count_liquid_property(case_key.removeprefix("liquid."))
    context.usage.count(case_key)
    return column(figure)


def _low_level(vertical: Item, horizontal: Item, duty: "Duty", diameter: Array) -> Array:
    item, orientation = (horizontal, "horizontal") if duty.horizontal else (vertical, "vertical")
    rows: LevelRows | None = getattr(item.entry, orientation)
    if rows is None:
        raise item.refuse(
            f"has no rows for a {orientation} vessel. Add [level_table.{orientation}]."
        )
    _context(duty).usage.cite(item)
    row = row_at_least(np.array(rows.diameter), diameter)
    message = f"The diameter is beyond the level table {item.id}; its last row is used."
    duty.warn("out_of_range", message, where=row == len(rows.diameter))
    level: Array = np.take(rows.low_level, row, mode="clip")
    if rows.high_pressure_above is None or rows.high_pressure_low_level is None:
        return level
    high_pressure_level = np.take(rows.high_pressure_low_level, row, mode="clip")
    return np.where(exceeds(duty.pressure, rows.high_pressure_above), high_pressure_level, level)


def _momentum(item: Item, duty: "Duty") -> float:
    """The limit that the rules name for the device; else the device's own; else that for all."""
    limits: Mapping[str, float] = item.entry.momentum
    context = _context(duty)
    device = context.inputs.device
    if device.id not in limits and device.entry.momentum is not None:
        context.usage.count("vessel.inlet_device")
        context.usage.cite(device)
        return float(device.entry.momentum)
    if ANY_DEVICE in limits:
        return limits[ANY_DEVICE]
    if duty.inlet_device in limits:
        if device.own_choice and device.entry.note:
            duty.warn("unsourced_inlet_device", device.entry.note)
        return limits[duty.inlet_device]
    if context.method.registry.find("inlet_device", device.id).built_in:
        raise item.refuse(f"has no momentum for the inlet device {device.id!r}. Add one.")
    raise device.refuse(
        f"has no momentum, and the inlet rules {item.id} have none for it. Add one, like"
        f' momentum = "{OWN_EXAMPLES["momentum"]}".'
    )


def _clearances(
    item: Item, duty: "Duty", diameter: Array, replaced: Clearances | None = None
) -> Clearances:
    """Each row overrides the `replaced` heights and earlier rows, in the parts that it gives."""
    heights: dict[str, Number] = (replaced or Clearances(0.0, 0.0, 0.0))._asdict()
    for row in item.entry.clearance:
        applies = all_hold(row.when, _context(duty).fact)
        if not applies.any():
            continue
        _context(duty).sheet.source = item.cite(row)
        for part in Clearances._fields:
            if rule := getattr(row, part):
                heights[part] = np.where(applies, _height(rule, duty, diameter), heights[part])
    return Clearances(**heights)


def _height(rule: Height, duty: "Duty", diameter: Array) -> Array:
    inlet = duty.nozzle("inlet")
    terms: list[Number] = [rule.minimum] if rule.minimum else []
    for factor, size in ((rule.bores, inlet.bore), (rule.outside, inlet.outside_diameter)):
        if factor:
            terms.append(size if factor == 1 else factor * size)
    fixed = sum(terms[1:], terms[0]) if terms else 0.0
    return largest(rule.diameters * diameter, fixed) if rule.diameters else largest(fixed)
