"""Judges shells: the sizer's layout, then what the core adds for every method, then the rules."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import Factory, evolve, frozen

from sepcore.arrays import Array, Mask, joint_shape
from sepcore.errors import unknown
from sepcore.physics.geometry import circle_area, ratio, segment_area
from sepcore.registry.registry import Provided
from sepcore.results.keys import RESULT_KEYS
from sepcore.sizing import boundary, nozzles
from sepcore.sizing.checks import Verdict, shared_checks
from sepcore.sizing.duty import Duty
from sepcore.sizing.guards import guards, with_lowest_normal_level
from sepcore.sizing.layout import Check, Layout, Shell
from sepcore.sizing.levels import LEVELS
from sepcore.sizing.performance import performance_for_rules
from sepcore.sizing.pins import refuse_ignored_pins
from sepcore.sizing.rules import rule_checks, symbol_of
from sepcore.sizing.separation import dispersion, load_per_velocity
from sepcore.sizing.wall import wall_and_weight

_PART_FIGURES = {
    "boot": ("diameter", "length"),
    "weir": ("height", "separation_length", "light_length"),
    "baffle": ("height", "downcomer_area"),
}
_ALWAYS_REPORTED = ("k_factor", "terminal_velocity", "design_velocity")
_NEWER_SHARED_CHECKS = ("inlet_velocity", "gas_outlet_velocity")


@frozen(eq=False, repr=False)
class Assessment:
    """Shells as judged: `values` holds a column for each result key."""

    layout: Layout
    values: Mapping[str, Any]
    verdicts: Mapping[str, Verdict]
    duty: Duty
    shell: Shell
    cases: Mapping[str, "Assessment"] = Factory(dict)
    """The same vessels in each operating case, where there are several."""

    def wall(self, ranking: bool = False) -> Mapping[str, Any]:
        """The thicknesses and the weight by result key; with `ranking`, the search's."""
        if self.values and not ranking:
            return self.values
        with np.errstate(all="ignore"):
            return wall_and_weight(self.duty, self.shell, self.layout, ranking=ranking)

    def weight(self, ranking: bool = False) -> Array:
        """In kg, also for trial shells."""
        return np.asarray(self.wall(ranking)["vessel.weight"])


def shell_of(
    duty: Duty, diameter: Array, length: Array | None, source: str = "", trial: bool = False
) -> Shell:
    """A shell, entered on the sheet. `source` says where its diameter came from."""
    diameter = duty.step("D", "Inside diameter", diameter, "m", source)
    area = duty.step("A", "Area of the section", circle_area(diameter), "m2")
    if length is not None:
        length = duty.step("L", "Length", length, "m", "pinned" if source else "")
    return Shell(diameter, area, length, trial and not duty._method.rules)


def assess(duty: Duty, shell: Shell) -> Assessment:
    """Lays out the shell by the method's sizer, and runs every check on it."""
    duty, sizer = duty._for_diameter(shell.diameter), duty._method.slots["sizer"]
    shape = joint_shape(duty._shape, shell.shape)

    def lay_out(shell: Shell) -> Layout:
        with duty._sheet.within("vessel", sizer.thing.source):
            layout, shape = duty._call("sizer", sizer, sizer.thing.types[duty.vessel_type], shell)
        return _checked(sizer, layout, shell, shape)

    layout = lay_out(shell) if duty.horizontal else with_lowest_normal_level(duty, shell, lay_out)
    vessel = _vessel_values(duty, shell, layout)
    refuse_ignored_pins(duty, layout, vessel)
    values = {} if shell.trial else _values(duty, shell, layout, vessel)

    verdicts: dict[str, Verdict] = {}

    def judge(check: Check, steers: Mask | bool = True, applies: Mask | bool = True) -> None:
        if not check.source and not shell.trial:
            check = evolve(check, source=sizer.thing.source)
        utilization = (
            check.utilization if applies is True else np.where(applies, check.utilization, 0.0)
        )
        if duty._sheet.recording and np.any(applies):
            title = f"{check.description or check.id}: utilization"
            utilization = duty.step(
                f"U_{symbol_of(check.id)}", title, utilization, "", check.source
            )
        verdicts[check.id] = Verdict(check, utilization, steers, applies)
        if shell.trial:
            return
        for part, value in (
            ("utilization", utilization),
            ("value", check.value),
            ("limit", check.limit),
        ):
            values[f"checks.{check.id}.{part}"] = value

    shared = list(shared_checks(duty, shell, layout))
    guarded = list(guards(duty, shell, vessel))
    taken = {check.id for check in layout.checks} | {rule.thing.id for rule in duty._method.rules}

    def beside_own(check: Check) -> Check:
        """A plugin or a rule that is older than this check of the core's may have its id."""
        return evolve(check, id=f"sepcore_{check.id}") if check.id in taken else check

    with duty._sheet.within("checks"):
        for check in layout.checks:
            judge(check, check.required)
        for check, applies in guarded:
            judge(beside_own(check), check.required, applies)
        for check, steers in shared:
            if check.id in _NEWER_SHARED_CHECKS:
                check = beside_own(check)
            if check.id in verdicts:
                raise boundary.blame(
                    "sizer", sizer, f"has a check {check.id!r}, as the core has. Rename it."
                )
            judge(check, steers)
        ruled = dict(values)
        rules = duty._method.rules if duty._one_case else ()
        if any(rule.thing.key.startswith("performance.") for rule in rules):
            ruled |= performance_for_rules(duty, shell, values)
        for rule, check, applies in rule_checks(duty, ruled, shape) if rules else ():
            if check.id in verdicts:
                raise boundary.blame("rule", rule, "has the id of a built-in check. Rename it.")
            judge(check, check.required, applies)
    return Assessment(layout, values, verdicts, duty, shell)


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
    for part, needed in _PART_FIGURES.items():
        given = any(key.startswith(f"vessel.{part}.") for key in layout.figures)
        if given and (lacking := [n for n in needed if f"vessel.{part}.{n}" not in layout.figures]):
            raise boundary.blame("sizer", sizer, f"gave a {part} with no {lacking[0]}. Add it.")
    for key, value in layout.figures.items():
        sound(key, np.nan_to_num(value) if key.startswith("vessel.standard_size") else value)
    for check in layout.checks:
        if not isinstance(check, Check):
            raise boundary.blame("sizer", sizer, f"returned {check!r} as a check. Return a Check.")
        demand, room = map(np.asarray, check._demand_and_room())
        if not (boundary.is_sound(demand, shape, 0.0) and boundary.is_sound(room, shape, -np.inf)):
            sound(f"the check {check.id}", np.where(demand == np.inf, 1, demand))
            sound(f"the check {check.id}", np.where(np.isnan(room), room, 1))
    length = sound("the length", layout.length, zero=False)
    if shell.length is not None and np.any(np.asarray(length) != np.asarray(shell.length)):
        raise boundary.blame(
            "sizer", sizer, "changed a pinned length. Use shell.length if it is set."
        )
    return evolve(
        layout,
        length=length,
        round_last=bool(np.any(layout.round_last)),  # a scalar sizer's comes as a column
        vapor_height=sound("the vapor height", layout.vapor_height),
        levels={name: sound(f"the {name} level", height) for name, height in layout.levels.items()},
    )


def _vessel_values(duty: Duty, shell: Shell, layout: Layout) -> dict[str, Any]:
    """The layout by result key. Unless it says otherwise, all the length before a weir counts."""
    values = {
        **layout.figures,
        "vessel.diameter": shell.diameter,
        "vessel.length": layout.length,
        "vessel.vapor_height": layout.vapor_height,
        **{f"vessel.levels.{name}": height for name, height in layout.levels.items()},
    }
    if duty.horizontal:
        before_weir = values.get("vessel.weir.separation_length", layout.length)
        effective = values.setdefault("vessel.effective_length", before_weir)
        values.setdefault("vessel.effective_gas_length", effective)
    return values


def _gas_load(duty: Duty, shell: Shell, layout: Layout) -> Array:
    area = segment_area(layout.vapor_height, shell.diameter) if duty.horizontal else shell.area
    load = ratio(duty.gas_flow, area) * load_per_velocity(duty)
    return duty.step("Kg", "Gas load, at the top level", load, "m/s", "Souders-Brown")


def _values(duty: Duty, shell: Shell, layout: Layout, vessel: Mapping[str, Any]) -> dict[str, Any]:
    with duty._inputs.only_looking():  # showing K does not make it one that the sizer used
        separation = {f"separation.{name}": getattr(duty, name) for name in _ALWAYS_REPORTED}
    values = {
        **separation,
        "separation.drop_density": duty.liquid_density,
        "separation.gas_load": _gas_load(duty, shell, layout),
        "vessel.slenderness": layout.length / shell.diameter,
        **{
            f"vessel.nozzles.{name}.{key}": value
            for name in nozzles.names(duty)
            for key, value in duty.nozzle(name)._figures.items()
        },
        **wall_and_weight(duty, shell, layout),
        **(dispersion(duty) if duty.three_phase and duty._one_case else {}),
    }
    design = duty._design.columns(duty.three_phase)
    return {**duty._facts, **design, **duty._figures, **vessel, **values}
