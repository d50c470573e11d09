"""What can be wrong across a case's keys. Every check runs, so that all problems show at once."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

import numpy as np

from sepcore.arrays import Mask, exceeds
from sepcore.errors import InputError, Problem
from sepcore.inputs.case import given_values
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.sizing.basis.case_values import AlreadyReportedError, CaseValues
from sepcore.sizing.basis.feed_record import check_computed
from sepcore.sizing.basis.fluids import FluidProperties
from sepcore.sizing.basis.no_gas import keys_that_need_gas
from sepcore.units.parse import Quantity
from sepcore.units.table import VACUUM

_IN_THE_GAS = ("inlet_height", "mist_eliminator_height")
_TYPED_TO = 0.005
"""In m: what rounding may add to the sum of two typed lengths."""
_ASCENDING = (
    ("heavy_weir_height", "weir_height"),
    ("separation_length", "length"),
    ("light_length", "length"),
    *combinations((*_IN_THE_GAS, "length"), 2),
)
_NOT_DESCENDING = (
    ("boot_normal_level", "boot_high_level"),
    ("boot_normal_level", "boot_length"),
    ("boot_high_level", "boot_length"),
    ("effective_length", "length"),
    ("effective_length", "separation_length"),
    *(("settling_length", whole) for whole in ("effective_length", "separation_length", "length")),
)


def case_problems(
    inputs: CaseValues, fluids: FluidProperties, needs_type: bool = True
) -> list[Problem]:
    """Everything that makes a case unusable by any method."""
    problems: list[Problem] = []
    try:
        check_computed(inputs)
    except InputError as error:
        return list(error.problems)
    with np.errstate(all="ignore"):
        for validate in fluids.validators():
            try:
                validate()
            except InputError as error:
                problems += error.problems
            except AlreadyReportedError:
                pass
    for key, message, where in _across_keys(inputs, needs_type):
        try:
            inputs.peek(key)
            inputs.refuse_where(where, key, message)
        except InputError as error:
            problems += error.problems
        except AlreadyReportedError:
            pass
    return problems


def _across_keys(inputs: CaseValues, needs_type: bool) -> Iterator[tuple[str, str, Mask]]:
    case, always = inputs.case, np.array(True)
    vessel = case.vessel
    if needs_type and vessel.type is None:
        types = ", ".join(inputs.registry.ids("vessel_type"))
        yield "vessel.type", f"is missing. Choose from: {types}.", always
    if inputs.vessel_type or vessel.type is None:
        yield from _heights(inputs)
    if isinstance(vessel.diameter, NominalPipe) and inputs.has("vessel.shell"):
        message = 'names a pipe, but vessel.shell is "plate". Remove that, or give a length here.'
        yield "vessel.diameter", message, np.array(vessel.shell == "plate")
    if not inputs.has_gas:
        yield from keys_that_need_gas(inputs)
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
        ("conditions.temperature", "mechanical.design_temperature"),
    ):
        if (
            (low := case.get(lower)) is not None
            and (high := case.get(upper)) is not None
            and inputs.has(upper)
        ):
            yield upper, f"is below {lower}. Raise it, or remove it.", exceeds(low, high)
    yield from _design_conditions(inputs)


def _design_conditions(inputs: CaseValues) -> Iterator[tuple[str, str, Mask]]:
    """That the lowest temperature and the external pressure cover this operating case."""
    key = "mechanical.min_design_temperature"
    for upper in ("conditions.temperature", "mechanical.design_temperature"):
        if inputs.has(key) and inputs.has(upper):
            message = f"is above {upper}. Lower it to the coldest case, or under that."
            yield key, message, exceeds(inputs.given[key], inputs.given[upper])
    key = "mechanical.external_pressure"
    if inputs.has(key) and inputs.has("conditions.pressure"):
        message = 'is too low for the vacuum of conditions.pressure. Try "full vacuum".'
        yield key, message, exceeds(VACUUM, inputs.given["conditions.pressure"] + inputs.given[key])


def comparable(value_of: Callable[[str], Any], *keys: str) -> list[Any] | None:
    """Typed heights on one scale. None if one is missing, or the scale waits for the diameter."""
    values, diameter = list(map(value_of, keys)), value_of("vessel.diameter")
    diameter = None if isinstance(diameter, NominalPipe) else diameter
    if any(value is None or isinstance(value, NominalPipe) for value in values):
        return None
    shares = [isinstance(value, Quantity) for value in values]
    if diameter is None and any(shares) and not all(shares):
        return None
    scale = 1.0 if diameter is None else diameter
    return [v.value * scale if share else v for v, share in zip(values, shares, strict=True)]


def _heights(inputs: CaseValues) -> Iterator[tuple[str, str, Mask]]:
    """That the pinned heights and lengths lie in the shell, and in order."""
    case, type, always = inputs.case, inputs.vessel_type, np.array(True)
    upright = bool(type and not type.horizontal)
    liquid, interface = map(inputs.registry.keys.pins_of, ("liquid", "interface"))
    # Two levels may be the same, since a band with no time has no height.
    may_be_equal = (*combinations(liquid, 2), *combinations(interface, 2), *_NOT_DESCENDING)
    pairs = [*_ASCENDING, *((name, "weir_height") for name in interface), *may_be_equal]
    given = {key: v for key, v in given_values(case, ["vessel"]).items() if inputs.has(key)}
    for name in inputs.heights:
        in_boot = type and type.part == "boot" and name in interface
        if not isinstance(share := given.get(f"vessel.{name}"), Quantity):
            pairs.append((name, "length" if upright else "boot_length" if in_boot else "diameter"))
        elif upright or in_boot:
            message = "is a percentage, which is only for a horizontal shell. Give a height."
            yield f"vessel.{name}", message, always
        else:
            message = "is not under 100 % of the diameter. Give a smaller share."
            yield f"vessel.{name}", message, np.asarray(share.value >= 1)
    for key in (f"vessel.{name}" for name in _IN_THE_GAS):
        if key in given and type and type.horizontal:
            yield key, "is only for a vertical vessel. Remove it, or change vessel.type.", always
    for pair in pairs:
        lower, upper = (f"vessel.{name}" for name in pair)
        if heights := comparable(given.get, lower, upper):
            low, high = heights
            if pair in may_be_equal:
                fault, wrong = "is more than", exceeds(low, high)
            else:
                fault, wrong = "is not less than", np.asarray(low >= high)
            yield lower, f"{fault} {upper}. Check both, and their units.", wrong
    message = "is a part of a given shell, and needs vessel.length. Give that, or remove this."
    for key in ("vessel.effective_length", "vessel.settling_length"):
        if inputs.has(key) and case.vessel.length is None and not upright:
            yield key, message, always
