"""Rows of a table that were sized together, and their results by key."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from sepcore.arrays import Mask
from sepcore.inputs.case import Case
from sepcore.inputs.variation import some_rows
from sepcore.registry.method import Method
from sepcore.results.model import CAUTION, Notice
from sepcore.sizing.checks.deviations import deviation_note, refuse_bad_deviations, waived_verdict
from sepcore.sizing.checks.outcome import NO_ROOM, blocking, failure_words, governing_length
from sepcore.sizing.job.job import Job
from sepcore.sizing.performance import is_estimated, performance
from sepcore.sizing.result.advice import advise_on_case, advise_on_vessel
from sepcore.sizing.result.provenance import UsageSummary
from sepcore.sizing.result.rule_cost import note_rule_costs
from sepcore.sizing.search.diameter import governing_columns, search_columns
from sepcore.sizing.size import size_case
from sepcore.studies.assumed_parts import assumed_parts
from sepcore.studies.capacity import capacity
from sepcore.studies.rated_vessel import RatedVessel
from sepcore.studies.rating import rate_case, shell_problems

_RATED_AT_ONCE = 16_384
"""A capacity is sought at dozens of flows for each case."""


class VectorRows:
    """Cases that differ only in their numbers. What costs extra is worked out when asked for."""

    def __init__(self, case: Case, method: Method, count: int) -> None:
        self._job, self._count = Job(case, method), count
        self._diameters = search_columns(self._job)
        self._assessment = self._job.assess(self._diameters)
        refuse_bad_deviations(case, method, self._assessment.verdicts, may_rate=True)
        self._account = UsageSummary(case, method, [self._job.context])
        self._pinned = self._job.context.pin("diameter") is not None

    def check_ids(self) -> list[str]:
        return list(self._assessment.verdicts)

    @cached_property
    def _performance(self) -> dict[str, Any]:
        with np.errstate(all="ignore"):
            return performance(
                self._assessment.context, self._assessment.shell, self._assessment.values
            )

    @cached_property
    def _capacity(self) -> dict[str, Any]:
        case = self._job.case
        if shell_problems(case):
            return {}
        blocks = np.array_split(np.arange(self._count), math.ceil(self._count / _RATED_AT_ONCE))
        method, found = self._job.method, []
        for rows, some in ((rows, some_rows(case, rows)) for rows in blocks):
            job = Job(some, method)
            vessel = job.design(job.pinned_diameter).built
            found.append((rows, capacity(RatedVessel(some, method, vessel))))
        return {
            field: np.concatenate([np.broadcast_to(part[field], len(rows)) for rows, part in found])
            for field, value in found[0][1].items()
            if value is not None
        }

    def value(self, key: str) -> Any:
        """A result key's column, or one value for all rows; None where it does not apply."""
        part, _, rest = key.partition(".")
        if is_estimated(key):
            return self._performance.get(key)
        if part == "capacity":
            return self._capacity.get(rest)
        if key == "governing.diameter":
            return governing_columns(self._job, self._diameters)
        if key == "governing.length":
            return governing_length(self._assessment.shell, self._assessment.layout)
        if part == "checks":
            id, _, field = rest.rpartition(".")
            if (verdict := self._assessment.verdicts.get(id)) is None:
                return None
            if field == "waived":
                return np.where(verdict.applies, np.array(verdict.waived, dtype=object), "")
            value = (
                np.minimum(verdict.utilization, NO_ROOM)
                if field == "utilization"
                else self._assessment.values[key]
            )
            return np.where(verdict.applies, value, np.nan)
        values = self._assessment.values
        return self._account.declared(self._job.context, values).get(key, values.get(key))

    def failures(self) -> dict[int, list[str]]:
        """For each row with no feasible vessel, the checks that it fails."""
        ids = defaultdict(list)
        for id, where in blocking(self._assessment.verdicts, self._pinned).items():
            for row in self._rows(where):
                ids[row].append(id)
        return ids

    def _rows(self, where: Mask) -> list[int]:
        return np.flatnonzero(np.broadcast_to(where, self._count)).tolist()

    def warnings(self) -> Iterator[tuple[int, Notice]]:
        """Each warning, with its row."""
        for id, verdict in self._assessment.verdicts.items():
            utilization = np.broadcast_to(verdict.utilization, self._count)
            for row in self._rows(verdict.failed & (not verdict.waived)):
                message = failure_words(verdict.check, self._job.method, utilization[row])
                yield row, Notice(id, message, CAUTION)
        yield from self._deviation_notes()
        context = self._job.context
        with np.errstate(all="ignore"):
            advise_on_vessel(self._assessment)
            if self._job.method.rules and not self._pinned:
                note_rule_costs(self._job, self._assessment, search_columns(self._job, rules=False))
            advise_on_case(self._assessment, self._performance, self._account)
        self._account.unused(context)
        self._account.note_taken_names(context)
        yield from context.sheet.notices_by_row(self._count)
        if not shell_problems(self._job.case):
            for notice in assumed_parts(self._assessment.built, context):
                yield from ((row, notice) for row in range(self._count))

    def _deviation_notes(self) -> Iterator[tuple[int, Notice]]:
        method = self._job.method
        for id in method.deviations:
            verdict = waived_verdict(self._assessment.verdicts, id)
            applies = np.asarray(verdict.applies if verdict else False)
            yield from ((row, deviation_note(method, id)) for row in self._rows(~applies))
            if verdict:
                utilization = np.broadcast_to(verdict.utilization, self._count)
                for row in self._rows(applies):
                    yield row, deviation_note(method, id, verdict.check, utilization[row])


class SingleRow:
    """One row whose case has operating cases of its own, sized as `size` or `rate` would."""

    def __init__(self, case: Case, method: Method) -> None:
        self._result = (size_case if shell_problems(case) else rate_case)(case, method)

    def check_ids(self) -> list[str]:
        return list(self._result.checks)

    def value(self, key: str) -> Any:
        try:
            return self._result[key]
        except KeyError:
            return None

    def failures(self) -> dict[int, list[str]]:
        checks = self._result.checks.items()
        failed = [id for id, check in checks if not (check.passed or check.waived)]
        return {} if self._result.feasible else {0: failed}

    def warnings(self) -> Iterator[tuple[int, Notice]]:
        return ((0, warning) for warning in self._result.warnings)
