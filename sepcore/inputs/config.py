"""`sepcore.toml`: a project's or a company's defaults."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from attrs import Factory, frozen

from sepcore.errors import InputError, Problem
from sepcore.inputs import schema
from sepcore.inputs.case import DesignInput, MethodChoice
from sepcore.inputs.files import read_toml
from sepcore.units.display import System

if TYPE_CHECKING:
    from sepcore.inputs.column_map import Target

FILE_NAME = "sepcore.toml"


def _paths(raw: object) -> tuple[str, ...]:
    return tuple(map(schema.text, raw if isinstance(raw, list) else [raw]))


@frozen(eq=False, repr=False)
class _ConfigFile:
    format: Annotated[int, schema.format_version] = 1
    units: Annotated[System, schema.choice("si", "field")] = "si"
    standards: Annotated[tuple[str, ...], _paths] = ()
    disable: Annotated[tuple[str, ...], schema.identifiers] = ()
    method: MethodChoice = MethodChoice()
    design: DesignInput = DesignInput()
    columns: Annotated[Mapping[str, Any], schema.table] = Factory(dict)


@frozen(eq=False, repr=False)
class Config:
    """A validated config file. `tables` holds its [method] and [design] as typed.

    `columns` are the team's own headings for tables, each with the case key that it stands for.
    """

    path: Path | None = None
    units: System = "si"
    standards: tuple[Path, ...] = ()
    disable: tuple[str, ...] = ()
    tables: Mapping[str, Any] = Factory(dict)
    columns: tuple["Target", ...] = ()


def find_config(folder: Path) -> Path | None:
    """The nearest config file, from `folder` upward."""
    candidates = (parent / FILE_NAME for parent in (folder, *folder.parents))
    return next((path for path in candidates if path.is_file()), None)


def read_config(path: Path | None) -> Config:
    """The config in `path`, or the empty one. Its paths are relative to its own folder."""
    if path is None:
        return Config()
    raw = schema.tidy_keys(read_toml(path), _ConfigFile)
    config, faults = schema.structure(raw, _ConfigFile)
    if config is None:
        raise InputError(*(Problem(str(path), schema.dotted(f.path), f.message) for f in faults))
    standards = tuple(path.parent / entry for entry in config.standards)
    tables: dict[str, Any] = {name: raw[name] for name in ("method", "design") if name in raw}
    columns = _targets(path, config.columns) if config.columns else ()
    return Config(path, config.units, standards, config.disable, tables, columns)


def _targets(path: Path, columns: Mapping[str, Any]) -> tuple["Target", ...]:
    from sepcore.inputs.column_map import read_target

    targets, problems = [], []
    for heading, key in columns.items():
        try:
            if not heading.strip() or isinstance(key, dict):
                raise ValueError('is not a heading. Write it like "Gas rate" = "gas.flow".')
            targets.append(read_target(heading, key))
        except ValueError as error:
            problems.append(Problem(str(path), f"columns.{heading}", str(error)))
    if problems:
        raise InputError(*problems)
    return tuple(targets)
