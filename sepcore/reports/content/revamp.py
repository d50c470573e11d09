"""What a revamp tells its reader: the plan, the vessel as built, and each retrofit alone."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from attrs import evolve

from sepcore.errors import one_of
from sepcore.inputs.case import Case
from sepcore.inputs.variation import BASE
from sepcore.reports.content import notices
from sepcore.reports.content.answer import duty, failures, kind_of, shell_size
from sepcore.reports.content.blocks import Bullets, ReportTable, Section
from sepcore.reports.content.checks import check_rows
from sepcore.reports.content.figures import counted, words
from sepcore.results.case_names import when
from sepcore.results.levels import TAGS
from sepcore.results.model import Notice
from sepcore.results.revamp import Option, Outcome, Revamp
from sepcore.results.titles import in_sentence
from sepcore.units.display import System, show, unit_of
from sepcore.units.parse import parse_quantity

AS_BUILT = "As built"
_LABELS = {f"{name}_level": tag for name, tag in TAGS.items()} | {
    "mist_eliminator": "type",
    "mist_eliminator_grade": "grade",
    "mist_eliminator_area": "face area",
    "plate_pack_length": "length",
    "plate_pack_layers": "layers",
}


def headline(revamp: Revamp, units: System) -> str:
    """Whether the vessel copes as it is, and whether a plan makes it."""
    vessel, plan = revamp.before.vessel, revamp.plan
    size = shell_size(vessel.diameter, vessel.length, units, vessel.shell_pipe)
    subject = f"{revamp.method}: a {kind_of(vessel)} of {size}"
    terms = [f"{100 * (revamp.growth - 1):.3g} % more of every flow"] if revamp.growth > 1 else []
    if deviations := revamp.after.deviations:
        terms.append(counted(len(deviations), "deviation"))
    subject += f", with {' and '.join(terms)}," if terms else ""
    if revamp.as_built.feasible:
        return f"{subject} passes as it is built. It needs no retrofit."
    cases = revamp.before.operating_cases or {}
    failing = [name for name, case in cases.items() if not case.feasible]
    fails = f"{subject} FAILS as built" + (f" {when(failing, [*cases])}" if failing else "")
    fails += f"{',' * bool(failing)} on {failures(revamp.before)}" * (not revamp.before.feasible)
    if not plan.feasible:
        return f"{fails}. No plan is found that makes it pass."
    count = counted(len(plan.steps), "retrofit")
    return f"{fails}. It passes after {count}, for an effort of {plan.effort:g}."


def flows(revamp: Revamp, units: System) -> str:
    """The flows that the vessel must take."""
    text = duty(revamp.before, units)
    return text if revamp.growth == 1 else f"{text} These flows include the growth."


def _cells(outcome: Outcome, revamp: Revamp) -> list[str]:
    factor = "no limit" if outcome.flow_factor is None else f"{outcome.flow_factor:.3f}"
    first = outcome.first_failing_case
    verdict = "FAIL" if first == BASE and not revamp.before.operating_cases else first
    return [factor, outcome.bottleneck_title or "-", "pass" if outcome.feasible else str(verdict)]


def _table(title: str, rows: list[list[str]], revamp: Revamp) -> ReportTable:
    last = "First fails" if revamp.before.operating_cases else ""
    return ReportTable("", [title, "Effort", "Flow factor", "Bottleneck", last], rows, "lrrll")


def step_names(revamp: Revamp) -> list[str]:
    """Each step of the plan, with its number."""
    return [f"{number}. {step.title}" for number, step in enumerate(revamp.plan.steps, 1)]


def plan_table(revamp: Revamp) -> ReportTable:
    """The vessel as built, and after each step with those before it."""
    rows = [[AS_BUILT, "", *_cells(revamp.as_built, revamp)]]
    for name, step in zip(step_names(revamp), revamp.plan.steps, strict=True):
        rows.append([name, f"{step.effort:g}", *_cells(step, revamp)])
    title = "The plan, in steps" if revamp.plan.feasible else "Furthest, in steps"
    return _table(title if revamp.plan.steps else "", rows, revamp)


def _value(key: str, raw: Any, units: System) -> str:
    """A typed value. A length or an area in the other system of units is converted."""
    try:
        quantity = parse_quantity(raw, "length", "area")
    except ValueError:
        return "none" if raw is None else f"{raw:g}" if isinstance(raw, float) else str(raw)
    measure = "area" if quantity.kind == "area" else "length" if "length" in key else "height"
    if key.endswith("let_diameter"):
        return f"a bore of {show(quantity.value, 'small length', units)}"
    is_as_shown = quantity.unit == unit_of(measure, units)
    return " ".join(str(raw).split()) if is_as_shown else show(quantity.value, measure, units)


def _label(key: str) -> str:
    name = key.removeprefix("vessel.")
    return _LABELS.get(name) or words(name.removesuffix("_diameter"))


def changes_text(option: Option, revamp: Revamp, case: Case, units: System) -> str:
    """Each value that a retrofit changes, from the old to the new."""
    typed = {f"vessel.{name}": raw for name, raw in case.typed.get("vessel", {}).items()}
    old: Mapping[str, Any] = {**typed, **revamp.frozen}
    parts = []
    for key, raw in option.changes.items():
        was = old.get(key, getattr(revamp.before.vessel, key.removeprefix("vessel."), None))
        if raw is not None and (key != "vessel.coalescer" or len(option.changes) == 1):
            start = f" from {_value(key, was, units)} to" if was else ""
            is_in_title = len(option.changes) == 1 and _label(key) in option.title.lower()
            label = "" if is_in_title else _label(key)
            parts.append(f"{label}{start} {_value(key, raw, units)}".strip())
    return "; ".join(parts)


def what_to_change(revamp: Revamp, case: Case, units: System) -> list[str]:
    """A line for each step of the plan."""
    steps = zip(step_names(revamp), revamp.plan.steps, strict=True)
    lines = [f"{name}: {changes_text(step, revamp, case, units)}." for name, step in steps]
    return ["These steps get furthest:", *lines] if lines and not revamp.plan.feasible else lines


def warnings(revamp: Revamp, units: System) -> list[Notice]:
    """The revamp's warnings, with their figures in the units shown."""
    return notices.shown(evolve(revamp.after, warnings=revamp.warnings), units)


def _gets_further(option: Option, revamp: Revamp) -> bool:
    return _cells(option, revamp) != _cells(revamp.as_built, revamp)


def options_table(revamp: Revamp) -> ReportTable:
    """Each retrofit that alone changes the flow factor, or the first case that fails."""
    gaining = (option for option in revamp.options if _gets_further(option, revamp))
    rows = [[option.title, f"{option.effort:g}", *_cells(option, revamp)] for option in gaining]
    return _table("Each retrofit alone", rows, revamp)


def forms_alone(revamp: Revamp, case: Case, units: System) -> Iterator[str]:
    """The best form of each retrofit that gains something alone."""
    for option in (option for option in revamp.options if not option.no_gain):
        yield f"{option.title}: {changes_text(option, revamp, case, units)}."


def no_gains(revamp: Revamp) -> Iterator[str]:
    """A line for each reason why retrofits alone get the vessel no further."""
    by_reason, checks = defaultdict(list), revamp.before.checks
    for option in (option for option in revamp.options if not _gets_further(option, revamp)):
        mended = [id for id in revamp.as_built.failing if id not in option.failing and id in checks]
        titles = [in_sentence(checks[id].title) for id in mended] or ["checks of some cases"]
        reason = option.no_gain or f"it mends only the {one_of(titles, 'and')}"
        by_reason[reason].append(in_sentence(option.title))
    for reason, titles in by_reason.items():
        yield f"No gain alone from {one_of(titles)}: {reason}."


def still_failing(revamp: Revamp, units: System) -> ReportTable:
    """The required checks that fail after the plan, the worst first."""
    failing = [row for row in check_rows(revamp.after, units) if row.id in revamp.plan.failing]
    header = ["Still failing", "Value", "Limit", "Unit", "Utilization"]
    header += ["Worst case"] if revamp.after.operating_cases else []
    rows = [
        [row.check.title, *row.cells, row.case or "all"][: len(header)]
        for row in sorted(failing, key=lambda row: -row.check.utilization)
    ]
    return ReportTable("", header, rows, "lrrlrl"[: len(header)])


def new_vessel(revamp: Revamp, units: System) -> str:
    """The size of a new vessel for the duty. Empty if there is no need for one."""
    if not (new := revamp.new_vessel):
        return ""
    size = shell_size(new.diameter, new.length, units, new.shell_pipe)
    size += f", about {show(new.weight, 'mass', units)}"
    if new.feasible:
        return f"A new {kind_of(revamp.before.vessel)} for this duty is {size}."
    return f"No new {kind_of(revamp.before.vessel)} passes either. The nearest miss is {size}."


def frozen_parts(revamp: Revamp, units: System) -> Section:
    """The parts that the case does not give, with the values that they are frozen at."""
    parts = [f"{key} = {_value(key, raw, units)}" for key, raw in revamp.frozen.items()]
    items = [f"{'; '.join(parts)}."] if parts else []
    return Section("frozen", "Frozen as the base case needs them", [Bullets("", items)])
