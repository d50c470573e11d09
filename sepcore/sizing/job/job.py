"""One case and one method, ready to judge any number of shells."""

from collections.abc import Iterable, Mapping
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Index
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.variation import operating_cases
from sepcore.registry.method import Method
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.checks.evaluate import Assessment, assess, shell_of
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.subset import ContextSubset
from sepcore.sizing.job.lengthening import limits_on_estimates, longer, may_lengthen
from sepcore.sizing.job.set_up import context_for, context_like
from sepcore.sizing.job.several_cases import SeveralCases
from sepcore.sizing.job.stacked_cases import stacked

_BEFORE_THE_SHELLS = -2
"""The axis of the operating cases, where trial shells lie along the last."""


class Job:
    """A case, with any operating cases, under one method.

    With `recording`, it is for one shell only, and keeps the calculation sheet. `settings` are pins
    that the core sets, over the user's.
    """

    def __init__(
        self,
        case: Case,
        method: Method,
        recording: bool = False,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.case, self.method = with_phases(case, method.registry), method
        self.cases = operating_cases(self.case) if case.operating_case else {}
        self._several: SeveralCases | None = None
        if not self.cases:
            self.context = context_for(self.case, method, recording, settings)
            return
        self._set_up_cases(recording, settings)

    def _set_up_cases(self, recording: bool, settings: Mapping[str, Any] | None) -> None:
        base, method = next(iter(self.cases.values())), self.method
        if recording:
            members = [context_for(each, method) for each in self.cases.values()]
            self._several = SeveralCases(base, members, recording=True)
        else:
            groups = stacked(self.cases, method.registry, _BEFORE_THE_SHELLS)
            members = [context_for(group, method) for group in groups]
            self._several = SeveralCases(base, members, _BEFORE_THE_SHELLS)
        self.context = self._several.worst_case(settings)

    @property
    def members(self) -> list[Context]:
        """The duties of the operating cases. With `recording`, each case has its own."""
        return list(self._several.members) if self._several else []

    @property
    def pinned_diameter(self) -> Array:
        """In m, for a case that pins its diameter. For a shell of pipe, it is the exact bore."""
        diameter = self.context.pin("diameter")
        assert diameter is not None, "the case describes an existing vessel"
        return diameter

    def for_trials(self, rows: Index | None = None) -> "Job":
        """The same job, or some of its cases, for trial shells. They add no steps to this one."""
        if self._several:
            return self._unrecorded if self._several.recording else self
        job = copy(self)
        job.context = ContextSubset(self.context, None if rows is None else (rows,))
        return job

    @cached_property
    def _unrecorded(self) -> "Job":
        return Job(self.case, self.method)

    def of_cases(self, names: Iterable[str]) -> "Job":
        """The same job with only those operating cases, for trial shells."""
        job = copy(self)
        job.cases = {name: self.cases[name] for name in names}
        job._set_up_cases(False, None)
        return job

    def by(self, method: Method) -> "Job":
        """The same case by another method, for trial shells. The fluids are worked out once."""
        job = copy(self.for_trials() if self._several else self)
        job.method = method
        if job._several:
            members = [context_like(member, method) for member in job.members]
            job._several = evolve(job._several, members=members)
        job.context = (
            job._several.worst_case() if job._several else context_like(self.context, method)
        )
        return job

    @np.errstate(all="ignore")
    def design(
        self, diameter: Array, length: Array | None = None, source: str = "", trial: bool = False
    ) -> Assessment:
        """Lays out shells. With no `length`, each has the case's pinned one or the shortest.

        `Assessment.built` then has the vessels. A `trial` gives the checks and the weight, and may
        lack the other values. `source` says where the diameter came from.
        """
        length = self.context.pin("length") if length is None else length
        if self._several:
            return self._several.design(self.context, diameter, length, source)
        return assess(self.context, shell_of(self.context, diameter, length, source, trial))

    @np.errstate(all="ignore")
    def assess(
        self, diameter: Array, length: Array | None = None, source: str = "", trial: bool = False
    ) -> Assessment:
        """`design`, and then the check of those vessels in each operating case.

        A shell of free length is made longer, where that meets a limit on an estimate.
        """
        ids = limits_on_estimates(self.method) if length is None else []
        if not ids or not may_lengthen(self.context):
            return self._assess(diameter, length, source, trial)
        shortest = self.for_trials()._assess(diameter)
        found = longer(shortest, ids, lambda rows, *shell: self.for_trials(rows)._assess(*shell))
        if found is None:
            return shortest if trial else self._assess(diameter, None, source)
        final = self._assess(diameter, found[0], source)
        layout = evolve(final.layout, governing={**found[1], **shortest.layout.governing})
        return evolve(final, layout=layout, shell=evolve(final.shell, length=None))

    def _assess(
        self, diameter: Array, length: Array | None = None, source: str = "", trial: bool = False
    ) -> Assessment:
        if not (several := self._several):
            return self.design(diameter, length, source, trial)
        try:
            design = self.design(diameter, length, source)
            vessel = design.built
            cases = [several.check(vessel, member) for member in several.members]
        except InputError:
            if not several.recording:  # taken one by one, the refusal names its operating case
                Job(self.case, self.method, recording=True)._assess(diameter, length)
            raise
        area = vessel.internals.get("mist_eliminator_area")
        return evolve(
            design,
            values={**design.values, "vessel.mist_eliminator_area": area},
            verdicts=several.verdicts(design, cases),
            cases=dict(zip(self.cases, cases, strict=True)) if several.recording else {},
        )
