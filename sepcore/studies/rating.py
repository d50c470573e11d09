"""Rates an existing vessel: its checks, and the largest flows that pass them."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import TOLERANCE, Array
from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE, operating_cases, with_values
from sepcore.registry.method import Method
from sepcore.results.model import Notice, Result
from sepcore.results.performance import Capacity
from sepcore.sizing.checks import Verdict, free_nozzle_checks, worst_required
from sepcore.sizing.job import NOZZLE_SETTINGS, Job, settings_of
from sepcore.sizing.outcome import size_case
from sepcore.units.parse import Quantity

_SPAN = np.logspace(-6, 6, 97)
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

    def __init__(self, case: Case, method: Method, name: str = BASE) -> None:
        job = Job(case, method)
        self._diameter = np.array([case.vessel.diameter], dtype=float)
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
        self.flows = {"gas": fluids.gas.flow.item()} | {
            liquid.table: liquid.flow.item() for liquid in fluids.given
        }
        """The case's actual flows, by table."""

    def verdicts(self, flows: Mapping[str, Array]) -> dict[str, Verdict]:
        """The checks at columns of flows, by table."""
        columns = {
            f"{table}.flow": Quantity(flow, "volume flow", "m3/s") for table, flow in flows.items()
        }
        job = Job(with_values(self._case, columns), self._method, settings=self._settings)
        return {
            id: v for id, v in job.assess(self._diameter).verdicts.items() if id not in self._free
        }

    def largest(self, *tables: str) -> tuple[float | None, str | None]:
        """The largest sum of these flows, in their present proportions, and its limiting check."""
        total = sum(self.flows[table] for table in tables)
        shares = {t: self.flows[t] / total if total else float(t == tables[0]) for t in tables}

        def worst(flow: Array) -> tuple[Array, list[str]]:
            return worst_required(
                self.verdicts({t: share * flow for t, share in shares.items()}), flow.shape
            )

        return _last_passing(worst, (total or _NOMINAL_FLOW) * _SPAN)


def _last_passing(
    worst: Callable[[Array], tuple[Array, list[str]]], flows: Array
) -> tuple[float | None, str | None]:
    """Follows passing flows upward from the middle of `flows`, or finds the last one below."""
    start = len(flows) // 2
    for _ in range(6):
        utilization, ids = worst(flows)
        fails = utilization > 1 + TOLERANCE
        if start and fails[start]:
            if fails[:start].all():
                return None, ids[0]
            start = int(np.flatnonzero(~fails[:start])[-1])
        if not fails[start:].any():
            return None, None
        first = start + int(fails[start:].argmax())
        last, limit = float(flows[first - 1]), ids[first]
        flows, start = np.linspace(last, flows[first], 41), 0
    return last * (1 - TOLERANCE), limit


def capacity(case: Case, method: Method, name: str, standard_per_actual: float | None) -> Capacity:
    """The vessel's capacity in one operating case."""
    loading = Loading(case, method, name)
    everything, bottleneck = loading.largest(*loading.flows)
    gas, gas_limit = loading.largest("gas")
    liquids = [table for table in loading.flows if table != "gas"]
    liquid = loading.largest("liquid") if loading.three_phase else loading.largest(*liquids)
    heavy = loading.largest("heavy_liquid") if loading.three_phase else (None, None)
    return Capacity(
        bottleneck,
        everything and everything / sum(loading.flows.values()),
        gas,
        gas * standard_per_actual if gas and standard_per_actual else None,
        gas_limit,
        *liquid,
        *heavy,
    )


def rate_case(case: Case, method: Method) -> Result:
    """The result of `size` for the pinned shell, with its capacity."""
    if problems := shell_problems(case):
        raise InputError(*problems)
    result = size_case(case, method)
    fluids = {name: c.fluids for name, c in (result.operating_cases or {}).items()} or {
        BASE: result.fluids
    }
    capacities = {
        name: capacity(
            case, method, name, f.gas_standard_flow / f.gas_flow if f.gas_standard_flow else None
        )
        for name, f in fluids.items()
    }
    base = capacities[BASE]
    notices = tuple(
        Notice(
            "no_capacity",
            f"No {phase.replace('_', ' ')} flow passes, with the other flows as they are:"
            f" {limit} fails.",
        )
        for phase in ("gas", "liquid", "heavy_liquid")
        if getattr(base, f"{phase}_flow") is None and (limit := getattr(base, f"{phase}_limit"))
    )
    by_case = {
        name: evolve(c, capacity=capacities[name])
        for name, c in (result.operating_cases or {}).items()
    }
    return evolve(
        result, capacity=base, operating_cases=by_case or None, warnings=result.warnings + notices
    )
