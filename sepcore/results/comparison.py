"""The result of comparing methods on one case."""

from collections.abc import Mapping

from attrs import Factory, frozen

from sepcore.results.model import Result
from sepcore.results.record import Record


@frozen
class Skipped:
    """A `method` that could not size a vessel `type`, and the `reason`.

    Where a slot is compared, `method` is the plugin's id.
    """

    method: str
    type: str
    reason: str


@frozen
class TypeAdvice:
    """Whether a type of vessel suits the duty, and why."""

    type: str
    suits: bool
    reason: str


@frozen
class Judgement:
    """A shell by one method: its worst required check, and that check's utilization."""

    passed: bool
    utilization: float
    check: str


@frozen
class CommonShell:
    """The lightest shell that every compared method passes. Sizes are in m, the weight in kg."""

    diameter: float
    length: float
    weight: float
    advisory_failures: tuple[str, ...]


@frozen
class Cause:
    """One setting that two methods differ in, named by its case key, and the effect of changing it.

    `diameter`, `length` and `weight` are the changes in m and kg. Where `feasible` is false, the
    vessel after the change was only a nearest miss.
    """

    cause: str
    before: str | float | None
    after: str | float | None
    feasible: bool
    diameter: float
    length: float
    weight: float


@frozen
class Difference:
    """This vessel minus that of `against`, in m and kg, and the `causes` that add up to it."""

    against: str
    diameter: float
    length: float
    weight: float
    causes: tuple[Cause, ...]


@frozen(kw_only=True)
class Comparison(Record):
    """The vessels for one case, as `compare` returns them. See docs/comparing.md.

    `comparison[key]` reads a dotted key, as for `Result`. With `types`, there is no cross-check,
    common shell or difference.

    Attributes
    ----------
    format, version
        The version of this structure, and that of sepcore.
    name : str
        The case's name.
    results : tuple of Result
        In the order of the methods. With `types`, the lightest is first and failing ones are last.
        With `slot`, the method's own plugin is first.
    skipped : tuple of Skipped
        What could not run.
    slot : str or None
        The slot that was compared. If set, the two mappings go by plugin id, not by method name.
    cross_check : mapping
        `cross_check[a][b]` is the `Judgement` of a's shell by method b.
    common_shell : CommonShell or None
        The lightest shell that every method passes, if one was found.
    differences : mapping of str to Difference
        How each other vessel differs from the first.
    type_advice : tuple of TypeAdvice
        With `types`, whether each suits the duty.
    """

    format: int = 1
    name: str
    version: str
    results: tuple[Result, ...]
    skipped: tuple[Skipped, ...]
    slot: str | None = None
    cross_check: Mapping[str, Mapping[str, Judgement]] = Factory(dict)
    common_shell: CommonShell | None = None
    differences: Mapping[str, Difference] = Factory(dict)
    type_advice: tuple[TypeAdvice, ...] = ()

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from sepcore.reports.html.notebook import comparison_html

        return comparison_html(self)
