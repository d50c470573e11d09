"""The duty: all that a plugin may ask about the cases in hand."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, column, exceeds, joint_shape
from sepcore.errors import InputError
from sepcore.inputs.case import HEIGHTS
from sepcore.physics.geometry import ratio
from sepcore.registry.method import Method
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances
from sepcore.registry.standards import Table
from sepcore.sizing import boundary, nozzles, separation
from sepcore.sizing.design import DesignValues
from sepcore.sizing.fluids import Fluids, Mixture, OneLiquid, TopLiquid
from sepcore.sizing.inputs import Inputs
from sepcore.sizing.pins import under_pins
from sepcore.sizing.rules import at_least_rules
from sepcore.sizing.sheet import quantity
from sepcore.units.parse import Quantity
from sepcore.units.table import ATMOSPHERE


class Duty:
    """A column of cases under one method. Numbers are arrays in SI; flows include the margin.

    Each quantity is worked out, and entered on the calculation sheet, when it is first used.
    """

    _holds_columns = True
    _one_case = True

    def __init__(
        self,
        inputs: Inputs,
        fluids: Fluids,
        method: Method,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        """`settings` are pins that the core sets, over the user's."""
        self._settings = settings or {}
        self._inputs, self._fluids, self._method = inputs, fluids, method
        self._sheet = inputs.sheet
        self._design = DesignValues(inputs, method, self._fact)
        self._nozzles: dict[str, nozzles.Nozzle] = {}
        self._figures: dict[str, Array] = {}
        self._called: dict[tuple[str, str], Provided] = {}
        self._shape = inputs.shape
        self.vessel_type = self._choose("vessel.type")
        self.horizontal = self.vessel_type.startswith("horizontal")
        self.three_phase = fluids.three_phase

    # What the case says

    @property
    def mist_eliminator(self) -> str:
        """One of "none", "mesh" and "vane"."""
        return self._choose("vessel.mist_eliminator")

    @property
    def has_mist_eliminator(self) -> bool:
        return self.mist_eliminator != "none"

    @property
    def mist_eliminator_grade(self) -> str:
        """Empty where there is no mist eliminator."""
        return self._choose("vessel.mist_eliminator_grade")

    @property
    def inlet_device(self) -> str:
        return self._choose("vessel.inlet_device")

    def design(self, key: str) -> Array:
        """A numeric [design] value, such as "holdup_time": the user's, or the method's default."""
        value = self._design.use(key)
        if value is None:
            fix = f"The method {self._method.name} has no default for it. Give one."
            raise self.refuse(f"design.{key}", f"is missing. {fix}")
        return value

    def pin(self, name: str) -> Array | None:
        """A [vessel] dimension that the user pinned, such as "low_level", in m; else None.

        A level that was typed as a percentage is that share of the shell in hand.
        """
        self._inputs.used.add(self._inputs.pin_key(name))
        return self._peek_pin(name)

    def typed(self, key: str) -> bool:
        """Whether the user gave a case key, such as "design.heavy_holdup_time".

        What the user typed is a requirement: a sizer must meet it, fail a check, or refuse it.
        With several operating cases, `pin` also gives what the core fixed; this does not.
        """
        return self._inputs.peek(key) is not None

    def _peek_pin(self, name: str) -> Array | None:
        """A pin, without counting it as used."""
        value = self._settings.get(name, self._inputs.peek(self._inputs.pin_key(name)))
        if isinstance(value, Quantity):
            message = (
                "is a percentage, but this method reads it before it has a shell. Give it in m."
            )
            raise self.refuse(f"vessel.{name}", message)
        return None if value is None else column(value)

    # Fluids

    @property
    def pressure(self) -> Array:
        """Absolute."""
        return self._fluids.gas.pressure

    @quantity("fluids")
    def gauge_pressure(self) -> Array:
        return self.step("Pg", "Pressure, gauge", self.pressure - ATMOSPHERE, "Pa")

    @quantity("design")
    def design_pressure(self) -> Array:
        """Absolute: the user's, or the operating pressure with the usual margin."""
        key, name = "mechanical.design_pressure", "Design pressure, absolute"
        if "design_pressure" in self._settings:
            self._inputs.used.add(key)
            return self.step(
                "Pda", name, self._settings["design_pressure"], "Pa", "the highest of all cases"
            )
        if (given := self._inputs.step(key, "Pda", name, "Pa")) is not None:
            message = "is a vacuum, and no wall is estimated for one. Give 0 barg or more."
            self._inputs.refuse_where(given < ATMOSPHERE, key, message)
            return given
        self._inputs.defaulted.add(key)
        table, gauge = self.table("wall"), self.gauge_pressure
        design = np.maximum(table["pressure_factor"] * gauge, gauge + table["pressure_margin"])
        return self.step("Pda", name, design + ATMOSPHERE, "Pa", table.source)

    @property
    def temperature(self) -> Array:
        return self._needed("conditions.temperature", self._fluids.gas.temperature, "36 degC")

    @property
    def gas_density(self) -> Array:
        return self._fluids.gas.density

    @property
    def gas_viscosity(self) -> Array:
        return self._needed("gas.viscosity", self._fluids.gas.viscosity, "0.012 cP")

    @property
    def liquid_density(self) -> Array:
        """Of the drops in the gas: the light liquid, unless `design.settling_liquid` says not."""
        return self._top_liquid.density

    @property
    def liquid_viscosity(self) -> Array:
        self._use_liquid_property("viscosity")
        return self._needed("liquid.viscosity", self._top_liquid.viscosity, "1 cP")

    @property
    def heavy_liquid_density(self) -> Array:
        heavy = self._fluids.heavy
        return self._needed("heavy_liquid.density", heavy.density if heavy else None, "1000 kg/m3")

    @property
    def heavy_liquid_viscosity(self) -> Array:
        heavy = self._fluids.heavy
        return self._needed("heavy_liquid.viscosity", heavy.viscosity if heavy else None, "1 cP")

    @quantity("design")
    def gas_flow(self) -> Array:
        """Actual."""
        return self._with_margin("Qg", "gas", self._fluids.gas.flow)

    @quantity("design")
    def liquid_flow(self) -> Array:
        """Of the light liquid; in a two-phase vessel, of both liquids."""
        return self._with_margin("QL", "liquid", self._fluids.liquid.flow)

    @quantity("design")
    def heavy_liquid_flow(self) -> Array:
        """Zero in a two-phase vessel."""
        if self._fluids.heavy is None:
            return np.zeros(1)
        return self._with_margin("QH", "heavy liquid", self._fluids.heavy.flow)

    @quantity("design")
    def total_liquid_flow(self) -> Array:
        if not self.three_phase:
            return self.liquid_flow
        total = self.liquid_flow + self.heavy_liquid_flow
        return self.step("QT", "Design flow of both liquids", total, "m3/s")

    @quantity("design")
    def mean_liquid_density(self) -> Array:
        """Of both liquids, mixed by volume."""
        if not self.three_phase:
            return self._fluids.liquid.density
        light = self.liquid_density * self.liquid_flow
        mass_flow = light + self.heavy_liquid_density * self.heavy_liquid_flow
        total = self.total_liquid_flow
        mean = np.where(total > 0, ratio(mass_flow, total), self.liquid_density)
        return self.step("rhoT", "Mean density of both liquids", mean, "kg/m3")

    # What the method's slots give

    @quantity("separation")
    def k_factor(self) -> Array:
        """The final K, after every derating."""
        return separation.k_factor(self)

    @quantity("separation")
    def terminal_velocity(self) -> Array:
        lift = np.sqrt((self.liquid_density - self.gas_density) / self.gas_density)
        return self.step("ut", "Terminal velocity", self.k_factor * lift, "m/s", "Souders-Brown")

    @quantity("separation")
    def design_velocity(self) -> Array:
        """The terminal velocity times the velocity fraction."""
        velocity = self.design("velocity_fraction") * self.terminal_velocity
        return self.step("ud", "Design velocity", velocity, "m/s")

    def drag_coefficient(self, droplet: Array) -> Array:
        """Of a liquid drop of that diameter in the gas, by the method's drag model."""
        return separation.drag_coefficient(self, droplet)

    def low_level(self, diameter: Array) -> Array:
        """The pinned low level; or the level table's, kept under any pinned level above it."""
        if (pinned := self.pin("low_level")) is not None:
            return self.step("LLL", "Low level", pinned, "m", "pinned")
        table = self._method.slots["level_table"]
        level = at_least_rules(self, "vessel.levels.low", diameter, self._table_level(diameter))
        level = under_pins(self, "low", level)
        return self.step("LLL", "Low level, from the table", level, "m", table.thing.source)

    def nozzle(self, name: str) -> nozzles.Nozzle:
        """One of "inlet", "gas_outlet", "liquid_outlet" and "heavy_liquid_outlet"."""
        if name not in self._nozzles:
            with self._sheet.within("nozzles"):
                self._nozzles[name] = self._size_nozzle(name)
        return self._nozzles[name]

    def clearances(self, diameter: Array) -> Clearances:
        """The heights around the inlet of a vertical vessel, by the inlet rules."""
        return nozzles.clearances(self, diameter)

    @quantity("separation")
    def _re_entrainment(self) -> tuple[Array, Mask]:
        return separation.re_entrainment_limit(self)

    @quantity("separation")
    def _pad_k(self) -> Array:
        """The K that the mist eliminator allows at its face."""
        return separation.allowed_k(self)

    @quantity("separation")
    def _pad_area(self) -> Array:
        """The face area that the mist eliminator needs."""
        area = self.gas_flow * separation.load_per_velocity(self) / self._pad_k
        return self.step("Amn", "Face area needed", area, "m2")

    @quantity("separation")
    def _drop_velocity(self) -> Array:
        """The terminal velocity of `design.gas_droplet`, by the method's drag model."""
        return separation.drop_velocity(self)

    # Tables, steps and messages

    def table(self, id: str) -> Table:
        """A `[[table]]` of the loaded standards."""
        return self._inputs.table(id)

    def step(self, symbol: str, name: str, value: Number, unit: str, source: str = "") -> Array:
        """Enters a value on the calculation sheet, with the formula that computed it.

        Go on with the value that is returned: later formulas then show its symbol. `unit` is
        the SI unit. `source` defaults to the plugin's own.
        """
        return self._sheet.step(symbol, name, value, unit, source)

    def warn(self, code: str, message: str, *, where: Mask | bool = True, **values: Number) -> None:
        """Leaves a note, on a range or an assumption, for the cases in `where`.

        `code` names the kind of warning. `values` fill the braces in `message`, case by case.
        """
        self._sheet.warn(code, message, where, **values)

    def caution(
        self, code: str, message: str, *, where: Mask | bool = True, **values: Number
    ) -> None:
        """Like `warn`, where the vessel may not do its job. The headline counts the cautions."""
        self._sheet.caution(code, message, where, **values)

    def refuse(self, key: str, message: str) -> InputError:
        """An error to raise where the case's `key` makes it impossible to go on."""
        return self._inputs.refuse(key, message)

    def hold(self, value: Array, lowest: float, highest: float, what: str) -> Array:
        """`value`, held within a range. Outside it there is a warning, which starts with `what`."""
        outside = exceeds(lowest, value) | exceeds(value, highest)
        self.warn("out_of_range", f"{what}; the value at its end is used.", where=outside)
        return np.where(value < lowest, lowest, np.where(value > highest, highest, value))

    def interpolate(self, x: Array, rows: Array, values: Array, what: str) -> Array:
        """Interpolates linearly in a table, and holds its end values as `hold` does."""
        rows, values = np.asarray(rows, dtype=float), np.asarray(values, dtype=float)
        held = self.hold(x, rows[0], rows[-1], what)
        if len(rows) == 1:
            return np.full_like(np.asarray(held), values[0])
        row = np.clip(np.searchsorted(rows, np.asarray(held)) - 1, 0, len(rows) - 2)
        slope = (held - rows[row]) / (rows[row + 1] - rows[row])
        line: Array = values[row] + (values[row + 1] - values[row]) * slope
        return line

    # For the core alone

    @property
    def _top_liquid(self) -> OneLiquid | Mixture | TopLiquid:
        if self.three_phase or len(self._fluids.given) == 1:
            return self._fluids.liquid
        mixed = self._choose("design.settling_liquid") == "mixture"
        return self._fluids.liquid if mixed else self._fluids.top_liquid

    def _use_liquid_property(self, name: str) -> None:
        """Counts a property of the liquid that the gas meets as used, under its case keys."""
        self._inputs.used.add(f"liquid.{name}")
        top, light = self._top_liquid, self._fluids.given[0]
        if not self.three_phase and (top is self._fluids.liquid or not np.all(light.flow > 0)):
            self._inputs.used.add(f"heavy_liquid.{name}")

    def _for_diameter(self, diameter: Array) -> "Duty":
        """This duty, with each height that was typed as a percentage worked out for a shell."""
        given = ((name, self._inputs.peek(f"vessel.{name}")) for name in HEIGHTS)
        heights = {
            name: share.value * np.asarray(diameter)
            for name, share in given
            if isinstance(share, Quantity) and name not in self._settings
        }
        if not heights:
            return self
        duty = copy(self)
        duty._settings = {**self._settings, **heights}
        return duty

    def _in_worst_case(self, demand: Callable[["Duty"], Array]) -> Array:
        """A demand whose parts need not peak in the same operating case."""
        return demand(self)

    def _peek_design(self, key: str) -> Array:
        """A design value, without counting it as used."""
        with self._inputs.only_looking():
            return self.design(key)

    def _table_level(self, diameter: Array) -> Array:
        return self._ask("level_table", "the low level", diameter, zero=True)

    def _size_nozzle(self, name: str) -> nozzles.Nozzle:
        return nozzles.size_nozzle(self, name, nozzles.service_of(self, name))

    def _settling(self, limit: Number | None) -> separation.Settling:
        return separation.stokes_velocities(self, limit)

    def _choose(self, key: str) -> str:
        self._inputs.used.add(key)
        return self._method.choices[key] or ""

    def _fact(self, key: str) -> Any:
        """The value of a key that a preset's or a table's `when` may name."""
        if key == "vessel.inlet_device":
            return self.inlet_device
        return self._facts.get(key)

    @cached_property
    def _facts(self) -> dict[str, Any]:
        slots = {f"method.{kind}": p.thing.id for kind, p in self._method.slots.items()}
        names = {"method.name": self._method.name, **slots, **self._method.choices}
        return names | self._fluids.columns

    def _needed(self, key: str, value: Array | None, example: str) -> Array:
        self._inputs.used.add(key)
        if value is None:
            raise self.refuse(
                key, f'is missing, and this method needs it. Add one, like "{example}".'
            )
        return value

    def _with_margin(self, symbol: str, phase: str, flow: Array) -> Array:
        return self.step(symbol, f"Design {phase} flow", self.design("flow_margin") * flow, "m3/s")

    def _call(
        self, kind: str, provided: Provided, function: Callable[..., Any], *args: Any
    ) -> tuple[Any, tuple[int, ...]]:
        """Calls a plugin's function with this duty. Returns its answer and the cases' shape."""
        self._note(kind, provided)
        shape = joint_shape(self._shape, *[arg.shape for arg in args])
        return boundary.call(kind, provided, function, shape, self, *args), shape

    def _note(self, kind: str, provided: Provided) -> None:
        """Counts a plugin as used, for the result's provenance."""
        self._called[kind, provided.thing.id] = provided
        self._inputs.used.add(f"method.{kind}")
        if provided.item:
            self._sheet.cite(provided.item)

    def _ask(self, kind: str, what: str, *args: Array, zero: bool = False) -> Array:
        """The number that the plugin in a slot gives."""
        provided = self._method.slots[kind]
        function = provided.thing.momentum if kind == "inlet_rules" else provided.thing.function
        with self._sheet.within(source=provided.thing.source, muted=self._sheet.muted):
            answer, shape = self._call(kind, provided, function, *args)
        return boundary.checked(kind, provided, what, answer, shape, zero)
