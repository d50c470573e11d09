"""Picks the diameter: the narrowest or the lightest step that passes, or the nearest miss."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from attrs import evolve, frozen

from sepcore.arrays import TOLERANCE, Array, Index, row_at_least, value_at
from sepcore.sizing.checks.evaluate import Assessment
from sepcore.sizing.checks.outcome import PINNED, Ids, blocking, governing_diameter, worst_failures
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.shell_pipe import bores_to_try
from sepcore.sizing.duty.mechanical import is_pipe_shell
from sepcore.sizing.duty.pins import results_of_pins
from sepcore.sizing.duty.rules import keys_in_rules
from sepcore.sizing.job.job import Job
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.layout import diameter_steps
from sepcore.sizing.search.scan import scan
from sepcore.sizing.search.trial import Trials, trials_of

_SHELLS_AT_ONCE = 32_768
"""Enough for a call to hide Python's overhead, and few enough to stay in the CPU's cache."""
_STEPS_FOR_CARRY_OVER = 250
"""About so many evenly spaced steps stand for all, under a limit on the carry-over."""

TrySteps = Callable[[Index], Trials]


@frozen(eq=False, repr=False)
class Pick:
    """One case's diameter, the check that governs it, and how to say so."""

    diameter: Array
    governing: str
    reason: str
    conflict: tuple[str, ...] = ()
    """With no feasible diameter: the checks of which any one, if dropped, would leave one."""
    length: float = np.nan
    weight: float = np.nan
    feasible: bool = True
    without_rules: Array | None = None
    """The diameter that would be picked if no rule steered the search."""


def candidates(context: Context) -> Array:
    """The diameters to try in m, in rising order.

    They are the bores of pipes, or the method's own list, or the multiples of
    `design.diameter_step`, or the sizer's. Cases whose pipes differ have a column each.
    """
    if is_pipe_shell(context):
        return bores_to_try(context)
    if context.method.diameters:
        return np.array(context.method.diameters)
    if (step := context.design_values.use("diameter_step")) is not None:
        return diameter_steps(float(step.flat[0]))  # rows with different steps are sized apart
    sizer = context.method.sizer
    steps = plugin_calls.diameters(sizer, context.duty)
    if not steps.size:
        message = "has no diameter to try. Return at least one."
        raise plugin_calls.plugin_error("sizer", sizer, message)
    return plugin_calls.checked("sizer", sizer, "its diameters", steps, steps.shape)


def _diameters_at(steps: Array, at: Index, rows: Index) -> Array:
    """The diameters with the step numbers `at`, for the cases in `rows`."""
    return steps[at] if steps.ndim == 1 else steps[at, rows]


def _picks_lightest(job: Job) -> bool:
    return job.context.horizontal and job.method.sizer.registered.lightest


def _best_steps(job: Job, steps: Array, rows: Index, trier: Callable[[Index], TrySteps]) -> Index:
    """The step of each case in `rows`. `trier(some_rows)` gives the function that tries theirs.

    Every step is tried for a sizer that is not `monotonic`, and for the few sizes of pipe. It is
    also tried where the scan finds nothing that passes and a rule or a pin is set, since a wider
    shell may then do worse. So it may under a limit on a vertical vessel's carry-over, but there
    each step takes long. With nothing pinned, evenly spaced steps are tried, and then every step
    around their best.
    """
    best, unsettled, stride = np.zeros(len(rows), dtype=np.intp), np.arange(len(rows)), 1
    if job.method.sizer.registered.monotonic and not is_pipe_shell(job.context):
        jumps = np.array(job.method.level_jumps(job.context.horizontal)) * (1 + TOLERANCE)
        before_jumps = (np.searchsorted(steps, jumps) - 1).clip(0)
        best, miss = scan(
            trier(rows), len(steps), len(rows), before_jumps, not _picks_lightest(job)
        )
        limiting = (*results_of_pins(job.context), "length", "vapor_height")
        limiting += ("inlet_height", "mist_eliminator_height")
        pinned = any(job.context.typed(f"vessel.{name}") for name in limiting)
        on_carry_over = not job.context.horizontal and _limits_carry_over(job)
        may_do_worse = pinned or job.method.rules or job.cases or on_carry_over
        unsettled = np.flatnonzero((miss > 0) & bool(may_do_worse))
        if on_carry_over and not (pinned or job.cases):
            stride = max(len(steps) // _STEPS_FOR_CARRY_OVER, 1)
    tried = np.arange(0, len(steps), stride)
    size = max(_SHELLS_AT_ONCE // len(tried), 1)
    for some in (unsettled[start : start + size] for start in range(0, len(unsettled), size)):
        try_steps = trier(rows[some])
        trials = try_steps(tried[:, None])
        if stride == 1:
            best[some] = trials.best()
            continue
        near = tried[_dips(trials.miss)][:, None] + np.arange(1 - stride, stride)[:, None]
        near = np.sort([*near.reshape(-1, len(some)).clip(0, len(steps) - 1), best[some]], axis=0)
        best[some] = near[try_steps(near).best(), np.arange(len(some))]
    return best


def _dips(miss: Array) -> Index:
    """For each case, the rows of the three lowest local minima of the `miss`.

    A mist eliminator catches most just before it floods, so a few narrow shells may pass where the
    wider ones do not.
    """
    padded = np.pad(miss, ((1, 1), (0, 0)), constant_values=np.inf)
    is_dip = (miss < padded[:-2]) & (miss <= padded[2:])
    return np.argsort(np.where(is_dip, miss, np.inf), axis=0, kind="stable")[:3]


def _limits_carry_over(job: Job) -> bool:
    in_rules = (key.startswith("performance.carry_over") for key in keys_in_rules(job.method))
    return "carry_over" in job.method.limits or any(in_rules)


def _judged(assessment: Assessment, rules: bool) -> Assessment:
    """The assessment, or the same less the checks of its `rules`."""
    ids = () if rules else {rule.registered.id for rule in assessment.context.method.rules}
    verdicts = {id: verdict for id, verdict in assessment.verdicts.items() if id not in ids}
    return evolve(assessment, verdicts=verdicts)


def search_columns(job: Job, rules: bool = True) -> Array:
    """The diameter of each of a column of cases: the same as `search` gives for it alone.

    Without `rules`, they shape each layout as before, but rule out no diameter.
    """
    if (pinned := job.context.pin("diameter")) is not None:
        return pinned
    steps, rows = candidates(job.context), np.arange(job.context.shape[0])

    def try_steps(subset: Job, some: Index, index: Index) -> Trials:
        cases = len(some)
        calls = min(len(index), math.ceil(len(index) * cases / _SHELLS_AT_ONCE))
        parts = []
        for at in np.array_split(index, calls):
            assessment = _judged(subset.assess(_diameters_at(steps, at, some), trial=True), rules)
            parts.append(trials_of(assessment, (len(at), cases), _picks_lightest(job)))
        return Trials(*map(np.concatenate, zip(*parts, strict=True)))

    def trier(some: Index) -> TrySteps:
        return partial(try_steps, job.for_trials(some), some)

    blocks = np.array_split(rows, math.ceil(len(rows) / _SHELLS_AT_ONCE))
    best: Index = np.concatenate([_best_steps(job, steps, block, trier) for block in blocks])
    return _diameters_at(steps, best, rows)


def _around(best: Index, steps: Array) -> Index:
    return np.asarray(np.clip(best + np.array([[-1], [0], [1]]), 0, len(steps) - 1))


def governing_columns(job: Job, diameters: Array) -> Ids:
    """What governs each of the diameters that `search_columns` gave."""
    if job.context.pin("diameter") is not None:
        return np.array([PINNED], dtype=object)
    steps = candidates(job.context)
    best = (
        row_at_least(steps, diameters) if steps.ndim == 1 else (steps == diameters).argmax(axis=0)
    )
    around = _diameters_at(steps, _around(best, steps), np.arange(len(best)))
    nearby, shape = job.for_trials().assess(around, trial=True), around.shape
    costs = trials_of(nearby, shape, _picks_lightest(job)).cost
    return governing_diameter(worst_failures(nearby.verdicts, shape), costs, best == 0)[0]


def search(job: Job) -> Pick:
    """The pick for a single case.

    All its steps are judged in one call, which is quicker than a call for each pass of the scan.
    The scan then reads that table, so that the case gets the same vessel as in a batch.
    """
    pinned, lightest = job.context.pin("diameter"), _picks_lightest(job)
    steps = candidates(job.context) if pinned is None else pinned
    assessment = job.for_trials().assess(steps, trial=True)

    def best_of(table: Trials) -> Index:
        def look_up(at: Index) -> Trials:
            return Trials(table.miss[at], table.cost[at])

        return _best_steps(job, steps, np.zeros(1, dtype=np.intp), lambda _: look_up)

    trials = trials_of(assessment, steps.shape, lightest)
    best, without_rules = best_of(trials), None
    if job.method.rules:
        without_rules = steps[best_of(trials_of(_judged(assessment, False), steps.shape, lightest))]

    index, around = int(best[0]), _around(best, steps)
    nearby = {id: v.at(around, steps.shape) for id, v in assessment.verdicts.items()}
    failures = worst_failures(nearby, around.shape, pinned is not None)
    (governing,), (side,) = governing_diameter(failures, trials.cost[around], best == 0)
    neighbor, feasible = int(around[side, 0]), failures[1, 0] is None
    reason = f"the {'lightest' if lightest else 'narrowest'} step that passes every check"
    if not feasible:
        reason = "the nearest miss: no diameter passes every check"
    elif side != 1:
        reason += f"; {steps[neighbor]:.4g} m fails {governing}"
    return Pick(
        steps[best],
        governing,
        reason,
        () if feasible else _conflict(assessment, steps),
        value_at(assessment.layout.length, index),
        value_at(assessment.weight(), index),
        feasible,
        without_rules,
    )


def _conflict(assessment: Assessment, steps: Array) -> tuple[str, ...]:
    failing = blocking(assessment.verdicts, pinned=False)
    alone = np.sum([np.broadcast_to(where, steps.shape) for where in failing.values()], axis=0) == 1
    return tuple(id for id, where in failing.items() if np.any(where & alone))
