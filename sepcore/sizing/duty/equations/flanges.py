"""The flange class: the lowest whose rating covers the design pressure. An estimate."""

from typing import TYPE_CHECKING, Any

import numpy as np

from sepcore.arrays import Array, Mask, exceeds
from sepcore.registry.materials import FlangeTable
from sepcore.registry.standards import Item
from sepcore.sizing.duty.equations import nozzles
from sepcore.sizing.duty.mechanical import (
    MATERIAL,
    ZERO_CELSIUS,
    design_temperature,
    material_or_assumed,
)

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

_CODE = "no_flange_class"


def flange_table(context: "Context") -> Item | None:
    """The entry with the ratings of the material's flanges; None if the material names none."""
    id = material_or_assumed(context).flange_table
    return context.method.registry.find("flange_table", id).registered if id else None


def lowest_class(table: FlangeTable, pressure: Array, temperature: Array) -> Array:
    """The first class whose rating, interpolated in the table, covers a design.

    Parameters
    ----------
    table : FlangeTable
        The ratings. Its first row also serves any colder design.
    pressure, temperature : Array
        The design pressure in Pa, absolute, and the design temperature in K.

    Returns
    -------
    Array
        The class, such as 300. NaN past the last row, or over the highest class.
    """
    pressure, temperature = np.asarray(pressure), np.asarray(temperature)
    found = np.full(1, np.nan)
    for name, ratings in reversed([*table.rating.items()]):
        rating = np.interp(temperature, table.temperature, ratings)
        found = np.where(exceeds(pressure, rating), found, name)
    return np.where(exceeds(temperature, table.temperature[-1]), np.nan, found)


def rated_class(context: "Context") -> Array | None:
    """The class of a flange within the table's sizes. None with no table or no temperature."""
    item, temperature = flange_table(context), design_temperature(context)
    if item is None or temperature is None:
        return None
    context.usage.cite(item)
    found = lowest_class(item.entry, context.design_pressure, temperature)
    if np.isnan(found).all():
        return found
    return context.step("Cfl", "Flange class, estimated", found, "", item.source)


def _too_wide(context: "Context", table: FlangeTable) -> dict[str, Mask]:
    return {
        name: exceeds(context.nozzle(name).outside_diameter, table.largest_pipe)
        for name in nozzles.names(context)
    }


def flange_classes(context: "Context") -> dict[str, Any]:
    """The class of each nozzle by result key, and the vessel's where every nozzle has one."""
    if (rated := context.flange_class) is None or (item := flange_table(context)) is None:
        return {}
    classes, of_all = {}, rated
    for name, wide in _too_wide(context, item.entry).items():
        classes[f"vessel.nozzles.{name}.flange_class"] = np.where(wide, np.nan, rated)
        of_all = np.where(wide, np.nan, of_all)
    return classes | {"vessel.flange_class": of_all}


def note_missing_class(context: "Context") -> None:
    """Says why there is no class. A case with no temperature and no material is not told."""
    item, temperature = flange_table(context), design_temperature(context)
    start = "No flange class is estimated"
    if item is None:
        context.warn(
            _CODE, f"{start}: the material {context.choice(MATERIAL)} has no flange table."
        )
    elif temperature is None:
        message = f"{start}: it needs mechanical.design_temperature or conditions.temperature."
        context.warn(_CODE, message, where=bool(context.choice(MATERIAL)))
    elif (rated := context.flange_class) is not None:
        table: FlangeTable = item.entry
        last, unrated = table.temperature[-1], np.isnan(rated)
        hot = exceeds(temperature, last)
        context.warn(
            _CODE, f"{start}: the ratings end at {last - ZERO_CELSIUS:.4g} degC.", where=hot
        )
        message = f"{start}: the design pressure is over the rating of class {max(table.rating)}."
        context.warn(_CODE, message, where=unrated & ~hot)
        for name, wide in _too_wide(context, table).items():
            message = (
                f"{start} for the {name.replace('_', ' ')}: the ratings end at a pipe of"
                f" {1e3 * table.largest_pipe:.0f} mm outside."
            )
            context.warn(_CODE, message, where=wide & ~unrated)
