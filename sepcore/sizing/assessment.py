"""Judges shells: the sizer's layout, then what the core adds for every method, then the rules."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve, frozen

from sepcore.arrays import TOLERANCE, Array, Mask, column, exceeds
from sepcore.errors import unknown
from sepcore.physics.geometry import circle_area, ratio, segment_area
from sepcore.registry.registry import Provided
from sepcore.results.keys import RESULT_KEYS
from sepcore.sizing import boundary, nozzles
from sepcore.sizing.duty import Duty
from sepcore.sizing.horizontal import inlet_room
from sepcore.sizing.layout import Check, Layout, Shell
from sepcore.sizing.levels import LEVELS
from sepcore.sizing.rules import rule_checks
from sepcore.sizing.separation import dispersion
from sepcore.sizing.wall import wall_and_weight


@frozen
class Verdict:
    """A check's outcome. `steers` is where it must pass for the search to accept a diameter."""

    check: Check
    utilization: Array
    steers: Mask | bool
    applies: Mask | bool = True

    @property
    def failed(self) -> Mask:
        return np.asarray(self.utilization) > 1 + TOLERANCE


@frozen
class Assessment:
    """Shells as judged: `values` holds a column for each result key."""

    layout: Layout
    values: Mapping[str, Any]
    verdicts: Mapping[str, Verdict]


def shell_of(duty: Duty, diameter: Array, length: Array | None, source: str = "") -> Shell:
    """A shell, entered on the sheet. `source` says where its diameter came from."""
    diameter = duty.step("D", "Inside diameter", diameter, "m", source)
    area = duty.step("A", "Area of the section", circle_area(diameter), "m2")
    if length is not None:
        length = duty.step("L", "Length", length, "m", "pinned" if source else "")
    return Shell(diameter, area, length)


def assess(duty: Duty, shell: Shell) -> Assessment:
    """Lays out the shell by the method's sizer, and runs every check on it."""
    sizer = duty._method.slots["sizer"]
    with duty._sheet.within("vessel", sizer.thing.source):
        layout, shape = duty._call("sizer", sizer, sizer.thing.types[duty.vessel_type], shell)
    layout = _checked(sizer, layout, shell, shape)
    values = _values(duty, shell, layout)

    verdicts: dict[str, Verdict] = {}

    def judge(check: Check, steers: Mask | bool = True, applies: Mask | bool = True) -> None:
        check = evolve(check, source=check.source or sizer.thing.source)
        symbol = "U_" + "".join(letter if letter.isalnum() else "_" for letter in check.id)
        utilization = (
            check.utilization if applies is True else np.where(applies, check.utilization, 0.0)
        )
        if np.any(applies):
            title = f"{check.description or check.id}: utilization"
            utilization = duty.step(symbol, title, utilization, "", check.source)
        verdicts[check.id] = Verdict(check, utilization, steers, applies)
        for part, value in (
            ("utilization", utilization),
            ("value", check.value),
            ("limit", check.limit),
        ):
            values[f"checks.{check.id}.{part}"] = value

    shared = list(_shared_checks(duty, shell, layout))
    with duty._sheet.within("checks"):
        for check in layout.checks:
            judge(check, check.severity == "required")
        for check, steers in shared:
            if check.id in verdicts:
                raise boundary.blame(
                    "sizer", sizer, f"has a check {check.id!r}, as the core has. Rename it."
                )
            judge(check, steers)
        for rule, check, applies in rule_checks(duty, dict(values), shape):
            if check.id in verdicts:
                raise boundary.blame("rule", rule, "has the id of a built-in check. Rename it.")
            judge(check, check.severity == "required", applies)
    return Assessment(layout, values, verdicts)


def _checked(sizer: Provided, layout: Any, shell: Shell, shape: tuple[int, ...]) -> Layout:
    """The layout, with every figure a sound column."""
    if not isinstance(layout, Layout):
        raise boundary.blame("sizer", sizer, f"returned {type(layout).__name__}. Return a Layout.")

    def sound(what: str, value: Any, zero: bool = True) -> Array:
        return boundary.checked("sizer", sizer, what, value, shape, zero)

    def known(names: Mapping[str, Any], allowed: Mapping[str, Any], what: str) -> None:
        for name in names.keys() - allowed.keys():
            raise boundary.blame("sizer", sizer, unknown(what, name, allowed))

    known(layout.levels, LEVELS, "level")
    known(layout.figures, RESULT_KEYS, "result key")
    for key, value in layout.figures.items():
        sound(key, np.nan_to_num(value) if key.startswith("vessel.standard_size") else value)
    for check in layout.checks:
        if not isinstance(check, Check):
            raise boundary.blame("sizer", sizer, f"returned {check!r} as a check. Return a Check.")
        demand, room = check._demand_and_room()
        sound(f"the check {check.id}", np.minimum(np.asarray(demand), 1e300))
        sound(f"the check {check.id}", np.minimum(np.abs(np.asarray(room)), 1e300))
    length = sound("the length", layout.length, zero=False)
    if shell.length is not None and np.any(np.asarray(length) != np.asarray(shell.length)):
        raise boundary.blame(
            "sizer", sizer, "changed a pinned length. Use shell.length if it is set."
        )
    return evolve(
        layout,
        length=length,
        vapor_height=sound("the vapor height", layout.vapor_height),
        levels={name: sound(f"the {name} level", height) for name, height in layout.levels.items()},
    )


def _values(duty: Duty, shell: Shell, layout: Layout) -> dict[str, Any]:
    values = {
        "separation.k_factor": duty.k_factor,
        "separation.terminal_velocity": duty.terminal_velocity,
        "separation.design_velocity": duty.design_velocity,
        "vessel.diameter": shell.diameter,
        "vessel.length": layout.length,
        "vessel.slenderness": layout.length / shell.diameter,
        "vessel.vapor_height": layout.vapor_height,
        **{f"vessel.levels.{name}": height for name, height in layout.levels.items()},
        **{
            f"vessel.nozzles.{name}.{key}": value
            for name in nozzles.names(duty)
            for key, value in duty.nozzle(name)._figures.items()
        },
        **wall_and_weight(duty, shell, layout),
        **(dispersion(duty) if duty.three_phase else {}),
    }
    design = duty._design.columns(duty.three_phase)
    return {**duty._facts, **design, **duty._figures, **layout.figures, **values}


def _shared_checks(duty: Duty, shell: Shell, layout: Layout) -> Iterator[tuple[Check, Mask | bool]]:
    """The checks that every method gets, each with where it steers the search."""
    length = layout.length if layout.unrounded_length is None else layout.unrounded_length
    slenderness = column(length / shell.diameter)
    remedy = "Use a wider shell" + ("." if duty.horizontal else ", or a horizontal vessel.")
    limit = duty.design("max_slenderness")
    yield (
        Check(
            "slenderness", slenderness, limit, "", "Slenderness", severity="advisory", advice=remedy
        ),
        True,
    )
    message = "The vessel is squatter than the method's least slenderness, {least:.3g}."
    least = duty.design("min_slenderness")
    duty.warn("squat", message, where=exceeds(least, layout.length / shell.diameter), least=least)

    if duty.horizontal:
        remedy = "Leave more vapor height, or use a wider shell."
        yield (
            Check(
                "inlet_clearance",
                layout.vapor_height,
                inlet_room(duty),
                "m",
                "Room for the inlet",
                at_least=True,
                severity="advisory",
                source=duty.table("inlet-clearance").source,
                advice=remedy,
            ),
            True,
        )
        area = segment_area(layout.vapor_height, shell.diameter)
        velocity = duty.step(
            "uv", "Gas velocity over the liquid", ratio(duty.gas_flow, area), "m/s"
        )
        limit, steers = duty._re_entrainment
        yield (
            Check(
                "re_entrainment",
                velocity,
                limit,
                "m/s",
                "Gas velocity over the liquid",
                severity="advisory",
                source=duty.table("re-entrainment").source,
                advice=remedy,
            ),
            steers,
        )

    table = duty.table("layout")
    yield (
        Check(
            "inlet_size",
            duty.nozzle("inlet").bore,
            table["widest_inlet"] * shell.diameter,
            "m",
            "Inlet bore",
            source=table.source,
            advice="Use a wider shell, or an inlet device that allows more momentum.",
        ),
        True,
    )
    for name in nozzles.names(duty):
        yield duty.nozzle(name)._check, True
