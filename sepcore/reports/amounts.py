"""A value in the units shown, as a number that a chart or a spreadsheet can use."""

from typing import NamedTuple

from sepcore.units.display import System, convert, number_in, unit_of


class Amount(NamedTuple):
    """`text` is the number as every report rounds it."""

    number: float
    text: str
    unit: str


def in_units(value: float, measure: str, units: System) -> float:
    """An SI value in the measure's unit, unrounded."""
    return float(convert(value, measure, units)) if measure else value


def amount(value: float, measure: str, units: System) -> Amount:
    return Amount(
        in_units(value, measure, units), number_in(value, measure, units), unit_of(measure, units)
    )
