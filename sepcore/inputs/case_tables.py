"""The tables of a case file: each built-in key, with its reader and its description."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from attrs import field, frozen

from sepcore.inputs import schema
from sepcore.inputs.nominal_pipe import NominalPipe, bore_or_pipe
from sepcore.inputs.schema import choice, number, quantity
from sepcore.units.parse import Quantity, parse_number

HEADS = ("elliptical", "hemispherical", "dished")
DESTINATIONS = ("unit-feed", "column", "tank-pumped", "tank", "fired-heater", "reflux")
SETTLING_LIQUIDS = ("light", "mixture")
PACK_LAYERS = ("light", "heavy", "both")
SHELLS = ("plate", "pipe")
WEIR_KINDS = ("flooded", "spill-over")
LIQUID_LEVELS = ("low_low", "low", "normal", "high", "high_high")
INTERFACE_LEVELS = (
    "interface_low_low",
    "interface_low",
    "interface",
    "interface_high",
    "interface_high_high",
)
"""These and `LIQUID_LEVELS` are from the bottom up. Each is pinned as vessel.NAME_level."""
HEIGHTS = (
    *(f"{name}_level" for name in (*LIQUID_LEVELS, *INTERFACE_LEVELS)),
    "vapor_height",
    "weir_height",
    "heavy_weir_height",
)
"""The pins that may be typed as a percentage of a horizontal shell's diameter."""


def amounts(raw: object) -> dict[str, float]:
    """Reads a table of amounts by component."""
    found = {name: parse_number(amount) for name, amount in schema.table(raw).items()}
    if negative := [name for name, amount in found.items() if amount < 0]:
        raise ValueError(f"{', '.join(negative)} is negative. Give mole fractions, zero or more.")
    return found


def _whole(count: float, example: int) -> float:
    if count != round(count):
        raise ValueError(f"{count:g} is no whole number. Give a count, like {example}.")
    return float(count)


def _count(raw: object) -> float:
    return _whole(number(1, 100_000)(raw), 45)


def _baffles(raw: object) -> float:
    return _whole(number(0, 10)(raw), 2)


Length: TypeAlias = Annotated[float | None, quantity("length")]
Nozzle: TypeAlias = Annotated[float | NominalPipe | None, bore_or_pipe()]
Droplet: TypeAlias = Annotated[float | None, schema.measured("droplet")]
Height: TypeAlias = Annotated[float | Quantity | None, schema.height()]
"""In m; or a `Quantity` that is a share of a horizontal shell's diameter."""
Time: TypeAlias = Annotated[float | None, quantity("time", zero=True)]
Margin: TypeAlias = Annotated[float | None, number(1, 10)]
Pressure: TypeAlias = Annotated[float | None, quantity("pressure")]
Share: TypeAlias = Annotated[float | None, schema.share()]
Content: TypeAlias = Annotated[float | Quantity | None, schema.content()]
"""A share by volume; or a `Quantity` that is a mass of drops in a volume, in kg/m3."""
Density: TypeAlias = Annotated[float | None, quantity("density")]
Viscosity: TypeAlias = Annotated[float | Quantity | None, schema.viscosity()]
"""In Pa.s; or a `Quantity` that is a kinematic viscosity, in m2/s."""
Id: TypeAlias = Annotated[str | None, schema.identifier]
EntryName: TypeAlias = Annotated[str | None, schema.entry_name]
Label: TypeAlias = Annotated[str | None, schema.label]
Text: TypeAlias = Annotated[str, schema.text]


def described(description: str) -> Any:
    """A key that may be left out. Forms, `sepcore keys` and the docs show its description."""
    return field(default=None, metadata={"description": description})


@frozen
class ConditionsInput:
    pressure: Pressure = described(
        "The operating pressure. Its unit must say whether it is gauge or absolute."
    )
    temperature: Annotated[float | None, quantity("temperature")] = described(
        "The operating temperature. A standard or a molar flow needs it, and so do computed gas "
        "properties."
    )


@frozen
class GasInput:
    flow: Annotated[
        Quantity | None,
        quantity("volume flow", "standard flow", "mass flow", "molar flow", zero=True),
    ] = described("An actual, standard, mass or molar flow. It may be zero.")
    density: Density = described(
        "The density in the vessel. Give this, or the molar mass, the gravity or the composition."
    )
    molar_mass: Annotated[float | None, schema.molar_mass()] = described(
        "The molar mass. With no unit, it is in g/mol."
    )
    specific_gravity: Annotated[float | None, number(0.05, 10)] = described(
        "The gravity of a natural gas, where air is 1."
    )
    composition: Annotated[Mapping[str, float] | None, amounts] = described(
        "A table of mole fractions or percentages, by component."
    )
    z: Annotated[float | None, number(0.1, 3)] = described(
        "The compressibility factor. If you leave it out, it is computed."
    )
    viscosity: Viscosity = described(
        "The viscosity in the vessel. If you leave it out, it is computed."
    )


@frozen
class LiquidInput:
    flow: Annotated[
        Quantity | None,
        quantity("volume flow", "mass flow", "molar flow", "stock-tank flow", zero=True),
    ] = described(
        "A volume flow in the vessel, or a stock-tank, mass or molar flow. It may be zero."
    )
    density: Density = described(
        "The density in the vessel. Give this, or the specific or the API gravity."
    )
    specific_gravity: Annotated[float | None, number(0.05, 20)] = described(
        "The density, as a multiple of that of water."
    )
    api_gravity: Annotated[float | None, schema.api_gravity(-50, 350)] = described(
        "The density, in degrees API."
    )
    viscosity: Viscosity = described("Dynamic or kinematic. A three-phase vessel needs it.")
    surface_tension: Annotated[float | None, quantity("surface tension")] = described(
        "Against the gas. It is used for re-entrainment and carry-over."
    )
    molar_mass: Annotated[float | None, schema.molar_mass(highest=10)] = described(
        "A molar flow needs it. With no unit, it is in g/mol."
    )


@frozen
class VesselInput:
    """The kind of vessel, and the dimensions that the user pins."""

    type: EntryName = described("The type of vessel.")
    mist_eliminator: EntryName = described(
        "The mist eliminator. The default is mesh, and none for a flare drum."
    )
    mist_eliminator_grade: EntryName = described(
        "The grade of the mist eliminator. The default is its first grade."
    )
    inlet_device: EntryName = described("The device on the inlet. The default is a half pipe.")
    diameter: Annotated[float | NominalPipe | None, bore_or_pipe(example="")] = described(
        'Pins the inside diameter. For a shell of pipe, you may name it, like "NPS 16 sch 40".'
    )
    length: Length = described("Pins the length, from tangent to tangent.")
    vapor_height: Height = described(
        "Pins the height over the top level or the weir. If that is pinned too, this is the least"
        " height that must remain."
    )
    low_level: Height = described("Pins the low liquid level (LLL).")
    normal_level: Height = described("Pins the normal liquid level (NLL).")
    high_level: Height = described("Pins the high liquid level (HLL).")
    interface_level: Height = described("Pins the normal level of the interface (NIL).")
    weir_height: Height = described("Pins the height of a weir or a bucket.")
    heavy_weir_height: Height = described(
        "Pins the height of the weir behind a bucket. It then sets the interface."
    )
    separation_length: Length = described(
        "Pins the length of the section before a weir or a bucket."
    )
    light_length: Length = described("Pins the length of the light liquid's compartment.")
    downcomer_area: Annotated[float | None, quantity("area")] = described(
        "Pins the area of a baffle's downcomer."
    )
    mist_eliminator_area: Annotated[float | None, quantity("area")] = described(
        "Pins the face area of the mist eliminator."
    )
    boot_diameter: Length = described("Pins the inside diameter of the boot.")
    boot_normal_level: Length = described(
        "Pins the normal interface in a boot, from the boot's bottom."
    )
    boot_high_level: Length = described(
        "Pins the high interface in a boot, from the boot's bottom."
    )
    inlet_diameter: Nozzle = described(
        'Pins the inlet: its bore, or its size, like "NPS 16", "DN 400" or "NPS 16 sch 80".'
    )
    gas_outlet_diameter: Nozzle = described("Pins the gas outlet: its bore, or its NPS or DN.")
    liquid_outlet_diameter: Nozzle = described(
        "Pins the outlet for the liquid, or for the light liquid: its bore, or its NPS or DN."
    )
    heavy_liquid_outlet_diameter: Nozzle = described(
        "Pins the outlet for the heavy liquid: its bore, or its NPS or DN."
    )
    pipe_schedule: Label = described(
        "The schedule of the nozzles, such as 80 or XS. The default is the lightest one that is "
        "thick enough."
    )
    effective_length: Length = described(
        "The part of a horizontal shell, before any weir, that counts for settling and for "
        "residence times. It needs vessel.length."
    )
    weir_kind: Annotated[str | None, choice(*WEIR_KINDS)] = described(
        "Whether the liquid stands over the weir, or spills over it. The method plant has both, and"
        " flooded is its default."
    )
    boot_length: Length = described("Pins the length of the boot.")
    low_low_level: Height = described("Pins the low trip of the liquid (LLLL).")
    high_high_level: Height = described("Pins the high trip of the liquid (HHLL).")
    interface_low_low_level: Height = described("Pins the low trip of the interface (LLIL).")
    interface_low_level: Height = described("Pins the low level of the interface (LIL).")
    interface_high_level: Height = described("Pins the high level of the interface (HIL).")
    interface_high_high_level: Height = described("Pins the high trip of the interface (HHIL).")
    cyclone_count: Annotated[float | None, _count] = described(
        "Pins the number of tubes, where the mist eliminator is cyclones."
    )
    settling_length: Length = described(
        "The part of the effective length in which drops settle, in the method plant. It needs"
        " vessel.length."
    )
    inlet_height: Length = described(
        "Pins the centre line of a vertical vessel's inlet, over the bottom tangent line."
    )
    mist_eliminator_height: Length = described(
        "Pins the underside of a vertical vessel's pad or cyclone deck, over the bottom tangent"
        " line. Of stages in series, it is that of the last."
    )
    plate_pack_length: Length = described(
        "Pins the length of a plate pack, in the method plant. The vessel then has one."
    )
    plate_pack_layers: Annotated[str | None, choice(*PACK_LAYERS)] = described(
        "The liquids that the plate pack stands in. The default is both for a pinned pack, and else"
        " those that need it."
    )
    perforated_baffles: Annotated[float | None, _baffles] = described(
        "The number of perforated plates across a horizontal three-phase shell. They even out the"
        " flow, and bear only on the estimates of the outlets."
    )
    shell: Annotated[str | None, choice(*SHELLS)] = described(
        "What the shell is made from. The default is plate. With pipe, it is one of NPS 6 to 24."
    )


@frozen
class DesignInput:
    flow_margin: Margin = described(
        "Every flow is multiplied by it, unless its phase has a margin of its own."
    )
    k_factor: Annotated[float | None, quantity("velocity")] = described(
        "The final K. It is not derated."
    )
    velocity_fraction: Annotated[float | None, number(0.01, 2)] = described(
        "The design velocity, as a fraction of the terminal velocity."
    )
    holdup_time: Time = described("The time from the low to the normal level.")
    heavy_holdup_time: Time = described(
        "The time that the heavy liquid stays. If you give it, it is a required check."
    )
    surge_time: Time = described("The time from the normal to the high level.")
    gas_droplet: Droplet = described("The size of the liquid drop that must leave the gas.")
    heavy_droplet: Droplet = described(
        "The size of the heavy drop that must leave the light liquid."
    )
    light_droplet: Droplet = described(
        "The size of the light drop that must leave the heavy liquid."
    )
    feed_droplet: Droplet = described(
        "The median drop size in the feed. It is used for carry-over."
    )
    inlet_efficiency: Annotated[float | None, number(0, 1)] = described(
        "The share of the liquid that the inlet device removes. It is used for carry-over."
    )
    min_slenderness: Annotated[float | None, number(0.1, 100)] = described(
        "The least length, divided by the diameter."
    )
    max_slenderness: Annotated[float | None, number(0.1, 100)] = described(
        "The greatest length, divided by the diameter."
    )
    service: EntryName = described("The service. It can change K, the design drop and the advice.")
    liquid_destination: Annotated[str | None, choice(*DESTINATIONS)] = described(
        "Where the liquid goes. It sets Svrcek and Monnery's times."
    )
    settling_liquid: Annotated[str | None, choice(*SETTLING_LIQUIDS)] = described(
        "What the drops in the gas are made of, in a two-phase vessel with two liquids. The "
        "default is light."
    )
    max_nozzle_velocity: Annotated[float | None, quantity("velocity")] = described(
        "The velocity limit of the inlet and the gas outlet."
    )
    inlet_momentum: Annotated[float | None, schema.measured("momentum")] = described(
        "The limit on rho v^2 in the inlet, instead of the method's."
    )
    gas_outlet_momentum: Annotated[float | None, schema.measured("momentum")] = described(
        "The limit on rho v^2 in the gas outlet, instead of the method's."
    )
    liquid_outlet_velocity: Annotated[float | None, quantity("velocity")] = described(
        "The velocity limit of a liquid outlet, instead of the method's."
    )
    diameter_step: Annotated[float | None, schema.step()] = described(
        "The inside diameter is a multiple of it, instead of the method's own step."
    )
    length_step: Annotated[float | None, schema.step()] = described(
        "The length is a multiple of it, instead of the method's own step."
    )
    slug_volume: Annotated[float | None, quantity("volume", zero=True)] = described(
        "A slug of liquid that the vessel must take, on top of the surge. It gets no flow margin."
    )
    gas_margin: Margin = described("The gas flow is multiplied by it, instead of the flow margin.")
    liquid_margin: Margin = described(
        "Each liquid's flow is multiplied by it, instead of the flow margin."
    )


@frozen
class OutletsInput:
    """The limits on what leaves the vessel, and what is known of the drops that enter it."""

    max_light_in_heavy: Content = described(
        "The most oil in the water outlet, in mg/L, ppmv or % by volume. It is a required check."
    )
    max_heavy_in_light: Content = described(
        "The most water in the oil outlet, in mg/L, ppmv or % by volume. It is a required check."
    )
    max_carry_over: Annotated[float | None, quantity("liquid content")] = described(
        "The most liquid in the gas outlet. It is a required check."
    )
    test_light_in_heavy: Content = described(
        "The oil in the water that a plant test measured. `sepcore tune` writes it."
    )
    test_light_cut_size: Droplet = described(
        "The cut size of the oil drops during that test. `sepcore tune` works it out."
    )
    test_heavy_in_light: Content = described(
        "The water in the oil that a plant test measured. `sepcore tune` writes it."
    )
    test_heavy_cut_size: Droplet = described(
        "The cut size of the water drops during that test. `sepcore tune` works it out."
    )
    test_water_cut: Share = described("The heavy liquid's share of both flows, during the test.")
    light_median: Droplet = described(
        "The median size, by volume, of the oil drops that enter the water. It replaces a test."
    )
    heavy_median: Droplet = described(
        "The median size, by volume, of the water drops that enter the oil. It replaces a test."
    )
    droplet_spread: Annotated[float | None, number(0.1, 2)] = described(
        "The standard deviation of ln(drop size). By default, both 0.4 and 0.8 are worked out."
    )
    light_dispersed: Share = described(
        "The share by volume of oil that enters the water layer as drops. The default is 2 %."
    )
    heavy_dispersed: Share = described(
        "The share by volume of water that enters the oil layer as drops. The default is 20 %."
    )


@frozen
class MechanicalInput:
    design_pressure: Pressure = described(
        "The design pressure. The default is 10 % or 30 psi over the highest operating pressure."
    )
    allowable_stress: Annotated[float | None, quantity("stress")] = described(
        "The allowable stress of the wall."
    )
    joint_efficiency: Annotated[float | None, number(0.1, 1)] = described(
        "The efficiency of the welded joints."
    )
    corrosion_allowance: Annotated[float | None, schema.measured("small length", zero=True)] = (
        described("The thickness that is added for corrosion.")
    )
    head: Annotated[str | None, choice(*HEADS)] = described(
        "The type of the heads. By default it follows from the diameter and the pressure."
    )
    material: EntryName = described(
        "The material of the wall. It sets the allowable stress at the design temperature, the"
        " density, the flanges and the cost factor. Without it, your company's method may name one."
        " Otherwise carbon steel is assumed."
    )
    design_temperature: Annotated[float | None, quantity("temperature")] = described(
        "The highest temperature that the wall must take. The default is 25 K over the hottest"
        " operating case."
    )
    min_design_temperature: Annotated[float | None, quantity("temperature")] = described(
        "The lowest temperature that the wall must take, as in winter or in a blowdown. It has no"
        " default."
    )
    external_pressure: Annotated[float | None, schema.external_pressure()] = described(
        'How much higher the pressure may be outside than inside, or "full vacuum". The default is'
        " full vacuum if an operating case is under the atmosphere's pressure."
    )
    sour_service: Annotated[str | None, schema.YesOrNo()] = described(
        "Whether the vessel must resist cracking by H2S. It goes on the datasheet."
    )
    cost_index: Annotated[float | None, number(50, 5000)] = described(
        "The plant cost index (CEPCI) of your year. With it, a purchased cost is estimated."
    )


@frozen
class MethodChoice:
    """The method's name, and what is swapped into it."""

    name: Id = described("The method. The default is beer.")
    k_factor: Id = described("A source of K, instead of the method's.")
    drag: Id = described("A drag model, instead of the method's.")
    level_table: Id = described("A table of low levels, instead of the method's.")
    inlet_rules: Id = described("Nozzle limits and clearances, instead of the method's.")
    sizer: Id = described("A procedure for the layout, instead of the method's.")
    pipe_table: Id = described("A company's table of pipe sizes.")
    rules: Annotated[tuple[str, ...] | None, schema.identifiers] = described(
        "Rules or standards to apply, besides the method's own."
    )
    estimates: Annotated[tuple[str, ...] | None, schema.identifiers] = described(
        "Models of the performance to add. Each replaces any other that gives the same figures."
    )
