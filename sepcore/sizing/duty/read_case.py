"""Reads a case and validates it against the loaded standards."""

from collections.abc import Mapping
from pathlib import Path

from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.config import Config
from sepcore.inputs.draft import read_draft
from sepcore.inputs.variation import operating_case_problems, operating_cases
from sepcore.registry.chosen import equipment_problems, vessel_types
from sepcore.registry.method import choice_problems
from sepcore.registry.registry import Registry
from sepcore.sizing.duty.case_values import CaseValues
from sepcore.sizing.duty.fluids import FluidProperties
from sepcore.sizing.duty.validation import case_problems
from sepcore.sizing.record.calculation_sheet import Sheet


def read_case(
    path: Path | None,
    overrides: Mapping[str, object],
    config: Config,
    registry: Registry,
    *,
    needs_type: bool = True,
    whole: bool = True,
    check_ids: bool = True,
) -> Case:
    """The case, or every problem with it. A table's base case need not be `whole`."""
    three_phase = [id for id, type in vessel_types(registry).items() if type.three_phase]
    draft = read_draft(
        path, overrides, config, registry._keys.case, three_phase, registry._missing_plugins
    )
    unknown = list(equipment_problems(draft.case, registry))
    problems = [*draft.problems, *unknown, *operating_case_problems(draft.case)]
    broken = draft.broken | {problem.key for problem in unknown}
    for case in operating_cases(draft.case).values() if whole else ():
        inputs = CaseValues(case, registry, Sheet(recording=False), broken)
        known = {(problem.key, problem.message) for problem in problems}
        found = case_problems(inputs, FluidProperties(inputs), needs_type)
        problems += [problem for problem in found if (problem.key, problem.message) not in known]
    if check_ids:
        problems += choice_problems(draft.case, registry)
    if problems:
        raise InputError(*problems)
    return draft.case
