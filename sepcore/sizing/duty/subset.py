"""Some of a column of cases, for trial shells. What the whole column knows is not redone."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Index
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.conditions import Conditions
from sepcore.sizing.basis.fluids import FluidProperties, Mixture, OneLiquid, TopLiquid
from sepcore.sizing.basis.gas_properties import GasProperties
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.nozzles import SizedNozzle
from sepcore.sizing.model.calculation_sheet import Sheet
from sepcore.sizing.model.usage import UsageRecord
from sepcore.units.parse import Quantity

Rows: TypeAlias = tuple[Index, ...] | None
"""An index of the cases along each last axis; any earlier axis gives its first. None is all."""


def _cut(value: Any, rows: Rows) -> Any:
    """A column at those rows, without its formula. What is the same for all cases stays so."""
    if isinstance(value, np.ndarray):
        if rows is None or value.size == 1:
            return np.asarray(value)
        unnamed = [np.zeros_like(rows[0]) for _ in range(value.ndim - len(rows))]
        axes = zip((*unnamed, *rows[-value.ndim :]), value.shape, strict=True)
        return value[tuple(index if size > 1 else 0 for index, size in axes)]
    if isinstance(value, Quantity):
        return value._replace(value=_cut(value.value, rows))
    if type(value) is tuple:
        return tuple(_cut(item, rows) for item in value)
    if type(value) is dict:
        return {key: _cut(item, rows) for key, item in value.items()}
    is_fluid = isinstance(
        value, (FluidProperties, Conditions, GasProperties, OneLiquid, Mixture, TopLiquid, _Fluid)
    )
    return _Fluid(value, rows) if is_fluid else value


class _Fluid:
    """The fluids, or one of them, with each property cut when it is first read."""

    def __init__(self, whole: Any, rows: Rows) -> None:
        self.__whole, self.__rows = whole, rows

    def __getattr__(self, name: str) -> Any:
        value = vars(self)[name] = _cut(getattr(self.__whole, name), self.__rows)
        return value


class _CaseValuesSubset(CaseValues):
    def __init__(self, whole: CaseValues, rows: Rows) -> None:
        vars(self).update(vars(whole))
        self.sheet, self.usage = Sheet(False), UsageRecord()
        self._tables = dict(whole._tables)
        if rows is not None:
            self.given, self.shape = _cut(whole.given, rows), rows[-1].shape
            self.rows = rows[-1] if whole.rows is None else whole.rows[rows[-1]]


class ContextSubset(Context):
    """The cases in `rows` of a context, or all of them. Its own steps and warnings go nowhere.

    What does not depend on the shell is worked out by the whole, and so counts as used there.
    """

    def __init__(self, whole: Context, rows: Rows = None) -> None:
        self._whole, self._rows = whole, rows
        inputs = _CaseValuesSubset(whole.inputs, rows)
        super().__init__(inputs, _cut(whole.fluids, rows), whole.method, _cut(whole.settings, rows))
        self._values: dict[str, Array] = {}
        self._quantities: dict[str, Any] = {}

    def quantity(self, name: str, compute: Callable[[Any], Any]) -> Any:
        if name not in self._quantities:
            self._quantities[name] = _cut(getattr(self._whole, name), self._rows)
        if name == "k_factor":  # its source may have left figures, such as a drag coefficient
            self.figures |= _cut(self._whole.figures, self._rows)
        return self._quantities[name]

    @cached_property
    def top_liquid(self) -> Any:
        return _cut(self._whole.top_liquid, self._rows)

    def design(self, key: str) -> Array:
        if key not in self._values:
            self._values[key] = _cut(self._whole.design(key), self._rows)
        return self._values[key]

    def value(self, key: str) -> Array:
        value: Array = _cut(self._whole.value(key), self._rows)
        return value

    def company_value(self, key: str) -> Array:
        value: Array = _cut(self._whole.company_value(key), self._rows)
        return value

    def design_in_force(self, key: str) -> Array:
        value: Array = _cut(self._whole.design_in_force(key), self._rows)
        return value

    def fact(self, key: str) -> Any:
        return _cut(self._whole.fact(key), self._rows)

    def diameters_of(self, id: str) -> Array:
        return self._whole.diameters_of(id)

    def size_nozzle(self, name: str) -> SizedNozzle:
        whole = self._whole.nozzle(name)
        bore, outside = _cut((whole.bore, whole.outside_diameter), self._rows)
        if not self.method.reads_values and self.pin(f"{name}_diameter") is None:
            return evolve(whole, bore=bore, outside_diameter=outside)  # a trial reads no more
        checks = tuple(
            evolve(check, value=_cut(check.value, self._rows), limit=_cut(check.limit, self._rows))
            for check in whole.checks
        )
        return SizedNozzle(bore, outside, _cut(whole.figures, self._rows), checks)
