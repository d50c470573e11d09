"""The hooks: the whole contract between sepcore and a plugin.

A hook only registers things. The method selects among them by id, so the order in which plugins
load never decides a number, and an id that is registered twice is an error.
"""

from collections.abc import Iterable
from pathlib import Path

import pluggy

from sepcore.registry.slots import DragModel, InletRules, KSource, LevelTable, Rule, Sizer

PROJECT = "sepcore"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)
"""Marks a function as a plugin's implementation of the hook of the same name."""


@hookspec
def sepcore_k_sources() -> Iterable[KSource]:
    """Sources of the Souders-Brown K, for the slot `k_factor`."""
    raise NotImplementedError


@hookspec
def sepcore_drag_models() -> Iterable[DragModel]:
    """Drag laws for a drop in the gas, for the slot `drag`."""
    raise NotImplementedError


@hookspec
def sepcore_level_tables() -> Iterable[LevelTable]:
    """Low liquid levels, for the slot `level_table`."""
    raise NotImplementedError


@hookspec
def sepcore_inlet_rules() -> Iterable[InletRules]:
    """Nozzle limits and the clearances around the inlet, for the slot `inlet_rules`."""
    raise NotImplementedError


@hookspec
def sepcore_sizers() -> Iterable[Sizer]:
    """Procedures that lay out a vessel of a given diameter, for the slot `sizer`."""
    raise NotImplementedError


@hookspec
def sepcore_rules() -> Iterable[Rule]:
    """Limits on result keys, which a method takes on through `rules`."""
    raise NotImplementedError


@hookspec
def sepcore_standards() -> Iterable[Path]:
    """Standards files, or folders of them: tables, rules and method presets in TOML."""
    raise NotImplementedError


@hookspec
def sepcore_reference_cases() -> Iterable[Path]:
    """Case files with a [reference] table, or folders of them."""
    raise NotImplementedError
