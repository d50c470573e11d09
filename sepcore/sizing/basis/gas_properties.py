"""The gas at operating conditions, from whichever of its properties the case gives."""

from functools import cached_property

import numpy as np

from sepcore.arrays import Array, Mask, exceeds
from sepcore.errors import InputError
from sepcore.physics.gas import dranchuk_abou_kassem, polynomial
from sepcore.registry.standards import Table
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.composition import Composition
from sepcore.sizing.basis.conditions import Conditions
from sepcore.sizing.basis.gas_limits import NATURAL_GAS_NOTE, is_natural_gas, judge_z
from sepcore.sizing.basis.given import agreed, given_viscosity
from sepcore.sizing.model.calculation_sheet import quantity
from sepcore.units.table import ATMOSPHERE, GAS_CONSTANT, SM3

_RANKINE = 1.8
_MAY_MEAN_STANDARD = {"m3/d": ("Sm3/d", "Am3/d"), "ft3/d": ("scf/d", "acf/d")}


class GasProperties:
    """Each property is worked out when it is first asked for, or refused by name."""

    def __init__(self, inputs: CaseValues, conditions: Conditions) -> None:
        self._inputs, self._at = inputs, conditions
        self.sheet = inputs.sheet

    def _needs_temperature(self, why: str) -> Array:
        self._inputs.usage.count("conditions.temperature")
        if self._at.temperature is None:
            message = f'is missing, and {why} needs it. Add one, like "36 degC".'
            raise self._inputs.refuse("conditions.temperature", message)
        return self._at.temperature

    @quantity("fluids")
    def _composition(self) -> Composition | None:
        amounts = self._inputs.get("gas.composition")
        return None if amounts is None else Composition(self._inputs, amounts)

    @cached_property
    def _is_natural_gas(self) -> Mask:
        """Where the viscosity is that of natural gas: all but a composition of another gas."""
        if self._composition is None:
            return np.array(True)
        return is_natural_gas(self._inputs, self._composition)

    @quantity("fluids")
    def _given_molar_mass(self) -> Array | None:
        ways = {}
        if (given := self._inputs.step("gas.molar_mass", "M", "Molar mass", "kg/mol")) is not None:
            ways["gas.molar_mass"] = given
        if self._composition is not None:
            symbol = "Mc" if ways else "M"
            ways["gas.composition"] = self._composition.mean(0, symbol, "Molar mass", "kg/mol")
        gravity = self._inputs.step("gas.specific_gravity", "SGg", "Gas specific gravity", "")
        if gravity is not None:
            table = self._inputs.table("reference-fluids")
            by_gravity = table["air_molar_mass"] * gravity
            ways["gas.specific_gravity"] = self.sheet.step(
                "Mg" if ways else "M", "Molar mass, by gravity", by_gravity, "kg/mol", table.source
            )
        if not ways:
            return None
        agreed(self._inputs, "molar mass", "g/mol", 1e3, ways)
        return next(iter(ways.values()))

    @quantity("fluids")
    def _given_density(self) -> Array | None:
        return self._inputs.step("gas.density", "rhoG", "Gas density", "kg/m3")

    @quantity("fluids")
    def z(self) -> Array | None:
        given = self._inputs.step("gas.z", "Z", "Compressibility factor", "")
        if given is not None or self._given_molar_mass is None:
            return given
        if self._given_density is None:
            return self._correlated_z(self._given_molar_mass)
        if self._at.temperature is None:
            return None
        moles = self._given_density / self._given_molar_mass
        z = self._at.pressure / (moles * GAS_CONSTANT * self._needs_temperature("Z"))
        message = "The gas's density and molar mass imply Z = {z:.3g}. Check them both."
        typed = "gas.density" not in self._inputs.computed
        self.sheet.caution("unusual_z", message, ((z < 0.4) | (z > 1.6)) & typed, z=z)
        return self.sheet.step("Z", "Compressibility factor", z, "", "gas law")

    @quantity("fluids")
    def molar_mass(self) -> Array | None:
        density, temperature = self._given_density, self._at.temperature
        if density is None or temperature is None or self._inputs.peek("gas.z") is None:
            return self._given_molar_mass
        assert self.z is not None
        implied = density * self.z * GAS_CONSTANT * self._needs_temperature("Z") / self._at.pressure
        if self._given_molar_mass is None:
            return self.sheet.step("M", "Molar mass", implied, "kg/mol", "gas law")
        by_gas_law = density * self._given_molar_mass / implied
        ways = {"the gas law, with gas.z and the molar mass,": by_gas_law, "gas.density": density}
        agreed(self._inputs, "density", "kg/m3", 1, ways)
        return self._given_molar_mass

    @quantity("fluids")
    def density(self) -> Array:
        if self._given_density is not None:
            return self._given_density
        if self._given_molar_mass is None:
            raise self._no_density()
        temperature = self._gas_law_temperature()
        assert self.z is not None
        density = self._at.pressure * self._given_molar_mass / (self.z * GAS_CONSTANT * temperature)
        return self.sheet.step("rhoG", "Gas density", density, "kg/m3", "gas law")

    def _no_density(self) -> InputError:
        fix = "Give it, or gas.molar_mass, gas.specific_gravity or [gas.composition]."
        return self._inputs.refuse("gas.density", f"is missing. {fix}")

    def _gas_law_temperature(self) -> Array:
        flow = self._inputs.case.gas.flow
        by_flow = flow is not None and flow.kind in ("standard flow", "molar flow")
        return self._needs_temperature(f"a {flow.kind}" if flow and by_flow else "the gas density")

    def _pseudo_criticals(self, molar_mass: Array) -> tuple[Array, Array]:
        step = self.sheet.step
        if (composition := self._composition) is None:
            table = self._inputs.table("sutton")
            gravity = molar_mass / self._inputs.table("reference-fluids")["air_molar_mass"]
            gravity = step("SG", "Gas specific gravity", gravity, "")
            self._warn_outside(table, "gravity", gravity, "Sutton's pseudo-criticals")
            temperature = polynomial(gravity, table.column("temperature")) / _RANKINE
            pressure = polynomial(gravity, table.column("pressure")) * table["pressure_unit"]
            message = "is too high for a correlation of Z. Give gas.z or gas.density."
            key = (
                "gas.molar_mass"
                if self._inputs.peek("gas.molar_mass") is not None
                else "gas.specific_gravity"
            )
            self._inputs.refuse_where((temperature <= 0) | (pressure <= 0), key, message)
            return (
                step("Tpc", "Pseudo-critical temperature", temperature, "K", table.source),
                step("Ppc", "Pseudo-critical pressure", pressure, "Pa", table.source),
            )
        temperature = composition.mean(1, "Tc", "Critical temperature", "K")
        pressure = composition.mean(2, "Pc", "Critical pressure", "Pa")
        carbon, sour = (composition.fractions.get(name, np.zeros(1)) for name in ("CO2", "H2S"))
        if not (carbon + sour).any():
            return temperature, pressure
        table = self._inputs.table("wichert-aziz")
        self._warn_outside(table, "CO2 fraction", carbon, "the sour-gas correction")
        self._warn_outside(table, "H2S fraction", sour, "the sour-gas correction")
        a, a1, a2, b, b1, b2 = table.column("coefficients")
        acid = carbon + sour
        shift = (a * (acid**a1 - acid**a2) + b * (sour**b1 - sour**b2)) / _RANKINE
        shift = step("eps", "Sour-gas correction", shift, "K", table.source)
        corrected = step(
            "Tpc", "Pseudo-critical temperature", temperature - shift, "K", table.source
        )
        pressure = pressure * corrected / (temperature + sour * (1 - sour) * shift)
        return corrected, step("Ppc", "Pseudo-critical pressure", pressure, "Pa", table.source)

    def _correlated_z(self, molar_mass: Array) -> Array:
        temperature = self._gas_law_temperature()
        critical_temperature, critical_pressure = self._pseudo_criticals(molar_mass)
        table = self._inputs.table("dranchuk-abou-kassem")
        step = self.sheet.step
        reduced_temperature = step(
            "Tr", "Reduced temperature", temperature / critical_temperature, ""
        )
        reduced_pressure = step("Pr", "Reduced pressure", self._at.pressure / critical_pressure, "")
        self._warn_outside(table, "reduced temperature", reduced_temperature, "the Z correlation")
        self._warn_outside(table, "reduced pressure", reduced_pressure, "the Z correlation")
        z = dranchuk_abou_kassem(
            reduced_pressure, reduced_temperature, table.column("coefficients")
        )
        judge_z(self._inputs, self._composition, z, reduced_temperature, reduced_pressure)
        return step("Z", "Compressibility factor, solved at Tr and Pr", z, "", table.source)

    def _warn_outside(
        self, table: Table, name: str, value: Array, correlation: str, used: Mask | bool = True
    ) -> None:
        lowest, highest = table.column(name.replace(" ", "_") + "_range")
        message = f"The gas's {name} is outside the range of {correlation}, which is extrapolated."
        outside = exceeds(lowest, value) | exceeds(value, highest)
        self.sheet.warn("out_of_range", message, outside & used)

    @quantity("fluids")
    def flow(self) -> Array:
        """The actual flow."""
        flow = self._inputs.get("gas.flow")
        if flow is None:
            raise self._inputs.refuse("gas.flow", 'is missing. Add one, like "1000 Am3/h".')
        step, source = self.sheet.step, self._inputs.source("gas.flow")
        if flow.kind == "volume flow":
            if flow.unit in _MAY_MEAN_STANDARD:
                standard, actual = _MAY_MEAN_STANDARD[flow.unit]
                message = (
                    f"gas.flow in {flow.unit} is read as an actual flow. Write {standard} if it is"
                    f" a standard flow, or {actual} to confirm that it is actual."
                )
                self.sheet.caution("gas_flow_basis", message)
            return step("Qg0", "Gas flow, actual", flow.value, "m3/s", source)
        if flow.kind == "mass flow":
            mass = step("mG", "Gas mass flow", flow.value, "kg/s", source)
            return step("Qg0", "Gas flow, actual", mass / self.density, "m3/s")
        temperature = self._gas_law_temperature()
        if self._given_density is None and self._given_molar_mass is None:
            raise self._no_density()
        if self.z is None:
            fix = "Give it, or gas.molar_mass or gas.specific_gravity."
            raise self._inputs.refuse("gas.z", f"is missing, and a {flow.kind} needs it. {fix}")
        if flow.kind == "molar flow":
            moles = step("nG", "Gas molar flow", flow.value, "mol/s", source)
        else:
            if flow.unit.startswith(("e3m3", "e6m3")):
                message = (
                    f"gas.flow in {flow.unit} is read as a standard flow, at 15 degC and 1 atm."
                    " Give it in Am3 if it is actual."
                )
                self.sheet.warn("standard_flow_assumed", message)
            given = step("Qs", "Gas flow at 15 degC, 1 atm", flow.value / SM3, "Sm3/s", "gas.flow")
            moles = step(
                "nG", "Gas molar flow", given * ATMOSPHERE / 288.15 / GAS_CONSTANT, "mol/s"
            )
        actual_flow = moles * self.z * GAS_CONSTANT * temperature / self._at.pressure
        return step("Qg0", "Gas flow, actual", actual_flow, "m3/s", "gas law")

    @property
    def standard_per_actual(self) -> Array | None:
        """Sm3 in each actual m3."""
        if self.z is not None and self._at.temperature is not None:
            return self._at.pressure / (self.z * GAS_CONSTANT * self._at.temperature) / SM3
        return None if self.molar_mass is None else self.density / self.molar_mass / SM3

    @property
    def standard_flow(self) -> Array | None:
        """In Sm3/s."""
        factor = self.standard_per_actual
        return None if factor is None else self.flow * factor

    @quantity("fluids")
    def viscosity(self) -> Array | None:
        given = given_viscosity(self._inputs, "gas.viscosity", "G", "Gas", lambda: self.density)
        if given is not None or self._at.temperature is None or self.molar_mass is None:
            return given
        if self._composition is None:
            self.sheet.warn("natural_gas", NATURAL_GAS_NOTE)
        natural, viscosity = self._is_natural_gas, np.zeros(1)
        if natural.any():
            table = self._inputs.table("lee-gonzalez-eakin")
            viscosity = self._natural_gas_viscosity(table, self._at.temperature, self.molar_mass)
        if self._composition is not None and not natural.all():
            table = self._inputs.table("lohrenz-bray-clark")
            other = self._composition.viscosity(self._at.temperature, self.density)
            viscosity = np.where(natural, viscosity, other) if natural.any() else other
        message = "cannot be computed at this temperature and density. Give it."
        self._inputs.refuse_where(~(viscosity < 1), "gas.viscosity", message)
        return self.sheet.step("muG", "Gas viscosity", viscosity, "Pa.s", table.source)

    def _natural_gas_viscosity(self, table: Table, temperature: Array, molar_mass: Array) -> Array:
        """In Pa.s, by Lee, Gonzalez and Eakin."""
        for name, value in (("temperature", temperature), ("pressure", self._at.pressure)):
            self._warn_outside(
                table, name, value, "the viscosity correlation", self._is_natural_gas
            )
        step, source = self.sheet.step, table.source
        rankine = step("TR", "Temperature in degR", _RANKINE * temperature, "", source)
        mass = step("MW", "Molar mass in g/mol", 1000 * molar_mass, "", source)
        k1, k2, k3, k4 = table.column("k")
        x1, x2, x3 = table.column("x")
        y1, y2 = table.column("y")
        k = (k1 + k2 * mass) * rankine**1.5 / (k3 + k4 * mass + rankine)
        k = step("Kv", "Viscosity coefficient", k, "", source)
        x = step("Xv", "Viscosity exponent", x1 + x2 / rankine + x3 * mass, "", source)
        viscosity: Array = 1e-7 * k * np.exp(x * (self.density / 1000) ** (y1 - y2 * x))
        return viscosity

    @property
    def viscosity_doubt(self) -> tuple[str, Mask | bool]:
        """Why the computed viscosity may be far off, and in which cases."""
        if self.viscosity is None or self._inputs.peek("gas.viscosity") is not None:
            return "", False
        if self._composition is not None:
            table = self._inputs.table("natural-gas")
            light = self._composition.share_of(table.text("light_gases"))
            message = (
                "For hydrogen and helium the computed gas viscosity is 10 to 25 % low. Give"
                " gas.viscosity."
            )
            return message, exceeds(light, table["most_light_gases"])
        message = (
            "The gas viscosity is computed as for natural gas, and is up to 60 % low for other"
            " gases. Give gas.viscosity or gas.composition."
        )
        return message, ~is_natural_gas(self._inputs, None)
