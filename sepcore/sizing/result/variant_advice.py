"""The caution on a company's variant that cannot apply, as the case lacks the key that picks it.

The built-in variants need none: without such a key they keep the longest times, or warn themselves.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from sepcore.arrays import Mask
from sepcore.errors import one_of
from sepcore.registry.conditions import Condition, all_hold
from sepcore.registry.consistency import SELECTED
from sepcore.registry.method import Layer
from sepcore.registry.presets import Derived, Settings
from sepcore.sizing.duty.context import Context
from sepcore.sizing.result.provenance import UsageSummary

_OPEN_CHOICES = (
    "design.service",
    "design.liquid_destination",
    "mechanical.material",
    "mechanical.sour_service",
)
"""The choices that every vessel has, but that have no default."""


def count_variant_keys(context: Context) -> None:
    """A key that a company's variant tests is used, even if it selects none."""
    for layer in context.method.layers:
        for condition in () if layer.item.standard.built_in else layer.when:
            if context.fact(condition.key) is not None:
                context.usage.count(context.method.registry.keys.case_key_of(condition.key))


def advise_on_variants(context: Context, account: UsageSummary) -> None:
    """One caution for each missing key, if a variant on it would change a value that is in use."""
    method = context.method
    found: dict[str, list[tuple[Condition, str, Mask]]] = defaultdict(list)
    for position, layer in enumerate(method.layers):
        if layer.item.standard.built_in:
            continue
        if not (undecided := [c for c in layer.when if _left_out(context, c.key)]):
            continue
        could_apply = all_hold(tuple(c for c in layer.when if c not in undecided), context.fact)
        for key, changes in _changes(context, account, layer, method.layers[position + 1 :]):
            for condition in undecided if np.any(where := could_apply & changes) else ():
                found[_left_out(context, condition.key)].append((condition, key, where))
    for missing, variants in found.items():
        options = dict.fromkeys(option for c, _, _ in variants for option in c.options)
        values = one_of(dict.fromkeys(key for _, key, _ in variants), "and")
        hint = ' ("general" if none fits)' if missing == "design.service" else ""
        message = (
            f"The case gives no {missing}, so the method {method.name} uses its usual {values}."
            f" It has other values {f'for {one_of(options)}' if options else 'by that key'}. Give"
            f" {missing}{hint}, or the values themselves."
        )
        anywhere = np.any(np.broadcast_arrays(*(where for _, _, where in variants)), axis=0)
        context.caution("variant_not_chosen", message, where=anywhere)


def _left_out(context: Context, key: str) -> str:
    """The case key that would give a value to this key of a `when`. Empty if none is lacking."""
    if context.fact(key) is not None:
        return ""
    has_weir = context.inputs.vessel_type and context.inputs.vessel_type.part == "weir"
    if key in _OPEN_CHOICES or (key == "vessel.weir_kind" and has_weir):
        return key
    return context.method.registry.keys.omissible.get(key, "")


def _changes(
    context: Context, account: UsageSummary, layer: Layer, later: tuple[Layer, ...]
) -> Iterator[tuple[str, Mask]]:
    """Each case key that the layer would set if it applied, and where that changes its value."""
    for key, value in _set_by(layer.settings).items():
        if key in context.inputs.given:
            continue
        if account.sized_by(key) or key == "method.sizer":
            changes = _differs(context, key, value)
        else:
            changes = np.array(account.would_size_by(key) or key == "method.levels")
        overriding = (other for other in later if key in _set_by(other.settings))
        for other in overriding if key != "method.levels" else ():  # levels add up
            changes = changes & ~all_hold(other.when, context.fact)
        yield key, changes


def _set_by(settings: Settings) -> dict[str, object]:
    """The values that a method or a variant sets, by their case keys."""
    return {
        **{f"method.{slot}": id for slot in SELECTED if (id := getattr(settings, slot))},
        **({"method.levels": settings.levels} if settings.levels else {}),
        **{f"design.{name}": value for name, value in settings.design.items()},
        **{f"mechanical.{name}": value for name, value in settings.mechanical.items()},
    }


def _differs(context: Context, key: str, value: object) -> Mask:
    """Where a value is not the one in force. A calculated default counts as another."""
    table, _, name = key.partition(".")
    if isinstance(value, str):
        return np.array(value != context.fact(key))
    if table == "mechanical":
        general = context.method.mechanical.get(name)
        return np.array(general is None or general.settings.mechanical[name] != value)
    in_force = context.design_values.in_force(name)
    if in_force is None or isinstance(value, Derived):
        return np.array(True)
    return np.asarray(in_force != value)
