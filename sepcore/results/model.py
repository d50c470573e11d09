"""The result of sizing one vessel. A dotted path into it is a result key."""

from collections.abc import Iterable, Mapping

from attrs import Factory, frozen

from sepcore.inputs.tables.remarks import CAUTION as CAUTION
from sepcore.inputs.tables.remarks import NOTE as NOTE
from sepcore.results.basis import Design, Mechanical, MethodUsed
from sepcore.results.basis import Fluids as Fluids
from sepcore.results.connections import Connection
from sepcore.results.datasheet import Datasheet
from sepcore.results.feed import FeedFound
from sepcore.results.performance import Capacity, Performance
from sepcore.results.record import DeclaredValue, Record, figure, word
from sepcore.results.vessel import Vessel

DEVIATION = "deviation"
"""The code of the note that each of a case's deviations leaves, with its reason."""


@frozen
class Separation:
    """K and the velocities of the gas and the drops, in m/s, and the figures that go with them."""

    k_factor: float | None = figure("velocity", "K")
    terminal_velocity: float | None = figure("velocity", "Terminal velocity")
    design_velocity: float | None = figure("velocity", "Design velocity")
    drag_coefficient: float | None = figure("", "Drag coefficient")
    minimum_diameter: float | None = figure("height", "Diameter by gas alone")
    heavy_settling_velocity: float | None = figure("settling velocity", "Heavy drop settles at")
    light_rising_velocity: float | None = figure("settling velocity", "Light drop rises at")
    dispersion_factor: float | None = figure("", "Dispersion factor")
    dispersed_phase: str | None = word("Dispersed liquid")
    drop_density: float | None = figure("density", "Density of the drops in the gas")
    gas_load: float | None = figure("velocity", "Gas load, at the top level")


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
    title: str = ""
    """A few plain words, which people read instead of the id."""
    first_failing_case: str | None = None
    """The first operating case, in their order, that fails it. None with no operating cases."""
    waived: str | None = None
    """The reason, if a deviation waives it. It then has no bearing on `feasible`."""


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
    """A table that the calculation read, with its standard, its source and its provenance.

    `provenance` is "primary", "secondary" or "unconfirmed". An unconfirmed table with `own_choice`
    has no source that could confirm it, and reports show it as "ours".
    """

    id: str
    kind: str
    standard: str
    source: str
    provenance: str
    own_choice: bool = False

    @property
    def _mark(self) -> str:
        """The mark that a reader sees."""
        return "ours" if self.own_choice else self.provenance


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
    pinned : tuple of str
        The case keys by which the case fixes the shell, the levels, the internals and the nozzles.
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
    level_titles : mapping of str to str
        The titles of levels that are no alarms or trips, as in a flare drum, by result key.
    level_tags : mapping of str to str
        The names on a P&ID of the levels that a company's method adds, by result key.
    datasheet : Datasheet
        The title-block fields, notes and logos that the standards give the datasheet.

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
    pinned: tuple[str, ...] = ()
    warnings: tuple[Notice, ...]
    steps: tuple[Step, ...]
    provenance: Provenance
    declared: Mapping[str, DeclaredValue] = Factory(dict)
    feed: FeedFound | None = None
    connections: tuple[Connection, ...] = ()
    level_titles: Mapping[str, str] = Factory(dict)
    level_tags: Mapping[str, str] = Factory(dict)
    datasheet: Datasheet = Factory(Datasheet)

    @property
    def cautions(self) -> tuple[Notice, ...]:
        """The warnings that say that the vessel may not do its job."""
        return tuple(warning for warning in self.warnings if warning.rank == CAUTION)

    @property
    def deviations(self) -> dict[str, str]:
        """The reason for each check that is waived, by the check's id."""
        return {id: check.waived for id, check in self.checks.items() if check.waived}

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from sepcore.reports.html.notebook import result_html

        return result_html(self)
