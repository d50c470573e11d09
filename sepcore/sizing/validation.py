"""What can be wrong across a case's keys. Every check runs, so that all problems show at once."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from sepcore.arrays import Mask, exceeds
from sepcore.errors import InputError, Problem
from sepcore.inputs.case import GRADES, VESSEL_TYPES, Case
from sepcore.sizing.fluids import Fluids
from sepcore.sizing.inputs import AlreadyReportedError, Inputs

_LEVELS = ("low_level", "normal_level", "high_level")
_HEIGHTS = (*_LEVELS, "interface_level", "vapor_height", "weir_height", "heavy_weir_height")
_TYPED_TO = 0.005
"""In m: what rounding may add to the sum of two typed lengths."""
_ASCENDING = (
    *((f"vessel.{a}", f"vessel.{b}") for a, b in combinations(_LEVELS, 2)),
    ("vessel.heavy_weir_height", "vessel.weir_height"),
    ("vessel.interface_level", "vessel.weir_height"),
    ("vessel.boot_normal_level", "vessel.boot_high_level"),
    ("vessel.separation_length", "vessel.length"),
    ("vessel.light_length", "vessel.length"),
)


def case_problems(inputs: Inputs, fluids: Fluids, needs_type: bool = True) -> list[Problem]:
    """Everything that makes a case unusable by any method."""
    problems: list[Problem] = []
    with np.errstate(all="ignore"):
        for validate in fluids.validators():
            try:
                validate()
            except InputError as error:
                problems += error.problems
            except AlreadyReportedError:
                pass
    for key, message, where in _across_keys(inputs.case, needs_type):
        try:
            inputs.peek(key)
            inputs.refuse_where(where, key, message)
        except InputError as error:
            problems += error.problems
        except AlreadyReportedError:
            pass
    return problems


def _across_keys(case: Case, needs_type: bool) -> Iterator[tuple[str, str, Mask]]:
    vessel, always = case.vessel, np.array(True)
    if needs_type and vessel.type is None:
        yield "vessel.type", f"is missing. Choose from: {', '.join(VESSEL_TYPES)}.", always
    mist_eliminator, grade = vessel.mist_eliminator or "mesh", vessel.mist_eliminator_grade
    if grade and grade not in (grades := GRADES.get(mist_eliminator, ())):
        fix = f"Choose from: {', '.join(grades)}." if grades else "Remove it."
        yield (
            "vessel.mist_eliminator_grade",
            f"{grade!r} is no grade of {mist_eliminator!r}. {fix}",
            always,
        )

    shell = "vessel.length" if (vessel.type or "").startswith("vertical") else "vessel.diameter"
    for lower, upper in (*_ASCENDING, *((f"vessel.{height}", shell) for height in _HEIGHTS)):
        if (low := case.get(lower)) is not None and (high := case.get(upper)) is not None:
            yield (
                lower,
                f"is not less than {upper}. Check both, and their units.",
                np.asarray(low >= high),
            )
    lengths = [
        case.get(f"vessel.{name}") for name in ("separation_length", "light_length", "length")
    ]
    if all(length is not None for length in lengths):
        message = "and vessel.separation_length add up to more than vessel.length. Check all three."
        yield (
            "vessel.light_length",
            message,
            exceeds(lengths[0] + lengths[1], lengths[2] + _TYPED_TO),
        )
    for lower, upper in (
        ("design.min_slenderness", "design.max_slenderness"),
        ("conditions.pressure", "mechanical.design_pressure"),
    ):
        if (low := case.get(lower)) is not None and (high := case.get(upper)) is not None:
            yield upper, f"is below {lower}. Raise it, or remove it.", exceeds(low, high)
