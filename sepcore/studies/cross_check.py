"""Each method's shell as every other method judges it, and the lightest shell that all accept."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, exceeds, largest, value_at
from sepcore.inputs.case import Case
from sepcore.inputs.variation import with_values
from sepcore.registry.method import Method
from sepcore.results.comparison import CommonShell, Judgement
from sepcore.results.model import Result
from sepcore.sizing.checks.common import free_nozzle_checks
from sepcore.sizing.checks.outcome import worst_required
from sepcore.sizing.duty.mechanical import is_pipe_shell
from sepcore.sizing.job.job import Job
from sepcore.sizing.search.diameter import candidates
from sepcore.sizing.search.trial import Trials, miss


class MethodRun(NamedTuple):
    """A method that was compared, with the case as it got it, and its result."""

    case: Case
    method: Method
    result: Result


def _judge(job: Job, diameters: Array, lengths: Array) -> list[Judgement]:
    verdicts, free = (
        job.assess(diameters, lengths, trial=True).verdicts,
        free_nozzle_checks(job.context),
    )
    of_shell = {id: verdict for id, verdict in verdicts.items() if id not in free}
    utilizations, ids = worst_required(of_shell, diameters.shape)
    return [
        Judgement(not exceeds(u, 1.0), float(u), id)
        for u, id in zip(utilizations, ids, strict=True)
    ]


def cross_check(runs: Mapping[str, MethodRun]) -> dict[str, dict[str, Judgement]]:
    """`[a][b]` is a's diameter and length, with levels, internals and nozzles placed by b."""
    vessels = [run.result.vessel for run in runs.values()]
    diameters, lengths = np.array([(vessel.diameter, vessel.length) for vessel in vessels]).T
    by_judge = {name: _judge(Job(c.case, c.method), diameters, lengths) for name, c in runs.items()}
    return {a: {b: by_judge[b][row] for b in runs} for row, a in enumerate(runs)}


def common_shell(runs: Mapping[str, MethodRun]) -> CommonShell | None:
    """The lightest shell that passes every method's required checks; None if there is none.

    It also keeps to every method's advisory limits, if any shell does. It is lengthened only to
    the lowest of the methods' least slenderness. It is one of the standard shells of each method
    that has such a list.
    """
    min_length = min(run.result.design.min_slenderness for run in runs.values())
    lying = next(iter(runs.values())).result.vessel.orientation == "horizontal"
    least = {"design.min_slenderness": min_length} if lying else {}
    jobs = [Job(with_values(c.case, least), c.method) for c in runs.values()]
    steps = jobs[0].context.pin("diameter")
    if steps is None:
        steps = np.unique(np.concatenate([candidates(job.context) for job in jobs]))
        for job in (job for job in jobs if job.method.diameters or is_pipe_shell(job.context)):
            steps = steps[np.isin(steps, candidates(job.context))]
        if not steps.size:
            return None
    lengths = np.broadcast_to(
        largest(*(job.assess(steps, trial=True).layout.length for job in jobs)), steps.shape
    )
    judged = [job.assess(steps, lengths, trial=True) for job in jobs]
    weights = np.broadcast_to(largest(*(a.weight() for a in judged)), steps.shape)
    verdicts = [verdict for assessment in judged for verdict in assessment.verdicts.values()]
    passes = miss((verdict for verdict in verdicts if verdict.required), steps.shape) == 0
    if not passes.any():
        return None
    misses = np.where(passes, miss(verdicts, steps.shape), np.inf)
    best = int(Trials(misses, largest(*(a.weight(ranking=True) for a in judged))).best())
    failed = [v for v in verdicts if exceeds(value_at(v.utilization, best), 1.0) and not v.waived]
    advisory = tuple(dict.fromkeys(verdict.check.id for verdict in failed))
    return CommonShell(float(steps[best]), float(lengths[best]), float(weights[best]), advisory)
