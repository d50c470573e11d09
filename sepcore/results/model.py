"""The result of sizing one vessel. A dotted path into it is a result key."""

from collections.abc import Iterable, Mapping

from attrs import Factory, frozen

from sepcore.inputs.remarks import CAUTION as CAUTION
from sepcore.inputs.remarks import NOTE as NOTE
from sepcore.results.basis import Design, Mechanical, MethodUsed
from sepcore.results.basis import Fluids as Fluids
from sepcore.results.connections import Connection
from sepcore.results.feed import FeedFound
from sepcore.results.performance import Capacity, Performance
from sepcore.results.record import DeclaredValue, Record, figure, word


@frozen
class Separation:
    """K and the velocities of the gas and the drops, in m/s, and the figures that go with them."""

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
    """Liquid levels in m, over the bottom or the bottom tangent line. None for a missing one."""

    high: float | None = figure("height", "High level")
    normal: float | None = figure("height", "Normal level")
    low: float | None = figure("height", "Low level")
    interface: float | None = figure("height", "Interface")
    high_high: float | None = figure("height", "High-high level")
    low_low: float | None = figure("height", "Low-low level")


@frozen
class InterfaceLevels:
    """The interface's levels in m, measured as `Levels` are. In a boot, from its own bottom."""

    high_high: float | None = figure("height", "High-high interface")
    high: float | None = figure("height", "High interface")
    normal: float | None = figure("height", "Normal interface")
    low: float | None = figure("height", "Low interface")
    low_low: float | None = figure("height", "Low-low interface")


@frozen
class Nozzle:
    """One nozzle: the bore in m, the velocity in m/s, and rho v^2 and the pressure drop in Pa.

    `nps` and `schedule` are None for a pinned bore, and for one beyond the pipe table.
    `schedule` is also None where no schedule of that size is thick enough for the pressure.
    """

    nps: float | None = figure("", "NPS")
    schedule: str | None = word("Schedule")
    bore: float = figure("small length", "Bore")
    velocity: float = figure("velocity", "Velocity")
    momentum: float = figure("momentum", "Momentum")
    pressure_drop: float | None = figure("pressure drop", "Pressure drop")
    flange_class: float | None = figure("", "Flange class")


@frozen
class Nozzles:
    """The vessel's nozzles. Only a three-phase vessel has a `heavy_liquid_outlet`."""

    inlet: Nozzle
    gas_outlet: Nozzle
    liquid_outlet: Nozzle
    heavy_liquid_outlet: Nozzle | None = None


@frozen
class Boot:
    """A boot, in m. Its levels are the interface's, above the boot's own bottom tangent line."""

    levels: Levels = Levels()
    diameter: float = figure("height", "Boot diameter")
    length: float = figure("length", "Boot length")


@frozen
class Weir:
    """A weir or a bucket: its heights, and the lengths of the sections that it makes, in m."""

    height: float = figure("height", "Weir height")
    separation_length: float = figure("length", "Separation section")
    light_length: float = figure("length", "Light compartment")
    bucket_floor: float | None = figure("height", "Bucket floor")
    gap: float | None = figure("length", "Gap behind the bucket")
    heavy_height: float | None = figure("height", "Heavy weir height")
    heavy_length: float | None = figure("length", "Heavy compartment")


@frozen
class Baffle:
    """The baffle of a vertical vessel: its height in m, and the area of its downcomer in m2."""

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
    """The vessel, in SI. The diameter is inside, and the length is from tangent to tangent."""

    nozzles: Nozzles
    levels: Levels = Levels()
    interface_levels: InterfaceLevels = InterfaceLevels()
    type: str = word("Type")
    orientation: str = word("Orientation")
    diameter: float = figure("height", "Inside diameter")
    length: float = figure("length", "Length, tangent to tangent")
    slenderness: float = figure("", "Slenderness")
    vapor_height: float = figure("height", "Vapor height")
    effective_length: float | None = figure("length", "Effective length, liquid")
    effective_gas_length: float | None = figure("length", "Effective length, gas")
    sand_top: float | None = figure("height", "Top of the sand")
    foam_top: float | None = figure("height", "Top of the foam")
    standpipe_height: float | None = figure("height", "Top of the light liquid's standpipe")
    light_outlet_height: float | None = figure("height", "Light liquid's outlet, centre line")
    plate_pack_length: float | None = figure("length", "Plate pack length")
    cyclone_count: float | None = figure("", "Cyclones")
    deck_height: float | None = figure("height", "Cyclone deck")
    inlet_height: float | None = figure("height", "Inlet centre line")
    weight: float = figure("mass", "Weight, estimated")
    shell_thickness: float = figure("small length", "Shell thickness")
    head_thickness: float = figure("small length", "Head thickness")
    outside_diameter: float = figure("height", "Outside diameter, estimated")
    head: str = word("Heads")
    mist_eliminator: str = word("Mist eliminator")
    mist_eliminator_like: str | None = word("Mist eliminator is like")
    mist_eliminator_grade: str | None = word("Mist eliminator grade")
    mist_eliminator_area: float | None = figure("area", "Mist eliminator face area")
    inlet_device: str = word("Inlet device")
    weir_kind: str | None = word("Weir")
    boot: Boot | None = None
    weir: Weir | None = None
    baffle: Baffle | None = None
    standard_size: StandardSize | None = None
    flange_class: float | None = figure("", "Flange class, estimated")
    cost: float | None = figure("", "Cost in USD, estimated")


@frozen
class CheckResult:
    """One check, with `value` and `limit` in the SI `unit`. A `utilization` above 1 fails.

    `value` is None where no size at all would do. `key` is the result key that a rule limits.
    """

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
    """The id of the check or minimum that set each dimension, or "pinned".

    With operating cases, the other fields name the case that set it.
    """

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
    """A plugin that the calculation used, with its distribution and version."""

    slot: str
    id: str
    distribution: str
    version: str


@frozen
class TableUsed:
    """A table that the calculation read, with its standard, its source and its provenance."""

    id: str
    kind: str
    standard: str
    source: str
    provenance: str


@frozen
class StandardUsed:
    """A standard that the calculation used, with its edition and the SHA-256 of its text."""

    id: str
    title: str
    edition: str
    sha256: str


@frozen
class Provenance:
    """The plugins, standards and tables that the calculation used."""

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
    declared: Mapping[str, DeclaredValue] = Factory(dict)
    feed: FeedFound | None = None


@frozen(kw_only=True)
class Result(Record):
    """One vessel by one method, as `size` and `rate` return it.

    Numbers are in SI, and None stands for a value that does not apply. `result[key]` reads a dotted
    result key, and gives None under a part that the vessel lacks. docs/results.md lists the keys.

    Attributes
    ----------
    format, version
        The version of this structure, and that of sepcore.
    name, project, tag, revision : str or None
        From the case.
    feasible : bool
        False for a pinned vessel that fails, and for the nearest miss where no vessel passes.
    method : MethodUsed
        The method and its plugins.
    fluids, design, mechanical
        The inputs in force: `Fluids`, `Design` and `Mechanical`.
    feed : FeedFound or None
        The phases that a feed model found.
    separation : Separation
        K, and the velocities of the gas and the drops.
    vessel : Vessel
        The dimensions, levels, nozzles and weight.
    checks : mapping of str to CheckResult
        By id.
    governing : Governing
        What set the diameter and the length.
    performance : Performance
        Estimates of what the vessel removes.
    capacity : Capacity or None
        The largest flows. Only `rate` gives them.
    operating_cases : mapping of str to OperatingCase, or None
        With these, `checks` has each check's worst case, and the rest is the base case's.
    defaults, unused : tuple of str
        The case keys that took a default, and those that were given but had no effect.
    warnings : tuple of Notice
        The cautions, and then the notes.
    steps : tuple of Step
        The calculation sheet.
    provenance : Provenance
        The plugins, standards and tables that were used.
    declared : mapping of str to DeclaredValue
        The result keys that standards and plugins declare. `result[key]` reads them too.
    connections : tuple of Connection
        The nozzles that carry no process flow, such as the manway and the drains.

    Examples
    --------
    Beer prints K = 0.0895 m/s, and an inlet of NPS 10.

    >>> import sepcore
    >>> result = sepcore.size("plugins/sepcore_beer/cases/beer-1-vertical.toml")
    >>> round(result.separation.k_factor, 4), result["vessel.nozzles.inlet.nps"]
    (0.0895, 10.0)
    """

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
    defaults: tuple[str, ...]
    unused: tuple[str, ...]
    warnings: tuple[Notice, ...]
    steps: tuple[Step, ...]
    provenance: Provenance
    declared: Mapping[str, DeclaredValue] = Factory(dict)
    feed: FeedFound | None = None
    connections: tuple[Connection, ...] = ()

    @property
    def cautions(self) -> tuple[Notice, ...]:
        """The warnings that say that the vessel may not do its job."""
        return tuple(warning for warning in self.warnings if warning.rank == CAUTION)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from sepcore.reports.html.notebook import result_html

        return result_html(self)
