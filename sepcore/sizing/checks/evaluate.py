"""Judges shells: the sizer's layout, then what the core adds for every method, then the rules."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import filterfalse
from typing import Any

import numpy as np
from attrs import Factory, evolve, frozen

from sepcore.arrays import Array, Mask, column, exceeds, joint_shape
from sepcore.physics.geometry import circle_area, ratio, round_up, segment_area
from sepcore.registry.first_release import came_later
from sepcore.registry.method import Method
from sepcore.sizing.checks.common import shared_checks
from sepcore.sizing.checks.guards import guards, with_lowest_normal_level
from sepcore.sizing.checks.outcome import Verdict
from sepcore.sizing.checks.outlet_limits import is_area_check, outlet_checks
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations import nozzles
from sepcore.sizing.duty.equations.separation import dispersion, load_per_velocity
from sepcore.sizing.duty.equations.wall import mechanical_values, wall_and_weight
from sepcore.sizing.duty.pins import refuse_ignored_levels, refuse_ignored_pins
from sepcore.sizing.duty.rules import keys_in_rules, rule_checks, symbol_of
from sepcore.sizing.layout.mist_room import fitted, with_room_for_mist_eliminator
from sepcore.sizing.layout.read_layout import checked_layout, vessel_values
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.built_vessel import BuiltVessel
from sepcore.sizing.model.layout import Check, Layout, Shell
from sepcore.sizing.performance import is_estimated, performance_for_rules

_ALWAYS_REPORTED = ("k_factor", "terminal_velocity", "design_velocity")


@frozen(eq=False, repr=False)
class Assessment:
    """Shells as judged: `values` holds a column for each result key."""

    layout: Layout
    values: Mapping[str, Any]
    verdicts: Mapping[str, Verdict]
    context: Context
    shell: Shell
    cases: Mapping[str, "Assessment"] = Factory(dict)
    """The same vessels in each operating case, where there are several."""

    def worst_case(self, id: str) -> str | None:
        """The operating case with a check's highest utilization; None where all are alike."""
        cases = {
            name: case.verdicts[id] for name, case in self.cases.items() if id in case.verdicts
        }
        loads = {name: float(verdict.utilization.item()) for name, verdict in cases.items()}
        if not loads or not exceeds(max(loads.values()), min(loads.values())):
            return None
        return max(loads, key=loads.__getitem__)

    @property
    def built(self) -> BuiltVessel:
        """The vessels as they are laid out. A trial has too few values for this."""
        values, context = dict(self.values), self.context
        if context.has_mist_eliminator and values.get("vessel.mist_eliminator_area") is None:
            pinned = context.peek_pin("mist_eliminator_area")
            values["vessel.mist_eliminator_area"] = context.pad_area if pinned is None else pinned
        vessel = BuiltVessel.of(values, context.method.registry.keys, self.layout.levels_by_case)
        pipes = {pin: context.nominal_pipe(pin) or bore for pin, bore in vessel.nozzles.items()}
        return evolve(vessel, nozzles=pipes)

    def wall(self, ranking: bool = False) -> Mapping[str, Any]:
        """The thicknesses and the weight by result key; with `ranking`, the search's."""
        if self.values and not ranking:
            return self.values
        with np.errstate(all="ignore"):
            return wall_and_weight(self.context, self.shell, self.layout, ranking=ranking)

    def weight(self, ranking: bool = False) -> Array:
        """In kg, also for trial shells."""
        return np.asarray(self.wall(ranking)["vessel.weight"])


def shell_of(
    context: Context, diameter: Array, length: Array | None, source: str = "", trial: bool = False
) -> Shell:
    """A shell, entered on the sheet. `source` says where its diameter came from."""
    diameter = context.step("D", "Inside diameter", diameter, "m", source)
    area = context.step("A", "Area of the section", circle_area(diameter), "m2")
    if length is not None:
        is_pinned = source and context.peek_pin("length") is not None
        length = context.step("L", "Length", length, "m", "pinned" if is_pinned else "")
    return Shell(diameter, area, length, trial and not context.method.reads_values)


def assess(context: Context, shell: Shell) -> Assessment:
    """Lays out the shell by the method's sizer, and runs every check on it."""
    context, sizer = context.for_diameter(shell.diameter), context.method.sizer
    shape = joint_shape(context.shape, shell.shape)

    def lay_out(shell: Shell) -> Layout:
        with context.sheet.within("vessel", sizer.registered.source):
            layout, shape = context.call_plugin(
                "sizer", sizer, sizer.registered.types[context.vessel_type], shell
            )
        return checked_layout(sizer, layout, shell, shape, context.method.registry.keys)

    def guarded_layout(shell: Shell) -> Layout:
        if context.horizontal:
            return lay_out(shell)
        lifted = partial(with_lowest_normal_level, context, lay_out=lay_out)
        return with_room_for_mist_eliminator(context, shell, lifted)

    layout = fitted(context, shell, _in_length_steps(context, shell, guarded_layout))
    vessel = vessel_values(context, shell, layout)
    refuse_ignored_pins(context, layout, vessel)
    refuse_ignored_levels(context, layout)
    values = {} if shell.trial else _values(context, shell, layout, vessel)

    verdicts: dict[str, Verdict] = {}

    def judge(check: Check, steers: Mask | bool = True, applies: Mask | bool = True) -> None:
        if not check.source and not shell.trial:
            check = evolve(check, source=sizer.registered.source)
        utilization = (
            check.utilization if applies is True else np.where(applies, check.utilization, 0.0)
        )
        if context.sheet.recording and np.any(applies):
            title = f"{check.description or check.id}: utilization"
            utilization = context.step(
                f"U_{symbol_of(check.id)}", title, utilization, "", check.source
            )
        waived = context.method.waived(check.id)
        verdicts[check.id] = Verdict(check, utilization, not waived and steers, applies, waived)
        if shell.trial:
            return
        for part, value in (
            ("utilization", utilization),
            ("value", check.value),
            ("limit", check.limit),
        ):
            values[f"checks.{check.id}.{part}"] = value

    shared = list(shared_checks(context, shell, layout))
    guarded = list(guards(context, shell, vessel))
    of_company = {rule.registered.id for rule in context.method.rules}
    if not sizer.built_in:
        of_company |= {check.id for check in filterfalse(is_area_check, layout.checks)}

    def giving_way(check: Check) -> Check:
        """A built-in check takes another id where a company's rule or sizer had its own first."""
        is_taken = check.id in of_company and came_later("check", check.id)
        return evolve(check, id=f"sepcore_{check.id}") if is_taken else check

    with context.sheet.within("checks"):
        for check in filterfalse(is_area_check, layout.checks):
            judge(giving_way(check) if sizer.built_in else check, check.required)
        for check, applies in guarded:
            is_repeated = check.id in verdicts or check.id in of_company
            judge(
                evolve(check, id=f"sepcore_{check.id}") if is_repeated else check,
                check.required,
                applies,
            )
        for check, steers in shared:
            check = giving_way(check)
            if check.id in verdicts:
                raise plugin_calls.plugin_error(
                    "sizer", sizer, f"has a check {check.id!r}, as the core has. Rename it."
                )
            judge(check, steers)
        estimates: dict[str, Any] = {}
        if context.is_one_case and _judges_performance(context.method):
            estimates = performance_for_rules(context, shell, values)
        for check in outlet_checks(context, shell, layout, {**vessel, **values, **estimates}):
            judge(giving_way(check))
        ruled = values | estimates
        rules = context.method.rules if context.is_one_case else ()
        for rule, check, applies in rule_checks(context, ruled, shape) if rules else ():
            if check.id in verdicts:
                raise plugin_calls.plugin_error(
                    "rule", rule, "has the id of a built-in check. Rename it."
                )
            judge(check, check.required, applies)
    return Assessment(layout, values, verdicts, context, shell)


def _judges_performance(method: Method) -> bool:
    """Whether a rule or a limit needs more of the performance than a cut size."""
    by_rule = any(map(is_estimated, keys_in_rules(method)))
    return by_rule or not all(map(method.follows_cut_size, method.limits))


def _in_length_steps(context: Context, shell: Shell, lay_out: Callable[[Shell], Layout]) -> Layout:
    """The layout, in a shell whose length is a multiple of `design.length_step`.

    The layout helpers round to that step themselves. Any other layout is made once more, in the
    next longer shell.
    """
    layout = lay_out(shell)
    if shell.length is not None or (step := context.design_values.use("length_step")) is None:
        return layout
    length = round_up(column(layout.length), step)
    if np.any(exceeds(length, layout.length)):
        length = context.step("L", "Length, in whole steps", length, "m")
        layout = evolve(lay_out(evolve(shell, length=length)), governing=layout.governing)
    return evolve(layout, round_last=False)  # the slenderness is that of the shell as ordered


def _gas_values(context: Context, shell: Shell, layout: Layout) -> dict[str, Array]:
    with context.usage.not_counted():  # showing K does not make it one that the sizer used
        values = {name: getattr(context, name) for name in _ALWAYS_REPORTED}
    area = segment_area(layout.vapor_height, shell.diameter) if context.horizontal else shell.area
    load = ratio(context.gas_flow, area) * load_per_velocity(context)
    load = context.step("Kg", "Gas load, at the top level", load, "m/s", "Souders-Brown")
    values |= {"drop_density": context.liquid_density, "gas_load": load}
    return {f"separation.{name}": value for name, value in values.items()}


def _values(
    context: Context, shell: Shell, layout: Layout, vessel: Mapping[str, Any]
) -> dict[str, Any]:
    values = {
        **(_gas_values(context, shell, layout) if context.has_gas else {}),
        "vessel.slenderness": layout.length / shell.diameter,
        **{
            f"vessel.nozzles.{name}.{key}": value
            for name in nozzles.names(context)
            for key, value in context.nozzle(name).figures.items()
        },
        **mechanical_values(context, shell, layout),
        **(dispersion(context) if context.three_phase and context.is_one_case else {}),
    }
    design = context.design_values.columns(context.three_phase)
    own_results = (result.name for result in context.method.registry.keys.own_results)
    of_company = {*context.company_values(), *own_results}
    facts = {key: value for key, value in context.facts.items() if key not in of_company}
    return {**facts, **design, **context.figures, **vessel, **values}
