"""The outcome of running the reference cases."""

from attrs import frozen

from sepcore.results.model import StandardUsed
from sepcore.results.record import Record


@frozen
class VerifiedFigure:
    """`ours` must be within `tolerance` of `recomputed`. `reason` explains any other difference."""

    key: str
    printed: float | None
    recomputed: float
    ours: float | None
    tolerance: float
    passed: bool
    reason: str


@frozen
class VerifiedCase:
    """One reference case. It is not `published` if its answers were only recomputed."""

    file: str
    plugin: str
    passed: bool
    error: str | None = None
    source: str = ""
    method: str = ""
    figures: tuple[VerifiedFigure, ...] = ()
    published: bool = True


@frozen(kw_only=True)
class Verification(Record):
    format: int = 1
    version: str
    passed: bool
    cases: tuple[VerifiedCase, ...]
    standards: tuple[StandardUsed, ...]
