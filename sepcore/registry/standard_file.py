"""A standards file as a whole."""

from typing import Annotated

from attrs import fields_dict, frozen

from sepcore.inputs import schema
from sepcore.inputs.case_tables import Text
from sepcore.registry.datasheet import ConnectionEntry, DatasheetEntry
from sepcore.registry.declarations import KeyEntry, ResultEntry
from sepcore.registry.described import Provenance
from sepcore.registry.entries import (
    InletEntry,
    KTable,
    LevelEntry,
    PipeTable,
    RuleEntry,
    ValueTable,
)
from sepcore.registry.equipment import InletDevice, MistEliminatorEntry, Service, VesselType
from sepcore.registry.levels import AddedLevel
from sepcore.registry.materials import FlangeTable, Material
from sepcore.registry.presets import Preset
from sepcore.registry.retrofits import RetrofitEntry


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Heading:
    id: Annotated[str, schema.identifier]
    title: Text
    edition: Annotated[str, schema.label]
    source: Text = ""
    provenance: Provenance = None


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Declarations:
    """The keys that a file declares. They are read first, since any file's entries may use them."""

    key: tuple[KeyEntry, ...] = ()
    result: tuple[ResultEntry, ...] = ()
    level: tuple[AddedLevel, ...] = ()

    @property
    def entries(self) -> list[ResultEntry | AddedLevel]:
        return [*self.key, *self.result, *self.level]


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class StandardFile(Declarations):
    format: Annotated[int, schema.format_version] = 1
    standard: Heading
    table: tuple[ValueTable, ...] = ()
    k_table: tuple[KTable, ...] = ()
    level_table: tuple[LevelEntry, ...] = ()
    inlet_rules: tuple[InletEntry, ...] = ()
    pipe_table: tuple[PipeTable, ...] = ()
    rule: tuple[RuleEntry, ...] = ()
    method: tuple[Preset, ...] = ()
    vessel_type: tuple[VesselType, ...] = ()
    inlet_device: tuple[InletDevice, ...] = ()
    mist_eliminator: tuple[MistEliminatorEntry, ...] = ()
    service: tuple[Service, ...] = ()
    material: tuple[Material, ...] = ()
    flange_table: tuple[FlangeTable, ...] = ()
    connection: tuple[ConnectionEntry, ...] = ()
    retrofit: tuple[RetrofitEntry, ...] = ()
    datasheet: DatasheetEntry = DatasheetEntry()


KINDS = tuple(
    name for name in fields_dict(StandardFile) if name not in ("format", "standard", "datasheet")
)
"""The kinds of entry that a file may have several of."""
EXTENDING = (
    "table",
    "k_table",
    "level_table",
    "inlet_rules",
    "pipe_table",
    "inlet_device",
    "mist_eliminator",
    "service",
    "material",
    "flange_table",
)
"""The kinds of entry that inherit by `extends`, apart from methods. See `extending.py`."""
