"""Structures the tables of a case together with the keys that standards and plugins declare."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sepcore.errors import nearest
from sepcore.inputs.case import FLUID_TABLES, TABLES
from sepcore.inputs.case_keys import CaseKeys
from sepcore.inputs.structuring import Fault, KeyPath


class Parted(NamedTuple):
    """Tables less their declared keys, and those keys' values and faults."""

    rest: dict[str, Any]
    values: dict[str, Any]
    faults: list[Fault]


def tidy_declared(raw: Mapping[str, Any], keys: CaseKeys) -> dict[str, Any]:
    """The tables, with each declared key spelt as it was declared, whatever its letter case."""
    tidy = dict(raw)
    for key in keys.declared:
        table, name = key.name.split(".")
        if isinstance(values := tidy.get(table), dict) and name not in values:
            typed = next((typed for typed in values if typed.strip().lower() == name), None)
            tidy[table] = {name if n == typed else n: value for n, value in values.items()}
    if isinstance(others := tidy.get("operating_case"), list):
        tidy["operating_case"] = [
            tidy_declared(other, keys) if isinstance(other, dict) else other for other in others
        ]
    return tidy


def part_declared(raw: Mapping[str, Any], keys: CaseKeys, at: KeyPath = ()) -> Parted:
    """Takes the declared keys out of the top-level tables, or those of the operating case `at`.

    A key that is left out, or that has a fault, has the value None.
    """
    parted = Parted(dict(raw), {}, [])
    for key in keys.declared:
        table, name = key.name.split(".")
        if at and table not in FLUID_TABLES:
            continue
        parted.values[key.name] = None
        if isinstance(values := parted.rest.get(table), dict) and name in values:
            parted.rest[table] = {n: value for n, value in values.items() if n != name}
            try:
                parted.values[key.name] = key.reader(values[name])
            except ValueError as error:
                parted.faults.append(Fault((*at, table, name), str(error)))
    return parted


def among_all_keys(fault: Fault, keys: CaseKeys) -> Fault:
    """The fault of an unknown key, worded again so that it offers the declared keys too."""
    if not fault.is_unknown_key or len(fault.path) < 2 or fault.path[-2] not in TABLES:
        return fault
    table, name = map(str, fault.path[-2:])
    guess = nearest(name, keys.names_in(table))
    meant = (*fault.path[:-1], guess) if guess else None
    return fault._replace(message=keys.unknown_in(table, name), meant=meant)
