"""A standards file as a whole."""

from typing import Annotated

from attrs import frozen

from sepcore.inputs import schema
from sepcore.inputs.case import Text
from sepcore.registry.entries import (
    InletEntry,
    KTable,
    LevelEntry,
    PipeTable,
    Provenance,
    RuleEntry,
    ValueTable,
)
from sepcore.registry.presets import Preset


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Heading:
    id: Annotated[str, schema.identifier]
    title: Text
    edition: Annotated[str, schema.label]
    source: Text = ""
    provenance: Provenance = None


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class StandardFile:
    format: Annotated[int, schema.format_version] = 1
    standard: Heading
    table: tuple[ValueTable, ...] = ()
    k_table: tuple[KTable, ...] = ()
    level_table: tuple[LevelEntry, ...] = ()
    inlet_rules: tuple[InletEntry, ...] = ()
    pipe_table: tuple[PipeTable, ...] = ()
    rule: tuple[RuleEntry, ...] = ()
    method: tuple[Preset, ...] = ()


KINDS = ("table", "k_table", "level_table", "inlet_rules", "pipe_table", "rule", "method")
