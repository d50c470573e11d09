"""The values of the keys that standards and plugins declare, and whether a method read them."""

from collections.abc import Container, Iterator, Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, column
from sepcore.errors import unknown
from sepcore.registry.keys import DeclaredInput, Keys
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.units.display import si_unit


def refuse_other_reader(keys: Keys, key: str) -> None:
    """For a case key that a plugin read in the wrong way, raises ValueError with the right one."""
    table, _, name = key.partition(".")
    if key in keys.chosen:
        raise ValueError(f'{key} is a choice. Read it with duty.choice("{key}").')
    if key in keys.inputs:
        raise ValueError(f'{key} is a declared number. Read it with duty.value("{key}").')
    if table == "design" and name in keys.design_numbers:
        raise ValueError(f'{key} is a built-in number. Read it with duty.design("{name}").')


def declared_number(inputs: CaseValues, key: str) -> DeclaredInput:
    """The declaration of a numeric key. Raises ValueError if there is none."""
    numbers = {k: d for k, d in inputs.keys.inputs.items() if not d.is_choice}
    if key not in numbers:
        refuse_other_reader(inputs.keys, key)
        raise ValueError(unknown("declared number", key, numbers))
    return numbers[key]


def default_of(inputs: CaseValues, key: str, used: bool) -> tuple[Array, str] | None:
    """A numeric key's own default, with its source. None if it has none."""
    declared = declared_number(inputs, key).key
    if declared.default is None:
        return None
    id = inputs.registry.built_in_id("key", key) if key in inputs.hidden else key
    entry = inputs.registry.provided["key"].get(id)
    if entry and used:
        inputs.usage.cite(entry.registered)
    levels = {f"design.{id}_time": level for id, level in inputs.registry.provided["level"].items()}
    entry = entry or levels.get(key)
    source = entry.registered.source if entry else declared.owner
    return column(float(declared.default)), f"default: {source}"


def use_number(inputs: CaseValues, key: str) -> Array:
    """The value of a numeric key outside [design], entered on the sheet."""
    name, measure, label = declared_number(inputs, key).result
    symbol, unit = name.partition(".")[2], si_unit(measure)
    with inputs.sheet.within("design"):
        if (given := inputs.step(key, symbol, label, unit)) is not None:
            return given
        if (default := default_of(inputs, key, used=True)) is None:
            raise inputs.refuse(key, "is missing, and this method needs it. Add it.")
        inputs.usage.count_default(key)
        return inputs.sheet.step(symbol, label, default[0], unit, default[1])


def numbers_outside_design(inputs: CaseValues) -> dict[str, Array]:
    """Those that have a value, by result key. They leave no trace."""
    values = {}
    for key, declared in inputs.registry.keys.inputs.items():
        value = inputs.given.get(key, declared.key.default)
        if value is not None and not (declared.is_choice or declared.key.table == "design"):
            values[declared.result.name] = column(value)
    return values


def shown_values(
    inputs: CaseValues, values: Mapping[str, Any], used: Container[str]
) -> dict[str, Any]:
    """Each declared result key's value. An input that was neither given nor `used` has none."""
    keys = inputs.registry.keys
    idle = {
        d.result.name for k, d in keys.inputs.items() if k not in used and k not in inputs.given
    }
    return {key: None if key in idle else values.get(key) for key in keys.declared_results}


def neglected(inputs: CaseValues, used: Container[str]) -> Iterator[tuple[DeclaredInput, Mask]]:
    """Each declared key that was given and not `used`, and where that `matters`."""
    for key, declared in inputs.registry.keys.inputs.items():
        if key in inputs.given and key not in used:
            yield declared, matters(declared, inputs.given[key])


def matters(declared: DeclaredInput, value: Any) -> Mask:
    """Where it may matter that a key's value is not read.

    It cannot matter for a choice that is at its default, or for a zero that is the default.
    """
    idle = declared.key.default if declared.is_choice or not declared.key.default else None
    return np.asarray(value != idle)
