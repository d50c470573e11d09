"""The largest flow of each phase that an existing vessel takes, and the check that limits it."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from sepcore.arrays import TOLERANCE, Array, Index, Mask, column
from sepcore.sizing.checks.outcome import NO_ROOM, Ids, Verdict
from sepcore.studies.rated_vessel import AllCases, RatedVessel

_FLOWS = np.logspace(-10, 4, 29)
"""In m3/s: the flows that are tried first. They are the same for any case, so that a capacity does
not depend on the flow that was typed."""
_TRACE = 1e-9
"""The share of the other flows that is left when one phase is judged alone."""
_FLOWS_IN_A_CALL, _MOST_PARTS = 2500, 50
"""NumPy's overhead for one call equals that of some thousand rows. So with few cases, each call
tries many flows."""


def limits_capacity(verdict: Verdict) -> Mask:
    """Where a check counts: every required one, and re-entrainment where it steers a sizing."""
    counts = verdict.required or (verdict.check.id == "re_entrainment" and verdict.steers)
    return np.asarray(counts)


class FlowLimit(NamedTuple):
    """For each case: the largest flow, the check that stops it, and those that fail besides."""

    flow: Array
    check: Ids
    also_failing: Ids


def largest_flow(rated: RatedVessel | AllCases, *tables: str) -> FlowLimit:
    """The largest sum of the flows in `tables`, in their present proportions; NaN for no limit.

    A check limits it only if it depends on that flow, other than through a nozzle that is free.
    Where the other flows make a check fail whatever this one is, it is judged on this flow alone.
    """
    present = np.broadcast_to(sum(rated.flows[table] for table in tables), rated.shape)
    shares = {t: np.where(present > 0, rated.flows[t] / present, t == tables[0]) for t in tables}
    others = {table: flow for table, flow in rated.flows.items() if table not in tables}

    def judge(flow: Array, alone: bool = False, fixed_nozzles: bool = False) -> dict[str, Array]:
        flows = {table: share * flow for table, share in shares.items()}
        flows |= {table: column(_TRACE * rest) for table, rest in others.items() if alone}
        return {
            id: np.broadcast_to(_utilization(verdict, flow), flow.shape)
            for id, verdict in rated.verdicts(flows, fixed_nozzles, alone).items()
        }

    # No flow at all is tried too, for a band with no room; but something must flow.
    none = np.where(np.broadcast_to(sum(others.values()), rated.shape) > 0, 0.0, _FLOWS[0])
    grid = np.vstack([none, _FLOWS[:, None] * np.ones(rated.shape)])
    on_grid = judge(grid)
    ids = list(on_grid)

    def table_of(by_id: Mapping[str, Array], like: Array) -> Array:
        return np.array([by_id.get(id, np.zeros_like(like)) for id in ids])

    varied = table_of(judge(grid, fixed_nozzles=True), grid)
    depends = varied.max(axis=1) > varied.min(axis=1) * (1 + 1e-6)
    by_others = (
        depends & _fails(table_of(on_grid, grid))[:, 1:].all(axis=1) & rated.has_other_flows(tables)
    )

    def utilizations(flow: Array, judged: Mapping[str, Array] | None = None) -> Array:
        """By check, flow and case."""
        table = table_of(judged or judge(flow), flow)
        if by_others.any():
            table = np.where(by_others[:, None], table_of(judge(flow, alone=True), flow), table)
        return np.where(depends[:, None], table, 0.0)

    flow, limit = _last_passing(utilizations, grid, utilizations(grid, on_grid))
    failing = np.full(rated.shape, "", dtype=object)
    for id, utilization in judge(np.where(flow > 0, flow, _FLOWS[0])[None]).items():
        named = _fails(utilization[0]) & (
            (flow > 0) | (limit != ids.index(id) if id in ids else True)
        )
        failing = np.where(named, np.where(failing == "", id, failing + f", {id}"), failing)
    return FlowLimit(
        flow, np.where(np.isnan(flow), np.array(None), np.array(ids, dtype=object)[limit]), failing
    )


def _utilization(verdict: Verdict, flow: Array) -> Array:
    counts = np.broadcast_to(limits_capacity(verdict), flow.shape)
    # Re-entrainment steers only with liquid flowing, but stopping the liquid does not mend it.
    return np.where(counts.any(axis=0), np.minimum(verdict.utilization, NO_ROOM), 0.0)


def _fails(utilization: Array) -> Mask:
    return utilization > 1 + TOLERANCE


def _last_passing(
    utilizations: Callable[[Array], Array], grid: Array, on_grid: Array
) -> tuple[Array, Index]:
    """The largest flow that passes, and the index of the check that fails just above it.

    A check counts from the first flow at which it passes, since less flow cannot mend it before.
    """
    cases, last = np.arange(grid.shape[1]), len(grid) - 1
    counts = np.logical_or.accumulate(~_fails(on_grid), axis=1)
    passes = np.asarray(~(_fails(on_grid) & counts).any(axis=0))
    edge = last - passes[::-1].argmax(axis=0)
    unlimited, above = edge == last, np.minimum(edge + 1, last)
    low, high, counts = grid[edge, cases], grid[above, cases], counts[:, edge, cases]

    parts = min(max(_FLOWS_IN_A_CALL // len(cases), 2), _MOST_PARTS)
    for _ in range(0 if unlimited.all() else math.ceil(math.log(1e10, parts))):
        flows = np.linspace(low, high, parts + 1)
        inside = np.where(counts[:, None], utilizations(flows[1:-1]), 0.0)
        fails = np.vstack([_fails(inside).any(axis=0), np.ones((1, len(cases)), dtype=bool)])
        first = fails.argmax(axis=0)
        low, high = flows[first, cases], flows[first + 1, cases]

    # A little past the edge, checks that fail together show as equal, and the first is named.
    past = np.where(counts, utilizations(high[None] * (1 + 1e-6))[:, 0], 0.0)
    limit = (past >= past.max(axis=0) * (1 - TOLERANCE / 10)).argmax(axis=0)
    return np.where(unlimited, np.nan, low * (1 - TOLERANCE)), limit


def _is_among(ids: Ids, lists: Ids) -> Mask:
    """Where an id is in a list of ids with commas between them."""
    return np.array([id in listed.split(", ") for id, listed in zip(ids, lists, strict=True)])


@np.errstate(all="ignore")
def capacity(rated: RatedVessel, by_phase: bool = True) -> dict[str, Any]:
    """The fields of `Capacity`, as columns. Unless `by_phase`, it may lack those of each phase."""
    everything = largest_flow(rated, *rated.flows)
    factor, bottleneck = everything.flow / sum(rated.flows.values()), everything.check
    liquids = [table for table in rated.flows if table != "gas"]
    phases = {"gas": ["gas"]} if "gas" in rated.flows else {}
    phases |= {table: [table] for table in liquids} if rated.three_phase else {"liquid": liquids}
    fields: dict[str, Any] = {"also_failing": everything.also_failing}
    if not by_phase and not any(everything.also_failing):  # no phase can change the factor then
        return fields | {"flow_factor": factor, "bottleneck": bottleneck}
    for phase, tables in phases.items():
        flow, check, also_failing = largest_flow(rated, *tables)
        fields |= {
            f"{phase}_flow": flow,
            f"{phase}_limit": check,
            f"{phase}_also_failing": also_failing,
        }
        no_room = (flow == 0) & (sum(rated.flows[table] for table in tables) > 0)
        no_room = no_room & _is_among(check, everything.also_failing)
        factor, bottleneck = np.where(no_room, 0.0, factor), np.where(no_room, check, bottleneck)
    standard = rated.standard_per_actual
    return fields | {
        "levels": rated.levels,
        "flow_factor": factor,
        "bottleneck": bottleneck,
        "gas_standard_flow": None if standard is None else fields["gas_flow"] * standard,
    }
