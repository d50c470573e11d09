"""One vessel in one operating case: its phases, and the outlets by which they leave."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from attrs import Factory, field, frozen

from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.config import Config
from sepcore.inputs.draft import TypedTables
from sepcore.registry.chosen import equipment_problems
from sepcore.registry.registry import CoreRegistry
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.feed_record import check_computed
from sepcore.sizing.basis.flash_feed import PHASES, with_phases
from sepcore.sizing.basis.fluids import FluidProperties
from sepcore.sizing.basis.read_case import draft_of
from sepcore.sizing.model.calculation_sheet import Sheet

DIGITS = 10
"""The significant digits of a feed that is passed on. They are far more than a loop settles to."""


def short(value: Any) -> float:
    """A single value, to `DIGITS`."""
    return float(f"{np.asarray(value).item():.{DIGITS}g}")


@frozen
class CutKind:
    """What makes two cuts the same substance. Two wells may each have a "C7+" of their own."""

    name: str = field(eq=False)
    molar_mass: float
    specific_gravity: float
    kij: float


Substance: TypeAlias = str | CutKind


@frozen
class MaterialFlow:
    """A phase, or several together, in SI. `water` is a volume flow, and `salt` a mass flow.

    `moles` is empty if the feed has no composition.
    """

    mass: float = 0.0
    volume: float = 0.0
    water: float = 0.0
    salt: float = 0.0
    moles: Mapping[Substance, float] = Factory(dict)

    def __add__(self, other: "MaterialFlow") -> "MaterialFlow":
        moles = dict(self.moles)
        for substance, flow in other.moles.items():
            moles[substance] = moles.get(substance, 0.0) + flow
        return MaterialFlow(
            self.mass + other.mass,
            self.volume + other.volume,
            self.water + other.water,
            self.salt + other.salt,
            moles,
        )

    def __mul__(self, share: float) -> "MaterialFlow":
        moles = {substance: share * flow for substance, flow in self.moles.items()}
        return MaterialFlow(
            share * self.mass, share * self.volume, share * self.water, share * self.salt, moles
        )


@frozen(eq=False, repr=False)
class VesselFlows:
    """The phases of a `case` that has no other operating cases.

    `water_carried` is as the project gives it, and `standard_gas` is in Sm3/s.
    """

    case: Case
    three_phase: bool
    has_gas: bool
    water_carried: float | None
    gas: MaterialFlow
    oil: MaterialFlow
    water: MaterialFlow
    pressure: float
    temperature: float | None
    standard_gas: float | None

    @property
    def whole(self) -> MaterialFlow:
        """All three phases."""
        return self.gas + self.oil + self.water

    @property
    def water_asked_for(self) -> float:
        """The volume flow of water that would give the oil its `water_carried`."""
        share = self.water_carried or 0.0
        return self.oil.volume * share / (1 - share)

    @property
    def water_in_liquid(self) -> float:
        """The part of the water that leaves by the outlet `liquid`. With no other, that is all."""
        if not self.three_phase:
            return 1.0
        return min(self.water_asked_for / self.water.volume, 1.0) if self.water.volume else 0.0

    @property
    def outlets(self) -> dict[str, MaterialFlow]:
        """What leaves by each outlet. In a decanter, a trace of gas goes with the oil."""
        liquid = self.oil + self.water * self.water_in_liquid
        outlets = (
            {"gas": self.gas, "liquid": liquid} if self.has_gas else {"liquid": liquid + self.gas}
        )
        if self.three_phase:
            outlets["heavy_liquid"] = self.water * (1 - self.water_in_liquid)
        return outlets


@np.errstate(all="ignore")
def vessel_flows(
    typed: TypedTables, water_carried: float | None, registry: CoreRegistry
) -> VesselFlows:
    """Finds the phases of a case. Raises `InputError` for any problem with it."""
    draft = draft_of(typed, {}, Config(), registry)
    if problems := [*draft.problems, *equipment_problems(draft.case, registry)]:
        raise InputError(*problems)
    case = with_phases(draft.case, registry)
    inputs = CaseValues(case, registry, Sheet(recording=False))
    if inputs.vessel_type is None:
        raise inputs.refuse("vessel.type", 'is missing. Add it, like "vertical".')
    check_computed(inputs)
    fluids = FluidProperties(inputs)

    phases = {table: MaterialFlow(moles=_moles(case, table)) for table in PHASES}
    for table, phase in fluids.phases.items():
        volume = np.asarray(phase.flow).item()
        mass, is_water = volume * np.asarray(phase.density).item(), table == "heavy_liquid"
        salt = is_water * mass * (inputs.peek("feed.salinity") or 0.0)
        phases[table] = MaterialFlow(mass, volume, is_water * volume, salt, phases[table].moles)
    pressure, temperature, standard_gas = (
        None if value is None else np.asarray(value).item()
        for value in (
            fluids.conditions.pressure,
            fluids.conditions.temperature,
            fluids.columns["fluids.gas_standard_flow"],
        )
    )
    assert pressure is not None
    return VesselFlows(
        case,
        inputs.vessel_type.three_phase,
        fluids.has_gas,
        water_carried,
        phases["gas"],
        phases["liquid"],
        phases["heavy_liquid"],
        pressure,
        temperature,
        standard_gas,
    )


def _moles(case: Case, table: str) -> dict[Substance, float]:
    if case.computed is None:
        return {}
    fitted = case.computed.fitted_kij
    cuts = {
        cut.name: CutKind(
            cut.name,
            short(cut.molar_mass),
            short(cut.specific_gravity),
            short(cut.kij if fitted is None else fitted),
        )
        for cut in case.feed.cut or ()
    }
    total = MaterialFlow()
    for name, flow in case.computed.component_flows.get(table, {}).items():
        total += MaterialFlow(moles={cuts.get(name, name): np.asarray(flow).item()})
    return dict(total.moles)
