"""A revamp as a whole: freezes the vessel, searches, and reports what the ratings say."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from attrs import asdict, evolve

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs.case import Case
from sepcore.registry.method import Method
from sepcore.registry.registry import CoreRegistry
from sepcore.registry.standards import Table
from sepcore.results.model import CAUTION, DEVIATION, Notice, Result
from sepcore.results.revamp import NewVessel, Option, Outcome, Plan, Revamp
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.result.datasheet import holds_in_any_case
from sepcore.sizing.size import size_case
from sepcore.studies.rating import shell_problems
from sepcore.studies.revamp import cautions
from sepcore.studies.revamp.as_built import frozen_parts
from sepcore.studies.revamp.edits import edited, grown, without_dimensions
from sepcore.studies.revamp.plans import Planner, Steps, changes_of, effort_of
from sepcore.studies.revamp.ratings import Ratings
from sepcore.studies.revamp.retrofits import Retrofit, entries
from sepcore.studies.revamp.trials import VesselTrials
from sepcore.version import __version__

Progress = Callable[[str], None]
"""Is told what the study is busy with, each time it has done a piece of that."""

_MOST_GROWTH = 10
_LEAST_GAIN = 1e-3
"""A retrofit that raises the flow factor by a smaller share gains nothing by that."""


def argument_problems(
    growth: float, without: Collection[str], registry: CoreRegistry, prefix: str = ""
) -> list[Problem]:
    """What is wrong with the arguments, whose names start with `prefix` in a message."""
    known = list(entries(registry))
    problems = [
        Problem("", f"{prefix}without", unknown("retrofit", id, known))
        for id in without
        if id not in known
    ]
    if not (isinstance(growth, int | float) and 1 <= growth <= _MOST_GROWTH):
        message = f"is {growth!r}. Give a factor from 1 to {_MOST_GROWTH}, like 1.3 for 30 % more."
        problems.append(Problem("", f"{prefix}growth", message))
    return problems


@np.errstate(all="ignore")
def revamp_case(
    case: Case,
    method: Method,
    growth: float = 1.0,
    without: Collection[str] = (),
    progress: Progress = lambda _: None,
) -> Revamp:
    """The plan of least effort for the case's vessel, with each retrofit's gain alone."""
    registry = method.registry
    if problems := [*shell_problems(case), *argument_problems(growth, without, registry)]:
        raise InputError(*problems)
    frozen = frozen_parts(case, method)
    built = edited(case, frozen, registry)
    trials = VesselTrials(built, method, growth)
    ratings = Ratings(trials)
    before, as_built = ratings.result({}), ratings.outcome({})
    retrofits = [
        Retrofit(entry, trials, before)
        for id, entry in entries(registry).items()
        if id not in without and holds_in_any_case(entry.when, before)
    ]
    retrofits.sort(key=lambda retrofit: retrofit.effort)
    planner = Planner(trials, retrofits, lambda: progress("Trying sets of retrofits"))
    options = []
    for retrofit in retrofits:
        options.append(_alone(retrofit, planner, ratings))
        progress("Rating each retrofit")
    steps = {} if before.feasible and as_built.feasible else _plan(planner, ratings)
    after, outcome = ratings.result(changes_of(steps)), ratings.outcome(changes_of(steps))
    plan = Plan(
        effort=effort_of(steps),
        steps=tuple(_in_turn(steps, planner, ratings)),
        still_failing={id: after.checks[id] for id in outcome.failing if id in after.checks},
        **_parts(evolve(outcome, feasible=outcome.feasible and after.feasible)),
    )
    limits = Table(registry.find("table", registry.built_in_id("table", "revamp")).registered)
    warnings = [
        *cautions.on_frozen_parts(frozen),
        *cautions.on_plan(plan, before, after, growth, limits),
        *(caution for caution in after.cautions if caution.code not in plan.still_failing),
        *(note for note in after.warnings if note.code == DEVIATION and note.rank != CAUTION),
    ]
    new_vessel = None
    if not plan.feasible:
        progress("Sizing a new vessel")
        try:
            new_vessel = _new_vessel(grown(case, growth), method)
        except InputError as error:
            message = (
                f"No new vessel can be sized: {error.problems[0].key} {error.problems[0].message}"
            )
            warnings.append(Notice("no_new_vessel", message, CAUTION))
    return Revamp(
        name=case.name,
        version=__version__,
        method=method.name,
        growth=float(growth),
        plan=plan,
        as_built=as_built,
        options=tuple(options),
        new_vessel=new_vessel,
        frozen=frozen,
        changes={**frozen, **changes_of(steps)},
        warnings=tuple(warnings),
        before=before,
        after=after,
    )


def _parts(outcome: Outcome) -> dict[str, Any]:
    return asdict(outcome, recurse=False)


def _factor(outcome: Outcome) -> float:
    return math.inf if outcome.flow_factor is None else outcome.flow_factor


def _outcome(steps: Steps, ratings: Ratings) -> Outcome | None:
    """None if a rating refuses the changes."""
    with suppress(InputError):
        return ratings.outcome(changes_of(steps))
    return None


def _plan(planner: Planner, ratings: Ratings) -> Steps:
    """The steps of least effort that pass their rating, or else those that get furthest."""
    furthest = planner.furthest()
    for plans in () if planner.trial(furthest).failing else planner.passing():
        rated = [(steps, _outcome(steps, ratings)) for steps in plans]
        passing = [(steps, found) for steps, found in rated if found and found.feasible]
        for steps, _ in sorted(passing, key=lambda pair: (effort_of(pair[0]), -_factor(pair[1]))):
            with suppress(InputError):
                if ratings.result(changes_of(steps)).feasible:
                    return steps
    furthest = planner.without_needless(planner.simplified(furthest))
    with suppress(InputError):
        ratings.result(changes_of(furthest))
        return furthest
    return {}


def _option(retrofit: Retrofit, steps: Steps, outcome: Outcome, no_gain: str | None) -> Option:
    return Option(
        id=retrofit.id,
        title=retrofit.entry.title or retrofit.id,
        effort=retrofit.effort,
        changes=steps.get(retrofit, {}),
        no_gain=no_gain,
        **_parts(outcome),
    )


def _alone(retrofit: Retrofit, planner: Planner, ratings: Ratings) -> Option:
    """It gains if it raises the flow factor, mends a check, or mends an operating case."""
    steps, as_built = planner.simplified(planner.best([retrofit])), ratings.outcome({})
    if steps and planner.may_gain(steps) and (found := _outcome(steps, ratings)):
        loads = zip(found.utilizations.values(), as_built.utilizations.values(), strict=True)
        if (
            _factor(found) > (1 + _LEAST_GAIN) * _factor(as_built)
            or set(found.failing) < set(as_built.failing)
            or any(now <= 1 < was for now, was in loads)
        ):
            return _option(retrofit, steps, found, None)
    if not retrofit.was_judged:
        why = "the method does not model it in this vessel, or nothing else fits"
    elif not retrofit.touched:
        why = "the method has no check that it changes"
    else:
        why = "it does not ease what limits the vessel"
    return _option(retrofit, {}, as_built, why)


def _in_turn(steps: Steps, planner: Planner, ratings: Ratings) -> Iterator[Option]:
    """The steps, each rated with those before it."""
    done: Steps = {}
    for step in planner.in_order(steps):
        done = {**done, step: steps[step]}
        yield _option(step, steps, ratings.outcome(changes_of(done)), None)


def _new_vessel(case: Case, method: Method) -> NewVessel:
    duty = without_dimensions(case, method.registry)
    result: Result = size_case(duty, method_for(duty, method.name, method.registry))
    vessel = result.vessel
    return NewVessel(
        feasible=result.feasible,
        type=vessel.type,
        diameter=vessel.diameter,
        length=vessel.length,
        weight=vessel.weight,
        shell_pipe=vessel.shell_pipe,
    )
