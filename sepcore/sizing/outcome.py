"""Sizes one case by one method: searches, then records the chosen vessel as a result."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from sepcore.arrays import column
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.registry.conditions import CHOSEN_KEYS
from sepcore.registry.method import Method, choice_problems, resolve
from sepcore.registry.registry import Registry
from sepcore.results import model
from sepcore.results.keys import sections
from sepcore.sizing.advice import leave_advice
from sepcore.sizing.assessment import Assessment, Verdict, assess, shell_of
from sepcore.sizing.duty import Duty
from sepcore.sizing.fluids import Fluids
from sepcore.sizing.inputs import Inputs
from sepcore.sizing.search import NO_ROOM, Pick, search
from sepcore.sizing.sheet import Sheet, finite
from sepcore.sizing.validation import case_problems
from sepcore.version import __version__

_PROPERTY_TABLES = ("conditions", "gas", "liquid", "heavy_liquid")


def method_for(case: Case, name: str, registry: Registry) -> Method:
    """The method as it applies to the case, if it has the case's vessel type."""
    if problems := list(choice_problems(case, registry)):
        raise InputError(*problems)
    method = resolve(case, name, registry)
    sizer = method.slots["sizer"].thing
    if case.vessel.type and case.vessel.type not in sizer.types:
        message = f"{sizer.id} has no vessel of this type. It has: {', '.join(sizer.types)}."
        raise Inputs(case, registry, Sheet(False)).refuse("vessel.type", message)
    return method


def duty_of(case: Case, method: Method, recording: bool = False) -> Duty:
    """The validated duty."""
    inputs = Inputs(case, method.registry, Sheet(recording))
    fluids = Fluids(inputs)
    if problems := case_problems(inputs, fluids):
        raise InputError(*problems)
    return Duty(inputs, fluids, method)


def size_case(case: Case, method: Method) -> model.Result:
    """The method's vessel for the case."""
    with np.errstate(all="ignore"):
        pick = search(duty_of(case, method))
        duty = duty_of(case, method, recording=True)
        duty.pin("diameter")
        assessment = assess(duty, shell_of(duty, pick.diameter, duty.pin("length"), pick.reason))
        return _result(duty, assessment, pick)


def scalar(value: Any) -> Any:
    """The one value in a column; None for NaN and for empty text."""
    value = np.asarray(value).item() if isinstance(value, np.ndarray | np.generic) else value
    return finite(value) if isinstance(value, float) else value or None


def _result(duty: Duty, assessment: Assessment, pick: Pick) -> model.Result:
    verdicts = {id: v for id, v in assessment.verdicts.items() if np.all(v.applies)}
    pinned = pick.governing == "pinned"
    failed = [verdict for verdict in verdicts.values() if verdict.failed.any()]
    blocking = [
        v for v in failed if v.check.severity == "required" or (np.all(v.steers) and not pinned)
    ]
    leave_advice(duty, assessment)
    limited = {rule.thing.id: rule.thing.key for rule in duty._method.rules}
    unused = tuple(_unused(duty))
    parts = sections({key: scalar(value) for key, value in assessment.values.items()})
    parts["method"] = evolve(parts["method"], rules=tuple(r.thing.id for r in duty._method.rules))
    return model.Result(
        name=duty._inputs.case.name,
        version=__version__,
        feasible=not blocking,
        checks={id: _check(verdict, limited.get(id)) for id, verdict in verdicts.items()},
        governing=model.Governing(pick.governing, _governing_length(duty, assessment)),
        defaults=_defaults(duty, assessment),
        unused=unused,
        warnings=(*_failures(failed, blocking, pinned), *duty._sheet.notices()),
        steps=duty._sheet.steps(),
        provenance=_provenance(duty),
        **parts,
    )


def _check(verdict: Verdict, key: str | None) -> model.Check:
    check = verdict.check
    return model.Check(
        value=scalar(column(check.value).astype(float)),
        limit=scalar(column(check.limit).astype(float)),
        unit=check.unit,
        utilization=min(float(verdict.utilization.item()), NO_ROOM),
        passed=not verdict.failed.any(),
        severity=check.severity,
        source=check.source,
        description=check.description or check.id,
        key=key,
    )


def _failures(
    failed: list[Verdict], blocking: list[Verdict], pinned: bool
) -> Iterator[model.Notice]:
    if blocking and not pinned:
        ids = ", ".join(verdict.check.id for verdict in blocking)
        message = f"No diameter passes every check. This is the nearest miss, and it fails: {ids}."
        yield model.Notice("no_feasible_vessel", message)
    for verdict in failed:
        check, utilization = verdict.check, float(verdict.utilization.item())
        how = (
            f"at a utilization of {utilization:.3f}"
            if utilization < NO_ROOM
            else "with no room at all"
        )
        yield model.Notice(
            check.id, f"The {check.severity} check {check.id} fails {how}. {check.advice}".strip()
        )


def _governing_length(duty: Duty, assessment: Assessment) -> str:
    if duty.pin("length") is not None:
        return "pinned"
    governing: Mapping[str, Any] = assessment.layout.governing
    return next((id for id, where in governing.items() if np.all(where)), "layout")


def _defaults(duty: Duty, assessment: Assessment) -> tuple[str, ...]:
    in_force = (
        key
        for key, value in assessment.values.items()
        if value is not None and (key.startswith("design.") or key in CHOSEN_KEYS)
    )
    return tuple(sorted({*duty._inputs.defaulted, *in_force} - {*duty._inputs.given_keys()}))


def _unused(duty: Duty) -> Iterator[str]:
    """The keys that had no bearing. Fluid properties are only listed; the rest also warn."""
    inputs = duty._inputs
    for key in inputs.given_keys():
        if key in inputs.used or key in ("method.name", "method.rules"):
            continue
        if key.partition(".")[0] not in _PROPERTY_TABLES:
            message = f"{key} is not used: it has no bearing on this vessel by this method."
            duty.warn("unused_input", message)
        yield key


def _provenance(duty: Duty) -> model.Provenance:
    method = duty._method
    provided = {(kind, p.thing.id): p for kind, p in method.slots.items()} | duty._called
    plugins = tuple(model.PluginUsed(kind, id, *p.release) for (kind, id), p in provided.items())
    items = [item for _, item in sorted(duty._sheet.cited.items())]
    standards = {
        item.standard.heading.id: item.standard for item in (*items, method.layers[-1].item)
    }
    return model.Provenance(
        plugins,
        tuple(
            model.StandardUsed(id, s.heading.title, s.heading.edition, s.sha256)
            for id, s in sorted(standards.items())
        ),
        tuple(model.TableUsed(i.id, i.standard.heading.id, i.source, i.provenance) for i in items),
    )
