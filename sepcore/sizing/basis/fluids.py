"""The fluids as the vessel sees them, before the flow margin."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

import numpy as np

from sepcore.arrays import Array, total
from sepcore.physics.geometry import ratio
from sepcore.sizing.basis.average_rates import caution_on_average_rates
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.conditions import Conditions
from sepcore.sizing.basis.feed_record import compare_with_typed, enter_feed, feed_columns
from sepcore.sizing.basis.gas_properties import GasProperties
from sepcore.sizing.basis.given import agreed, given_viscosity
from sepcore.sizing.basis.no_gas import lacks_only_gas, name_the_decanter, refuse_gas
from sepcore.sizing.model.calculation_sheet import quantity


class OneLiquid:
    """A [liquid] or [heavy_liquid] table. `suffix` ends its symbols."""

    def __init__(self, inputs: CaseValues, table: str, title: str, suffix: str) -> None:
        self._inputs = inputs
        self.sheet = inputs.sheet
        self.table, self._title, self._suffix = table, title, suffix

    def _given(self, key: str, symbol: str, unit: str, used: bool = True) -> Array | None:
        name = f"{self._title} {key.replace('_', ' ').replace('api', 'API')}"
        return self._inputs.step(
            f"{self.table}.{key}", symbol + self._suffix, name, unit, used=used
        )

    @quantity("fluids")
    def density(self) -> Array:
        ways = {}
        if (given := self._given("density", "rho", "kg/m3")) is not None:
            ways[f"{self.table}.density"] = given
        gravities = {"specific_gravity": self._given("specific_gravity", "SG", "")}
        if (api := self._given("api_gravity", "API", "")) is not None:
            gravities["api_gravity"] = 141.5 / (131.5 + api)
        for key, gravity in gravities.items():
            if gravity is not None:
                water = self._inputs.table("reference-fluids")
                density = water["water_density"] * gravity
                if not ways:
                    name = f"{self._title} density"
                    density = self.sheet.step(
                        f"rho{self._suffix}", name, density, "kg/m3", water.source
                    )
                ways[f"{self.table}.{key}"] = density
        if not ways:
            message = "is missing. Give it, or specific_gravity or api_gravity."
            raise self._inputs.refuse(f"{self.table}.density", message)
        agreed(self._inputs, "density", "kg/m3", 1, ways)
        return next(iter(ways.values()))

    @property
    def density_key(self) -> str:
        """The key that the density came from."""
        keys = [f"{self.table}.{key}" for key in ("density", "specific_gravity", "api_gravity")]
        return next((key for key in keys if self._inputs.peek(key) is not None), keys[0])

    @quantity("fluids")
    def flow(self) -> Array:
        key = f"{self.table}.flow"
        flow = self._inputs.get(key)
        if flow is None:
            raise self._inputs.refuse(key, 'is missing. Add one; "0 m3/h" if there is none.')
        symbol, name, source = f"Q{self._suffix}0", f"{self._title} flow", self._inputs.source(key)
        if flow.kind == "volume flow":
            return self.sheet.step(symbol, name, flow.value, "m3/s", source)
        if flow.kind == "stock-tank flow":
            message = (
                f"{key} is a stock-tank volume, and is used without shrinkage. An oil that holds"
                " gas has more volume in the vessel: to allow for that, multiply by its formation"
                " volume factor and give m3/d or bbl/d."
            )
            self.sheet.warn("stock_tank_flow", message, np.asarray(flow.value) > 0)
            return self.sheet.step(symbol, f"{name}, without shrinkage", flow.value, "m3/s", key)
        mass = flow.value
        if flow.kind == "molar flow":
            moles = self.sheet.step(
                f"n{self._suffix}", f"{name}, molar", flow.value, "mol/s", source
            )
            mass, source = moles * self._molar_mass(), ""
        mass = self.sheet.step(f"m{self._suffix}", f"{name} by mass", mass, "kg/s", source)
        return self.sheet.step(symbol, name, mass / self.density, "m3/s")

    def _molar_mass(self) -> Array:
        if (molar_mass := self._given("molar_mass", "M", "kg/mol")) is None:
            message = 'is missing, and a molar flow needs it. Add one, like "120 g/mol".'
            raise self._inputs.refuse(f"{self.table}.molar_mass", message)
        return molar_mass

    @quantity("fluids")
    def viscosity(self) -> Array | None:
        key = f"{self.table}.viscosity"
        return given_viscosity(self._inputs, key, self._suffix, self._title, lambda: self.density)

    @quantity("fluids")
    def surface_tension(self) -> Array | None:
        return self._given("surface_tension", "sigma", "N/m", used=False)


class Mixture:
    """Both liquids as one, mixed by volume. A property that only one of them has is that one's."""

    def __init__(self, inputs: CaseValues, light: OneLiquid, heavy: OneLiquid) -> None:
        self.sheet = inputs.sheet
        self._light, self._heavy = light, heavy

    @quantity("fluids")
    def flow(self) -> Array:
        return self.sheet.step(
            "QL0", "Liquid flow, both", self._light.flow + self._heavy.flow, "m3/s"
        )

    def _mixed(self, symbol: str, name: str, light: Array, heavy: Array, unit: str) -> Array:
        mean = ratio(light * self._light.flow + heavy * self._heavy.flow, self.flow)
        mean = np.where(self.flow > 0, mean, light)
        return self.sheet.step(symbol, f"Liquid {name}, mixed by volume", mean, unit)

    def _optional(self, name: str, symbol: str, unit: str) -> Array | None:
        light, heavy = getattr(self._light, name), getattr(self._heavy, name)
        if light is None or heavy is None:
            only: Array | None = heavy if light is None else light
            return only
        return self._mixed(symbol, name.replace("_", " "), light, heavy, unit)

    @quantity("fluids")
    def density(self) -> Array:
        return self._mixed("rhoL", "density", self._light.density, self._heavy.density, "kg/m3")

    @quantity("fluids")
    def viscosity(self) -> Array | None:
        return self._optional("viscosity", "muL", "Pa.s")

    @quantity("fluids")
    def surface_tension(self) -> Array | None:
        return self._optional("surface_tension", "sigmaL", "N/m")


class TopLiquid:
    """Of two liquids in a two-phase vessel, the light one; the heavy one where only that flows.

    The light liquid lies on top, and its drops fall most slowly, however little there is of it.
    """

    def __init__(self, inputs: CaseValues, light: OneLiquid, heavy: OneLiquid) -> None:
        self.sheet = inputs.sheet
        self._light, self._heavy = light, heavy

    def _property(self, name: str) -> Array | None:
        light: Array | None = getattr(self._light, name)
        heavy: Array | None = getattr(self._heavy, name)
        if light is None or heavy is None:
            return light
        return np.where((self._light.flow > 0) | (self._heavy.flow <= 0), light, heavy)

    @quantity("fluids")
    def density(self) -> Array:
        density = self._property("density")
        assert density is not None
        return self.sheet.step("rhoD", "Density of the drops in the gas", density, "kg/m3")

    @quantity("fluids")
    def viscosity(self) -> Array | None:
        return self._property("viscosity")

    @quantity("fluids")
    def surface_tension(self) -> Array | None:
        return self._property("surface_tension")


class FluidProperties:
    """`liquid` is the light one or, in a two-phase vessel, the mixture of both.

    `top_liquid` is the one that the gas meets.
    """

    def __init__(self, inputs: CaseValues) -> None:
        self._inputs = inputs
        self.three_phase = bool(inputs.vessel_type and inputs.vessel_type.three_phase)
        self.has_gas = inputs.has_gas
        self.conditions = Conditions(inputs)
        self._gas = GasProperties(inputs, self.conditions)
        enter_feed(inputs)
        caution_on_average_rates(inputs)
        two_liquids = self.three_phase or inputs.case.two_liquids or inputs.has("heavy_liquid.flow")
        if not two_liquids and inputs.case.typed.get("heavy_liquid"):
            message = "[heavy_liquid] has no flow and a density of zero, so it is taken as absent."
            inputs.sheet.warn("absent_liquid", message)
        suffix = "o" if two_liquids and not self.three_phase else "L"
        light = OneLiquid(inputs, "liquid", "Light liquid" if two_liquids else "Liquid", suffix)
        heavy = OneLiquid(inputs, "heavy_liquid", "Heavy liquid", "H")
        self.given = (light, heavy) if two_liquids else (light,)
        mixed = two_liquids and not self.three_phase
        self.liquid = Mixture(inputs, light, heavy) if mixed else light
        self.top_liquid = TopLiquid(inputs, light, heavy) if mixed else light
        self.heavy = heavy if self.three_phase else None

    @property
    def gas(self) -> GasProperties:
        """Raises `InputError` for a vessel with no gas."""
        if not self.has_gas:
            message = "has no gas, but a plugin asks for it. Let the plugin test duty.has_gas."
            raise self._inputs.refuse("vessel.type", message)
        return self._gas

    @property
    def phases(self) -> dict[str, GasProperties | OneLiquid]:
        """Each phase that the vessel gets, by its table."""
        gas = {"gas": self.gas} if self.has_gas else {}
        return {**gas, **{liquid.table: liquid for liquid in self.given}}

    def validators(self) -> Iterator[Callable[[], object]]:
        """Independent calls that between them raise every problem that the fluids have."""
        for name in ("pressure", "temperature"):
            yield partial(getattr, self.conditions, name)
        lacks_gas = lacks_only_gas(self._inputs)
        yield from self._gas_validators(lacks_gas)
        for liquid in self.given:
            for name in ("flow", "density"):
                yield partial(getattr, liquid, name)
            if self.three_phase:
                yield partial(self._check_viscosity, liquid)
        if self.has_gas and not lacks_gas:
            yield self._check_gas_is_lightest
        yield self._check_heavy_is_heaviest
        if not lacks_gas:
            yield self._check_something_flows
        yield partial(compare_with_typed, self._inputs, self)

    def _gas_validators(self, lacks_gas: bool) -> Iterator[Callable[[], object]]:
        if not self.has_gas:
            yield partial(refuse_gas, self._inputs, self.given)
        elif lacks_gas:
            yield partial(name_the_decanter, self._inputs)
        else:
            for name in ("density", "molar_mass", "flow", "viscosity"):
                yield partial(getattr, self.gas, name)

    def _check_viscosity(self, liquid: OneLiquid) -> None:
        if liquid.viscosity is None:
            message = 'is missing, and parting two liquids needs it. Add one, like "1 cP".'
            raise self._inputs.refuse(f"{liquid.table}.viscosity", message)

    def _check_gas_is_lightest(self) -> None:
        gas, light = self.gas.density, self.given[0]
        key = "gas.density" if self._inputs.peek("gas.density") is not None else light.density_key
        message = (
            "the gas ({gas:.4g} kg/m3) is not less dense than the liquid ({liquid:.4g} kg/m3),"
            " so nothing settles. Check both densities, their units and the pressure."
        )
        self._inputs.refuse_where(gas >= light.density, key, message, gas=gas, liquid=light.density)

    def _check_heavy_is_heaviest(self) -> None:
        light, *others = self.given
        fix = "Check both, or swap [liquid] and [heavy_liquid]."
        if self._inputs.case.computed is not None:
            fix = "A feed needs water as its densest phase. Check it, or type the phases instead."
        message = (
            "the heavy liquid ({heavy:.4g} kg/m3) is no denser than the light one"
            f" ({{light:.4g}} kg/m3). {fix}"
        )
        for heavy in others:
            wrong = heavy.density <= light.density
            self._inputs.refuse_where(
                wrong, heavy.density_key, message, heavy=heavy.density, light=light.density
            )

    def _check_something_flows(self) -> None:
        flows = {table: phase.flow for table, phase in self.phases.items()}
        message = "is zero, and so is every liquid flow. Give at least one flow."
        self._inputs.refuse_where(total(*flows.values()) <= 0, f"{next(iter(flows))}.flow", message)

    @cached_property
    def columns(self) -> dict[str, Array | None]:
        """The result's `fluids`, by result key."""
        gas, liquid, heavy = self._gas if self.has_gas else None, self.liquid, self.heavy
        gravity = liquid.density / self._inputs.table("reference-fluids")["water_density"]
        values = {
            "pressure": self.conditions.pressure,
            "temperature": self.conditions.temperature,
            "gas_flow": gas.flow if gas else None,
            "gas_standard_flow": gas.standard_flow if gas else None,
            "gas_density": gas.density if gas else None,
            "gas_viscosity": gas.viscosity if gas else None,
            "gas_molar_mass": gas.molar_mass if gas else None,
            "z": gas.z if gas else None,
            "liquid_flow": liquid.flow,
            "liquid_density": liquid.density,
            "liquid_specific_gravity": gravity,
            "liquid_api_gravity": 141.5 / gravity - 131.5,
            "liquid_viscosity": liquid.viscosity,
            "surface_tension": liquid.surface_tension,
            "heavy_liquid_flow": heavy.flow if heavy else None,
            "heavy_liquid_density": heavy.density if heavy else None,
            "heavy_liquid_viscosity": heavy.viscosity if heavy else None,
        }
        return {f"fluids.{key}": value for key, value in values.items()} | feed_columns(
            self._inputs, self
        )
