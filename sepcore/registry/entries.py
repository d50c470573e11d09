"""The tables and rules of a standards file: the built-in ones and a company's alike."""

import re
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from attrs import Factory, frozen

from sepcore.errors import unknown
from sepcore.inputs import schema
from sepcore.inputs.case_tables import Id, Pressure, Text
from sepcore.inputs.schema import number, quantity
from sepcore.registry.conditions import (
    When,
    read_limit,
    when_reader,
)
from sepcore.registry.described import Described
from sepcore.registry.keys import BUILT_IN, FLUID_KEYS, Keys
from sepcore.registry.rule_limits import RelativeLimit, read_rule_limit
from sepcore.registry.slots import SEVERITIES
from sepcore.units.parse import parse_number, parse_quantity

ANY_DEVICE = ""
"""The key of a `momentum` that is given as one value."""
Value: TypeAlias = float | str | tuple[float, ...]


def _listed(raw: object) -> list[Any]:
    """A list, or `{ unit = "mm", values = [...] }` with the unit put on each value."""
    if isinstance(raw, dict) and raw.keys() == {"unit", "values"}:
        return [f"{value} {raw['unit']}" for value in _listed(raw["values"])]
    if not isinstance(raw, list) or not raw:
        raise ValueError(f"{raw!r} is not a list of values. Write them in square brackets.")
    return raw


def column_of(kind: str, *, ascending: bool = False) -> schema.Reader:
    """Reads a list of values of one kind of quantity."""

    def read(raw: object) -> tuple[float, ...]:
        values = tuple(map(quantity(kind), _listed(raw)))
        if ascending and any(later <= earlier for earlier, later in pairwise(values)):
            raise ValueError("is not sorted. List the rows in rising order, each once.")
        return values

    return read


def _figure(raw: object) -> float:
    return parse_quantity(raw).value if isinstance(raw, str) else parse_number(raw)


def _values(raw: object) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for name, value in schema.table(raw).items():
        try:
            if isinstance(value, list | dict):
                values[name] = tuple(map(_figure, _listed(value)))
            else:
                is_text = isinstance(value, str) and not re.match(r"\s*[-+.0-9]", value)
                values[name] = value if is_text else _figure(value)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    return values


def _same_length(entry: object, *names: str) -> None:
    lengths = {name: len(rows) for name in names if (rows := getattr(entry, name)) is not None}
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{name} has {count}" for name, count in lengths.items())
        raise ValueError(f"its columns differ in length ({counts}). Give one value for each row.")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Entry(Described):
    id: Annotated[str, schema.identifier]


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class ValueTable(Entry):
    """Named constants and columns, for a plugin's code to read."""

    values: Annotated[Mapping[str, Value], _values]


def _fluid_key(raw: object) -> str:
    if (key := schema.text(raw).strip()) not in FLUID_KEYS:
        raise ValueError(unknown("fluid figure", key, FLUID_KEYS))
    return key


def _factors(raw: object) -> tuple[float, ...]:
    return tuple(map(number(0.01, 10), _listed(raw)))


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Derating:
    """K is multiplied by `times`, which is interpolated in `at` for the fluid figure `key`."""

    key: Annotated[str, _fluid_key]
    at: Annotated[list[Any], _listed]
    times: Annotated[tuple[float, ...], _factors]

    @cached_property
    def rows(self) -> tuple[float, ...]:
        """`at` in SI. Its unit depends on the key."""
        return tuple(read_limit(self.key, raw, BUILT_IN) for raw in self.at)

    def __attrs_post_init__(self) -> None:
        _same_length(self, "at", "times")
        if any(later <= earlier for earlier, later in pairwise(self.rows)):
            raise ValueError("its `at` is not sorted. List the rows in rising order, each once.")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class KTable(Entry):
    pressure: Annotated[tuple[float, ...], column_of("pressure", ascending=True)]
    k_factor: Annotated[tuple[float, ...], column_of("velocity")]
    for_mesh: Annotated[bool | None, schema.flag] = None
    derating: tuple[Derating, ...] = ()

    def __attrs_post_init__(self) -> None:
        _same_length(self, "pressure", "k_factor")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class LevelRows:
    diameter: Annotated[tuple[float, ...], column_of("length", ascending=True)]
    low_level: Annotated[tuple[float, ...], column_of("length")]
    high_pressure_above: Pressure = None
    high_pressure_low_level: Annotated[tuple[float, ...] | None, column_of("length")] = None

    def __attrs_post_init__(self) -> None:
        _same_length(self, "diameter", "low_level", "high_pressure_low_level")
        if (self.high_pressure_above is None) != (self.high_pressure_low_level is None):
            raise ValueError(
                "give both high_pressure_above and high_pressure_low_level, or neither."
            )

    def jumps(self) -> list[float]:
        """The diameters past which the level changes."""
        levels = list(
            zip(self.low_level, self.high_pressure_low_level or self.low_level, strict=True)
        )
        return [
            self.diameter[row] for row in range(len(levels) - 1) if levels[row] != levels[row + 1]
        ]


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class LevelEntry(Entry):
    vertical: LevelRows | None = None
    horizontal: LevelRows | None = None
    horizontal_from: Id = None

    def __attrs_post_init__(self) -> None:
        if not (self.vertical or self.horizontal):
            raise ValueError("has no rows. Add [level_table.vertical] or [level_table.horizontal].")
        if self.horizontal and self.horizontal_from:
            raise ValueError("has both horizontal and horizontal_from. Keep one.")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Height:
    """max(diameters x D, minimum + bores x inlet bore + outside x inlet outside diameter)."""

    minimum: Annotated[float, quantity("length", zero=True)] = 0.0
    diameters: Annotated[float, number(0, 10)] = 0.0
    bores: Annotated[float, number(0, 10)] = 0.0
    outside: Annotated[float, number(0, 10)] = 0.0


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class ClearanceRow(Described):
    when: Annotated[When, when_reader(before_the_vessel=("method.sizer",))] = ()
    below: Height | None = None
    inlet: Height | None = None
    above: Height | None = None


def _by_device(raw: object) -> dict[str, float]:
    if not isinstance(raw, dict):
        return {ANY_DEVICE: schema.measured("momentum")(raw)}
    limit = schema.device_momentum()
    return {schema.entry_name(name): limit(value) for name, value in raw.items()}


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class InletEntry(Entry):
    """Whatever it leaves out comes from the inlet rules that it replaces in a method."""

    momentum: Annotated[Mapping[str, float], _by_device] = Factory(dict)
    gas_outlet_momentum: Annotated[float | None, schema.measured("momentum")] = None
    liquid_outlet_velocity: Annotated[float | None, quantity("velocity")] = None
    clearance: tuple[ClearanceRow, ...] = ()

    @property
    def has_all_clearances(self) -> bool:
        """Whether its rows stand alone. Otherwise they change those of the replaced rules."""
        return any(row.below and row.above and not row.when for row in self.clearance[:1])

    def __attrs_post_init__(self) -> None:
        limits = (self.momentum, self.gas_outlet_momentum, self.liquid_outlet_velocity)
        if not any((*limits, self.clearance)):
            raise ValueError("sets nothing. Add a `momentum`, an outlet's limit or a `clearance`.")


def _walls(raw: object) -> dict[str, float]:
    return {name.upper(): number(1e-6, 1e6)(wall) for name, wall in schema.table(raw).items()}


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class PipeSize:
    nps: Annotated[float, number(0.1, 1000)]
    outside: Annotated[float, number(1e-6, 1e6)]
    wall: Annotated[Mapping[str, float], _walls]


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class PipeTable(Entry):
    """Dimensions are in `unit`. A size that lacks a schedule takes `fallback_schedule`.

    A case may name a `rare_size`, but sepcore never chooses one.
    """

    unit: Annotated[float, lambda raw: quantity("length")(f"1 {schema.text(raw)}")]
    default_schedule: Annotated[str, lambda raw: schema.label(raw).upper()]
    fallback_schedule: Annotated[str | None, lambda raw: schema.label(raw).upper()] = None
    size: tuple[PipeSize, ...]
    rare_size: tuple[PipeSize, ...] = ()

    def __attrs_post_init__(self) -> None:
        if any(later.outside <= earlier.outside for earlier, later in pairwise(self.size)):
            raise ValueError("is not sorted. List the sizes in rising order, each once.")
        for schedule in filter(None, (self.default_schedule, self.fallback_schedule)):
            if not any(schedule in size.wall for size in self.size):
                raise ValueError(f"no size has schedule {schedule!r}. Add it, or name another.")
        for size in (*self.size, *self.rare_size):
            if any(2 * wall >= size.outside for wall in size.wall.values()):
                raise ValueError(f"NPS {size.nps:g} has no bore. Check its walls and their unit.")


def _result_key(raw: object, keys: Keys) -> str:
    keys.measure_of(key := schema.text(raw).strip())
    return key


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class RuleEntry(Entry):
    key: Annotated[str, schema.InContext(_result_key)]
    min: Annotated[object, lambda raw: raw] = None
    max: Annotated[object, lambda raw: raw] = None
    when: Annotated[When, when_reader()] = ()
    severity: Annotated[str, schema.choice(*SEVERITIES)] = "required"
    message: Text = ""

    def limits(self, keys: Keys) -> tuple[float | RelativeLimit | None, ...]:
        """`min` and `max` in SI. Their unit depends on the key. Raises ValueError with the fix."""
        low, high = (
            None if raw is None else read_rule_limit(self.key, raw, keys)
            for raw in (self.min, self.max)
        )
        if low is None and high is None:
            raise ValueError("has no limit. Give min, max or both.")
        if isinstance(low, float) and isinstance(high, float) and low > high:
            raise ValueError("its min is above its max. Swap them.")
        if any(isinstance(limit, float) and limit <= 0 for limit in (low, high)):
            raise ValueError("has a limit of zero or less. Give a positive one.")
        return low, high
