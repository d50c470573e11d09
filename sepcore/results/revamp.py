"""The result of `revamp`: how far a vessel gets as it is built, and after changes to it."""

from collections.abc import Mapping
from typing import Any

from attrs import frozen

from sepcore.results.model import CheckResult, Notice, Result
from sepcore.results.record import Record, not_in_json


@frozen(kw_only=True)
class Outcome:
    """What the rating of one state of the vessel comes to.

    `flow_factor` and `bottleneck` are those of `rate`, so the factor is on the flows as typed. The
    rest is at the flows that are asked for, which include any growth. `failing` has the ids of
    the required checks that fail, and `utilizations` the highest utilization in each case.
    """

    feasible: bool
    flow_factor: float | None
    bottleneck: str | None
    bottleneck_title: str | None
    first_failing_case: str | None
    failing: tuple[str, ...]
    utilizations: Mapping[str, float]


@frozen(kw_only=True)
class Option(Outcome):
    """A retrofit with its `changes`, which are values by case key, and the outcome after them.

    Where it gains nothing, it has no changes, and `no_gain` says why.
    """

    id: str
    title: str
    effort: float
    changes: Mapping[str, Any]
    no_gain: str | None = None


@frozen(kw_only=True)
class Plan(Outcome):
    """A set of retrofits. Each of its `steps` has the outcome after that step and those before."""

    effort: float
    steps: tuple[Option, ...]
    still_failing: Mapping[str, CheckResult]


@frozen(kw_only=True)
class NewVessel:
    """What `size` gives for the duty, in m and kg. If not `feasible`, it is the nearest miss."""

    feasible: bool
    type: str
    diameter: float
    length: float
    weight: float
    shell_pipe: str | None = None


@frozen(kw_only=True)
class Revamp(Record):
    """The least change that lets an existing vessel cope, as `revamp` returns it.

    `revamp[key]` reads a dotted key, as for `Result`. docs/revamp.md describes the parts.

    Attributes
    ----------
    format, version
        The version of this structure, and that of sepcore.
    name, method : str
        The case's name, and the method's.
    growth : float
        The factor on every flow that the vessel must take.
    plan : Plan
        The retrofits of least effort that pass. If none do, those that get furthest. It has no
        steps if the vessel passes as it is.
    as_built : Outcome
        The vessel with no change.
    options : tuple of Option
        Each retrofit alone, in its best form.
    new_vessel : NewVessel or None
        A new vessel for the duty. None where the plan passes, or where none can be sized.
    frozen : mapping
        The parts that the case does not give, as the base case needs them, by case key.
    changes : mapping
        `frozen` and the changes of every step. As overrides, they give the revamped case.
    warnings : tuple of Notice
        The cautions on the plan, and those on the vessel after it.
    before, after : Result
        The vessel as built and after the plan, at the flows that are asked for. They have no
        capacity, and `to_dict` leaves them out.
    """

    format: int = 1
    name: str
    version: str
    method: str
    growth: float
    plan: Plan
    as_built: Outcome
    options: tuple[Option, ...]
    new_vessel: NewVessel | None
    frozen: Mapping[str, Any]
    changes: Mapping[str, Any]
    warnings: tuple[Notice, ...]
    before: Result = not_in_json()
    after: Result = not_in_json()
