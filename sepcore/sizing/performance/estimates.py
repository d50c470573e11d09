"""Runs the method's estimates on a finished vessel, and completes the figures that they give."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sepcore.arrays import Array, joint_shape
from sepcore.physics.geometry import ratio
from sepcore.registry.estimate import Estimate, settled_by
from sepcore.registry.registry import Provided
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.outlet_inputs import drop_density, outlet_number
from sepcore.sizing.duty.rules import readable
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.performance.cut_sizes import LIQUID_OUTLETS

_CARRY_OVER = "performance.carry_over"


def estimated(
    context: Context, model: Provided[Estimate], values: Mapping[str, Any]
) -> dict[str, Array | None]:
    """Every figure that a model settles, by result key; None for one that it does not give."""
    estimate = model.registered
    shape = joint_shape(context.shape, *(v.shape for v in values.values() if hasattr(v, "shape")))
    with context.sheet.within(source=estimate.source):
        answer = plugin_calls.call(
            "estimate", model, estimate.function, shape, context.duty, readable(context, values)
        )
    if not isinstance(answer, Mapping) or answer.keys() - set(estimate.gives):
        what = sorted(map(str, answer)) if isinstance(answer, Mapping) else type(answer).__name__
        message = f"returned {what}. Return a dict, with keys from its `gives` alone."
        raise plugin_calls.plugin_error("estimate", model, message)
    figures = {}
    for key, value in answer.items():
        is_number = isinstance(value, float | np.ndarray) and np.asarray(value).dtype.kind == "f"
        known = np.where(np.isnan(value), 0.0, value) if is_number else value
        plugin_calls.checked("estimate", model, key, known, shape, zero=True)
        figures[key] = np.atleast_1d(np.asanyarray(value, dtype=float))
    if figures:
        context.usage.count_plugin("estimate", model)
    figures |= _carry_over_in_each_unit(context, figures)
    for outlet in LIQUID_OUTLETS if context.three_phase else ():
        figures |= _range_in_each_unit(context, figures, outlet)
    return dict.fromkeys(settled_by(estimate)) | figures


def _carry_over_in_each_unit(context: Context, given: Mapping[str, Array]) -> dict[str, Array]:
    """From one of them: the share of the liquid, the mass flow, and the content of the gas."""
    if not any(key.startswith(_CARRY_OVER) for key in given):
        return {}
    liquid = context.total_liquid_flow / context.margin("liquid")
    fraction, mass, content = (given.get(_CARRY_OVER + end) for end in ("_fraction", "", "_ratio"))
    standard = context.fluids.gas.standard_flow
    if fraction is not None:
        flow = fraction * liquid
    elif mass is not None:
        flow = mass / context.mean_liquid_density
    elif content is not None and standard is not None:
        flow = content * standard
    else:
        return {}
    title = "Carry-over, of the feed before the margin"
    figures = {_CARRY_OVER: context.step("mC", title, flow * context.mean_liquid_density, "kg/s")}
    for end, whole in (("_fraction", liquid), ("_ratio", standard)):
        if whole is not None:
            figures[_CARRY_OVER + end] = np.where(np.isnan(flow), np.nan, ratio(flow, whole))
    return {key: value for key, value in figures.items() if key not in given}


def _range_in_each_unit(
    context: Context, given: Mapping[str, Array], outlet: str
) -> dict[str, Array]:
    """What goes with an outlet's `worst` share: a `best`, concentrations, and the setting used."""
    part = f"performance.{outlet}"
    if (worst := given.get(f"{part}.worst")) is None:
        return {}
    setting = f"outlets.{outlet.partition('_')[0]}_dispersed"
    is_read = setting in context.usage.keys
    best, density = given.get(f"{part}.best", worst), drop_density(context, outlet)
    return {
        **({f"{part}.dispersed": outlet_number(context, setting)} if is_read else {}),
        f"{part}.best": best,
        f"{part}.worst_concentration": worst * density,
        f"{part}.best_concentration": best * density,
    }
