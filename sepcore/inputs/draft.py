"""Lays config, case file and overrides over each other, and structures the result."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs
from attrs import frozen

from sepcore.errors import Problem
from sepcore.inputs import schema
from sepcore.inputs.case import Case, CaseFile
from sepcore.inputs.config import Config
from sepcore.inputs.files import read_toml

OVERRIDE = "--set"


@frozen(eq=False, repr=False)
class Draft:
    """A case less the values that could not be read, which `problems` and `broken` name."""

    case: Case
    problems: tuple[Problem, ...]
    broken: frozenset[str]


def read_draft(path: Path | None, overrides: Mapping[str, object], config: Config) -> Draft:
    """Precedence: config < case file < overrides. An override of None or "" removes its key."""
    raw = {} if path is None else schema.tidy_keys(read_toml(path), CaseFile)
    origins: dict[str, str] = {}
    problems = []
    for name, defaults in config.tables.items():
        if isinstance(table := raw.setdefault(name, {}), dict):
            for key in defaults.keys() - table.keys():
                table[key] = defaults[key]
                origins[f"{name}.{key}"] = str(config.path)
    for typed, value in overrides.items():
        key = tidy_key(typed)
        if message := _override(raw, key, value, origins):
            problems.append(Problem(OVERRIDE, key, message))
    raw.setdefault("name", path.stem if path else "")

    tables, faults = schema.structure_rest(raw, CaseFile)
    case = Case(
        **attrs.asdict(tables, recurse=False), file=str(path or ""), origins=origins, typed=raw
    )
    broken = set()
    for fault in faults:
        key = schema.dotted(fault.path)
        problems.append(Problem(case.origin(key), key, fault.message))
        broken |= {key, schema.dotted(fault.meant or fault.path)}
    return Draft(case, tuple(problems), frozenset(broken))


def tidy_key(key: str) -> str:
    """A dotted key in lower case with no stray spaces. A component's name stays as typed."""
    parts = [part.strip() for part in key.split(".")]
    return ".".join([*("_".join(part.lower().split()) for part in parts[:2]), *parts[2:]])


def _override(raw: dict[str, Any], key: str, value: object, origins: dict[str, str]) -> str | None:
    *parents, name = key.split(".")
    table = raw
    for depth, parent in enumerate(parents, 1):
        if parent not in table and parent not in attrs.fields_dict(CaseFile):
            origins[".".join(parents[:depth])] = OVERRIDE
        table = table.setdefault(parent, {})
        if not isinstance(table, dict):
            return f"'{parent}' is not a table. Name a key like gas.flow."
    if value is not None and value != "":
        table[name] = value
        origins[key] = OVERRIDE
    elif table.pop(name, None) is None:
        return "has no value, which removes a key, but the case has no such key. Give a value."
    return None
