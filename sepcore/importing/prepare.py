"""Completes one stream or drum as a case, and finds what it still lacks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import Factory, define

from sepcore.errors import InputError
from sepcore.importing.components import ComponentNames, NamedComposition
from sepcore.inputs.case import Case
from sepcore.inputs.config import Config
from sepcore.inputs.variation import ALTERNATIVES
from sepcore.registry.file_reader import ExportedCase
from sepcore.registry.registry import CoreRegistry
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.fluids import FluidProperties
from sepcore.sizing.basis.read_case import read_case
from sepcore.sizing.model.calculation_sheet import Sheet

OUR_CHOICE = "sepcore's choice, not from the file"

_FLOWS = ("gas.flow", "liquid.flow", "heavy_liquid.flow")
_GAS_WITHIN, _LIQUID_WITHIN, _TRACE = 0.05, 0.25, 1e-4
"""By how much of itself each phase of our flash may differ from the simulator's with no warning,
and the share of the moles that is too small to compare."""


@define
class PreparedCase:
    """A case to write. `values` and `sources` are by key; a component's key ends with its name.

    `missing` says what must be given before it can be sized, and `cautions` what to check.
    """

    name: str
    is_drum: bool
    values: dict[str, Any]
    sources: dict[str, str]
    notes: list[str]
    cautions: list[str] = Factory(list)
    missing: list[str] = Factory(list)

    def drop(self, *starts: str) -> None:
        """Removes the keys that start with any of these."""
        self.values = {key: v for key, v in self.values.items() if not key.startswith(starts)}

    def put(self, key: str, value: object, source: str) -> None:
        """Sets a key, with where its value comes from."""
        self.values[key], self.sources[key] = value, source


@define
class Preparer:
    """Prepares the cases of one file. `settings` are the user's keys, where "" removes one."""

    registry: CoreRegistry
    config: Config
    components: ComponentNames
    settings: Mapping[str, object]

    def prepare(self, exported: ExportedCase) -> PreparedCase:
        """The case for a stream or a drum. Raises `InputError` for a wrong setting."""
        case = PreparedCase(
            exported.name,
            exported.is_drum,
            dict(exported.values),
            dict(exported.sources),
            list(exported.notes),
        )
        self._choose_phases_or_feed(case)
        if "name" not in self.config.tables.get("method", ()) and "method.name" not in case.values:
            case.put("method.name", self.registry.built_in_id("method", "plant"), OUR_CHOICE)
        self._apply_settings(case)
        if "vessel.type" not in case.values:
            case.put("vessel.type", self._vessel_type(case), OUR_CHOICE)
        try:
            _compare_flash(case, self._read(case, needs_type=True), exported.vapor_fraction)
        except InputError as error:
            if of_user := [p for p in error.problems if self._is_setting(p.key)]:
                raise InputError(*of_user) from None
            named = ("feed.composition",) if case.missing else ()
            case.missing += [f"{p.key} {p.message}" for p in error.problems if p.key not in named]
        return case

    def _is_setting(self, key: str) -> bool:
        given = (name for name, value in self.settings.items() if value != "")
        return any(f"{name}.".startswith(f"{key}.") for name in given)

    def _choose_phases_or_feed(self, case: PreparedCase) -> None:
        """The file's phases are better than our flash. But a dry gas says nothing of its liquid."""
        has_gas, has_liquid = (key in case.values for key in _FLOWS[:2])
        if "feed.composition" in case.values:
            named = self.components.apply(case.values["feed.composition"])
            if not (has_liquid or (has_gas and named.unknown)):
                self._use_feed(case, named)
                return
            case.drop("feed.")
        if has_gas != has_liquid:
            case.put(_FLOWS[has_gas], "0 kg/h", "the file has no such phase")

    def _use_feed(self, case: PreparedCase, named: NamedComposition) -> None:
        if "gas.flow" in case.values:
            case.notes.append(
                "The file has no liquid here. So the composition is flashed, to find the properties"
                " of the first drops. Allow for the liquid that an upset may bring."
            )
        case.drop(*_FLOWS, "gas.molar_mass", "gas.z")
        case.values["feed.composition"] = named.amounts
        if named.cuts:
            cuts = [*case.values.get("feed.cut", ()), *named.cuts]
            case.put("feed.cut", cuts, case.sources.get("feed.cut") or "--cut")
        for component, names in named.read_from.items():
            case.sources[f"feed.composition.{component}"] = " + ".join(names)
        for name, amount in named.left_out.items():
            case.notes.append(f"{name} is left out, as asked. Its mole fraction is {amount:.3g}.")
        if named.unknown:
            case.missing.append(f"feed.composition: {self.components.fix(named.unknown)}")

    def _apply_settings(self, case: PreparedCase) -> None:
        for key, value in self.settings.items():
            for other in {key}.union(*(ways for ways in ALTERNATIVES if key in ways)):
                case.values.pop(other, None)
            if value != "":
                case.put(key, value, "--set")

    def _read(self, case: PreparedCase, needs_type: bool) -> Case:
        return read_case(None, case.values, self.config, self.registry, needs_type=needs_type)

    def _vessel_type(self, case: PreparedCase) -> str:
        """Vertical for little liquid, as `sepcore compare` advises; with a weir for two liquids."""
        two_liquids = "heavy_liquid.flow" in case.values
        try:
            inputs = CaseValues(self._read(case, False), self.registry, Sheet(recording=False))
            phases = FluidProperties(inputs).phases.values()
            gas, *liquids = ((phase.flow * phase.density).item() for phase in phases)
        except InputError:
            return "horizontal-weir" if two_liquids else "vertical"
        if sum(liquids) < inputs.table("type-advice")["vertical_below"] * (gas + sum(liquids)):
            return "vertical-3p" if two_liquids else "vertical"
        return "horizontal-weir" if np.count_nonzero(liquids) > 1 else "horizontal"


def _compare_flash(case: PreparedCase, read: Case, theirs: float | None) -> None:
    if theirs is None or read.computed is None or read.computed.vapor_fraction is None:
        return
    ours = np.asarray(read.computed.vapor_fraction).item()
    message = f"The vapor fraction is {theirs:.4g} in the file, and {ours:.4g} by sepcore's flash."
    allowed = max(min(_GAS_WITHIN * theirs, _LIQUID_WITHIN * (1 - theirs)), _TRACE)
    if abs(ours - theirs) <= allowed:
        case.notes.append(message)
    else:
        fix = "The vessel is sized for sepcore's. To use the simulator's, type its phases instead."
        case.cautions.append(f"{message} {fix}")
