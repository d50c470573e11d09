"""Why two methods differ: one becomes the other a swap at a time, and is re-sized after each."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from attrs import evolve

from sepcore.errors import InputError
from sepcore.inputs.case import SLOTS
from sepcore.registry.consistency import MATERIAL
from sepcore.registry.method import Layer, Method
from sepcore.registry.presets import MECHANICAL_DEFAULTS
from sepcore.registry.standards import Item
from sepcore.results.comparison import Cause, Difference
from sepcore.results.model import OperatingCase, Result
from sepcore.sizing.job.job import Job
from sepcore.sizing.search.diameter import search
from sepcore.sizing.size import size_case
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
    """In the base case and in each other one. None for a value that the method has not read."""
    cases: list[Result | OperatingCase] = [result, *(result.operating_cases or {}).values()]
    if (name := f"design.{key}") in result.declared:
        return [each.declared[name].value for each in cases]
    return [getattr(each.design, key) for each in cases]


def _shells(method: Method) -> str | None:
    return f"a list of {len(method.diameters)}" if method.diameters else None


def _listed(names: Iterable[str]) -> str | None:
    return ", ".join(names) or None


def _only_in(run: MethodRun, other: MethodRun) -> list[str]:
    """The design values that a company's method sets in `run`, and that `other` has no use for."""
    keys = run.method.registry.keys
    choices = (d.key.name for d in keys.own_inputs if d.is_choice and d.key.table == "design")
    return [
        key
        for key in (*keys.design_numbers, *(name.removeprefix("design.") for name in choices))
        if key not in _OPTIONAL
        and run.method.company_sets(f"design.{key}")
        and run.case.get(f"design.{key}") is None
        and _design_values(run.result, key)[0] is not None
        and _design_values(other.result, key)[0] is None
    ]


def _without(method: Method, keys: Collection[str]) -> Method:
    """The method as it would be if no company had set these design values."""
    if not keys:
        return method

    def less(layer: Layer) -> Layer:
        design = {key: value for key, value in layer.settings.design.items() if key not in keys}
        return evolve(layer, settings=evolve(layer.settings, design=design))

    layers = tuple(x if x.item.standard.built_in else less(x) for x in method.layers)
    own = (d for d in method.registry.keys.own_inputs if d.is_choice and d.key.table == "design")
    defaults = {
        d.key.name: str(d.key.default or "") or None
        for d in own
        if d.key.name.removeprefix("design.") in keys
    }
    return evolve(method, layers=layers, choices={**method.choices, **defaults})


def _swaps(first: MethodRun, other: MethodRun) -> Iterator[_Swap]:
    """Every method on the way.

    The sizer takes with it whatever is not named. After it come the levels and the values that a
    company has added, since only that sizer reads them.
    """
    added = _only_in(other, first)
    shared = tuple(level for level in other.method.levels if level in first.method.levels)
    bare = evolve(_without(other.method, added), levels=shared)
    ours, theirs = first.result.method.sizer, other.result.method.sizer
    yield from _swaps_of_parts(first, other, bare)
    sizers = [used.id for used in other.result.provenance.plugins if used.slot == "sizer"]
    built_on = [id for id in sizers if id != theirs]
    if ours != theirs and len(built_on) == 1 and built_on != [ours]:
        slots = {**bare.slots, "sizer": bare.registry.find("sizer", built_on[0])}
        yield _Swap("method.sizer", ours, built_on[0], evolve(bare, slots=slots))
        ours = built_on[0]
    if ours != theirs:
        yield _Swap("method.sizer", ours, theirs, bare)
    if bare.levels != other.method.levels:
        yield _levels_swap(bare, other.method.levels)
    before = _result_by(other, bare) if added else None
    for count, key in enumerate(added, 1):
        value = _design_values(before, key)[0] if before else None
        method = _without(other.method, added[count:])
        yield _Swap(f"design.{key}", value, _design_values(other.result, key)[0], method)


def _result_by(run: MethodRun, method: Method) -> Result | None:
    try:
        return size_case(run.case, method)
    except InputError:
        return None


def _levels_swap(method: Method, levels: tuple[Item, ...]) -> _Swap:
    before, after = (_listed(item.entry.label for item in each) for each in (method.levels, levels))
    return _Swap("method.levels", before, after, evolve(method, levels=levels))


def _swaps_of_parts(first: MethodRun, other: MethodRun, theirs: Method) -> Iterator[_Swap]:
    """Those that keep the first sizer. `theirs` is the other method, less what comes later."""
    ours = first.method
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
    dropped = _only_in(first, other)
    for key, (values, new_values) in design.items():
        comparable = key in (*_OPTIONAL, *dropped) or None not in (values[0], new_values[0])
        if values != new_values and comparable:
            method = _without(method, [key]) if key in dropped else method
            method = evolve(method, default_sources={**method.default_sources, key: theirs})
            yield _Swap(f"design.{key}", values[0], new_values[0], method)
    for name in MECHANICAL_DEFAULTS:
        old, new = (getattr(run.result.mechanical, name) for run in (first, other))
        if old != new:
            method = _with_mechanical(method, theirs, name)
            yield _Swap(f"mechanical.{name}", old, new, method)
    if ours.diameters != theirs.diameters:
        method = evolve(method, diameters=theirs.diameters)
        yield _Swap("method.diameters", _shells(ours), _shells(theirs), method)
    for part in ("estimates", "rules"):
        old, new = ([p.registered.id for p in getattr(each, part)] for each in (ours, theirs))
        if old != new:
            method = evolve(method, **{part: getattr(theirs, part)})
            if part == "estimates":
                old, new = [id for id in old if id not in new], [id for id in new if id not in old]
            yield _Swap(f"method.{part}", _listed(old), _listed(new), method)
    if len(theirs.levels) < len(ours.levels):
        yield _levels_swap(method, theirs.levels)


def _with_mechanical(method: Method, other: Method, name: str) -> Method:
    """The method, with the other's default for one key of [mechanical]."""
    layers = {key: layer for key, layer in method.mechanical.items() if key != name}
    layers |= {key: layer for key, layer in other.mechanical.items() if key == name}
    material = {MATERIAL: other.choices[MATERIAL]} if name == "material" else {}
    return evolve(method, mechanical=layers, choices={**method.choices, **material})


def _bears(swap: _Swap, job: Job) -> bool:
    """Whether a swap can change the vessel that the job has sized."""
    is_number = swap.key.removeprefix("design.") in job.method.registry.keys.design_numbers
    usage = job.context.usage
    return (
        not is_number
        or bool(job.method.rules or job.cases)
        or swap.key in usage.keys | usage.if_set
    )


def difference(first: MethodRun, other: MethodRun, against: str) -> Difference:
    """The gap from `first` to `other`, in parts that sum to it."""
    start, end = _vessel(first.result), _vessel(other.result)
    swaps, causes, reached = list(_swaps(first, other)), [], start
    base, sized = Job(first.case, first.method), None
    for swap in swaps:
        now = end if swap is swaps[-1] else reached
        if swap is not swaps[-1] and (sized is None or _bears(swap, sized)):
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
