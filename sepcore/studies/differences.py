"""Why two methods differ: one becomes the other a swap at a time, and is re-sized after each."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from attrs import evolve

from sepcore.errors import InputError
from sepcore.inputs.case import SLOTS
from sepcore.registry.method import Method
from sepcore.results.comparison import Cause, Difference
from sepcore.results.model import OperatingCase, Result
from sepcore.sizing.job.job import Job
from sepcore.sizing.search.diameter import search
from sepcore.studies.cross_check import MethodRun

DIMENSIONS = ("diameter", "length", "weight")
_SWAPPED_FIRST = (*(slot for slot in SLOTS if slot != "sizer"), "pipe_table")
_OPTIONAL = ("gas_margin", "liquid_margin", "k_factor", "diameter_step", "length_step")
"""The design values for which having none is a choice too."""


class Resized(NamedTuple):
    """The vessel after some of the swaps."""

    diameter: float
    length: float
    weight: float
    feasible: bool


def _resized(job: Job) -> Resized:
    pick = search(job)
    return Resized(pick.diameter.item(), pick.length, pick.weight, pick.feasible)


class _Swap(NamedTuple):
    """`key` is the case key that would make the same change."""

    key: str
    before: Any
    after: Any
    method: Method


def _design_values(result: Result, key: str) -> list[Any]:
    cases: list[Result | OperatingCase] = [result, *(result.operating_cases or {}).values()]
    if (name := f"design.{key}") in result.declared:
        return [each.declared[name].value for each in cases]
    return [getattr(each.design, key) for each in cases]


def _shells(method: Method) -> str | None:
    return f"a list of {len(method.diameters)}" if method.diameters else None


def _swaps(first: MethodRun, other: MethodRun) -> Iterator[_Swap]:
    """Every method on the way. The sizer goes last, and takes whatever else is left with it."""
    ours, theirs = first.method, other.method
    design = {
        key: (_design_values(first.result, key), _design_values(other.result, key))
        for key in ours.registry.keys.design_numbers
    }
    default_sources = {
        key: theirs if before[0] is None else ours for key, (before, _) in design.items()
    }
    default_sources |= dict.fromkeys(_OPTIONAL, ours)
    method = evolve(ours, default_sources=default_sources)
    for slot in _SWAPPED_FIRST:
        before, after = ours.slots[slot].registered.id, theirs.slots[slot].registered.id
        if before != after:
            method = evolve(method, slots={**method.slots, slot: theirs.slots[slot]})
            if slot == "inlet_rules":
                method = evolve(method, earlier_inlet_rules=theirs.earlier_inlet_rules)
            yield _Swap(f"method.{slot}", before, after, method)
    for key, choice in theirs.choices.items():
        if key.startswith("design.") and choice != ours.choices[key]:
            method = evolve(method, choices={**method.choices, key: choice})
            yield _Swap(key, ours.choices[key], choice, method)
    for key, (values, new_values) in design.items():
        if values != new_values and (key in _OPTIONAL or None not in (values[0], new_values[0])):
            method = evolve(method, default_sources={**method.default_sources, key: theirs})
            yield _Swap(f"design.{key}", values[0], new_values[0], method)
    if ours.diameters != theirs.diameters:
        method = evolve(method, diameters=theirs.diameters)
        yield _Swap("method.diameters", _shells(ours), _shells(theirs), method)
    rules, new_rules = first.result.method.rules, other.result.method.rules
    if rules != new_rules:
        yield _Swap(
            "method.rules",
            ", ".join(rules) or None,
            ", ".join(new_rules) or None,
            evolve(method, rules=theirs.rules),
        )
    if first.result.method.sizer != other.result.method.sizer:
        yield _Swap("method.sizer", first.result.method.sizer, other.result.method.sizer, theirs)


def _bears(key: str, job: Job) -> bool:
    """Whether swapping this key can change the vessel that the job has sized."""
    is_number = key.removeprefix("design.") in job.method.registry.keys.design_numbers
    return not is_number or bool(job.method.rules or job.cases) or key in job.context.usage.keys


def difference(first: MethodRun, other: MethodRun, against: str) -> Difference:
    """The gap from `first` to `other`, in parts that sum to it."""
    start, end = _vessel(first.result), _vessel(other.result)
    swaps, causes, reached = list(_swaps(first, other)), [], start
    base, sized = Job(first.case, first.method), None
    for swap in swaps:
        now = end if swap is swaps[-1] else reached
        if swap is not swaps[-1] and (sized is None or _bears(swap.key, sized)):
            try:
                now = _resized(sized := base.by(swap.method))
            except InputError:  # this mixture cannot run; its effect shows in the next one that can
                now, sized = reached._replace(feasible=False), None
        causes.append(Cause(swap.key, swap.before, swap.after, now.feasible, *_gain(reached, now)))
        reached = now
    diameter, length, weight = _gain(start, end)
    return Difference(against, diameter, length, weight, tuple(causes))


def _vessel(result: Result) -> Resized:
    vessel = result.vessel
    return Resized(vessel.diameter, vessel.length, vessel.weight, result.feasible)


def _gain(before: Resized, after: Resized) -> list[float]:
    return [getattr(after, name) - getattr(before, name) for name in DIMENSIONS]
