"""The case: what the user gave, in SI. A key that was left out is None."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from operator import attrgetter
from typing import Annotated, Any, TypeAlias

from attrs import Factory, field, fields_dict, frozen

from sepcore.inputs import schema
from sepcore.inputs.schema import choice, number, quantity
from sepcore.units.parse import Quantity, parse_number

HEADS = ("elliptical", "hemispherical", "dished")
DESTINATIONS = ("unit-feed", "column", "tank-pumped", "tank", "fired-heater", "reflux")
SETTLING_LIQUIDS = ("light", "mixture")
HEIGHTS = (
    "low_level",
    "normal_level",
    "high_level",
    "interface_level",
    "vapor_height",
    "weir_height",
    "heavy_weir_height",
)
"""The pins that may be typed as a percentage of a horizontal shell's diameter."""
FLUID_TABLES = ("conditions", "gas", "liquid", "heavy_liquid")
TABLES = (*FLUID_TABLES, "vessel", "design", "mechanical", "method")
SLOTS = ("k_factor", "drag", "level_table", "inlet_rules", "sizer")


def _composition(raw: object) -> dict[str, float]:
    amounts = {name: parse_number(amount) for name, amount in schema.table(raw).items()}
    if negative := [name for name, amount in amounts.items() if amount < 0]:
        raise ValueError(f"{', '.join(negative)} is negative. Give mole fractions, zero or more.")
    return amounts


Length: TypeAlias = Annotated[float | None, quantity("length")]
Height: TypeAlias = Annotated[float | Quantity | None, schema.height()]
"""In m; or a `Quantity` that is a share of a horizontal shell's diameter."""
Time: TypeAlias = Annotated[float | None, quantity("time", zero=True)]
Pressure: TypeAlias = Annotated[float | None, quantity("pressure")]
Density: TypeAlias = Annotated[float | None, quantity("density")]
Viscosity: TypeAlias = Annotated[float | Quantity | None, schema.viscosity()]
"""In Pa.s; or a `Quantity` that is a kinematic viscosity, in m2/s."""
Id: TypeAlias = Annotated[str | None, schema.identifier]
EntryName: TypeAlias = Annotated[str | None, schema.entry_name]
Label: TypeAlias = Annotated[str | None, schema.label]
Text: TypeAlias = Annotated[str, schema.text]


@frozen
class ConditionsInput:
    pressure: Pressure = None
    temperature: Annotated[float | None, quantity("temperature")] = None


@frozen
class GasInput:
    flow: Annotated[
        Quantity | None,
        quantity("volume flow", "standard flow", "mass flow", "molar flow", zero=True),
    ] = None
    density: Density = None
    molar_mass: Annotated[float | None, schema.molar_mass()] = None
    specific_gravity: Annotated[float | None, number(0.05, 10)] = None
    composition: Annotated[Mapping[str, float] | None, _composition] = None
    z: Annotated[float | None, number(0.1, 3)] = None
    viscosity: Viscosity = None


@frozen
class LiquidInput:
    flow: Annotated[
        Quantity | None,
        quantity("volume flow", "mass flow", "molar flow", "stock-tank flow", zero=True),
    ] = None
    density: Density = None
    specific_gravity: Annotated[float | None, number(0.05, 20)] = None
    api_gravity: Annotated[float | None, number(-50, 350)] = None
    viscosity: Viscosity = None
    surface_tension: Annotated[float | None, quantity("surface tension")] = None
    molar_mass: Annotated[float | None, schema.molar_mass(highest=10)] = None


@frozen
class VesselInput:
    """The kind of vessel, and the dimensions that the user pins."""

    type: EntryName = None
    mist_eliminator: EntryName = None
    mist_eliminator_grade: EntryName = None
    inlet_device: EntryName = None
    diameter: Length = None
    length: Length = None
    vapor_height: Height = None
    low_level: Height = None
    normal_level: Height = None
    high_level: Height = None
    interface_level: Height = None
    weir_height: Height = None
    heavy_weir_height: Height = None
    separation_length: Length = None
    light_length: Length = None
    downcomer_area: Annotated[float | None, quantity("area")] = None
    mist_eliminator_area: Annotated[float | None, quantity("area")] = None
    boot_diameter: Length = None
    boot_normal_level: Length = None
    boot_high_level: Length = None
    inlet_diameter: Length = None
    gas_outlet_diameter: Length = None
    liquid_outlet_diameter: Length = None
    heavy_liquid_outlet_diameter: Length = None
    pipe_schedule: Label = None
    effective_length: Length = None


@frozen
class DesignInput:
    flow_margin: Annotated[float | None, number(1, 10)] = None
    k_factor: Annotated[float | None, quantity("velocity")] = None
    velocity_fraction: Annotated[float | None, number(0.01, 2)] = None
    holdup_time: Time = None
    heavy_holdup_time: Time = None
    surge_time: Time = None
    gas_droplet: Length = None
    heavy_droplet: Length = None
    light_droplet: Length = None
    feed_droplet: Length = None
    inlet_efficiency: Annotated[float | None, number(0, 1)] = None
    min_slenderness: Annotated[float | None, number(0.1, 100)] = None
    max_slenderness: Annotated[float | None, number(0.1, 100)] = None
    service: EntryName = None
    liquid_destination: Annotated[str | None, choice(*DESTINATIONS)] = None
    settling_liquid: Annotated[str | None, choice(*SETTLING_LIQUIDS)] = None
    max_nozzle_velocity: Annotated[float | None, quantity("velocity")] = None
    inlet_momentum: Annotated[float | None, quantity("stress")] = None
    gas_outlet_momentum: Annotated[float | None, quantity("stress")] = None
    liquid_outlet_velocity: Annotated[float | None, quantity("velocity")] = None
    diameter_step: Annotated[float | None, schema.step()] = None
    length_step: Annotated[float | None, schema.step()] = None


@frozen
class MechanicalInput:
    design_pressure: Pressure = None
    allowable_stress: Annotated[float | None, quantity("stress")] = None
    joint_efficiency: Annotated[float | None, number(0.1, 1)] = None
    corrosion_allowance: Annotated[float | None, quantity("length", zero=True)] = None
    head: Annotated[str | None, choice(*HEADS)] = None


@frozen
class MethodChoice:
    """The method's name, and what is swapped into it."""

    name: Id = None
    k_factor: Id = None
    drag: Id = None
    level_table: Id = None
    inlet_rules: Id = None
    sizer: Id = None
    pipe_table: Id = None
    rules: Annotated[tuple[str, ...] | None, schema.identifiers] = None


@frozen
class Expectation:
    """One figure of a published example."""

    key: Text
    value: Annotated[float, parse_number]
    tolerance: Annotated[float, number(0, 1)]
    printed: Annotated[float | None, parse_number] = None
    note: Text = ""


@frozen
class Reference:
    """A published example's answers. No calculation reads them."""

    source: Text = ""
    expect: tuple[Expectation, ...] = ()


@frozen(kw_only=True)
class OperatingCaseInput:
    """Another duty for the same vessel: the keys that differ from the base case."""

    name: Text
    conditions: ConditionsInput = ConditionsInput()
    gas: GasInput = GasInput()
    liquid: LiquidInput = LiquidInput()
    heavy_liquid: LiquidInput = LiquidInput()


@frozen
class CaseFile:
    """The tables of a case file."""

    format: Annotated[int, schema.format_version] = 1
    name: Text = ""
    project: Label = None
    tag: Label = None
    revision: Label = None
    conditions: ConditionsInput = ConditionsInput()
    gas: GasInput = GasInput()
    liquid: LiquidInput = LiquidInput()
    heavy_liquid: LiquidInput = LiquidInput()
    vessel: VesselInput = VesselInput()
    design: DesignInput = DesignInput()
    mechanical: MechanicalInput = MechanicalInput()
    method: MethodChoice = MethodChoice()
    operating_case: tuple[OperatingCaseInput, ...] = ()
    reference: Reference = Reference()


@frozen
class Case(CaseFile):
    """A validated case, and where its values came from. Get one from `load_case`.

    It cannot be changed. Each table of the file is an attribute, with an attribute for each key:
    see docs/case-file.md. Numbers are in SI, and a key that was left out is None. A flow, a
    kinematic viscosity and a level in percent are objects. Their `value` is in SI, and their
    `unit` is the one that was typed.

    Attributes
    ----------
    format : int
        The version of the file format.
    name, project, tag, revision : str or None
        Labels for the reports.
    conditions, gas, liquid, heavy_liquid
        The pressure, the temperature and the fluids.
    vessel
        The type, the internals and the pinned dimensions.
    design, mechanical, method
        The design values, the values for the wall, and the method with the plugins chosen for it.
    operating_case : tuple
        Further duties for the same vessel.
    reference
        The answers of a published example. No calculation reads them.
    file : str
        The path of the case file.
    origins : mapping of str to str
        The file or option behind each key that did not come from `file`.
    typed : mapping
        The tables as they were typed, config and overrides included.
    notices : tuple
        Warnings from reading the input, for the result: each a code, a message and a rank.

    Examples
    --------
    >>> import sepcore
    >>> case = sepcore.load_case("examples/kalinovac.toml")
    >>> case.get("liquid.density"), case.vessel.diameter, case.two_liquids
    (682.0, None, True)
    """

    file: str = field(default="", eq=False)
    origins: Mapping[str, str] = field(default=Factory(dict), eq=False)
    typed: Mapping[str, Any] = field(default=Factory(dict), eq=False)
    notices: tuple[tuple[str, str, str], ...] = field(default=(), eq=False)

    def get(self, key: str) -> Any:
        """The value of a case key.

        Parameters
        ----------
        key : str
            A table and a name, such as "gas.density".

        Returns
        -------
        object
            The value, in SI. None if the case leaves it out.

        Raises
        ------
        AttributeError
            If there is no such table or name.
        ValueError
            If `key` does not have exactly one dot.
        """
        table, name = key.split(".")
        return getattr(getattr(self, table), name)

    @property
    def two_liquids(self) -> bool:
        """Whether the case gives any key of [heavy_liquid]."""
        return bool(given_values(self, ["heavy_liquid"]))

    def origin(self, key: str) -> str:
        """The file or option that set the case key `key`. For any other key, the case file."""
        return self.origins.get(key, self.file)


def given_values(
    case: CaseFile | OperatingCaseInput, tables: Iterable[str] = TABLES
) -> dict[str, Any]:
    """The values that were given, by key."""
    return {
        key: value
        for table in tables
        for key, read in _readers(table)
        if (value := read(case)) is not None
    }


@cache
def _readers(table: str) -> list[tuple[str, Callable[[Any], Any]]]:
    keys = (f"{table}.{name}" for name in fields_dict(type(getattr(Case(), table))))
    return [(key, attrgetter(key)) for key in keys]
