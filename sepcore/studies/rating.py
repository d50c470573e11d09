"""Rates an existing vessel: its checks, and the largest flows that pass them."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import TOLERANCE, Array, column, exceeds
from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE, operating_cases, with_values
from sepcore.registry.method import Method
from sepcore.results.model import Notice, Result
from sepcore.results.performance import Capacity
from sepcore.sizing.checks import Ids, Verdict, free_nozzle_checks, worst_required
from sepcore.sizing.job import NOZZLE_SETTINGS, Job, settings_of
from sepcore.sizing.outcome import scalar, size_case
from sepcore.units.parse import Quantity

_SPAN = np.logspace(-6, 6, 25)
_NOMINAL_FLOW = 1e-3
"""In m3/s: where the search for a capacity is centred, for a phase that does not flow."""


def shell_problems(case: Case) -> list[Problem]:
    """What a case lacks to describe an existing vessel."""
    message = 'is missing, and a rating needs it. Add it, like "2.4 m"; or use `size`.'
    return [
        Problem(case.file, key, message)
        for key in ("vessel.diameter", "vessel.length")
        if case.get(key) is None
    ]


class Loading:
    """An existing vessel in one operating case, to be tried at other flows.

    Nozzles keep their size, and limit nothing unless the user pinned them. With several operating
    cases, every setting is held too; with one, those that the user left free are placed anew.
    """

    @np.errstate(all="ignore")
    def __init__(self, case: Case, method: Method, name: str = BASE) -> None:
        job = Job(case, method)
        self._diameter = column(case.get("vessel.diameter"))
        self._settings: Mapping[str, Any] = settings_of(job.assess(self._diameter).values)
        if not case.operating_case:
            self._settings = {
                pin: self._settings[pin] for pin in NOZZLE_SETTINGS if pin in self._settings
            }
        self._case, self._method = operating_cases(case)[name], method
        duty = Job(self._case, method).duty
        self._free = free_nozzle_checks(duty)
        fluids = duty._fluids
        self.three_phase = fluids.three_phase
        flows = {"gas": fluids.gas.flow} | {liquid.table: liquid.flow for liquid in fluids.given}
        self._shape = duty._shape
        self.flows: dict[str, Any] = {t: f if f.size > 1 else f.item() for t, f in flows.items()}
        """The case's actual flows, by table."""
        self.standard_per_actual = fluids.gas.standard_per_actual

    def verdicts(self, flows: Mapping[str, Array]) -> dict[str, Verdict]:
        """The checks at columns of flows, by table."""
        columns = {
            f"{table}.flow": Quantity(flow, "volume flow", "m3/s") for table, flow in flows.items()
        }
        job = Job(with_values(self._case, columns), self._method, settings=self._settings)
        return {
            id: v
            for id, v in job.assess(self._diameter, trial=True).verdicts.items()
            if id not in self._free
        }

    def largest(self, *tables: str, by: str | None = None) -> tuple[Array, Ids]:
        """The largest sum of these flows, in their present proportions, and its limiting check.

        The limit is every required check, or else the one check `by`.
        """
        total = np.broadcast_to(sum(self.flows[table] for table in tables), self._shape)
        shares = {t: np.where(total > 0, self.flows[t] / total, t == tables[0]) for t in tables}

        def worst(flow: Array) -> tuple[Array, Ids]:
            verdicts = self.verdicts({t: share * flow for t, share in shares.items()})
            if by is None:
                return worst_required(verdicts, flow.shape)
            return np.broadcast_to(verdicts[by].utilization, flow.shape), np.full(
                flow.shape, by, object
            )

        return _last_passing(worst, np.where(total > 0, total, _NOMINAL_FLOW))


def _last_passing(worst: Callable[[Array], tuple[Array, Ids]], start: Array) -> tuple[Array, Ids]:
    """Follows passing flows upward from `start`, or finds the last one below it.

    Zero where no flow passes, and NaN where every one does.
    """
    cases, middle = np.arange(len(start)), len(_SPAN) // 2
    flows = _SPAN[:, None] * start
    utilization, ids = worst(flows)
    passes = utilization <= 1 + TOLERANCE
    at_edge = np.vstack([passes[:-1] & ~passes[1:], np.zeros_like(passes[:1])])
    edge = np.where(
        passes[middle],
        middle + at_edge[middle:].argmax(axis=0),
        middle - at_edge[middle::-1].argmax(axis=0),
    )
    found = at_edge[edge, cases]
    low, high = flows[edge, cases], flows[edge + 1, cases]
    limit = np.where(found, ids[edge + 1, cases], np.where(passes[middle], np.array(None), ids[0]))

    # One case costs by the call and a column by the point, so they cut the bracket differently.
    parts = 2 if len(start) > 16 else 40
    for _ in range(math.ceil(math.log(1e10, parts)) if found.any() else 0):
        flows = np.linspace(low, high, parts + 1)
        utilization, ids = worst(flows[1:-1])
        fails = np.vstack([utilization > 1 + TOLERANCE, np.ones_like(passes[:1])])
        first = fails.argmax(axis=0)
        low, high = flows[first, cases], flows[first + 1, cases]
        limit = np.where(found, np.vstack([ids, limit[None]])[first, cases], limit)
    return np.where(found, low * (1 - TOLERANCE), np.where(passes[middle], np.nan, 0.0)), limit


def capacity(loading: Loading) -> dict[str, Any]:
    """The fields of `Capacity`, as columns."""
    with np.errstate(all="ignore"):
        everything, bottleneck = loading.largest(*loading.flows)
        liquids = [table for table in loading.flows if table != "gas"]
        phases = {
            "gas": ["gas"],
            **({t: [t] for t in liquids} if loading.three_phase else {"liquid": liquids}),
        }
        fields = {"bottleneck": bottleneck, "flow_factor": everything / sum(loading.flows.values())}
        for phase, tables in phases.items():
            fields[f"{phase}_flow"], fields[f"{phase}_limit"] = loading.largest(*tables)
        standard = loading.standard_per_actual
        return fields | {
            "gas_standard_flow": None if standard is None else fields["gas_flow"] * standard
        }


def _before_gas_capacity(
    case: Case, loading: Loading, result: Result, gas_flow: float | None
) -> Iterator[Notice]:
    """What gives way in a horizontal vessel before any required check does."""
    present, most = result.fluids.gas_flow, math.inf if gas_flow is None else gas_flow
    if "re_entrainment" not in result.checks or not 0 < present < most:
        return
    with np.errstate(all="ignore"):
        onset = loading.largest("gas", by="re_entrainment")[0].item()
    if exceeds(most, onset):
        message = (
            "The gas capacity counts required checks only. Liquid is re-entrained from"
            f" {onset / present:.3g} times the present gas flow."
        )
        yield Notice("capacity_re_entrainment", message)
    if result.vessel.mist_eliminator_area and case.get("vessel.mist_eliminator_area") is None:
        message = (
            "The gas capacity takes the mist eliminator to be as large as that flow needs. Give"
            " vessel.mist_eliminator_area to have the real one judged."
        )
        yield Notice("capacity_mist_eliminator", message)


def rate_case(case: Case, method: Method) -> Result:
    """The result of `size` for the pinned shell, with its capacity."""
    if problems := shell_problems(case):
        raise InputError(*problems)
    result = size_case(case, method)
    loadings = {name: Loading(case, method, name) for name in result.operating_cases or [BASE]}
    capacities = {
        name: Capacity(**{field: scalar(value) for field, value in capacity(loading).items()})
        for name, loading in loadings.items()
    }
    base = capacities[BASE]
    notices = tuple(
        Notice(
            "no_capacity",
            f"No {phase.replace('_', ' ')} flow passes, with the other flows as they are:"
            f" {limit} fails.",
        )
        for phase in ("gas", "liquid", "heavy_liquid")
        if getattr(base, f"{phase}_flow") == 0 and (limit := getattr(base, f"{phase}_limit"))
    )
    notices += tuple(_before_gas_capacity(case, loadings[BASE], result, base.gas_flow))
    tightest = min(
        capacities.values(), key=lambda c: math.inf if c.flow_factor is None else c.flow_factor
    )
    overall = evolve(base, flow_factor=tightest.flow_factor, bottleneck=tightest.bottleneck)
    by_case = {
        name: evolve(c, capacity=capacities[name])
        for name, c in (result.operating_cases or {}).items()
    }
    return evolve(
        result,
        capacity=overall,
        operating_cases=by_case or None,
        warnings=result.warnings + notices,
    )
