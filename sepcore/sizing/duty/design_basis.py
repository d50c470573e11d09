"""What the cases in hand ask for, before any of the method's plugins is called."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, column, joint_shape
from sepcore.errors import InputError, unknown
from sepcore.physics.geometry import ratio
from sepcore.registry.equipment import NO_DEVICE
from sepcore.registry.levels import StackedLevel
from sepcore.registry.method import Method
from sepcore.registry.standards import Table
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.declared import declared_number, numbers_outside_design, use_number
from sepcore.sizing.basis.fluids import FluidProperties, Mixture, OneLiquid, TopLiquid
from sepcore.sizing.duty.design_values import DesignValues
from sepcore.sizing.duty.quantities import QUANTITIES, from_the_fluids, worked_out
from sepcore.units.parse import Quantity
from sepcore.units.table import ATMOSPHERE


class DesignBasis:
    """The choices, pins, fluids and design flows of a column of cases, with their sheet."""

    def __init__(
        self,
        inputs: CaseValues,
        fluids: FluidProperties,
        method: Method,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        """`settings` are pins that the core sets over the user's, such as a `BuiltVessel`'s."""
        self.settings = settings or {}
        self.inputs, self.fluids, self.method = inputs, fluids, method
        self.sheet, self.usage = inputs.sheet, inputs.usage
        self.design_values = DesignValues(inputs, method, self.fact)
        self.figures: dict[str, Array] = {}
        """Figures that were worked out on the way, by result key, such as a drag coefficient."""
        self.shape = joint_shape(inputs.shape, *map(np.shape, self.settings.values()))
        self.vessel_type = self.choice("vessel.type")
        assert inputs.vessel_type, "the case is validated"
        self.horizontal, self.part = inputs.vessel_type.horizontal, inputs.vessel_type.part
        self.three_phase, self.has_gas = fluids.three_phase, fluids.has_gas

    # What the case says

    @property
    def mist_eliminator(self) -> str:
        return self.choice("vessel.mist_eliminator")

    @property
    def has_mist_eliminator(self) -> bool:
        return self.mist_eliminator not in ("", NO_DEVICE)

    @property
    def mist_eliminator_grade(self) -> str:
        return self.choice("vessel.mist_eliminator_grade")

    @property
    def inlet_device(self) -> str:
        return self.choice("vessel.inlet_device")

    def cite_service(self) -> str:
        """Counts the service as used, and gives its source."""
        item = self.method.registry.find("service", self.choice("design.service")).registered
        self.usage.cite(item)
        return str(item.source)

    def design(self, key: str) -> Array:
        value = self.design_values.use(key)
        if value is None:
            fix = f"The method {self.method.name} has no default for it. Give one."
            raise self.refuse(f"design.{key}", f"is missing. {fix}")
        return value

    def margin(self, phase: str) -> Array:
        """What the flow of the "gas" or of a "liquid" is multiplied by."""
        margin = self.design_values.margin(phase)
        return self.design("flow_margin") if margin is None else margin

    def value(self, key: str) -> Array:
        declared_number(self.inputs, key)
        table, _, name = key.partition(".")
        return self.design(name) if table == "design" else use_number(self.inputs, key)

    def pin(self, name: str) -> Array | None:
        self.inputs.count(self.inputs.pin_key(name))
        return self.peek_pin(name)

    def level_stack(self, stack: str) -> dict[str, StackedLevel]:
        stacks, added = self.method.registry.keys.stacks, {i.id: i for i in self.method.levels}
        if stack not in stacks:
            raise ValueError(unknown("stack", stack, stacks))
        for name in stacks[stack].keys() & added.keys():
            self.usage.cite(added[name])
        return {
            name: each for name, each in stacks[stack].items() if name in added or not each.time
        }

    def typed(self, key: str) -> bool:
        return self.inputs.peek(key) is not None

    def required(self, key: str) -> bool:
        self.usage.if_set.add(key)
        return self.typed(key) or (key not in self.inputs.hidden and self.method.company_sets(key))

    def peek_pin(self, name: str) -> Array | None:
        """A pin, without counting it as used."""
        value = self.settings.get(name, self.inputs.peek(self.inputs.pin_key(name)))
        if isinstance(value, Quantity):
            message = (
                "is a percentage, but this method reads it before it has a shell. Give it in m."
            )
            raise self.refuse(f"vessel.{name}", message)
        return None if value is None else column(value)

    # Fluids

    def quantity(self, name: str, compute: Callable[[Any], Any]) -> Any:
        """The value of one of `QUANTITIES`. `compute` gives it for cases that stand alone."""
        return compute(self)

    def enter(self, name: str, value: Number, source: str = "") -> Array:
        """Puts one of `QUANTITIES` on the sheet."""
        symbol, label, unit, *_ = QUANTITIES[name]
        return self.step(symbol, label, value, unit, source)

    @property
    @from_the_fluids
    def pressure(self) -> Array:
        return self.fluids.conditions.pressure

    @worked_out
    def gauge_pressure(self) -> Array:
        return self.enter("gauge_pressure", self.pressure - ATMOSPHERE)

    @worked_out
    def design_pressure(self) -> Array:
        key, (symbol, label, unit, *_) = "mechanical.design_pressure", QUANTITIES["design_pressure"]
        if "design_pressure" in self.settings:
            self.usage.count(key)
            return self.enter(
                "design_pressure", self.settings["design_pressure"], "the highest of all cases"
            )
        if (given := self.inputs.step(key, symbol, label, unit)) is not None:
            message = "is a vacuum, and no wall is estimated for one. Give 0 barg or more."
            self.inputs.refuse_where(given < ATMOSPHERE, key, message)
            return given
        self.usage.count_default(key)
        table, gauge = self.table("wall"), self.gauge_pressure
        design = np.maximum(table["pressure_factor"] * gauge, gauge + table["pressure_margin"])
        return self.enter("design_pressure", design + ATMOSPHERE, table.source)

    @property
    @from_the_fluids
    def temperature(self) -> Array:
        return self._needed("conditions.temperature", self.fluids.conditions.temperature, "36 degC")

    @property
    @from_the_fluids
    def gas_density(self) -> Array:
        return self.fluids.gas.density

    @property
    @from_the_fluids
    def gas_viscosity(self) -> Array:
        return self._needed("gas.viscosity", self.fluids.gas.viscosity, "0.012 cP")

    @property
    @from_the_fluids
    def liquid_density(self) -> Array:
        return self.top_liquid.density

    @property
    @from_the_fluids
    def liquid_viscosity(self) -> Array:
        self.count_liquid_property("viscosity")
        return self._needed("liquid.viscosity", self.top_liquid.viscosity, "1 cP")

    @property
    @from_the_fluids
    def surface_tension(self) -> Array:
        self.count_liquid_property("surface_tension")
        return self._needed("liquid.surface_tension", self.top_liquid.surface_tension, "20 mN/m")

    @property
    @from_the_fluids
    def heavy_liquid_density(self) -> Array:
        heavy = self.fluids.heavy
        return self._needed("heavy_liquid.density", heavy.density if heavy else None, "1000 kg/m3")

    @property
    @from_the_fluids
    def heavy_liquid_viscosity(self) -> Array:
        heavy = self.fluids.heavy
        return self._needed("heavy_liquid.viscosity", heavy.viscosity if heavy else None, "1 cP")

    @worked_out
    def gas_flow(self) -> Array:
        return self.enter("gas_flow", self.margin("gas") * self.fluids.gas.flow)

    @worked_out
    def liquid_flow(self) -> Array:
        return self.enter("liquid_flow", self.margin("liquid") * self.fluids.liquid.flow)

    @worked_out
    def heavy_liquid_flow(self) -> Array:
        if self.fluids.heavy is None:
            return np.zeros(1)
        return self.enter("heavy_liquid_flow", self.margin("liquid") * self.fluids.heavy.flow)

    @worked_out
    def total_liquid_flow(self) -> Array:
        if not self.three_phase:
            return self.liquid_flow
        total = self.liquid_flow + self.heavy_liquid_flow
        return self.enter("total_liquid_flow", total)

    @worked_out
    def mean_liquid_density(self) -> Array:
        if not self.three_phase:
            return self.fluids.liquid.density
        light = self.liquid_density * self.liquid_flow
        mass_flow = light + self.heavy_liquid_density * self.heavy_liquid_flow
        total = self.total_liquid_flow
        mean = np.where(total > 0, ratio(mass_flow, total), self.liquid_density)
        return self.enter("mean_liquid_density", mean)

    # A company's keys that have the names of built-in ones

    @cached_property
    def _company_design(self) -> DesignValues:
        return DesignValues(self.inputs.for_company(), self.method, self.fact)

    def company_value(self, key: str) -> Array:
        """`value`, for the company's meaning of a key whose name it has taken."""
        inputs, (table, name) = self.inputs.for_company(), key.split(".")
        declared_number(inputs, key)
        value = self._company_design.use(name) if table == "design" else None
        return use_number(inputs, key) if value is None else value

    def company_values(self) -> dict[str, Any]:
        """The values of all those keys, by result key. They leave no trace."""
        values = {}
        for key in self.inputs.hidden:
            declared, (table, name) = self.method.registry.keys.inputs[key], key.split(".")
            values[declared.result.name] = self.facts.get(declared.result.name)
            if table == "design" and not declared.is_choice:
                values[key] = self._company_design.in_force(name)
        return values

    # Tables, steps and messages

    def table(self, id: str) -> Table:
        return self.inputs.table(id)

    def step(self, symbol: str, name: str, value: Number, unit: str, source: str = "") -> Array:
        return self.sheet.step(symbol, name, value, unit, source)

    def warn(self, code: str, message: str, *, where: Mask | bool = True, **values: Number) -> None:
        self.sheet.warn(code, message, where, **values)

    def caution(
        self, code: str, message: str, *, where: Mask | bool = True, **values: Number
    ) -> None:
        self.sheet.caution(code, message, where, **values)

    def refuse(self, key: str, message: str) -> InputError:
        return self.inputs.refuse(key, message)

    # What a plugin does not see

    @property
    def top_liquid(self) -> OneLiquid | Mixture | TopLiquid:
        if self.three_phase or len(self.fluids.given) == 1:
            return self.fluids.liquid
        mixed = self.choice("design.settling_liquid") == "mixture"
        return self.fluids.liquid if mixed else self.fluids.top_liquid

    def count_liquid_property(self, name: str) -> None:
        """Counts a property of the liquid that the gas meets as used, under its case keys."""
        self.usage.count(f"liquid.{name}")
        top, light = self.top_liquid, self.fluids.given[0]
        if not self.three_phase and (top is self.fluids.liquid or not np.all(light.flow > 0)):
            self.usage.count(f"heavy_liquid.{name}")

    def design_in_force(self, key: str) -> Array:
        """A design value that every method has. It is not counted as used, nor put on the sheet."""
        value = self.design_values.in_force(key)
        return self.design(key) if value is None else value

    def choice(self, key: str) -> str:
        """A choice in words, such as "vessel.type", which counts as used. Empty for none."""
        if key in self.inputs.hidden:
            own = self.inputs.keys.inputs.get(key)
            return str((own and own.key.default) or "")
        self.usage.count(key)
        return self.method.choices[key] or ""

    def fact(self, key: str) -> Any:
        """The value of a key that a preset's or a table's `when` may name."""
        if key == "vessel.inlet_device":
            return self.inlet_device
        return self.facts.get(key)

    @cached_property
    def facts(self) -> dict[str, Any]:
        slots = {f"method.{kind}": p.registered.id for kind, p in self.method.slots.items()}
        names = {"method.name": self.method.name, **slots, **self.method.choices}
        if (pad := self.method.pad) and pad.like != self.method.choices["vessel.mist_eliminator"]:
            names["vessel.mist_eliminator_like"] = pad.like
        if pad and pad.ahead:
            names["vessel.mist_eliminator_stages"] = " + ".join(stage.id for stage in pad.stages)
        names["vessel.orientation"] = "horizontal" if self.horizontal else "vertical"
        return names | self.fluids.columns | numbers_outside_design(self.inputs)

    def _needed(self, key: str, value: Array | None, example: str) -> Array:
        self.usage.count(key)
        if value is None:
            raise self.refuse(
                key, f'is missing, and this method needs it. Add one, like "{example}".'
            )
        return value
