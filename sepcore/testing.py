"""Conformance checks for plugin authors. Each raises AssertionError with what it found wrong.

A check puts the plugin into the method "beer", and runs it on five duties from 1.2 to 120 bara.
One has no gas, and one has no liquid. The answers must be repeatable: the same for the duties
together as for each alone, and the same in a second call. A refused duty fails the check too.
`check_sizer` also takes another method.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.api import core_registry
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.variation import with_values
from sepcore.registry.chosen import vessel_types
from sepcore.registry.discovery import Plugin
from sepcore.registry.method import DEFAULT_METHOD, Method, resolve
from sepcore.registry.registry import Provided, Registry
from sepcore.registry.slots import DragModel, InletRules, KSource, LevelTable, Registered, Sizer
from sepcore.results.model import Result
from sepcore.sizing.duty.duty import Duty
from sepcore.sizing.job.job import Job
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.performance.gravity import terminal_velocity
from sepcore.sizing.size import size_case
from sepcore.units.parse import Quantity

__all__ = [
    "check_drag_model",
    "check_inlet_rules",
    "check_k_source",
    "check_level_table",
    "check_sizer",
]

# Absolute pressure, gas density, gas flow and liquid flow, in SI.
_DUTIES = np.array(
    [
        (1.2e5, 1.1, 1.0, 0.002),
        (10e5, 9.0, 0.3, 0.005),
        (30e5, 28.0, 0.3, 0.0),
        (60e5, 60.0, 0.0, 0.003),
        (120e5, 130.0, 0.1, 0.001),
    ]
)


def _require(holds: Any, message: str) -> None:
    if not np.all(holds):
        raise AssertionError(message)


class _Bench:
    """A plugin, swapped into a method."""

    def __init__(
        self,
        slot: str,
        thing: Registered | str,
        registry: Registry | None,
        method: str | None = None,
    ) -> None:
        self.registry, self.slot, self._method_name = core_registry(registry), slot, method
        if not isinstance(thing, str):
            provided = Provided(
                thing, Plugin("under test", "under test", ""), None, "the plugin under test"
            )
            things = {**self.registry.provided[slot], thing.id: provided}
            self.registry = evolve(self.registry, provided={**self.registry.provided, slot: things})
        self.registered = self.registry.find(
            slot, thing if isinstance(thing, str) else thing.id
        ).registered

    def case(self, duty: Any, type: str) -> Case:
        pressure, gas_density, gas_flow, liquid_flow = duty
        values = {
            "conditions.pressure": pressure,
            "conditions.temperature": 320.0,
            "gas.flow": Quantity(gas_flow, "volume flow", "m3/s"),
            "gas.density": gas_density,
            "gas.viscosity": 1.2e-5,
            "liquid.flow": Quantity(liquid_flow, "volume flow", "m3/s"),
            "liquid.density": 750.0,
            "liquid.viscosity": 8e-4,
            "liquid.surface_tension": 0.02,
            "vessel.type": type,
            f"method.{self.slot}": self.registered.id,
        }
        types = vessel_types(self.registry)
        _require(type in types, f"no loaded standard has a [[vessel_type]] {type!r}")
        if not types[type].gas:  # the duty with no liquid gets some, as much as 1 % of its gas
            liquid_flow = np.where(liquid_flow > 0, liquid_flow, gas_flow / 100)[()]
            values = {key: value for key, value in values.items() if not key.startswith("gas.")}
            values["liquid.flow"] = Quantity(liquid_flow, "volume flow", "m3/s")
        if types[type].three_phase:
            water = Quantity(liquid_flow / 5, "volume flow", "m3/s")
            values |= {
                "heavy_liquid.flow": water,
                "heavy_liquid.density": 1010.0,
                "heavy_liquid.viscosity": 7e-4,
            }
        has_own_method = self.slot == "sizer" and self.registered.id in self.registry.ids("method")
        if has_own_method and not self._method_name and types[type].gas:
            # A method may have its own service, and with it no mist eliminator.
            choices = resolve(Case(), self.registered.id, self.registry).choices
            values["vessel.mist_eliminator"] = choices["vessel.mist_eliminator"]
        return with_values(Case(name="conformance"), values)

    def _method(self, case: Case) -> Method:
        """The method, less its rules and standard shells, which may not suit these duties."""
        method = method_for(case, self._method_name or DEFAULT_METHOD, self.registry)
        return evolve(method, rules=(), diameters=None)

    def job(self, duty: Any, type: str) -> Job:
        case = self.case(duty, type)
        return Job(case, self._method(case))

    def size(self, case: Case) -> Result:
        return size_case(case, self._method(case))

    def values(
        self, what: str, of: Callable[[Job], Any], types: Any = ("vertical", "horizontal")
    ) -> Iterator[Any]:
        """The values for all duties, which must be the same together as alone, and again."""
        for type in types:
            alone = np.array([np.asarray(of(self.job(duty, type))).item() for duty in _DUTIES])
            for _ in range(2):
                together = np.asarray(of(self.job(_DUTIES.T, type)))
                message = (
                    f"{what} differs between a column of cases and each alone, or between calls"
                )
                _require(np.allclose(together, alone, rtol=1e-9), message)
            yield alone


@contextmanager
def _refusals_fail() -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except InputError as error:
        raise AssertionError(str(error)) from error


@_refusals_fail()
def check_k_source(source: KSource | str, registry: Registry | None = None) -> None:
    """Checks that K is repeatable, and between 0.001 and 1 m/s.

    Parameters
    ----------
    source : KSource or str
        The object that the hook returns, or the id of a loaded one.
    registry : Registry, optional
        Needed if the plugin reads its own tables and is not installed.

    Raises
    ------
    AssertionError
        With the first fault found.

    Examples
    --------
    >>> check_k_source("york")
    """
    for k in _Bench("k_factor", source, registry).values("K", lambda job: job.context.k_factor):
        _require((k > 0.001) & (k < 1), f"K is {k}, outside 0.001 to 1. Is it in m/s?")


@_refusals_fail()
def check_drag_model(model: DragModel | str, registry: Registry | None = None) -> None:
    """Checks that the drag is repeatable, and that a larger drop falls faster, from 1 um to 4 mm.

    Parameters
    ----------
    model : DragModel or str
        The object that the hook returns, or the id of a loaded one.
    registry : Registry, optional
        As for `check_k_source`.

    Raises
    ------
    AssertionError
        With the first fault found.

    Examples
    --------
    >>> check_drag_model("stokes")
    """
    bench = _Bench("drag", model, registry)
    list(bench.values("the drag", lambda job: job.context.drag_coefficient(np.array([1e-4]))))
    for duty in _DUTIES:
        velocities = terminal_velocity(
            bench.job(duty, "vertical").context, 1e-6 * 2.0 ** np.arange(13)
        )
        _require(np.diff(velocities) > 0, f"a larger drop does not fall faster: {velocities} m/s")


@_refusals_fail()
def check_level_table(table: LevelTable | str, registry: Registry | None = None) -> None:
    """Checks that the low level is repeatable, and less than a diameter of 1, 2.5 and 10 m.

    Parameters
    ----------
    table : LevelTable or str
        The object that the hook returns, or the id of a loaded one.
    registry : Registry, optional
        As for `check_k_source`.

    Raises
    ------
    AssertionError
        With the first fault found.

    Examples
    --------
    >>> check_level_table("beer")
    """
    bench = _Bench("level_table", table, registry)
    for diameter in (1.0, 2.5, 10.0):

        def low_level(job: Job, diameter: float = diameter) -> Any:
            return job.context.low_level(np.array([diameter]))

        for level in bench.values("the low level", low_level):
            _require(
                level < diameter, f"the low level is {level} in a {diameter} m shell. Is it in m?"
            )


@_refusals_fail()
def check_inlet_rules(rules: InletRules | str, registry: Registry | None = None) -> None:
    """Checks that the inlet's limit and clearances are repeatable, and of a likely size.

    The limit must be from 100 to 100,000 Pa. In a 2 m shell the clearances must total under 20 m.

    Parameters
    ----------
    rules : InletRules or str
        The object that the hook returns, or the id of a loaded one.
    registry : Registry, optional
        As for `check_k_source`.

    Raises
    ------
    AssertionError
        With the first fault found.

    Examples
    --------
    >>> check_inlet_rules("by-device")
    """
    bench = _Bench("inlet_rules", rules, registry)

    def gas_space(duty: Duty) -> Any:
        return sum(duty.clearances(np.array([2.0])))

    for limit in bench.values("the limit", lambda job: job.context.nozzle("inlet").checks[0].limit):
        _require((limit >= 100) & (limit <= 1e5), f"the inlet limit is {limit}. Is it in Pa?")
    for height in bench.values(
        "the clearance", lambda job: gas_space(job.context.duty), ["vertical"]
    ):
        _require(height < 20, f"the clearances add up to {height}. Are they in m?")


@_refusals_fail()
def check_sizer(
    sizer: Sizer | str, registry: Registry | None = None, *, method: str | None = None
) -> None:
    """Checks the vessels of a sizer, for each type that it has.

    The length must be repeatable. Each duty must get a feasible vessel, with its levels in order.
    That vessel must pass its own rating, and fail a check at 100 times the flows.

    Parameters
    ----------
    sizer : Sizer or str
        The object that the hook returns, or the id of a loaded one. `Sizer` has an example.
    registry : Registry, optional
        As for `check_k_source`.
    method : str, optional
        The method that gives the sizer its other slots and its design values. The default is
        "beer". Name your own method, or "plant" for a sizer that builds on that one. The method's
        rules and its list of diameters are left out.

    Raises
    ------
    AssertionError
        With the first fault found.

    Examples
    --------
    >>> types = {"vertical": lambda duty, shell: duty.layout_of("plant", shell)}
    >>> sizer = Sizer("like-plant", types, lambda duty: duty.diameters_of("plant"), arrays=True)
    >>> check_sizer(sizer, method="plant")
    """
    bench = _Bench("sizer", sizer, registry, method)
    for type in bench.registered.types:
        list(
            bench.values(
                "the length", lambda job: job.assess(np.array([2.0])).layout.length, [type]
            )
        )
        for duty in _DUTIES:
            where = f"{type}, at pressure, gas density and flows {duty}"
            result = bench.size(case := bench.case(duty, type))
            _require(result.feasible, f"no feasible vessel: {where}")
            vessel = result.vessel
            levels = [
                h
                for h in (vessel.levels.low, vessel.levels.normal, vessel.levels.high)
                if h is not None
            ]
            top = vessel.length if vessel.orientation == "vertical" else vessel.diameter
            in_order = all(
                lower <= upper + 1e-9
                for lower, upper in pairwise([*levels, top - (vessel.vapor_height or 0.0)])
            )
            _require(in_order, f"the levels are out of order, or in the vapor space: {where}")

            shell = evolve(case.vessel, diameter=vessel.diameter, length=vessel.length)
            _require(
                bench.size(evolve(case, vessel=shell)).feasible,
                f"the vessel fails its own rating: {where}",
            )
            flooded = bench.size(evolve(bench.case(duty * (1, 1, 100, 100), type), vessel=shell))
            of_core = ("inlet_size", "slenderness", "inlet_clearance", "re_entrainment")
            fails = any(
                not check.passed for id, check in flooded.checks.items() if id not in of_core
            )
            _require(fails, f"none of the sizer's checks fails at 100 times the flow: {where}")
