"""The vessels that the search chose among: length and weight at each diameter."""

from typing import NamedTuple

import numpy as np

from sepcore.inputs.case import Case
from sepcore.registry.method import Method
from sepcore.results.model import Result
from sepcore.sizing.job import Job
from sepcore.sizing.search import candidates


class Candidate(NamedTuple):
    """`blocked_by` is the worst of the checks that rule it out; None for a feasible vessel."""

    diameter: float
    length: float
    weight: float
    blocked_by: str | None


def size_curve(case: Case, method: Method, result: Result) -> list[Candidate]:
    """Each of the sizer's diameters and the result's own, in rising order."""
    job, pinned = Job(case, method), result.governing.diameter == "pinned"
    diameters = np.union1d(candidates(job.duty), [result.vessel.diameter])
    assessment = job.assess(diameters)
    lengths, weights = (
        np.broadcast_to(assessment.values[f"vessel.{name}"], diameters.shape).tolist()
        for name in ("length", "weight")
    )
    blocked: list[str | None] = [None] * len(diameters)
    for required in (False, True):  # a required check is named before an advisory one
        worst = np.zeros(diameters.shape)
        for id, verdict in assessment.verdicts.items():
            if verdict.required == required and (required or not pinned):
                load = np.where(verdict.failed & verdict.steers, verdict.utilization, 0.0)
                for index in np.flatnonzero(load > worst):
                    blocked[index] = id
                worst = np.maximum(worst, load)
    return list(map(Candidate, diameters.tolist(), lengths, weights, blocked))
