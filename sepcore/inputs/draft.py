"""Merges the config, the case file and the overrides, and reads the result into a case."""

from collections.abc import Container, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from attrs import frozen

from sepcore.errors import Problem
from sepcore.inputs import structuring
from sepcore.inputs.case import Case, CaseFile, OperatingCaseValues
from sepcore.inputs.case_keys import COMPOSITIONS, LISTS, CaseKeys, tidy_key
from sepcore.inputs.case_tables import LiquidInput
from sepcore.inputs.config import Config
from sepcore.inputs.declared_values import among_all_keys, part_declared, tidy_declared
from sepcore.inputs.files import MAX_DEPTH, is_too_deep, parse_value, read_toml, refuse
from sepcore.units.parse import parse_number, split_number

OVERRIDE = "--set"

_NESTED_KEYS = (*COMPOSITIONS, *LISTS, "method.rules", "operating_case", "deviation")
_DENSITY_KEYS = ("density", "specific_gravity", "api_gravity")


@frozen(eq=False, repr=False)
class Draft:
    """A case less the values that could not be read, which `problems` and `broken` name."""

    case: Case
    problems: tuple[Problem, ...]
    broken: frozenset[str]


@frozen(eq=False, repr=False)
class TypedTables:
    """A case as it was typed, where that is not in one file of its own.

    `file` and `origins` are as for `Case`.
    """

    tables: Mapping[str, Any]
    file: str
    origins: Mapping[str, str]


def _typed_tables(source: Path | TypedTables | None) -> TypedTables:
    if isinstance(source, TypedTables):
        return attrs.evolve(source, tables=deepcopy(source.tables))
    if source is None:
        return TypedTables({}, "", {})
    if isinstance((tables := read_toml(source)).get("separator"), list):
        raise refuse(source, "is a project of several separators. Use `sepcore project`.")
    return TypedTables(tables, str(source), {})


def read_draft(
    path: Path | TypedTables | None,
    overrides: Mapping[str, object],
    config: Config,
    keys: CaseKeys,
    three_phase_types: Container[str | None],
    missing_plugins: str,
) -> Draft:
    """Precedence: config < case file < overrides. An override of None or "" removes its key.

    `missing_plugins` ends the message for an unknown key.
    """
    source = _typed_tables(path)
    raw = tidy_declared(structuring.tidy_keys(source.tables, CaseFile), keys)
    origins = dict(source.origins)
    problems = []
    for name, defaults in tidy_declared(config.tables, keys).items():
        if isinstance(table := raw.setdefault(name, {}), dict):
            for key in defaults.keys() - table.keys():
                table[key] = defaults[key]
                origins[f"{name}.{key}"] = str(config.path)
    for typed, value in overrides.items():
        key = tidy_key(str(typed))
        if key.count(".") >= MAX_DEPTH or is_too_deep(value):
            too_deep = f"has over {MAX_DEPTH} parts or levels. Name a key like gas.flow."
            problems.append(Problem(OVERRIDE, key if len(key) < 60 else f"{key[:40]}...", too_deep))
            continue
        try:
            _override(raw, key, _as_in_a_file(parsed_if_text(key, value)), origins)
        except ValueError as error:
            problems.append(Problem(OVERRIDE, key, str(error)))
    _drop_replaced_margins(raw, origins, str(config.path), keys)
    raw.setdefault("name", path.stem if isinstance(path, Path) else "")

    tables, declared, faults = _structured(raw, keys)
    three_phase = tables.vessel.type in three_phase_types
    tables, faults = _without_absent_liquid(raw, tables, faults, three_phase)
    case = Case(
        **attrs.asdict(tables, recurse=False),
        declared=declared,
        file=source.file,
        origins=origins,
        typed=raw,
    )
    broken = set()
    for fault in faults:
        key = structuring.dotted(fault.path)
        message = fault.message + (missing_plugins if fault.is_unknown_key else "")
        problems.append(Problem(case.origin(key), key, message))
        broken |= {key, structuring.dotted(fault.meant or fault.path)}
    return Draft(case, tuple(problems), frozenset(broken))


def _drop_replaced_margins(
    raw: dict[str, Any], origins: dict[str, str], config: str, keys: CaseKeys
) -> None:
    """A flow margin in the case or in an override replaces the config's margins by phase too."""
    design = raw.get("design")
    if not isinstance(design, dict) or "flow_margin" not in design:
        return
    if origins.get("design.flow_margin") != config:
        for key in ("design.gas_margin", "design.liquid_margin"):
            if origins.get(key) == config and keys.by_name[key].owner == "sepcore":
                design.pop(key.removeprefix("design."), None)
                del origins[key]


def _structured(
    raw: Mapping[str, Any], keys: CaseKeys
) -> tuple[CaseFile, dict[str, Any], list[structuring.Fault]]:
    """The tables, the values of the declared keys, and every fault."""
    rest, declared, faults = part_declared(raw, keys)
    others = []
    typed = raw.get("operating_case")
    if isinstance(typed, list) and all(isinstance(other, dict) for other in typed):
        others = [part_declared(o, keys, ("operating_case", n)) for n, o in enumerate(typed)]
        rest["operating_case"] = [other.rest for other in others]
    tables, own_faults = structuring.structure_rest(rest, CaseFile)
    cases = tuple(
        OperatingCaseValues(**attrs.asdict(case, recurse=False), declared=other.values)
        for case, other in zip(tables.operating_case, others, strict=False)  # empty after a fault
    )
    faults += [fault for other in others for fault in other.faults]
    faults = [*(among_all_keys(fault, keys) for fault in own_faults), *faults]
    return attrs.evolve(tables, operating_case=cases), declared, faults


def parsed_if_text(key: str, value: object) -> object:
    """An override of a table or a list may be text, written as in a file: "{ C1 = 90 }"."""
    if key in _NESTED_KEYS and isinstance(value, str) and value.lstrip().startswith(("[", "{")):
        return parse_value(value)
    return value


def _as_in_a_file(value: object) -> object:
    """A copy of an override, in which NumPy's numbers and arrays are Python's."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _as_in_a_file(part) for key, part in value.items()}
    return [_as_in_a_file(part) for part in value] if isinstance(value, list | tuple) else value


def _is_zero(raw: object) -> bool:
    try:
        return parse_number(split_number(str(raw))[0]) == 0
    except ValueError:
        return False


def _without_absent_liquid(
    raw: Mapping[str, Any], tables: CaseFile, faults: list[structuring.Fault], three_phase: bool
) -> tuple[CaseFile, list[structuring.Fault]]:
    """Leaves out a heavy liquid that is all zeros, as a simulator prints a phase that is absent.

    Where the vessel needs the liquid all the same, the zeros stay faults, and say why.
    """
    for table in ("liquid", "heavy_liquid"):
        liquid: LiquidInput = getattr(tables, table)
        if liquid.flow is None or liquid.flow.value != 0:
            continue
        paths = [
            (table, key) for key in attrs.fields_dict(LiquidInput) if _is_zero(raw[table].get(key))
        ]
        zeros = [fault for fault in faults if fault.path in paths]
        has_density = liquid.density is not None or liquid.specific_gravity is not None
        no_density = any(fault.path[1] in _DENSITY_KEYS for fault in zeros) and not has_density
        is_needed = table == "liquid" or three_phase
        faults = [fault for fault in faults if fault not in zeros]
        if no_density and not is_needed:
            tables = attrs.evolve(tables, heavy_liquid=LiquidInput())
            continue
        message = "is zero. Give the value that this liquid would have if it flowed"
        if table == "liquid":
            message += ". If only the heavy liquid flows, put that under [liquid]."
        else:
            message += "; or remove [heavy_liquid], and use a two-phase vessel."
        faults += [fault._replace(message=message) for fault in zeros]
    return tables, faults


def _override(raw: dict[str, Any], key: str, value: object, origins: dict[str, str]) -> None:
    """Sets or removes a key in `raw`, and notes its origin. Raises ValueError with the fix."""
    *parents, name = key.split(".")
    table = raw
    for depth, parent in enumerate(parents, 1):
        if parent not in table and parent not in attrs.fields_dict(CaseFile):
            origins[".".join(parents[:depth])] = OVERRIDE
        table = table.setdefault(parent, {})
        if not isinstance(table, dict):
            raise ValueError(f"'{parent}' is not a table. Name a key like gas.flow.")
    if value is not None and value != "":
        table[name] = value
        origins[key] = OVERRIDE
    elif table.pop(name, None) is None:
        raise ValueError(
            "has no value, which removes a key, but the case has no such key. Give a value."
        )
