"""The parts of a result that say what the vessel was sized for, and by which method."""

from attrs import frozen

from sepcore.results.record import figure, word


@frozen
class MethodUsed:
    """The method's name, the id of the plugin in each slot, the pipe table and the rules."""

    name: str = word("Method")
    k_factor: str = word("K source")
    drag: str = word("Drag model")
    level_table: str = word("Level table")
    inlet_rules: str = word("Inlet rules")
    sizer: str = word("Sizer")
    pipe_table: str = word("Pipe table")
    rules: tuple[str, ...] = ()


@frozen
class Fluids:
    """The conditions, flows and properties in SI, before the flow margin.

    In a two-phase vessel, `liquid_*` is the mixture of both liquids. A decanter has no gas.
    """

    pressure: float = figure("pressure", "Pressure")
    temperature: float | None = figure("temperature", "Temperature")
    gas_flow: float | None = figure("gas flow", "Gas flow, actual")
    gas_standard_flow: float | None = figure("standard flow", "Gas flow, standard")
    gas_density: float | None = figure("density", "Gas density")
    gas_viscosity: float | None = figure("viscosity", "Gas viscosity")
    gas_molar_mass: float | None = figure("molar mass", "Gas molar mass")
    z: float | None = figure("", "Gas Z")
    liquid_flow: float = figure("liquid flow", "Liquid flow")
    liquid_density: float = figure("density", "Liquid density")
    liquid_specific_gravity: float = figure("", "Liquid specific gravity")
    liquid_api_gravity: float = figure("", "Liquid API gravity")
    liquid_viscosity: float | None = figure("viscosity", "Liquid viscosity")
    surface_tension: float | None = figure("surface tension", "Surface tension")
    heavy_liquid_flow: float | None = figure("liquid flow", "Heavy liquid flow")
    heavy_liquid_density: float | None = figure("density", "Heavy liquid density")
    heavy_liquid_viscosity: float | None = figure("viscosity", "Heavy liquid viscosity")


@frozen
class Design:
    """The design values in force, in SI, defaults included.

    Where `gas_margin` or `liquid_margin` is None, `flow_margin` applies to that phase.
    """

    flow_margin: float = figure("", "Flow margin")
    k_factor: float | None = figure("velocity", "Fixed K")
    velocity_fraction: float | None = figure("", "Velocity fraction")
    holdup_time: float | None = figure("time", "Holdup time")
    heavy_holdup_time: float | None = figure("time", "Heavy liquid holdup time")
    surge_time: float | None = figure("time", "Surge time")
    gas_droplet: float | None = figure("droplet", "Droplet in the gas")
    heavy_droplet: float | None = figure("droplet", "Heavy droplet")
    light_droplet: float | None = figure("droplet", "Light droplet")
    feed_droplet: float | None = figure("droplet", "Median drop in the feed")
    inlet_efficiency: float | None = figure("", "Inlet device efficiency")
    min_slenderness: float = figure("", "Least slenderness")
    max_slenderness: float = figure("", "Greatest slenderness")
    service: str | None = word("Service")
    liquid_destination: str | None = word("Liquid destination")
    settling_liquid: str | None = word("Drops in the gas are of")
    max_nozzle_velocity: float | None = figure("velocity", "Gas in a nozzle, at most")
    inlet_momentum: float | None = figure("momentum", "Inlet momentum, at most")
    gas_outlet_momentum: float | None = figure("momentum", "Gas outlet momentum, at most")
    liquid_outlet_velocity: float | None = figure("velocity", "Liquid in an outlet, at most")
    diameter_step: float | None = figure("height", "Diameter step")
    length_step: float | None = figure("height", "Length step")
    slug_volume: float | None = figure("volume", "Slug volume")
    gas_margin: float | None = figure("", "Margin on the gas")
    liquid_margin: float | None = figure("", "Margin on the liquids")


@frozen
class Mechanical:
    """The values in force behind the wall estimate, and the other design conditions, in SI."""

    design_pressure: float = figure("pressure", "Design pressure")
    allowable_stress: float = figure("stress", "Allowable stress")
    joint_efficiency: float = figure("", "Joint efficiency")
    corrosion_allowance: float = figure("small length", "Corrosion allowance")
    material: str | None = word("Material id")
    material_title: str = word("Material")
    density: float = figure("density", "Density of the material")
    design_temperature: float | None = figure("temperature", "Design temperature")
    cost_index: float | None = figure("", "Cost index (CEPCI)")
    min_design_temperature: float | None = figure("temperature", "Minimum design temperature")
    external_pressure: float | None = figure("pressure difference", "External pressure")
    sour_service: str | None = word("Sour service")
