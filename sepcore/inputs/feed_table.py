"""The [feed] table of a case file, and what a feed model has made of it."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, NamedTuple, TypeVar

from attrs import frozen

from sepcore.arrays import Mask, Number
from sepcore.inputs import schema, structuring
from sepcore.inputs.case_tables import EntryName, Label, Pressure, Text, amounts, described
from sepcore.inputs.schema import number, quantity
from sepcore.units.parse import Quantity, parse_number, split_number

Entry = TypeVar("Entry")

_MOST_ENTRIES = 50
_WATER_NAMES = ("h2o", "water")


@frozen
class Stage:
    """An earlier separator: its absolute `pressure` in Pa, and its `temperature` in K."""

    pressure: Annotated[float, quantity("pressure")]
    temperature: Annotated[float, quantity("temperature")]


@frozen
class Cut:
    """A heavy fraction. `amount` is in moles, as the composition is, and `molar_mass` in kg/mol.

    `kij` is its interaction with methane, as a fit to a bubble point has found it.
    """

    name: Text
    amount: Annotated[float, number(0, 1e6)]
    molar_mass: Annotated[float, schema.molar_mass(highest=10)]
    specific_gravity: Annotated[float, number(0.05, 20)]
    kij: Annotated[float, number(-0.5, 0.5)] = 0.0


def _entries(model: type[Entry], raw: object) -> tuple[Entry, ...]:
    if not isinstance(raw, list):
        raise ValueError("is not a list. Head each entry with double brackets, [[...]].")
    if len(raw) > _MOST_ENTRIES:
        raise ValueError(f"has over {_MOST_ENTRIES} entries. Give fewer.")
    entries = []
    for place, entry in enumerate(raw, 1):
        found, faults = structuring.structure(
            structuring.tidy_keys(schema.table(entry), model), model
        )
        if found is None:
            each = (f"entry {place}, {structuring.dotted(f.path)}: {f.message}" for f in faults)
            raise ValueError(" ".join(each))
        entries.append(found)
    return tuple(entries)


@frozen
class _Percentage(schema.Ranged):
    """A bare number could be a fraction or a percentage, so only zero may go without a unit."""

    def __call__(self, raw: object) -> Any:
        bare, unit = split_number(str(raw))
        if bare and not unit:
            if parse_number(raw) == 0:
                return 0.0
            raise ValueError(
                f'{raw!r} could be a fraction or a percentage. Write a percentage, like "3.5 %".'
            )
        return super().__call__(raw)


@frozen
class _Fraction(schema.Numeric):
    """A plain number, or a percentage."""

    def __call__(self, raw: object) -> Any:
        bare, unit = split_number(str(raw))
        return super().__call__(parse_number(bare) / 100 if bare and unit == "%" else raw)


_TankFlow = Annotated[Quantity | None, quantity("stock-tank flow", "volume flow", zero=True)]
_WATER_CUT = _Percentage(("share",), 0, 0.9999, True, "share", "0 % to 99.99 %")
_SALINITY = _Percentage(("mass fraction",), 0, 0.3, True, "mass fraction", "0 % to 30 %")


@frozen
class FeedInput:
    """What comes into the first separator. Each model reads some of these keys."""

    model: EntryName = described(
        "The model that finds the phases. With it, give no flows under gas or the liquids."
    )
    oil_flow: _TankFlow = described("black-oil: the flow of stock-tank oil.")
    api_gravity: Annotated[float | None, schema.api_gravity(1, 120)] = described(
        "black-oil: the gravity of the stock-tank oil, in degrees API."
    )
    gas_oil_ratio: Annotated[float | None, quantity("gas-oil ratio", zero=True)] = described(
        "black-oil: all the well's gas, for each volume of stock-tank oil."
    )
    gas_flow: Annotated[Quantity | None, quantity("standard flow", zero=True)] = described(
        "black-oil: all the well's gas, as a standard flow. It may stand for the gas-oil ratio."
    )
    gas_gravity: Annotated[float | None, number(0.5, 2.5)] = described(
        "black-oil: the gravity of that gas, where air is 1."
    )
    water_cut: Annotated[float | None, _WATER_CUT] = described(
        "black-oil: the water's share of the stock-tank liquid that this vessel gets."
    )
    water_flow: _TankFlow = described(
        "black-oil and peng-robinson: the water that this vessel gets, at standard conditions."
    )
    salinity: Annotated[float | None, _SALINITY] = described(
        "black-oil and peng-robinson: the salt in the water, by mass. Without it, water is fresh."
    )
    flow: Annotated[Quantity | None, quantity("molar flow", "mass flow", "standard flow")] = (
        described("peng-robinson and pure: a molar, mass or standard flow, into the first stage.")
    )
    composition: Annotated[Mapping[str, float] | None, amounts] = described(
        "peng-robinson: a table of mole fractions or percentages, by component."
    )
    cut: Annotated[tuple[Cut, ...] | None, partial(_entries, Cut)] = described(
        "peng-robinson: a list of heavy fractions, each with its name, amount, molar_mass and"
        " specific_gravity, and perhaps its kij with methane."
    )
    upstream: Annotated[tuple[Stage, ...] | None, partial(_entries, Stage)] = described(
        "black-oil and peng-robinson: a list of the separators that the oil has passed, each with"
        " its pressure and temperature."
    )
    fluid: Label = described("pure: the fluid, such as water, ammonia or R134a.")
    vapor_fraction: Annotated[float | None, _Fraction((), 0, 1)] = described(
        "pure: the vapor's share of the mass, from 0 to 1."
    )
    inlet_pressure: Pressure = described(
        "pure: the pressure of a saturated liquid that is let down into the vessel."
    )
    bubble_point: Pressure = described(
        "peng-robinson: the feed's bubble point, as a laboratory measured it. The model is fitted"
        " to it."
    )
    bubble_point_temperature: Annotated[float | None, quantity("temperature")] = described(
        "peng-robinson: the temperature at which that bubble point was measured."
    )

    @property
    def has_water(self) -> bool:
        """Whether it names any water, which then counts as a second liquid."""
        named = any(name.strip().lower() in _WATER_NAMES for name in self.composition or ())
        return named or self.water_cut is not None or self.water_flow is not None


class FeedWarning(NamedTuple):
    """A warning of a feed model, for the cases in `where`. `values` fill its braces."""

    code: str
    message: str
    where: Mask | bool
    values: Mapping[str, Number]
    is_caution: bool


class ComputedPhases(NamedTuple):
    """A feed model's answer. It is kept with the case, so that each case is flashed only once.

    `values` stand in for the case keys that the user left out. `rough` marks those of them that may
    be twice or half as large, and `assumed` those that are only typical. `steps` are arguments for
    the calculation sheet, and `keys` and `tables` are what the model read. `component_flows` are by
    phase; they and `fitted_kij` let a project pass the phases on to another vessel.
    """

    values: Mapping[str, Any]
    rough: Mapping[str, Mask | bool]
    assumed: Mapping[str, Mask | bool]
    compositions: Mapping[str, Mapping[str, Number]]
    vapor_fraction: Number | None
    steps: tuple[tuple[str, str, Number, str, str], ...]
    warnings: tuple[FeedWarning, ...]
    keys: frozenset[str]
    tables: tuple[str, ...]
    component_flows: Mapping[str, Mapping[str, Number]]
    fitted_kij: Number | None
