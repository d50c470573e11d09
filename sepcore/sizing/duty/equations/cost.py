"""The purchased cost of a vessel, from its weight. It ranks vessels, and is no quotation."""

from typing import Any

import numpy as np

from sepcore.arrays import Array, exceeds
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.mechanical import material_or_assumed

_INDEX, _TABLE = "mechanical.cost_index", "purchased-cost"


def _orientation(context: Context) -> str:
    return "horizontal" if context.horizontal else "vertical"


def purchased_cost(context: Context, weight: Array) -> dict[str, Any]:
    """The cost in USD and its index, by result key. Empty if the case gives no cost index.

        cost = material's factor x exp(a + b ln W + c (ln W)^2) x index / the correlation's index

    `weight` is in kg. A material with no cost factor gets no cost.
    """
    with context.sheet.within("design"):
        index = context.inputs.step(_INDEX, "CEPCI", "Cost index", "")
    if index is None:
        return {}
    if (factor := material_or_assumed(context).cost_factor) is None:
        return {_INDEX: index}
    table = context.table(_TABLE)
    a, b, c = table.column(_orientation(context))
    with context.sheet.within("weight", table.source):
        size = np.log(weight / table["weight_unit"])
        name = "Cost in USD, of carbon steel at the correlation's index"
        base = context.step("Cvs", name, np.exp(a + b * size + c * size**2), "")
        cost = context.step("Fmat", "Cost factor of the material", factor, "") * base
        cost = cost * index / table["cost_index"]
        cost = context.step("Cbuy", "Purchased cost in USD, estimated", cost, "")
    return {_INDEX: index, "vessel.cost": cost}


def note_on_cost(context: Context, weight: Array) -> None:
    """Says what the cost is good for and where it is extrapolated, or why there is none."""
    if not context.typed(_INDEX):
        return
    if (material := material_or_assumed(context)).cost_factor is None:
        message = (
            f"No cost is estimated: the material {material.id} has no cost_factor. A [[material]]"
            " in your own standard can give one."
        )
        context.warn("no_cost", message)
        return
    message = (
        "The cost is an estimate for ranking vessels, and is no quotation. It follows from the"
        " weight of the shell and the heads alone."
    )
    context.warn("cost_estimate", message)
    least, most = context.table(_TABLE).column(f"{_orientation(context)}_weights")
    message = (
        f"The cost is extrapolated: its correlation is for {_orientation(context)} vessels of"
        f" {least:.0f} to {most:.0f} kg."
    )
    context.warn("cost_range", message, where=exceeds(least, weight) | exceeds(weight, most))
