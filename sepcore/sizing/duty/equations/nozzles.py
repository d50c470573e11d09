"""Nozzles: the smallest pipe that meets each limit, and the clearances around the inlet."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from attrs import frozen

from sepcore.arrays import Array, column, largest
from sepcore.errors import unknown
from sepcore.physics.geometry import circle_area, circle_diameter
from sepcore.registry.entries import ANY_DEVICE
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances, InletRules
from sepcore.sizing.duty.equations.pipes import caution_on_nominal_bore, choose_pipe, named_pipe
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.layout import Check

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

SYMBOLS = {"inlet": "N", "gas_outlet": "G", "liquid_outlet": "Lo", "heavy_liquid_outlet": "Ho"}
_CLEARANCES = {
    "below": ("H1", "Clearance under the inlet"),
    "inlet": ("HN", "Height of the inlet"),
    "above": ("H2", "Clearance over the inlet"),
}


@frozen
class SizedNozzle:
    """A nozzle's size in m, its `figures` by their names in the result, and its checks."""

    bore: Array
    outside_diameter: Array
    figures: dict[str, Any]
    checks: tuple[Check, ...]


class NozzleLimit(NamedTuple):
    """The most that a nozzle may have of a "momentum" or a "velocity", and where that is from."""

    of: str
    value: Array
    source: str


class NozzleService(NamedTuple):
    """What passes through a nozzle, its limits, and the least bore that keeps to them."""

    flow: Array
    density: Array
    limits: tuple[NozzleLimit, ...]
    needed_bore: Array


def names(context: "Context") -> list[str]:
    """The nozzles that the vessel has."""
    has = {"gas_outlet": context.has_gas, "heavy_liquid_outlet": context.three_phase}
    return [name for name in SYMBOLS if has.get(name, True)]


def _inlet_rules_with(context: "Context", part: str) -> list[Provided[InletRules]]:
    """The chosen inlet rules and those that they replaced, less any that leave `part` out."""
    candidates = (context.method.inlet_rules, *context.method.earlier_inlet_rules)
    return [rules for rules in candidates if getattr(rules.registered, part) is not None]


def _inlet_momentum(context: "Context") -> tuple[Array, str]:
    """The limit and its source, from the latest inlet rules that have one for the device."""
    if not (candidates := _inlet_rules_with(context, "momentum")):
        message = "gives no momentum for the inlet, and nor does the method. Add one."
        raise plugin_calls.plugin_error("inlet_rules", context.method.inlet_rules, message)
    device = context.inputs.device

    def has_limit(rules: Provided[InletRules]) -> bool:
        limits = getattr(rules.item and rules.item.entry, "momentum", (ANY_DEVICE,))
        return ANY_DEVICE in limits or device.id in limits or device.entry.momentum is not None

    rules = next(filter(has_limit, candidates), candidates[0])
    assert rules.registered.momentum is not None
    limit = context.ask("inlet_rules", rules, rules.registered.momentum, "the inlet momentum")
    return limit, rules.registered.source


def _own_limit(context: "Context", key: str) -> tuple[Array, str]:
    """A limit and its source: the design value of that name, or else that of the inlet rules."""
    if (value := context.design_values.use(key)) is not None:
        return value, f"design.{key}"
    if key == "inlet_momentum":
        return _inlet_momentum(context)
    if rules := next(iter(_inlet_rules_with(context, key)), None):
        context.usage.count_plugin("inlet_rules", rules)
        limit = getattr(rules.registered, key)
        return plugin_calls.checked(
            "inlet_rules", rules, key, limit, context.shape
        ), rules.registered.source
    table = context.table("gas-outlet" if key.startswith("gas") else "nozzles")
    return column(table[key]), table.source


def _gas_velocity_limit(context: "Context") -> NozzleLimit:
    """At low pressure a momentum limit allows any speed, so the speed is limited too."""
    table = context.table("guards")
    by_sound = table["nozzle_velocity_factor"] * np.sqrt(context.pressure / context.gas_density)
    limit = np.minimum(context.design("max_nozzle_velocity"), by_sound)
    limit = context.step("vGmax", "Velocity limit for gas in a nozzle", limit, "m/s", table.source)
    return NozzleLimit("velocity", limit, table.source)


def _liquid_inlet_limits(context: "Context") -> list[NozzleLimit]:
    """With no gas, the inlet is slow, so that it does not mix the liquids again.

    The built-in limits on the momentum are for gas. One that the user or a company sets holds too.
    """
    table = context.table("decanter")
    velocity = column(table["inlet_velocity"])
    if context.required("design.max_nozzle_velocity"):
        velocity = np.minimum(velocity, context.design("max_nozzle_velocity"))
    velocity = context.step("vNmax", "Inlet velocity limit", velocity, "m/s", table.source)
    limits = [NozzleLimit("velocity", velocity, table.source)]
    if context.required("design.inlet_momentum") or not context.method.inlet_rules.built_in:
        limits.append(NozzleLimit("momentum", *_own_limit(context, "inlet_momentum")))
    return limits


def _stream(context: "Context", name: str) -> tuple[Array, Array]:
    """A nozzle's flow and density."""
    if name == "inlet" and not context.has_gas:
        return context.total_liquid_flow, context.mean_liquid_density
    if name == "inlet":
        flow = context.step(
            "QN", "Inlet flow", context.gas_flow + context.total_liquid_flow, "m3/s"
        )
        mass = (
            context.gas_density * context.gas_flow
            + context.mean_liquid_density * context.total_liquid_flow
        )
        return flow, context.step("rhoN", "Inlet density, mixed by volume", mass / flow, "kg/m3")
    if name == "gas_outlet":
        return context.gas_flow, context.gas_density
    if name == "liquid_outlet":
        return context.liquid_flow, context.fluids.liquid.density
    return context.heavy_liquid_flow, context.heavy_liquid_density


def service_of(context: "Context", name: str) -> NozzleService:
    """What one of the vessel's nozzles must pass."""
    if name not in names(context):
        raise ValueError(unknown("nozzle", name, names(context)))
    mark, title = SYMBOLS[name], name.replace("_", " ").capitalize()
    flow, density = _stream(context, name)
    if "liquid" in name:
        value, source = _own_limit(context, "liquid_outlet_velocity")
        velocity = context.step(f"v{mark}max", f"{title} velocity limit", value, "m/s", source)
        limits = [NozzleLimit("velocity", velocity, source)]
    elif not context.has_gas:
        limits = _liquid_inlet_limits(context)
    else:
        value, source = _own_limit(context, f"{name}_momentum")
        momentum = context.step(f"J{mark}max", f"{title} momentum limit", value, "Pa", source)
        limits = [NozzleLimit("momentum", momentum, source), _gas_velocity_limit(context)]
    speeds = (x.value if x.of == "velocity" else np.sqrt(x.value / density) for x in limits)
    area = largest(*(flow / speed for speed in speeds))
    needed = context.step(f"d{mark}min", f"{title} bore needed", circle_diameter(area), "m")
    return NozzleService(flow, density, tuple(limits), needed)


def size_nozzle(context: "Context", name: str, service: NozzleService) -> SizedNozzle:
    """The pinned pipe or bore, or else the smallest pipe within the nozzle's limits."""
    mark, title = SYMBOLS[name], name.replace("_", " ").capitalize()
    pin = f"{name}_diameter"
    pinned = context.pin(pin)
    if named := context.nominal_pipe(pin):
        pipe = named_pipe(context, pin, named)
    else:
        asked = service.needed_bore if pinned is None else pinned
        pipe = choose_pipe(context, title.lower(), asked, pinned=pinned is not None)
        if pinned is not None and pin not in context.settings:
            caution_on_nominal_bore(context, pin, pinned)
    source = pipe.source if pinned is None else f"vessel.{pin}"
    bore = context.step(f"d{mark}", f"{title} bore{pipe.label}", pipe.bore, "m", source)
    outside = bore + 2 * pipe.wall
    if name == "inlet":
        outside = context.step("dNo", "Inlet outside diameter", outside, "m", pipe.source)
    velocity = context.step(
        f"v{mark}", f"{title} velocity", service.flow / circle_area(bore), "m/s"
    )
    momentum, drop = service.density * velocity**2, None
    if "liquid" not in name:
        momentum = context.step(f"J{mark}", f"{title} momentum", momentum, "Pa")
        losses = context.table("nozzles" if name == "inlet" else "gas-outlet")
        drop = losses[f"{name}_loss"] * momentum
        drop = context.step(f"dP{mark}", f"{title} pressure drop", drop, "Pa", losses.source)
    figures: dict[str, Any] = {
        "nps": pipe.nps,
        "schedule": pipe.schedule,
        "bore": bore,
        "velocity": velocity,
        "momentum": momentum,
        "pressure_drop": drop,
    }
    checks = tuple(
        Check(
            f"{name}_{limit.of}",
            figures[limit.of],
            limit.value,
            "Pa" if limit.of == "momentum" else "m/s",
            f"{title} {limit.of}",
            source=limit.source,
            advice=f"Use a wider {title.lower()}.",
        )
        for limit in service.limits
    )
    return SizedNozzle(bore, outside, figures, checks)


def clearances(
    context: "Context", diameter: Array, entered: tuple[str, ...] = Clearances._fields
) -> Clearances:
    """The heights around the inlet. Those in `entered` go on the sheet."""
    return _clearances_by(context, _inlet_rules_with(context, "clearances"), diameter, entered)


def _clearances_by(
    context: "Context",
    candidates: Sequence[Provided[InletRules]],
    diameter: Array,
    entered: tuple[str, ...] = (),
) -> Clearances:
    """By the first of the `candidates`. The others give the heights that its rows leave out."""
    if not candidates:
        message = "lacks clearances that this sizer needs. Give those below and above the inlet."
        raise plugin_calls.plugin_error("inlet_rules", context.method.inlet_rules, message)
    rules, *earlier = candidates
    function: Any = rules.registered.clearances
    inherits = not getattr(rules.item and rules.item.entry, "has_all_clearances", True)
    if inherits:
        function = partial(function, replaced=_clearances_by(context, earlier, diameter))
    with context.sheet.within(source=rules.registered.source):
        answer, shape = context.call_plugin("inlet_rules", rules, function, diameter)
        if not isinstance(answer, Clearances):
            raise plugin_calls.plugin_error("inlet_rules", rules, "must return Clearances.")
        if inherits:
            context.sheet.source += f"; the rest by {earlier[0].registered.id}"
        heights = []
        for part, height in answer._asdict().items():
            symbol, title = _CLEARANCES[part]
            height = plugin_calls.checked("inlet_rules", rules, title.lower(), height, shape, True)
            heights.append(context.step(symbol, title, height, "m") if part in entered else height)
        return Clearances(*heights)
