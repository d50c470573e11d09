"""The flows of two phases that an existing vessel can take."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from attrs import astuple, evolve, frozen

from sepcore.arrays import Array, Mask, column
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE, operating_cases
from sepcore.registry.method import Method
from sepcore.results.model import Fluids, Result
from sepcore.sizing.basis.flash_feed import with_phases
from sepcore.sizing.job.job import Job
from sepcore.studies.capacity import limits_capacity
from sepcore.studies.contours import Curve, borders
from sepcore.studies.rated_vessel import AllCases, RatedVessel
from sepcore.studies.shared_capacity import leading_cases, share_that_passes

_STEPS = 41
_MOST_ENVELOPES, _MOST_POINTS = 4, 12
_ALL = ""
"""Stands for all the checks that limit a capacity; no check has an empty id."""
_REACH = 12.0
"""How many times a case's flow the envelope may extend to, in order to show a limit."""
_BEYOND = 1.45
_TRACE = 1e-4
"""The share of a flow that stands for none of it."""
_LIQUID_PER_GAS = 1e-3
"""The scale of the liquid flows, where no case has any."""


class Limit(NamedTuple):
    required: bool
    curves: tuple[Curve, ...]


@frozen(kw_only=True)
class OperatingEnvelope:
    """Points are (all liquid, actual gas) in m3/s, before the flow margin.

    With no gas, they are (heavy liquid, light liquid).
    """

    has_gas: bool
    cases: tuple[str, ...]
    """The operating cases that it holds for: those with its fluids and its split of liquids."""
    pressure: float
    corner: tuple[float, float]
    """The largest flows that were tried."""
    limits: Mapping[str, Limit]
    passing: tuple[Curve, ...]
    """Closed curves around the flows that pass every required check."""
    always_failing: tuple[str, ...]
    """The required checks that have no limit to show, because no flows that were tried pass."""
    points: Mapping[str, tuple[float, float]]
    """Every operating case."""


def _point(fluids: Fluids) -> tuple[float, float]:
    if fluids.gas_flow is None:
        return fluids.heavy_liquid_flow or 0.0, fluids.liquid_flow
    return fluids.liquid_flow + (fluids.heavy_liquid_flow or 0.0), fluids.gas_flow


def _state(fluids: Fluids) -> tuple[str, ...]:
    """All but the size of the flows."""
    heavy = (fluids.heavy_liquid_flow or 0.0) / (_point(fluids)[0] or math.inf)
    heavy = 0.0 if fluids.gas_flow is None else heavy
    rest = evolve(fluids, gas_flow=0, gas_standard_flow=0, liquid_flow=0, heavy_liquid_flow=heavy)
    return tuple(f"{value or 0:.6g}" for value in astuple(rest))


def _extent(most: float, fails: Callable[[Array], Mask]) -> float:
    """How far an axis must go to show the largest flow of a case, and the limit on that axis."""
    flows = most * np.geomspace(1, _REACH, _STEPS)
    return float(_BEYOND * flows[~fails(flows)].max(initial=most))


def _envelope(
    rated: RatedVessel, names: list[str], fluids: Mapping[str, Fluids]
) -> OperatingEnvelope:
    lightest, *heavier = rated.flows
    total = sum(rated.flows[table] for table in heavier)
    shares = {t: rated.flows[t] / total if total else float(t == heavier[0]) for t in heavier}
    required: dict[str, bool] = {}

    def fails(heavy: Array, light: Array) -> dict[str, Mask]:
        flows = {lightest: light} | {table: share * heavy for table, share in shares.items()}
        verdicts = rated.verdicts({table: flow.reshape(-1, 1) for table, flow in flows.items()})
        required.update({id: bool(limits_capacity(v).any()) for id, v in verdicts.items()})
        masks = {
            id: np.broadcast_to(v.failed, (light.size, 1)).reshape(light.shape)
            for id, v in verdicts.items()
        }
        return masks | {_ALL: np.any([masks[id] for id in masks if required[id]], axis=0)}

    points = {name: _point(each) for name, each in fluids.items()}
    heavy, light = map(max, zip(*points.values(), strict=True))
    heavy, light = heavy or _LIQUID_PER_GAS * light, light or (lightest != "gas") * heavy
    corner = (
        _extent(heavy, lambda flows: fails(flows, np.full_like(flows, _TRACE * light))[_ALL]),
        _extent(light, lambda flows: fails(np.full_like(flows, _TRACE * heavy), flows)[_ALL]),
    )
    steps = np.linspace(_TRACE, 1, _STEPS)
    found = borders(fails, steps * corner[0], steps * corner[1], enclosed=_ALL)
    at_corner = fails(np.array(corner[:1]), np.array(corner[1:]))
    return OperatingEnvelope(
        has_gas=lightest == "gas",
        cases=tuple(names),
        pressure=fluids[names[0]].pressure,
        corner=corner,
        passing=found.pop(_ALL, ()),
        limits={id: Limit(required[id], curves) for id, curves in found.items()},
        always_failing=tuple(
            id
            for id, fail in at_corner.items()
            if required.get(id) and id not in found and fail.item()
        ),
        points=points,
    )


def operating_envelopes(case: Case, method: Method, rating: Result) -> list[OperatingEnvelope]:
    """One for each set of fluids, since the limits move with density and the split of liquids.

    Of many sets, only the first and those with the least spare capacity get one.
    """
    cases = rating.operating_cases or {}
    fluids = {name: each.fluids for name, each in cases.items()} or {BASE: rating.fluids}
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, each in fluids.items():
        alike.setdefault(_state(each), []).append(name)

    def spare(names: list[str]) -> float:
        capacities = (cases[name].capacity for name in names)
        return min(
            (c.flow_factor if c and c.flow_factor is not None else math.inf) for c in capacities
        )

    first, *others = alike.values()
    tightest = sorted(others, key=spare)[: _MOST_ENVELOPES - 1]
    groups = [first, *(names for names in others if names in tightest)]
    if len(fluids) > _MOST_POINTS:  # the legend names each point
        groups = [[min(names, key=lambda name: spare([name]))] for names in groups]
        fluids = {name: fluids[name] for (name,) in groups}
    inputs = operating_cases(with_phases(case, method.registry))
    vessel = Job(case, method).design(column(rating.vessel.diameter)).built
    share = share_that_passes(rating.capacity) if cases and rating.capacity else 0.0

    def rated(name: str) -> RatedVessel:
        alone = RatedVessel(inputs[name], method, vessel)
        leading = {other: inputs[other] for other in leading_cases(rating)}
        if not share or alone.is_all_given or list(leading) == [name]:
            return alone
        return alone.beside(AllCases(leading, alone), share)

    with np.errstate(all="ignore"):
        return [_envelope(rated(names[0]), names, fluids) for names in groups]
