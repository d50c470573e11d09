"""Sizes a case again after a small change: the steps near its last diameter are judged first."""

from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Index
from sepcore.sizing.job import Job
from sepcore.sizing.search import candidates, picks_lightest, search
from sepcore.sizing.search.probe import Probe, probe_of
from sepcore.sizing.search.scan import UNDECIDED, skip_search
from sepcore.sizing.search.terrain import terrain_of

_NEAR = 0.8, 1.25


class Resized(NamedTuple):
    diameter: float
    length: float
    weight: float
    feasible: bool


class _Table:
    """A case's probes by step. One that is asked for is judged together with its neighbours."""

    def __init__(self, job: Job, steps: Array) -> None:
        self._job, self._steps = job, steps
        self.probes = Probe._make(np.full((len(Probe._fields), len(steps)), np.nan))
        self.lengths, self.weights = np.full((2, len(steps)), np.nan)

    def judge(self, diameter: float, also: Index) -> None:
        wanted = (self._steps > _NEAR[0] * diameter) & (self._steps < _NEAR[1] * diameter)
        wanted[also] = True
        (index,) = (wanted & np.isnan(self.lengths)).nonzero()
        assessment = self._job.assess(self._steps[index], trial=True)
        self.probes.put(index, probe_of(assessment, index.shape, weigh=True))
        self.lengths[index], self.weights[index] = assessment.layout.length, assessment.weight()

    def probe(self, _: Index, index: Index) -> Probe:
        if len(unknown := index[np.isnan(self.lengths[index])]):
            self.judge(self._steps[unknown[0]], unknown)
        return self.probes.at(index)


def resize(job: Job, near: float) -> Resized:
    """The vessel that `search` picks. It is found sooner if its diameter is `near` this one."""
    steps = candidates(job.duty)
    if (
        picks_lightest(job)
        and job.duty.pin("diameter") is None
        and (terrain := terrain_of(job, steps))
    ):
        table = _Table(job, steps)
        table.judge(near, np.array(terrain.ends))
        (best,) = skip_search(table.probe, terrain, 1, lightest=True)
        if best != UNDECIDED:
            figures = steps[best], table.lengths[best], table.weights[best]
            diameter, length, weight = map(float, figures)
            return Resized(diameter, length, weight, not table.probes.miss[best])
    pick = search(job)
    return Resized(pick.diameter.item(), pick.length, pick.weight, pick.feasible)
