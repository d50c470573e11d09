"""Turns a method's rules into checks on the result's values."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, column
from sepcore.registry.conditions import measure_of
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Limit, Rule
from sepcore.results.keys import RESULT_KEYS
from sepcore.sizing import boundary
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Check
from sepcore.units.display import MEASURES


def rule_checks(
    duty: Duty, values: Mapping[str, Any], shape: tuple[int, ...]
) -> Iterator[tuple[Provided, Check, Mask]]:
    """Each rule's check, and where it applies."""
    values = dict.fromkeys(RESULT_KEYS) | dict(values)
    for provided in duty._method.rules:
        rule: Rule = provided.thing
        duty._note("rule", provided)
        applies = np.array(True)
        if rule.when:
            applies = np.asarray(boundary.call("rule", provided, rule.when, shape, values))
            if applies.dtype != bool or not boundary.fits(applies.shape, shape):
                raise boundary.blame("rule", provided, "its `when` must return true or false.")
        value = values.get(rule.key)
        value = column(np.nan if value is None else value)
        message = f"The rule {rule.id} is not judged: this vessel has no {rule.key}."
        duty.warn("rule_not_judged", message, where=applies & np.isnan(value))
        applies = applies & ~np.isnan(value)
        if applies.any():
            low, high = (_limit(provided, limit, values, shape) for limit in (rule.min, rule.max))
            yield provided, _check(rule, value, low, high), applies


def _limit(
    provided: Provided, limit: Limit, values: Mapping[str, Any], shape: tuple[int, ...]
) -> Array | None:
    if limit is None:
        return None
    value = boundary.call("rule", provided, limit, shape, values) if callable(limit) else limit
    return boundary.checked("rule", provided, "its limit", value, shape)


def _check(rule: Rule, value: Array, low: Array | None, high: Array | None) -> Check:
    """Between two limits, the check is against the one that the value is relatively nearer to."""
    if low is not None and high is not None:
        at_least: Mask | bool = value * value < low * high
        limit = np.where(at_least, low, high)
    else:
        at_least, limit = high is None, column(next(x for x in (low, high) if x is not None))
    measure = measure_of(rule.key)
    return Check(
        rule.id,
        value,
        limit,
        MEASURES[measure].si_unit if measure else "",
        rule.summary or (RESULT_KEYS[rule.key].label if rule.key in RESULT_KEYS else rule.key),
        at_least=at_least,
        severity=rule.severity,
        source=rule.source or f"rule {rule.id}",
        advice=rule.message,
    )
