"""A case as columns, which keeps count of the keys that the calculation used."""

from copy import copy
from pathlib import PurePath
from typing import Any

import numpy as np

from sepcore.arrays import Array, Index, Mask, joint_shape
from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs.case import Case, given_values
from sepcore.inputs.case_tables import HEIGHTS
from sepcore.inputs.variation import ALTERNATIVES
from sepcore.registry import chosen
from sepcore.registry.equipment import DEFAULT_INLET_DEVICE
from sepcore.registry.registry import CoreRegistry
from sepcore.registry.standards import Item, Table
from sepcore.sizing.model.calculation_sheet import Sheet
from sepcore.sizing.model.usage import UsageRecord


class AlreadyReportedError(Exception):
    """A value is needed that could not be read, and the user has its message already."""


class CaseValues:
    """What the user gave. `broken` names the keys and tables that could not be read."""

    def __init__(
        self, case: Case, registry: CoreRegistry, sheet: Sheet, broken: frozenset[str] = frozenset()
    ) -> None:
        self.case = case
        self.registry = registry
        self.keys = registry.keys.of(built_in=True)
        self.hidden = registry.keys.taken
        """A company's keys that have a built-in's name. To the core, the case leaves them out."""
        self.sheet = sheet
        self.usage = UsageRecord()
        self.vessel_type = chosen.vessel_type(case, registry)
        self.has_gas = self.vessel_type is None or self.vessel_type.gas
        self.given = given_values(case)
        from_feed = self._from_feed()
        self.computed = frozenset(from_feed)
        """The keys in `given` that the feed model filled in."""
        self.given |= from_feed
        numbers = [getattr(value, "value", value) for value in self.given.values()]
        numbers += [*(case.gas.composition or {}).values(), *(case.feed.composition or {}).values()]
        self.shape = joint_shape((1,), *(n.shape for n in numbers if isinstance(n, np.ndarray)))
        self.rows: Index | None = None
        """Where these cases stand in a longer column, if they are a part of one."""
        self._broken = broken
        self._tables: dict[str, Table] = {}

    def _from_feed(self) -> dict[str, Any]:
        """The feed model's values, less those that the user gave in any way, and an idle phase.

        A temperature that the model sets is no property, and wins over a typed one.
        """
        if self.case.computed is None:
            return {}
        values, typed = self.case.computed.values, set(self.given) - {"conditions.temperature"}
        for ways in (*ALTERNATIVES, {"gas.density", "gas.z"}):
            typed |= ways if ways & self.given.keys() else set()
        water = values.get("heavy_liquid.flow")
        three_phase = self.vessel_type and self.vessel_type.three_phase
        if water and not (three_phase or self.case.two_liquids or np.any(water.value)):
            typed |= {key for key in values if key.startswith("heavy_liquid.")}
        if not self.has_gas:
            typed |= {key for key in values if key.startswith("gas.")}
        return {key: value for key, value in values.items() if key not in typed}

    def has(self, key: str) -> bool:
        """Whether the user or the feed model gave a key."""
        return key in self.given and key not in self.hidden

    def absent_from_feed(self, table: str) -> Mask:
        """Where the feed model has found none of a phase, such as "gas". False with no feed."""
        flow = self.case.computed and self.case.computed.values.get(f"{table}.flow")
        return np.asarray(flow.value == 0 if flow else False)

    def source(self, key: str) -> str:
        """Where a key's value came from, for the calculation sheet."""
        return f"computed by the feed model {self.case.feed.model}" if key in self.computed else key

    @property
    def device(self) -> Item:
        """The inlet device's entry."""
        id = self.case.vessel.inlet_device or DEFAULT_INLET_DEVICE
        item: Item = self.registry.find("inlet_device", id).registered
        return item

    def peek(self, key: str) -> Any:
        """A key's value, without counting it as used."""
        if self._broken and (key in self._broken or key.partition(".")[0] in self._broken):
            raise AlreadyReportedError
        return None if key in self.hidden else self.given.get(key)

    def get(self, key: str) -> Any:
        """A key's value; None where it was left out."""
        self.count(key)
        return self.peek(key)

    def count(self, key: str) -> None:
        """Counts a key as used."""
        if key not in self.hidden:
            self.usage.count(key)

    def for_company(self) -> "CaseValues":
        """The same values, in which each name that a company has taken means the company's."""
        if not self.hidden:
            return self
        values = copy(self)
        values.keys, values.hidden = self.registry.keys, frozenset()
        return values

    def step(
        self, key: str, symbol: str, name: str, unit: str, *, used: bool = True
    ) -> Array | None:
        """A number as a column, entered on the sheet as given."""
        value = self.get(key) if used else self.peek(key)
        if value is None:
            return None
        origin = key not in self.computed and self.case.origins.get(key)
        source = f"{key}, from {PurePath(origin).name}" if origin else self.source(key)
        return self.sheet.step(symbol, name, value, unit, source)

    def table(self, name: str, of_company: bool = False) -> Table:
        """A `[[table]]`. Where both have that id it is sepcore's, unless `of_company`."""
        name = name if of_company else self.registry.built_in_id("table", name)
        if name not in self._tables:
            item = self.registry.find("table", name).registered
            self.usage.cite(item)
            self._tables[name] = Table(item)
        return self._tables[name]

    def refuse(self, key: str, message: str) -> InputError:
        """An error that names the file and the key."""
        return InputError(Problem(self.case.origin(key), key, message))

    def refuse_where(self, wrong: Mask, key: str, message: str, **values: Array) -> None:
        """Refuses if any case is `wrong`. That case's `values` fill the braces in `message`."""
        if not np.count_nonzero(wrong):
            return
        mask, *columns = np.broadcast_arrays(
            np.atleast_1d(wrong), *map(np.asarray, values.values())
        )
        rows = {
            int(at[-1] if self.rows is None else self.rows[at[-1]]): message.format(
                **{name: c[at] for name, c in zip(values, columns, strict=True)}
            )
            for at in zip(*np.nonzero(mask), strict=True)
        }
        one_of_many = self.shape == (1,) and self.rows is not None
        some = rows if mask.shape[-1] > 1 or one_of_many else None
        raise InputError(Problem(self.case.origin(key), key, next(iter(rows.values())), some))

    def pin_key(self, name: str) -> str:
        """The case key of a pin."""
        keys = self.keys.case
        if (key := f"vessel.{name}") not in keys:
            raise ValueError(unknown("pin", name, keys.names_in("vessel")))
        return key

    @property
    def heights(self) -> tuple[str, ...]:
        """The pins that may be typed as a percentage of a horizontal shell's diameter."""
        return (*HEIGHTS, *self.registry.keys.own_level_pins)
