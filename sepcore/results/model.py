"""The result of sizing one vessel. A dotted path into it is a result key."""

from collections.abc import Iterable, Mapping

from attrs import frozen

from sepcore.inputs.remarks import CAUTION as CAUTION
from sepcore.inputs.remarks import NOTE as NOTE
from sepcore.results.performance import Capacity, Performance
from sepcore.results.record import Record, figure, word


@frozen
class MethodUsed:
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
    """Before the flow margin. In a two-phase vessel, `liquid_*` is the mixture of both liquids."""

    pressure: float = figure("pressure", "Pressure")
    temperature: float | None = figure("temperature", "Temperature")
    gas_flow: float = figure("gas flow", "Gas flow, actual")
    gas_standard_flow: float | None = figure("standard flow", "Gas flow, standard")
    gas_density: float = figure("density", "Gas density")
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
    """The design values in force, defaults included."""

    flow_margin: float = figure("", "Flow margin")
    k_factor: float | None = figure("velocity", "Fixed K")
    velocity_fraction: float = figure("", "Velocity fraction")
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
    max_nozzle_velocity: float = figure("velocity", "Gas in a nozzle, at most")
    inlet_momentum: float | None = figure("momentum", "Inlet momentum, at most")
    gas_outlet_momentum: float | None = figure("momentum", "Gas outlet momentum, at most")
    liquid_outlet_velocity: float | None = figure("velocity", "Liquid in an outlet, at most")


@frozen
class Mechanical:
    """The values in force behind the wall estimate."""

    design_pressure: float = figure("pressure", "Design pressure")
    allowable_stress: float = figure("stress", "Allowable stress")
    joint_efficiency: float = figure("", "Joint efficiency")
    corrosion_allowance: float = figure("small length", "Corrosion allowance")


@frozen
class Separation:
    k_factor: float = figure("velocity", "K")
    terminal_velocity: float = figure("velocity", "Terminal velocity")
    design_velocity: float = figure("velocity", "Design velocity")
    drag_coefficient: float | None = figure("", "Drag coefficient")
    minimum_diameter: float | None = figure("height", "Diameter by gas alone")
    heavy_settling_velocity: float | None = figure("settling velocity", "Heavy drop settles at")
    light_rising_velocity: float | None = figure("settling velocity", "Light drop rises at")
    dispersion_factor: float | None = figure("", "Dispersion factor")
    dispersed_phase: str | None = word("Dispersed liquid")
    drop_density: float = figure("density", "Density of the drops in the gas")
    gas_load: float | None = figure("velocity", "Gas load, at the top level")


@frozen
class Levels:
    high: float | None = figure("height", "High level")
    normal: float | None = figure("height", "Normal level")
    low: float | None = figure("height", "Low level")
    interface: float | None = figure("height", "Interface")


@frozen
class Nozzle:
    """`nps` and `schedule` are None for a pinned bore, and for one beyond the pipe table.

    `schedule` is also None where no schedule of that size is thick enough for the pressure.
    """

    nps: float | None = figure("", "NPS")
    schedule: str | None = word("Schedule")
    bore: float = figure("small length", "Bore")
    velocity: float = figure("velocity", "Velocity")
    momentum: float = figure("momentum", "Momentum")
    pressure_drop: float | None = figure("pressure drop", "Pressure drop")


@frozen
class Nozzles:
    inlet: Nozzle
    gas_outlet: Nozzle
    liquid_outlet: Nozzle
    heavy_liquid_outlet: Nozzle | None = None


@frozen
class Boot:
    """Its levels are the interface's, above the boot's own bottom tangent line."""

    levels: Levels = Levels()
    diameter: float = figure("height", "Boot diameter")
    length: float = figure("length", "Boot length")


@frozen
class Weir:
    height: float = figure("height", "Weir height")
    separation_length: float = figure("length", "Separation section")
    light_length: float = figure("length", "Light compartment")
    bucket_floor: float | None = figure("height", "Bucket floor")
    gap: float | None = figure("length", "Gap behind the bucket")
    heavy_height: float | None = figure("height", "Heavy weir height")
    heavy_length: float | None = figure("length", "Heavy compartment")


@frozen
class Baffle:
    height: float = figure("height", "Baffle height")
    downcomer_area: float = figure("area", "Downcomer area")


@frozen
class StandardSize:
    """A listed size that covers the vessel. The list's diameter is outside, not inside."""

    outside_diameter: float = figure("height", "Outside diameter")
    length: float = figure("length", "Length")
    pressure_rating: float = figure("pressure", "Pressure rating")


@frozen
class Vessel:
    nozzles: Nozzles
    levels: Levels = Levels()
    type: str = word("Type")
    diameter: float = figure("height", "Inside diameter")
    length: float = figure("length", "Length, tangent to tangent")
    slenderness: float = figure("", "Slenderness")
    vapor_height: float = figure("height", "Vapor height")
    effective_length: float | None = figure("length", "Effective length, liquid")
    effective_gas_length: float | None = figure("length", "Effective length, gas")
    inlet_height: float | None = figure("height", "Inlet centre line")
    weight: float = figure("mass", "Weight, estimated")
    shell_thickness: float = figure("small length", "Shell thickness")
    head_thickness: float = figure("small length", "Head thickness")
    head: str = word("Heads")
    mist_eliminator: str = word("Mist eliminator")
    mist_eliminator_grade: str | None = word("Mist eliminator grade")
    mist_eliminator_area: float | None = figure("area", "Mist eliminator face area")
    inlet_device: str = word("Inlet device")
    boot: Boot | None = None
    weir: Weir | None = None
    baffle: Baffle | None = None
    standard_size: StandardSize | None = None


@frozen
class CheckResult:
    """A utilization above 1 fails. `value` is None where no size at all would do."""

    value: float | None
    limit: float | None
    unit: str
    utilization: float
    passed: bool
    severity: str
    source: str
    description: str
    key: str | None
    """The result key that a rule limits."""


@frozen
class Governing:
    """The id of the check or minimum that set each dimension, or "pinned"."""

    diameter: str
    length: str
    operating_case: str | None = None
    """The case that set the diameter or, where none did, the length."""
    diameter_case: str | None = None
    length_case: str | None = None


@frozen
class Notice:
    """A warning, with its `rank`.

    A "caution" says that the vessel may not do its job. A "note" states a range or an assumption.
    """

    code: str
    message: str
    rank: str = NOTE


def cautions_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each warning once: the cautions in their order, and then the notes in theirs."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: notice.rank != CAUTION))


@frozen
class Step:
    """One line of the calculation sheet. `formula` is empty where the value is not computed."""

    section: str
    symbol: str
    name: str
    formula: str
    inputs: Mapping[str, float | None]
    value: float | None
    unit: str
    source: str


@frozen
class PluginUsed:
    slot: str
    id: str
    distribution: str
    version: str


@frozen
class TableUsed:
    id: str
    kind: str
    standard: str
    source: str
    provenance: str


@frozen
class StandardUsed:
    id: str
    title: str
    edition: str
    sha256: str


@frozen
class Provenance:
    """What the calculation rests on."""

    plugins: tuple[PluginUsed, ...]
    standards: tuple[StandardUsed, ...]
    tables: tuple[TableUsed, ...]


@frozen(kw_only=True)
class OperatingCase:
    """The vessel, with its settings as they are, in one operating case."""

    feasible: bool
    fluids: Fluids
    design: Design
    separation: Separation
    vessel: Vessel
    """For what moves with the case: nozzle velocities, and the interface before a bucket."""
    checks: Mapping[str, CheckResult]
    performance: Performance
    capacity: Capacity | None = None
    warnings: tuple[Notice, ...]
    steps: tuple[Step, ...]


@frozen(kw_only=True)
class Result(Record):
    """One vessel by one method. Where `feasible` is false, it is the nearest miss."""

    format: int = 1
    name: str
    project: str | None
    tag: str | None
    revision: str | None
    version: str
    feasible: bool
    method: MethodUsed
    fluids: Fluids
    design: Design
    mechanical: Mechanical
    separation: Separation
    vessel: Vessel
    checks: Mapping[str, CheckResult]
    governing: Governing
    performance: Performance
    capacity: Capacity | None = None
    operating_cases: Mapping[str, OperatingCase] | None = None
    """With these, `checks` has each check's worst case, and the rest is the base case's."""
    defaults: tuple[str, ...]
    """The case keys that took a default."""
    unused: tuple[str, ...]
    """The case keys that were given, and had no bearing on the vessel."""
    warnings: tuple[Notice, ...]
    """The cautions, and then the notes."""
    steps: tuple[Step, ...]
    provenance: Provenance

    @property
    def cautions(self) -> tuple[Notice, ...]:
        """The warnings that say that the vessel may not do its job."""
        return tuple(warning for warning in self.warnings if warning.rank == CAUTION)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from sepcore.reports.html.notebook import result_html

        return result_html(self)
