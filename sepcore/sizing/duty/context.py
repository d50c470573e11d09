"""The core's view of the cases in hand: their method, fluids, sheet and record of use."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, column, joint_shape
from sepcore.errors import InputError
from sepcore.inputs.case import HEIGHTS
from sepcore.physics.geometry import ratio
from sepcore.registry.method import Method
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances, Registered
from sepcore.registry.standards import Table
from sepcore.sizing import plugin_calls
from sepcore.sizing.checks.rules import at_least_rules
from sepcore.sizing.duty.case_values import CaseValues
from sepcore.sizing.duty.design_values import DesignValues
from sepcore.sizing.duty.duty import Duty
from sepcore.sizing.duty.fluids import FluidProperties, Mixture, OneLiquid, TopLiquid
from sepcore.sizing.equations import nozzles, separation
from sepcore.sizing.layout.model import Shell
from sepcore.sizing.layout.pins import under_pins
from sepcore.sizing.plugin_calls import Function, Shape
from sepcore.sizing.record.calculation_sheet import quantity
from sepcore.units.parse import Quantity
from sepcore.units.table import ATMOSPHERE


class Context:
    """A column of cases under one method. Numbers are arrays in SI, and flows include the margin.

    Each quantity is worked out, and entered on the sheet, when it is first needed. A plugin gets
    only its `duty`, whose docstrings describe the names that the two have in common.
    """

    _holds_columns = True
    is_one_case = True
    """False where it stands for the worst of several operating cases."""

    def __init__(
        self,
        inputs: CaseValues,
        fluids: FluidProperties,
        method: Method,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        """`settings` are pins that the core sets, over the user's."""
        self.settings = settings or {}
        self.inputs, self.fluids, self.method = inputs, fluids, method
        self.sheet, self.usage = inputs.sheet, inputs.usage
        self.design_values = DesignValues(inputs, method, self.fact)
        self._nozzles: dict[str, nozzles.SizedNozzle] = {}
        self.figures: dict[str, Array] = {}
        """Figures that were worked out on the way, by result key, such as a drag coefficient."""
        self.shape = inputs.shape
        self.vessel_type = self.choice("vessel.type")
        self.horizontal = self.vessel_type.startswith("horizontal")
        self.three_phase = fluids.three_phase

    @property
    def duty(self) -> Duty:
        """What a plugin sees of these cases."""
        return Duty(self)

    # What the case says

    @property
    def mist_eliminator(self) -> str:
        return self.choice("vessel.mist_eliminator")

    @property
    def has_mist_eliminator(self) -> bool:
        return self.mist_eliminator != "none"

    @property
    def mist_eliminator_grade(self) -> str:
        return self.choice("vessel.mist_eliminator_grade")

    @property
    def inlet_device(self) -> str:
        return self.choice("vessel.inlet_device")

    def design(self, key: str) -> Array:
        value = self.design_values.use(key)
        if value is None:
            fix = f"The method {self.method.name} has no default for it. Give one."
            raise self.refuse(f"design.{key}", f"is missing. {fix}")
        return value

    def pin(self, name: str) -> Array | None:
        self.usage.count(self.inputs.pin_key(name))
        return self.peek_pin(name)

    def typed(self, key: str) -> bool:
        return self.inputs.peek(key) is not None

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

    @property
    def pressure(self) -> Array:
        return self.fluids.gas.pressure

    @quantity("fluids")
    def gauge_pressure(self) -> Array:
        return self.step("Pg", "Pressure, gauge", self.pressure - ATMOSPHERE, "Pa")

    @quantity("design")
    def design_pressure(self) -> Array:
        key, name = "mechanical.design_pressure", "Design pressure, absolute"
        if "design_pressure" in self.settings:
            self.usage.count(key)
            return self.step(
                "Pda", name, self.settings["design_pressure"], "Pa", "the highest of all cases"
            )
        if (given := self.inputs.step(key, "Pda", name, "Pa")) is not None:
            message = "is a vacuum, and no wall is estimated for one. Give 0 barg or more."
            self.inputs.refuse_where(given < ATMOSPHERE, key, message)
            return given
        self.usage.count_default(key)
        table, gauge = self.table("wall"), self.gauge_pressure
        design = np.maximum(table["pressure_factor"] * gauge, gauge + table["pressure_margin"])
        return self.step("Pda", name, design + ATMOSPHERE, "Pa", table.source)

    @property
    def temperature(self) -> Array:
        return self._needed("conditions.temperature", self.fluids.gas.temperature, "36 degC")

    @property
    def gas_density(self) -> Array:
        return self.fluids.gas.density

    @property
    def gas_viscosity(self) -> Array:
        return self._needed("gas.viscosity", self.fluids.gas.viscosity, "0.012 cP")

    @property
    def liquid_density(self) -> Array:
        return self.top_liquid.density

    @property
    def liquid_viscosity(self) -> Array:
        self.count_liquid_property("viscosity")
        return self._needed("liquid.viscosity", self.top_liquid.viscosity, "1 cP")

    @property
    def heavy_liquid_density(self) -> Array:
        heavy = self.fluids.heavy
        return self._needed("heavy_liquid.density", heavy.density if heavy else None, "1000 kg/m3")

    @property
    def heavy_liquid_viscosity(self) -> Array:
        heavy = self.fluids.heavy
        return self._needed("heavy_liquid.viscosity", heavy.viscosity if heavy else None, "1 cP")

    @quantity("design")
    def gas_flow(self) -> Array:
        return self._with_margin("Qg", "gas", self.fluids.gas.flow)

    @quantity("design")
    def liquid_flow(self) -> Array:
        return self._with_margin("QL", "liquid", self.fluids.liquid.flow)

    @quantity("design")
    def heavy_liquid_flow(self) -> Array:
        if self.fluids.heavy is None:
            return np.zeros(1)
        return self._with_margin("QH", "heavy liquid", self.fluids.heavy.flow)

    @quantity("design")
    def total_liquid_flow(self) -> Array:
        if not self.three_phase:
            return self.liquid_flow
        total = self.liquid_flow + self.heavy_liquid_flow
        return self.step("QT", "Design flow of both liquids", total, "m3/s")

    @quantity("design")
    def mean_liquid_density(self) -> Array:
        if not self.three_phase:
            return self.fluids.liquid.density
        light = self.liquid_density * self.liquid_flow
        mass_flow = light + self.heavy_liquid_density * self.heavy_liquid_flow
        total = self.total_liquid_flow
        mean = np.where(total > 0, ratio(mass_flow, total), self.liquid_density)
        return self.step("rhoT", "Mean density of both liquids", mean, "kg/m3")

    # What the method's slots give

    @quantity("separation")
    def k_factor(self) -> Array:
        return separation.k_factor(self)

    @quantity("separation")
    def terminal_velocity(self) -> Array:
        lift = np.sqrt((self.liquid_density - self.gas_density) / self.gas_density)
        return self.step("ut", "Terminal velocity", self.k_factor * lift, "m/s", "Souders-Brown")

    @quantity("separation")
    def design_velocity(self) -> Array:
        velocity = self.design("velocity_fraction") * self.terminal_velocity
        return self.step("ud", "Design velocity", velocity, "m/s")

    def drag_coefficient(self, droplet: Array) -> Array:
        return separation.drag_coefficient(self, droplet)

    def low_level(self, diameter: Array) -> Array:
        if (pinned := self.pin("low_level")) is not None:
            return self.step("LLL", "Low level", pinned, "m", "pinned")
        table = self.method.level_table
        level = at_least_rules(self, "vessel.levels.low", diameter, self.table_level(diameter))
        level = under_pins(self, "low", level)
        return self.step("LLL", "Low level, from the table", level, "m", table.registered.source)

    def nozzle(self, name: str) -> nozzles.SizedNozzle:
        if name not in self._nozzles:
            with self.sheet.within("nozzles"):
                self._nozzles[name] = self.size_nozzle(name)
        return self._nozzles[name]

    def clearances(self, diameter: Array) -> Clearances:
        return nozzles.clearances(self, diameter)

    @quantity("separation")
    def re_entrainment(self) -> tuple[Array, Mask]:
        return separation.re_entrainment_limit(self)

    @quantity("separation")
    def pad_k(self) -> Array:
        """The K that the mist eliminator allows at its face."""
        return separation.allowed_k(self)

    @quantity("separation")
    def pad_area(self) -> Array:
        """The face area that the mist eliminator needs."""
        area = self.gas_flow * separation.load_per_velocity(self) / self.pad_k
        return self.step("Amn", "Face area needed", area, "m2")

    @quantity("separation")
    def drop_velocity(self) -> Array:
        """The terminal velocity of `design.gas_droplet`, by the method's drag model."""
        return separation.drop_velocity(self)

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

    def for_diameter(self, diameter: Array) -> "Context":
        """This duty, with each height that was typed as a percentage worked out for a shell."""
        given = ((name, self.inputs.peek(f"vessel.{name}")) for name in HEIGHTS)
        heights = {
            name: share.value * np.asarray(diameter)
            for name, share in given
            if isinstance(share, Quantity) and name not in self.settings
        }
        if not heights:
            return self
        context = copy(self)
        context.settings = {**self.settings, **heights}
        return context

    def in_worst_case(self, demand: Callable[["Context"], Array]) -> Array:
        """A demand whose parts need not peak in the same operating case."""
        return demand(self)

    def design_in_force(self, key: str) -> Array:
        """A design value that every method has. It is not counted as used, nor put on the sheet."""
        value = self.design_values.in_force(key)
        return self.design(key) if value is None else value

    def table_level(self, diameter: Array) -> Array:
        """The low level by the method's level table."""
        table = self.method.level_table
        function = table.registered.function
        return self.ask("level_table", table, function, "the low level", diameter, zero=True)

    def size_nozzle(self, name: str) -> nozzles.SizedNozzle:
        return nozzles.size_nozzle(self, name, nozzles.service_of(self, name))

    def settling(self, limit: Number | None) -> separation.Settling:
        return separation.stokes_velocities(self, limit)

    def choice(self, key: str) -> str:
        """A choice in words, such as "vessel.type", which counts as used. Empty for none."""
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
        return names | self.fluids.columns

    def _needed(self, key: str, value: Array | None, example: str) -> Array:
        self.usage.count(key)
        if value is None:
            raise self.refuse(
                key, f'is missing, and this method needs it. Add one, like "{example}".'
            )
        return value

    def _with_margin(self, symbol: str, phase: str, flow: Array) -> Array:
        return self.step(symbol, f"Design {phase} flow", self.design("flow_margin") * flow, "m3/s")

    def call_plugin(
        self, kind: str, provided: Provided[Registered], function: Function, *args: Array | Shell
    ) -> tuple[object, Shape]:
        """Calls a plugin's function with the duty. Gives its answer, and the cases' shape."""
        self.usage.count_plugin(kind, provided)
        shape = joint_shape(self.shape, *[arg.shape for arg in args])
        return plugin_calls.call(kind, provided, function, shape, self.duty, *args), shape

    def ask(
        self,
        kind: str,
        provided: Provided[Registered],
        function: Function,
        what: str,
        *args: Array,
        zero: bool = False,
    ) -> Array:
        """The number that a plugin's function gives. `what` names it in an error."""
        with self.sheet.within(source=provided.registered.source, muted=self.sheet.muted):
            answer, shape = self.call_plugin(kind, provided, function, *args)
        return plugin_calls.checked(kind, provided, what, answer, shape, zero)

    def drag_at(self, x: Array) -> Array:
        """The drag coefficient C by the method's drag model, where C Re^2 is `x`."""
        drag = self.method.drag
        return self.ask("drag", drag, drag.registered.function, "the drag coefficient", x)
