"""Keeps a liquid that a feed does not form from causing a refusal."""

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Mask
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.feed_table import ComputedPhases, FeedWarning
from sepcore.registry.registry import CoreRegistry
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.fluids import FluidProperties
from sepcore.sizing.model.calculation_sheet import Sheet

_LIQUIDS = ("liquid", "heavy_liquid")


def with_densities_in_order(
    computed: ComputedPhases, case: Case, registry: CoreRegistry
) -> ComputedPhases:
    """A feed model's answer, with a stand-in for the density of an absent liquid where needed.

    Every method needs a gas that is lighter than the oil, and an oil that is lighter than the
    water. A liquid with no flow can be out of that order, by the model's own figures or against a
    density that the user typed. It then gets a density that fits, which is marked as assumed.
    """
    inputs = CaseValues(evolve(case, computed=computed), registry, Sheet(recording=False))
    no_oil, no_water = (
        inputs.absent_from_feed(table) & (f"{table}.density" in inputs.computed)
        for table in _LIQUIDS
    )
    if not np.any(no_oil | no_water):
        return computed
    with np.errstate(all="ignore"):
        try:
            fluids = FluidProperties(inputs)
            gas = fluids.gas.density if fluids.has_gas else np.zeros(1)
            oil, *others = [each.density for each in fluids.given]
        except InputError as error:
            if any(problem.rows for problem in error.problems):
                raise  # a batch sets those rows aside, and comes back with the others
            return computed  # the validation reports it, together with any other problem
    water = others[0] if others else np.array([np.inf])
    step = 1 / inputs.table("absent-phases")["density_ratio"]

    ceiling = np.where(no_water, np.inf, water)
    wrong_oil = no_oil & ((oil <= gas) | (oil >= ceiling))
    oil = np.where(wrong_oil, np.minimum(step * gas, (gas + ceiling) / 2), oil)
    oil = np.where(wrong_oil & (gas == 0), ceiling / step, oil)
    computed = _with_stand_in(computed, "liquid", wrong_oil, oil)
    wrong_water = no_water & (water <= oil)
    return _with_stand_in(computed, "heavy_liquid", wrong_water, step * oil)


def _with_stand_in(
    computed: ComputedPhases, table: str, where: Mask, density: Array
) -> ComputedPhases:
    if not np.any(where):
        return computed
    key = f"{table}.density"
    message = (
        f"The feed forms no {table.replace('_', ' ')}. Its density is only a stand-in, which keeps"
        " the phases in order from light to heavy."
    )
    return computed._replace(
        values={**computed.values, key: np.where(where, density, computed.values[key])},
        assumed={**computed.assumed, key: where | computed.assumed.get(key, False)},
        warnings=(*computed.warnings, FeedWarning("assumed_value", message, where, {}, False)),
    )
