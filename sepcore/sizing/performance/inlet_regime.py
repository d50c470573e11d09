"""The flow regime in the inlet pipe, taken as a horizontal pipe with the inlet's bore."""

from typing import Any

import numpy as np

from sepcore.arrays import Array, Index, Mask
from sepcore.physics import flow_regime
from sepcore.physics.flow_regime import INTERMITTENT, NO_REGIME, REGIMES, RegimeGroups
from sepcore.physics.geometry import circle_area, ratio
from sepcore.sizing.duty.context import Context
from sepcore.units.table import GRAVITY

REGIME_KEYS = ("performance.inlet_regime", "performance.inlet_map.")
"""What the result keys of this estimate start with."""

_TABLE = "taitel-dukler"
_NAMES = np.array([*REGIMES, ""])
"""`NO_REGIME` picks the last."""


def regime_lacks(context: Context) -> tuple[str, ...]:
    """The case keys for want of which no case in hand has a regime.

    They are the flow of a phase that does not flow, or else the viscosities that are not known.
    """
    flows = {"gas.flow": context.gas_flow, "liquid.flow": context.total_liquid_flow}
    viscosities = {
        "gas.viscosity": context.fluids.gas.viscosity,
        "liquid.viscosity": context.fluids.liquid.viscosity,
    }
    still = tuple(key for key, flow in flows.items() if not np.any(flow > 0))
    return still or tuple(key for key, value in viscosities.items() if value is None)


def inlet_regime(context: Context) -> dict[str, Any]:
    """The regime and its place on the map, by their keys under `performance`.

    Leaves a note near a boundary, and a caution where slugs arrive that the vessel has no room for.
    """
    if regime_lacks(context):
        return {}
    table = context.table(_TABLE)
    constants = flow_regime.RegimeConstants(
        table["friction_exponent"], table["wave_factor"], table["annular_level"]
    )
    with context.sheet.within(source=table.source):
        flow = _groups(context)
        level = flow_regime.stratified_level(flow.martinelli, constants.friction_exponent)
        limits = flow_regime.boundaries(level, constants)
        context.step("hTD", "Level of stratified flow, as a share of the bore", level, "")
        context.step("FTDlim", "F at which stratified flow ends", limits.froude, "")
        context.step("KTDlim", "K at which stratified flow turns wavy", limits.wave, "")
        context.step("XTDlim", "X at which annular flow ends", float(limits.martinelli), "")
        context.step("TTDlim", "T at which intermittent flow turns bubbly", limits.turbulence, "")
    both_flow = (context.gas_flow > 0) & (context.total_liquid_flow > 0)
    regime = np.where(both_flow, flow_regime.regime_of(flow, limits), NO_REGIME)
    nearby = np.where(both_flow, flow_regime.regime_nearby(flow, limits, table["near"]), NO_REGIME)
    _note_boundaries(context, regime, nearby, table["near"])
    _caution_on_slugs(context, regime == INTERMITTENT)
    numbers = {**flow._asdict(), "level": level, **constants._asdict()}
    return {
        "inlet_regime": _NAMES[regime],
        "inlet_map.nearby_regime": _NAMES[nearby],
        **{f"inlet_map.{name}": np.where(both_flow, n, np.nan) for name, n in numbers.items()},
    }


def _liquid_viscosity(context: Context) -> Array:
    """Two liquids count as one, mixed by volume."""
    for liquid in context.fluids.given:
        context.usage.count(f"{liquid.table}.viscosity")
    if not context.three_phase:
        assert context.fluids.liquid.viscosity is not None, "`regime_lacks` has looked"
        return context.fluids.liquid.viscosity
    light = context.liquid_viscosity * context.liquid_flow
    both = light + context.heavy_liquid_viscosity * context.heavy_liquid_flow
    mean = ratio(both, context.total_liquid_flow)
    return context.step("muT", "Mean viscosity of both liquids", mean, "Pa.s")


def _alone(
    context: Context, phase: str, flow: Array, density: Array, viscosity: Array
) -> tuple[Array, Array, Array]:
    """The velocity, Reynolds number and friction gradient of a phase alone in the pipe."""
    table, bore, mark = context.table(_TABLE), context.nozzle("inlet").bore, phase[0].upper()
    name = f"Superficial {phase} velocity in the inlet"
    velocity = context.step(f"vs{mark}", name, flow / circle_area(bore), "m/s")
    name = f"Reynolds number of the {phase} in the inlet"
    reynolds = context.step(f"Re{mark}", name, density * velocity * bore / viscosity, "")
    friction = np.where(
        reynolds < table["laminar_below"],
        table["laminar_friction"] / reynolds,
        table["turbulent_friction"] / reynolds ** table["friction_exponent"],
    )
    gradient = friction * density * velocity**2 / (2 * bore)
    name = f"Friction gradient of the {phase} alone"
    return velocity, reynolds, context.step(f"Gs{mark}", name, gradient, "Pa/m")


def _groups(context: Context) -> RegimeGroups:
    gas, liquid, step = context.gas_density, context.mean_liquid_density, context.step
    velocity, _, gas_gradient = _alone(context, "gas", context.gas_flow, gas, context.gas_viscosity)
    _, reynolds, gradient = _alone(
        context, "liquid", context.total_liquid_flow, liquid, _liquid_viscosity(context)
    )
    buoyancy = (liquid - gas) * GRAVITY
    froude = velocity * np.sqrt(gas / (buoyancy * context.nozzle("inlet").bore))
    froude = step("FTD", "Flow map's F", froude, "")
    groups = (
        step("XTD", "Flow map's X", np.sqrt(gradient / gas_gradient), ""),
        froude,
        step("KTD", "Flow map's K", froude * np.sqrt(reynolds), ""),
        step("TTD", "Flow map's T", np.sqrt(gradient / buoyancy), ""),
    )
    return RegimeGroups(*map(np.asarray, groups))


def _note_boundaries(context: Context, regime: Index, nearby: Index, margin: float) -> None:
    close = nearby != NO_REGIME
    for own in np.unique(regime[close]):
        for other in np.unique(nearby[close & (regime == own)]):
            message = (
                f"The inlet's flow is estimated to be {REGIMES[own]}, but it is within"
                f" {100 * margin:g} % of the boundary with {REGIMES[other]} flow. It may be either."
            )
            context.warn("regime_boundary", message, where=(regime == own) & (nearby == other))


def _caution_on_slugs(context: Context, intermittent: Mask) -> None:
    """A typed slug volume is the user's decision, even if it is zero."""
    if context.typed("design.slug_volume"):
        return
    slug = context.design_values.in_force("slug_volume")
    message = (
        "The inlet's flow is estimated to be intermittent, so the liquid can arrive in slugs, and"
        ' the vessel has no room set aside for one. Give design.slug_volume, or "0 m3" if none is'
        " needed."
    )
    no_room = intermittent if slug is None else intermittent & (slug <= 0)
    context.caution("slug_flow", message, where=no_room)
