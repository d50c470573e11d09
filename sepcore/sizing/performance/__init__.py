"""What a laid-out vessel removes. These are estimates, and no part of any method's sizing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.errors import InputError
from sepcore.registry.estimate import settled_by
from sepcore.results.keys import RESULT_KEYS
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.rules import keys_in_rules, keys_named
from sepcore.sizing.model.layout import Shell
from sepcore.sizing.performance.carry_over import gas_side, missing_inputs
from sepcore.sizing.performance.cut_sizes import LIQUID_OUTLETS
from sepcore.sizing.performance.estimates import estimated
from sepcore.sizing.performance.inlet_regime import REGIME_KEYS, inlet_regime, regime_lacks
from sepcore.sizing.performance.liquid import LIQUID_KEYS, liquid_side
from sepcore.sizing.performance.mist import floods

_WHEN_FLOODED = {
    "performance.carry_over": np.inf,
    "performance.carry_over_fraction": np.inf,
    "performance.carry_over_ratio": np.inf,
    "performance.mist_eliminator.efficiency": 0.0,
}
_WITH_CARRY_OVER = (
    "carry_over_fraction",
    "mist_eliminator.efficiency",
    "mist_eliminator.liquid_load",
)


def not_estimated(context: Context) -> dict[str, tuple[str, ...]]:
    """The result's `performance.missing`: the case keys that each absent figure needs.

    What a company's own model needs is not known.
    """
    missing = {}
    if context.has_gas:
        missing = missing_inputs(context) | {"inlet_regime": regime_lacks(context)}
    if context.top_liquid.viscosity is None:
        missing["bubble_cut_size"] = ("liquid.viscosity",)
    for outlet in LIQUID_OUTLETS if context.three_phase else ():
        ways = (f"outlets.test_{outlet}", f"outlets.{outlet.partition('_')[0]}_median")
        missing[outlet] = () if any(map(context.typed, ways)) else ways[:1]
    own = (model.registered for model in context.method.estimates if not model.built_in)
    replaced = {key.split(".")[1] for estimate in own for key in settled_by(estimate)}
    return {name: keys for name, keys in missing.items() if keys and name not in replaced}


def performance(
    context: Context,
    shell: Shell,
    values: Mapping[str, Any],
    *,
    gas: bool = True,
    regime: bool = True,
) -> dict[str, Any]:
    """The result's `performance` by result key, from the vessel's own `values`.

    The figures for the `gas` and the inlet's flow `regime` take long, and can be left out.
    """
    with context.sheet.within("performance"):
        figures = gas_side(context, shell, values) if gas and context.has_gas else {}
        figures |= liquid_side(context, shell, values)
        figures |= inlet_regime(context) if regime and context.has_gas else {}
    if context.has_mist_eliminator:
        figures["carry_over_limit"] = context.table("guards")["largest_carry_over"]
    figures = {k if k.startswith("vessel.") else f"performance.{k}": v for k, v in figures.items()}
    for model in context.method.estimates:
        if not context.has_gas and all(map(_is_of_gas, model.registered.gives)):
            continue
        if gas or (model.built_in and not any(map(_needs_gas_side, model.registered.gives))):
            with context.sheet.within("performance"):
                figures |= estimated(context, model, {**values, **figures})
    return figures


def performance_for_rules(
    context: Context, shell: Shell, values: Mapping[str, Any]
) -> dict[str, Any]:
    """The part that rules and limits read, such that none of them passes for want of a figure."""
    missing = not_estimated(context)
    missing |= dict.fromkeys(_WITH_CARRY_OVER, missing.get("carry_over", ()))
    keys = keys_in_rules(context.method)
    of_regime = [key for key in keys if key.startswith(REGIME_KEYS)]
    if of_regime and context.has_gas:
        viscosities = tuple(key for key in regime_lacks(context) if key.endswith(".viscosity"))
        missing |= {key.removeprefix("performance."): viscosities for key in of_regime}
    for provided in context.method.rules:
        rule = provided.registered
        for read in keys_named(provided) if context.method.enforces(rule.id, rule.severity) else ():
            name = read.removeprefix("performance.")
            if name.startswith(LIQUID_OUTLETS) and not name.endswith("cut_size"):
                name = name.partition(".")[0]
            if lacking := missing.get(name):
                message = f"is missing, and the required rule {rule.id} needs it for {read}."
                raise InputError(
                    *(context.refuse(key, f"{message} Add it.").problems[0] for key in lacking)
                )
    in_python = any(not p.item or p.item.kind != "rule" for p in context.method.rules)
    in_python |= any(not model.built_in for model in context.method.estimates)
    gas = in_python or any(_needs_gas_side(key) for key in keys if key not in values)
    gas |= "carry_over" in context.method.limits
    figures = performance(context, shell, values, gas=gas, regime=in_python or bool(of_regime))
    if gas and context.has_mist_eliminator:
        flooded = floods(figures, "performance.mist_eliminator.")
        for key, worst in _WHEN_FLOODED.items():
            figure = figures.get(key)
            figures[key] = np.where(flooded, worst, np.nan if figure is None else figure)
    return figures


def is_estimated(key: str) -> bool:
    """Whether a result key gets its value from `performance`."""
    return key.startswith("performance.") or key == "vessel.mist_eliminator_area"


def _is_of_gas(key: str) -> bool:
    """Whether a result key is one of the built-in figures of the gas side."""
    return key in RESULT_KEYS and _needs_gas_side(key)


def _needs_gas_side(key: str) -> bool:
    return is_estimated(key) and not key.startswith((*LIQUID_KEYS, *REGIME_KEYS))
