"""The entries for materials and their flanges. Behaviour comes from their fields."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated

from attrs import frozen

from sepcore.inputs import schema
from sepcore.inputs.case_tables import EntryName
from sepcore.inputs.schema import number, quantity
from sepcore.registry.entries import column_of
from sepcore.registry.equipment import NamedEntry

Temperatures = Annotated[tuple[float, ...], column_of("temperature", ascending=True)]


def _check_length(name: str, rows: tuple[float, ...], temperatures: tuple[float, ...]) -> None:
    if len(rows) != len(temperatures):
        raise ValueError(
            f"its columns differ in length (temperature has {len(temperatures)}, {name} has"
            f" {len(rows)}). Give one value for each temperature."
        )


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Material(NamedEntry):
    """A `[[material]]`: what the shell, the heads and the nozzles are made of. Numbers are in SI.

    Attributes
    ----------
    temperature, allowable_stress : tuple of float
        The stress at each design temperature. The first row also serves any colder design.
    density : float
        For the weight.
    cost_factor : float or None
        Its cost, over that of carbon steel of the same weight. With None, no cost is estimated.
    lowest_temperature, highest_temperature : float or None
        A vessel that is colder, or has a hotter design temperature, gets a caution.
    flange_table : str or None
        The id of a `FlangeTable`. With None, no flange class is estimated.
    pipe_title : str or None
        For a grade of plate, the name of the grade that a shell of pipe has instead.
    pipe_stress : tuple of float or None
        That grade's stress at each `temperature`. With None, `allowable_stress` serves.
    """

    temperature: Temperatures
    allowable_stress: Annotated[tuple[float, ...], column_of("stress")]
    density: Annotated[float, quantity("density")]
    cost_factor: Annotated[float | None, number(0.01, 100)] = None
    lowest_temperature: Annotated[float | None, quantity("temperature")] = None
    highest_temperature: Annotated[float | None, quantity("temperature")] = None
    flange_table: EntryName = None
    pipe_title: Annotated[str | None, schema.text] = None
    pipe_stress: Annotated[tuple[float, ...] | None, column_of("stress")] = None

    def __attrs_post_init__(self) -> None:
        _check_length("allowable_stress", self.allowable_stress, self.temperature)
        if self.pipe_stress is not None:
            _check_length("pipe_stress", self.pipe_stress, self.temperature)
        if (self.lowest_temperature or 0) > (self.highest_temperature or math.inf):
            raise ValueError("its lowest_temperature is above its highest_temperature. Swap them.")


def _ratings(raw: object) -> dict[int, tuple[float, ...]]:
    ratings = {}
    for name, pressures in schema.table(raw).items():
        if not (name.isdecimal() and int(name) > 0) or int(name) in ratings:
            raise ValueError(f"{name!r} is no new class. Name each by a whole number, such as 300.")
        try:
            ratings[int(name)] = column_of("pressure")(pressures)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    if not ratings:
        raise ValueError('is empty. Give a column for each class, like 150 = ["19.6 barg"].')
    return dict(sorted(ratings.items()))


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class FlangeTable(NamedEntry):
    """A `[[flange_table]]`: the pressure that each class of flange takes. Numbers are in SI.

    Attributes
    ----------
    temperature : tuple of float
        The design temperature of each row. The first row also serves any colder design.
    rating : mapping of int to tuple of float
        For each class, from the lowest up, the absolute pressure in each row.
    largest_pipe : float
        The outside diameter of the largest pipe that the table covers.
    """

    temperature: Temperatures
    rating: Annotated[Mapping[int, tuple[float, ...]], _ratings]
    largest_pipe: Annotated[float, quantity("length")]

    def __attrs_post_init__(self) -> None:
        for name, pressures in self.rating.items():
            _check_length(f"class {name}", pressures, self.temperature)
        for (lower, weak), (upper, strong) in pairwise(self.rating.items()):
            if any(a > b for a, b in zip(weak, strong, strict=True)):
                raise ValueError(f"rates class {upper} under class {lower}. Check both columns.")
