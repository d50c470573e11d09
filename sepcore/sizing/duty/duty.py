"""The duty: all that a plugin may ask about the cases in hand."""

from typing import TYPE_CHECKING

from attrs import frozen

from sepcore.arrays import Array, column
from sepcore.errors import unknown
from sepcore.registry.levels import StackedLevel
from sepcore.registry.slots import Clearances
from sepcore.registry.standards import Table
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.declared import refuse_other_reader
from sepcore.sizing.duty.equations.outlet_inputs import outlet_number
from sepcore.sizing.duty.other_plugins import OtherPlugins
from sepcore.sizing.duty.steps_and_warnings import StepsAndWarnings
from sepcore.sizing.model.plugin_calls import company_is_asking

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context


@frozen
class NozzleSize:
    """The `bore` and the `outside_diameter` of a nozzle, in m. `Duty.nozzle` returns it."""

    _holds_columns = True

    bore: Array
    outside_diameter: Array


class Duty(StepsAndWarnings, OtherPlugins):
    """The cases that a plugin is asked about. sepcore makes it, and passes it to each function.

    Numbers are in SI, and flows include the flow margin. A plugin with `arrays=True` gets arrays
    that broadcast together, and any other gets floats, one case at a time.

    A value is put on the calculation sheet, and its case keys count as used, when it is first
    read. Reading it changes no dimension and no check. Reading a value that the case lacks raises
    `InputError`, with a message that names the key. `KSource` and `Sizer` have examples.
    """

    _holds_columns = True

    def __init__(self, context: "Context") -> None:
        self._context = context

    @property
    def vessel_type(self) -> str:
        """The type of vessel, such as "vertical" or "horizontal-weir"."""
        return self._context.vessel_type

    @property
    def vessel_part(self) -> str:
        """What divides the vessel: "boot", "weir", "bucket" or "baffle". Empty for nothing."""
        return self._context.part or ""

    @property
    def horizontal(self) -> bool:
        """Whether the shell lies on its side."""
        return self._context.horizontal

    @property
    def three_phase(self) -> bool:
        """Whether the vessel separates two liquids from each other. A decanter does too."""
        return self._context.three_phase

    @property
    def has_gas(self) -> bool:
        """False for a decanter. Reading a value of its gas, or K, then raises `InputError`."""
        return self._context.has_gas

    @property
    def mist_eliminator(self) -> str:
        """The mist eliminator, such as "mesh", "vane" or a company's own; or "none".

        It is empty in a vessel with no gas.
        """
        return self._context.mist_eliminator

    @property
    def has_mist_eliminator(self) -> bool:
        """Whether the vessel has a mist eliminator of any kind."""
        return self._context.has_mist_eliminator

    @property
    def mist_eliminator_grade(self) -> str:
        """The grade, such as "standard". It is empty where there is no mist eliminator."""
        return self._context.mist_eliminator_grade

    @property
    def inlet_device(self) -> str:
        """The inlet device, such as "half-pipe", or "none"."""
        return self._context.inlet_device

    @property
    def fouling(self) -> bool:
        """Whether the service is one with wax, sand or other solids."""
        return self._context.method.service.fouling

    @property
    def pressure(self) -> Array:
        """The operating pressure in Pa, absolute."""
        return self._context.pressure

    @property
    def gauge_pressure(self) -> Array:
        """The operating pressure in Pa, gauge."""
        return self._context.gauge_pressure

    @property
    def design_pressure(self) -> Array:
        """In Pa, absolute. Unless the case gives it: max(1.1 P, P + 30 psi), on gauge pressures."""
        return self._context.design_pressure

    @property
    def temperature(self) -> Array:
        """The operating temperature in K."""
        return self._context.temperature

    @property
    def gas_flow(self) -> Array:
        """The actual gas flow in m3/s."""
        return self._context.gas_flow

    @property
    def gas_density(self) -> Array:
        """The density of the gas in kg/m3."""
        return self._context.gas_density

    @property
    def gas_viscosity(self) -> Array:
        """The viscosity of the gas in Pa.s."""
        return self._context.gas_viscosity

    @property
    def liquid_flow(self) -> Array:
        """In m3/s: the flow of the light liquid or, in a two-phase vessel, of both liquids."""
        return self._context.liquid_flow

    @property
    def liquid_density(self) -> Array:
        """In kg/m3: of the light liquid, unless `design.settling_liquid` asks for the mixture."""
        return self._context.liquid_density

    @property
    def liquid_viscosity(self) -> Array:
        """The viscosity in Pa.s of the same liquid as `liquid_density`."""
        return self._context.liquid_viscosity

    @property
    def surface_tension(self) -> Array:
        """The surface tension in N/m of the same liquid as `liquid_density`, against the gas.

        Examples
        --------
        >>> from sepcore.plugin import GRAVITY, KSource
        >>> from sepcore.testing import check_k_source
        >>> def k(duty):  # for a Kutateladze number of 1
        ...     lift = duty.liquid_density - duty.gas_density
        ...     return (GRAVITY * duty.surface_tension / lift) ** 0.25
        >>> check_k_source(KSource("kutateladze", k, for_mesh=False))
        """
        return self._context.surface_tension

    @property
    def heavy_liquid_flow(self) -> Array:
        """The flow of the heavy liquid in m3/s. It is zero in a two-phase vessel."""
        return self._context.heavy_liquid_flow

    @property
    def heavy_liquid_density(self) -> Array:
        """The density of the heavy liquid in kg/m3. Only a three-phase vessel has it."""
        return self._context.heavy_liquid_density

    @property
    def heavy_liquid_viscosity(self) -> Array:
        """The viscosity of the heavy liquid in Pa.s. Only a three-phase vessel has it."""
        return self._context.heavy_liquid_viscosity

    @property
    def total_liquid_flow(self) -> Array:
        """The flow of both liquids in m3/s."""
        return self._context.total_liquid_flow

    @property
    def mean_liquid_density(self) -> Array:
        """The density of both liquids, mixed by volume, in kg/m3."""
        return self._context.mean_liquid_density

    @property
    def k_factor(self) -> Array:
        """The Souders-Brown K in m/s: `design.k_factor`, or the K source's after every derating."""
        return self._context.k_factor

    @property
    def terminal_velocity(self) -> Array:
        """The terminal velocity of the drops in the gas, K sqrt((rhoL - rhoG) / rhoG), in m/s."""
        return self._context.terminal_velocity

    @property
    def design_velocity(self) -> Array:
        """The terminal velocity times `design.velocity_fraction`, in m/s."""
        return self._context.design_velocity

    def design(self, key: str) -> Array:
        """A number of the [design] table in SI: the user's, or else the method's default.

        `key` is its name, such as "holdup_time" or a declared one. Raises `InputError` if neither
        gives it, and ValueError for an unknown name.
        """
        if self._is_companys(f"design.{key}"):
            return self._context.company_value(f"design.{key}")
        return self._context.design(key)

    def value(self, key: str) -> Array:
        """A number that an `InputKey` or a `[[key]]` declares, in SI: the user's, or its default.

        `key` is its whole name, such as "liquid.sand_content". With several operating cases, a
        sizer lays out with the largest value. Raises `InputError` if there is no value, and
        ValueError for an unknown key.

        It also reads the keys of [outlets], with each content as a share by volume.
        """
        if key.startswith("outlets."):
            return outlet_number(self._context, key)
        return (self._context.company_value if self._is_companys(key) else self._context.value)(key)

    def choice(self, key: str) -> str:
        """The word that is chosen for `key`, such as "design.service" or a declared key.

        It is the user's, or else the default. It is empty if there is neither. Raises ValueError
        for a key that is no choice.
        """
        inputs = self._inputs_for(key)
        if key not in inputs.keys.chosen:
            refuse_other_reader(inputs.keys, key)
            raise ValueError(unknown("key with choices", key, inputs.keys.chosen))
        if self._is_companys(key):
            inputs.count(key)
            return self._context.method.choices[key] or ""
        return self._context.choice(key)

    def pin(self, name: str) -> Array | None:
        """A dimension of the [vessel] table that is pinned, in SI; None if it is free.

        `name` is such as "low_level"; an unknown one raises ValueError. A level that was typed as a
        percentage is that share of the current shell's diameter. With several operating cases,
        sepcore itself pins the vessel that it has laid out, so that each case checks the same one.
        """
        if self._is_companys(key := f"vessel.{name}"):
            value = self._inputs_for(key).get(key)
            return None if value is None else column(value)
        return self._context.pin(name)

    def typed(self, key: str) -> bool:
        """Whether the user gave the case key `key`, such as "design.heavy_holdup_time".

        What the user typed is a requirement: a sizer must meet it, fail a check, or refuse it.
        Raises `ValueError` for an unknown key.
        """
        if key not in (keys := self._context.method.registry.keys.case):
            raise ValueError(unknown("case key", key, keys))
        return self._inputs_for(key).peek(key) is not None

    def required(self, key: str) -> bool:
        """Whether the user or a company's method sets the case key `key`.

        A sizer must meet such a value, fail a check, or refuse it. Raises `ValueError` for an
        unknown key.
        """
        self._context.usage.if_set.add(key)
        is_ours = key in self._context.inputs.hidden and not company_is_asking()
        return self.typed(key) or (not is_ours and self._context.method.company_sets(key))

    def waives(self, id: str) -> bool:
        """Whether a deviation waives the check `id`.

        A sizer still gives that check, but should not move a level or a part for its sake.
        """
        return bool(self._context.method.waived(id))

    def _is_companys(self, key: str) -> bool:
        """Whether a company has taken this key's name from sepcore, and its plugin is asking."""
        return key in self._context.inputs.hidden and company_is_asking()

    def _inputs_for(self, key: str) -> CaseValues:
        inputs = self._context.inputs
        return inputs.for_company() if self._is_companys(key) else inputs

    def drag_coefficient(self, droplet: Array) -> Array:
        """The drag coefficient of a drop in the gas, by the method's `DragModel`. It has no unit.

        `droplet` is the drop's diameter in m.
        """
        return self._context.drag_coefficient(droplet)

    def low_level(self, diameter: Array) -> Array:
        """The low level in m, for a shell of that inside `diameter` in m.

        It is the pinned one. Otherwise it is the level table's, kept under any pinned level.
        """
        return self._context.low_level(diameter)

    def table_level(self, diameter: Array) -> Array:
        """The level table's own height in m, for that inside `diameter` in m. No pin changes it."""
        return self._context.table_level(diameter)

    def level_stack(self, stack: str) -> dict[str, StackedLevel]:
        """The levels of the "liquid" or of the "interface", by name and from the bottom up.

        They are the five built-in ones, and those that the method adds with `levels`. A sizer that
        leaves out one of the method's is refused. Raises ValueError for another `stack`.
        """
        return self._context.level_stack(stack)

    def nozzle(self, name: str) -> NozzleSize:
        """The size of a nozzle: the pinned bore, or the smallest pipe within the limits.

        `name` is "inlet", "gas_outlet", "liquid_outlet" or, in a three-phase vessel,
        "heavy_liquid_outlet". Any other raises ValueError. Returns a `NozzleSize`, in m.
        """
        nozzle = self._context.nozzle(name)
        return NozzleSize(nozzle.bore, nozzle.outside_diameter)

    def clearances(self, diameter: Array) -> Clearances:
        """The `Clearances` around the inlet of a vertical vessel of that `diameter`, in m."""
        return self._context.clearances(diameter)

    def table(self, id: str) -> Table:
        """The `Table` with that `id`, which the result cites. Raises `InputError` if unknown."""
        return self._context.inputs.table(id, company_is_asking())


def context_of(duty: Duty) -> "Context":
    """The core's side of a duty, for the helpers that a plugin hands its duty to."""
    return duty._context
