"""What a laid-out vessel removes. These are estimates, and no part of any method's sizing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.errors import InputError
from sepcore.sizing.checks.rules import keys_read
from sepcore.sizing.duty.context import Context
from sepcore.sizing.layout.model import Shell
from sepcore.sizing.performance.carry_over import gas_side, missing_inputs
from sepcore.sizing.performance.liquid import liquid_side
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


def performance(context: Context, shell: Shell, values: Mapping[str, Any]) -> dict[str, Any]:
    """The result's `performance` by result key, from the vessel's own `values`."""
    with context.sheet.within("performance"):
        figures = gas_side(context, shell, values) | liquid_side(context, shell, values)
    return {
        key if key.startswith("vessel.") else f"performance.{key}": v for key, v in figures.items()
    }


def performance_for_rules(
    context: Context, shell: Shell, values: Mapping[str, Any]
) -> dict[str, Any]:
    """The same, such that no required rule passes for want of a figure."""
    missing = missing_inputs(context)
    missing |= dict.fromkeys(_WITH_CARRY_OVER, missing.get("carry_over", ()))
    for rule in (provided.registered for provided in context.method.rules):
        for read in keys_read(rule) if rule.severity == "required" else ():
            if lacking := missing.get(read.removeprefix("performance.")):
                message = f"is missing, and the required rule {rule.id} needs it for {read}."
                raise InputError(
                    *(context.refuse(key, f"{message} Add it.").problems[0] for key in lacking)
                )
    figures = performance(context, shell, values)
    if context.has_mist_eliminator:
        flooded = floods(figures, "performance.mist_eliminator.")
        for key, worst in _WHEN_FLOODED.items():
            figure = figures.get(key)
            figures[key] = np.where(flooded, worst, np.nan if figure is None else figure)
    return figures
