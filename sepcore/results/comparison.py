"""The result of comparing methods on one case."""

from collections.abc import Mapping

from attrs import Factory, frozen

from sepcore.results.model import Result
from sepcore.results.record import Record


@frozen
class Skipped:
    """A method that could not run, and why."""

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
    """The lightest shell that every compared method passes."""

    diameter: float
    length: float
    weight: float
    advisory_failures: tuple[str, ...]


@frozen
class Cause:
    """One swap, named by its case key, and what it changed.

    Where `feasible` is false, the vessel after the swap was only a nearest miss.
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
    """The gap from the vessel of `against`, and the causes that sum to it, in the order swapped."""

    against: str
    diameter: float
    length: float
    weight: float
    causes: tuple[Cause, ...]


@frozen(kw_only=True)
class Comparison(Record):
    """`cross_check` and `differences` go by method name, or by plugin id where `slot` is set."""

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
