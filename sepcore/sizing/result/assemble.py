"""Puts the result together from the chosen vessel's checks, estimates and warnings."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import column
from sepcore.inputs.case import FLUID_TABLES, Case, given_values
from sepcore.inputs.variation import BASE, stale_keys
from sepcore.registry.method import Method
from sepcore.results import model
from sepcore.results.case_names import listed, when
from sepcore.results.feed import FeedFound
from sepcore.results.keys import sections
from sepcore.results.levels import level_key
from sepcore.results.performance import DropEfficiency
from sepcore.results.record import DeclaredValue
from sepcore.sizing.basis.feed_record import following_typed
from sepcore.sizing.basis.flash_feed import PHASES
from sepcore.sizing.checks.deviations import deviation_note, waived_verdict
from sepcore.sizing.checks.evaluate import Assessment
from sepcore.sizing.checks.outcome import (
    NO_ROOM,
    PINNED,
    blocking,
    failure_words,
    name_of,
    title_of,
)
from sepcore.sizing.job.job import Job
from sepcore.sizing.model.built_vessel import result_keys_of_pins
from sepcore.sizing.model.calculation_sheet import finite
from sepcore.sizing.performance import not_estimated, performance
from sepcore.sizing.result.advice import advise_on_case, advise_on_vessel
from sepcore.sizing.result.datasheet import completed, count_conditions
from sepcore.sizing.result.governing import governing
from sepcore.sizing.result.provenance import UsageSummary
from sepcore.sizing.result.rule_cost import note_rule_costs
from sepcore.sizing.search.diameter import Pick
from sepcore.units.display import si_unit
from sepcore.version import __version__

_ONLY_OF_THE_LAYOUT = ("squat", "small_vessel")
"""Warnings on the vessel's shape, which the layout gives once for all the cases."""
_WORST_IS_LOWEST = ("short_residence", "level_spacing")
"""The warnings whose figure is worse the lower it is. For any other, it is the higher."""
_FIGURE = re.compile(r"[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?")


def scalar(value: Any) -> Any:
    """The one value in a column; None for NaN, infinity and empty text."""
    value = value.item() if isinstance(value, (np.ndarray, np.generic)) else value
    return finite(value) if isinstance(value, float) else value or None


def result_of(job: Job, assessment: Assessment, pick: Pick) -> model.Result:
    """The result for the chosen shell, which was judged with the calculation sheet recording."""
    context, cases = assessment.context, assessment.cases
    advise_on_vessel(assessment)
    if pick.without_rules is not None:
        note_rule_costs(job, assessment, pick.without_rules)
    account = UsageSummary(
        job.case,
        job.method,
        [job.context, context, *job.members, *(c.context for c in cases.values())],
    )
    count_conditions(context)
    by_case = {name: _parts(case, account) for name, case in (cases or {BASE: assessment}).items()}
    parts = by_case[BASE]
    if cases:
        vessel = sections({key: scalar(v) for key, v in assessment.values.items()})["vessel"]
        _add_turndown(assessment, by_case)
        bounds = {key: context.design(key).item() for key in ("min_slenderness", "max_slenderness")}
        own = {k: v for k, v in _declared(assessment, account).items() if k.startswith("vessel.")}
        parts = by_case[BASE] | {
            "declared": parts["declared"] | own,
            "vessel": vessel,
            "design": evolve(parts["design"], **bounds),
        }
    unused = account.unused(context)
    account.note_taken_names(context)

    pinned = pick.governing == PINNED
    pins = (f"vessel.{pin}" for pin in result_keys_of_pins(job.method.registry.keys))
    result = model.Result(
        name=job.case.name,
        project=job.case.project,
        tag=job.case.tag,
        revision=job.case.revision,
        version=__version__,
        feasible=not blocking(assessment.verdicts, pinned),
        checks=_checks(assessment),
        governing=governing(job, assessment, pick),
        defaults=account.defaults((cases.get(BASE) or assessment).values),
        unused=unused,
        pinned=tuple(key for key in pins if context.typed(key) and key not in unused),
        level_titles={level_key(n): title for n, title in assessment.layout.level_titles.items()},
        level_tags=_level_tags(job.method),
        warnings=model.cautions_first(_warnings(job, assessment, pick)),
        steps=context.sheet.steps(),
        provenance=account.provenance(),
        operating_cases={name: _operating_case(cases[name], by_case[name]) for name in cases}
        or None,
        **parts,
    )
    result = completed(result, context)
    return evolve(result, provenance=account.provenance())  # now with the entries that applied


def _level_tags(method: Method) -> dict[str, str]:
    keys = method.registry.keys.own_level_pins
    return {keys[f"{item.id}_level"]: item.entry.label for item in method.levels}


def _parts(assessment: Assessment, account: UsageSummary) -> dict[str, Any]:
    """The result's parts that are filled from result keys, performance included."""
    context = assessment.context
    estimates = performance(context, assessment.shell, assessment.values)
    advise_on_case(assessment, estimates, account)
    curve = estimates.pop("performance.efficiency", ())
    parts = sections(
        {key: scalar(value) for key, value in {**assessment.values, **estimates}.items()}
    )
    efficiency = tuple(DropEfficiency(*map(scalar, row)) for row in zip(*curve, strict=True))
    return parts | {
        "separation": parts.get("separation") or model.Separation(),
        "declared": _declared(
            evolve(assessment, values={**assessment.values, **estimates}), account
        ),
        "feed": _with_compositions(parts["feed"], context.inputs.case) if "feed" in parts else None,
        "method": evolve(
            parts["method"], rules=tuple(rule.registered.id for rule in context.method.rules)
        ),
        "performance": evolve(
            parts["performance"], efficiency=efficiency, missing=not_estimated(context)
        ),
    }


def _with_compositions(feed: FeedFound, case: Case) -> FeedFound:
    assert case.computed is not None
    phases = {
        name: evolve(phase, composition={part: scalar(x) or 0.0 for part, x in fractions.items()})
        for name, fractions in case.computed.compositions.items()
        if (phase := getattr(feed, name)) and phase.flow
    }
    assumed = tuple(key for key, where in case.computed.assumed.items() if np.all(where))
    typed = tuple(given_values(case, PHASES))
    return evolve(feed, typed=typed, assumed=assumed, from_typed=following_typed(case), **phases)


def _declared(assessment: Assessment, account: UsageSummary) -> dict[str, DeclaredValue]:
    values = account.declared(assessment.context, assessment.values)
    declared = assessment.context.method.registry.keys.declared_results
    return {
        key: DeclaredValue(scalar(values[key]), si_unit(measure), measure, label)
        for key, measure, label in declared.values()
    }


def _add_turndown(assessment: Assessment, by_case: dict[str, dict[str, Any]]) -> None:
    pads = [parts["performance"].mist_eliminator for parts in by_case.values()]
    loads = [pad.load_factor for pad in pads if pad and pad.load_factor]
    if not loads:
        return
    turndown, limit = max(loads) / min(loads), pads[0].turndown_limit
    least = min((pad.momentum for pad in pads if pad.momentum), default=None)
    if limit is not None and turndown > limit:
        message = (
            f"The mist eliminator's load varies {turndown:.3g} to 1 over the operating cases, past"
            f" the {limit:g} to 1 in which it works well."
        )
        if least is not None:
            message += f" The momentum in its tubes falls to {least:.3g} Pa."
        assessment.context.caution("turndown", message)
    for parts, pad in zip(by_case.values(), pads, strict=True):
        parts["performance"] = evolve(
            parts["performance"],
            mist_eliminator=evolve(pad, turndown=turndown, least_momentum=least),
        )


def _operating_case(case: Assessment, parts: Mapping[str, Any]) -> model.OperatingCase:
    return model.OperatingCase(
        feasible=not blocking(case.verdicts, pinned=True),
        checks=_checks(case),
        warnings=model.cautions_first((*_failures(case), *case.context.sheet.notices())),
        steps=case.context.sheet.steps(),
        feed=parts["feed"],
        **{
            name: parts[name]
            for name in ("fluids", "design", "separation", "performance", "vessel", "declared")
        },
    )


def _checks(assessment: Assessment) -> dict[str, model.CheckResult]:
    limited = {rule.registered.id: rule.registered.key for rule in assessment.context.method.rules}
    return {
        id: model.CheckResult(
            value=scalar(column(verdict.check.value).astype(float)),
            limit=scalar(column(verdict.check.limit).astype(float)),
            unit=verdict.check.unit,
            utilization=min(float(verdict.utilization.item()), NO_ROOM),
            passed=not verdict.failed.any(),
            severity=verdict.check.severity,
            source=verdict.check.source,
            description=verdict.check.description or id,
            key=limited.get(id),
            title=title_of(verdict.check, assessment.context.method),
            first_failing_case=next(iter(_failing_cases(assessment, id)), None)
            if verdict.failed.any()
            else None,
            waived=verdict.waived,
        )
        for id, verdict in assessment.verdicts.items()
        if np.all(verdict.applies)
    }


def _warnings(job: Job, assessment: Assessment, pick: Pick) -> Iterator[model.Notice]:
    if pick.governing != PINNED and (ids := blocking(assessment.verdicts, pinned=False)):
        names = {id: name_of(v.check, job.method) for id, v in assessment.verdicts.items()}
        message = (
            "No diameter passes every check. This is the nearest miss, and it fails:"
            f" {', '.join(names[id] for id in ids)}."
        )
        if len(pick.conflict) > 1:
            conflict = ", ".join(names.get(id, id) for id in pick.conflict)
            message += f" These cannot all be met: {conflict}."
        yield model.Notice("no_feasible_vessel", message, model.CAUTION)
    yield from _failures(assessment)
    yield from (model.Notice(*notice) for notice in job.case.notices)
    for other in job.case.operating_case:
        for key in stale_keys(job.case, given_values(other, FLUID_TABLES)):
            message = (
                f"Case {other.name!r} changes the gas's state, but keeps the base's {key}. Give"
                " its own."
            )
            yield model.Notice("stale_property", message, model.CAUTION)
    own = assessment.context.sheet.notices()
    yield from own
    yield from (notice for notice in _from_cases(job, assessment) if notice not in own)


def _from_cases(job: Job, assessment: Assessment) -> Iterator[model.Notice]:
    """The operating cases' warnings. Of those that differ only in figures, it gives the worst."""
    alike: dict[tuple[str, str], dict[str, model.Notice]] = {}
    for (name, case), member in zip(assessment.cases.items(), job.members, strict=True):
        for notice in (*member.sheet.notices(), *case.context.sheet.notices()):
            if notice.code not in _ONLY_OF_THE_LAYOUT:
                wording = _FIGURE.sub("", notice.message)
                alike.setdefault((notice.code, wording), {}).setdefault(name, notice)
    for by_name in alike.values():
        worst, notice = max(by_name.items(), key=lambda named: _figures(named[1]))
        if any(other != notice for other in by_name.values()):
            also = f" Likewise in {listed([name for name in by_name if name != worst])}."
            yield evolve(notice, message=f"In {worst}: {notice.message}{also}")
        elif len(by_name) < len(assessment.cases):
            yield evolve(notice, message=f"In {listed(list(by_name))}: {notice.message}")
        else:
            yield notice


def _figures(notice: model.Notice) -> list[float]:
    """The figures in a warning, in a list that is the greater the worse they are."""
    sign = -1 if notice.code in _WORST_IS_LOWEST else 1
    return [sign * float(figure) for figure in _FIGURE.findall(notice.message)]


def _failing_cases(assessment: Assessment, id: str) -> list[str]:
    cases = assessment.cases.items()
    return [name for name, case in cases if id in case.verdicts and case.verdicts[id].failed.any()]


def _failures(assessment: Assessment) -> Iterator[model.Notice]:
    method = assessment.context.method
    for id, verdict in assessment.verdicts.items():
        if verdict.failed.any() and not verdict.waived:
            cases = _when_it_fails(assessment, id)
            message = failure_words(verdict.check, method, verdict.utilization.item(), cases)
            yield model.Notice(id, message, model.CAUTION)
    for id in method.deviations:
        waived = waived_verdict(assessment.verdicts, id)
        if waived is None or not np.all(waived.applies):
            yield deviation_note(method, id)
        else:
            cases = _when_it_fails(assessment, waived.check.id)
            yield deviation_note(method, id, waived.check, waived.utilization.item(), cases)


def _when_it_fails(assessment: Assessment, id: str) -> str:
    """Such as " from 2032, worst in 2036". Empty where all operating cases are alike."""
    failing, worst = _failing_cases(assessment, id), assessment.worst_case(id)
    if not (failing and worst):
        return ""
    return f" {when(failing, list(assessment.cases))}" + f", worst in {worst}" * (len(failing) > 1)
