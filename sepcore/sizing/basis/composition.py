"""A gas's composition: its components' constants, and what follows from them."""

from collections.abc import Mapping

import numpy as np

from sepcore.arrays import Array, Mask, Number, total
from sepcore.physics.gas import polynomial
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.units.table import ATMOSPHERE

_TABLES = ("gas-components", "more-gas-components")
_SUM_WITHIN = 0.02
"""The amounts must add up to 1, or to 100, within this fraction."""
_LIKE = {"C7+": "nC10"}
"""For a component with no acentric factor, the one that is nearest in molar mass."""


class Composition:
    """The mole fractions in `gas.composition`, by the components' names in the standards."""

    def __init__(self, inputs: CaseValues, amounts: Mapping[str, Number]) -> None:
        self._inputs, self._sheet = inputs, inputs.sheet
        self._tables = {name: table for table in map(inputs.table, _TABLES) for name in table}
        named = self._by_component(amounts)
        whole = total(0.0, *named.values())
        off = np.minimum(np.abs(whole - 1), np.abs(whole / 100 - 1))
        message = "adds up to {whole:.4g}. Give mole fractions that add up to 1, or to 100."
        inputs.refuse_where(off > _SUM_WITHIN, "gas.composition", message, whole=whole)
        message = "gas.composition adds up to {whole:.5g}, and was scaled to a whole."
        self._sheet.warn("composition_scaled", message, off > 1e-4, whole=whole)
        self.fractions = {
            name: self._sheet.step(
                f"y{name.replace('+', 'p')}",
                f"Mole fraction of {name}",
                amount / whole,
                "",
                "gas.composition",
            )
            for name, amount in named.items()
        }

    def _by_component(self, amounts: Mapping[str, Number]) -> dict[str, Number]:
        aliases = self._inputs.table("gas-component-names")
        names = {plain_name(name): name for name in self._tables}
        names |= {plain_name(alias): aliases.text(alias) for alias in aliases}
        named: dict[str, Number] = {}
        for name, amount in amounts.items():
            component = names.get(plain_name(name))
            if component is None:
                # No nearest name is offered: names a letter apart are different gases.
                message = (
                    f"unknown component {name!r}. Known are: {', '.join(self._tables)}. For another"
                    " gas, remove the composition, and give gas.density and gas.viscosity."
                )
                raise self._inputs.refuse("gas.composition", message)
            if component in named:
                raise self._inputs.refuse("gas.composition", f"has {component} twice. Keep one.")
            named[component] = amount
        return named

    def share_of(self, components: str) -> Array:
        """The summed mole fraction of the components that are named, with spaces between them."""
        return total(0.0, *(y for name, y in self.fractions.items() if name in components.split()))

    def mean(self, index: int, symbol: str, name: str, unit: str) -> Array:
        """Kay's mole-weighted mean of molar mass (`index` 0), critical temperature or pressure."""
        terms = (y * self._tables[part].column(part)[index] for part, y in self.fractions.items())
        source = "; ".join(dict.fromkeys(self._tables[part].source for part in self.fractions))
        return self._sheet.step(symbol, f"{name}, mole-weighted mean", total(*terms), unit, source)

    def condenses(self, share: float, pressure: Array, temperature: Array) -> Mask:
        """Where more than `share` of the moles would be liquid, by a rough flash.

        It takes the sign of Rachford and Rice's sum, with Wilson's equilibrium ratios K:

            K = exp(5.373 (1 + w) (1 - Tc / T)) Pc / p
            sum(y (K - 1) / (1 + (1 - share) (K - 1))) < 0
        """
        factors = self._inputs.table("feed-components")
        coefficient = self._inputs.table("wilson")["coefficient"]
        terms = []
        for name, y in self.fractions.items():
            _, critical_temperature, critical_pressure = self._tables[name].column(name)
            slope = coefficient * (1 + factors.column(_LIKE.get(name, name))[0])
            exponent = slope * (1 - critical_temperature / temperature)
            excess = np.exp(exponent) * critical_pressure / pressure - 1
            terms.append(np.asarray(y) * excess / (1 + (1 - share) * excess))
        return np.asarray(total(*terms) < 0)

    def viscosity(self, temperature: Array, density: Array) -> Array:
        """In Pa.s, by Lohrenz, Bray and Clark: the dilute gas's, and a term for its density."""
        table, step = self._inputs.table("lohrenz-bray-clark"), self._sheet.step
        volumes = self._inputs.table("critical-volumes")
        shares = np.stack(np.broadcast_arrays(*map(np.asarray, self.fractions.values())), axis=-1)
        constants = np.array([self._tables[name].column(name) for name in self.fractions])
        (a, b), (c, d, e, f) = table.column("cold"), table.column("hot")

        reduced = np.asarray(temperature)[..., None] / constants[:, 1]
        hot = c * np.maximum(d * reduced - e, 0.0) ** f
        each = np.where(reduced > table["hot_above"], hot, a * reduced**b)
        weights = shares * np.sqrt(constants[:, 0])
        dilute = (each / _viscosity_parameter(*constants.T) * weights).sum(-1) / weights.sum(-1)
        dilute = step("mu0", "Viscosity of the dilute gas in cP", dilute, "", table.source)

        means = [(shares * constant).sum(-1) for constant in constants.T]
        volume = (shares * [volumes[name] for name in self.fractions]).sum(-1) / 1e6
        packing = step("rhor", "Reduced density", density * (volume / means[0]), "", volumes.source)
        parameter = step(
            "xi", "Viscosity parameter", _viscosity_parameter(*means), "", table.source
        )
        dense = polynomial(packing, table.column("dense")) ** 4 - table["dense_offset"]
        return (dilute + dense / parameter) / 1000


def _viscosity_parameter(molar_mass: Array, temperature: Array, pressure: Array) -> Array:
    """Tc^(1/6) / (M^(1/2) Pc^(2/3)), from SI values into the correlation's K, g/mol and atm."""
    return temperature ** (1 / 6) / (
        np.sqrt(1000 * molar_mass) * (pressure / ATMOSPHERE) ** (2 / 3)
    )


def plain_name(name: str) -> str:
    """A component's name as it is looked up: in lower case, with no space, hyphen or underscore."""
    return "".join(letter for letter in name.lower() if letter not in " -_")
