"""The result of comparing methods on one case."""

from attrs import frozen

from sepcore.results.model import Record, Result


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


@frozen(kw_only=True)
class Comparison(Record):
    format: int = 1
    name: str
    version: str
    results: tuple[Result, ...]
    skipped: tuple[Skipped, ...]
    type_advice: tuple[TypeAdvice, ...] = ()
