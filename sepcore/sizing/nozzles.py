"""Nozzles: the smallest pipe that meets each limit, and the clearances around the inlet."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from attrs import frozen

from sepcore.arrays import Array, column, largest
from sepcore.errors import unknown
from sepcore.physics.geometry import circle_area, circle_diameter
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances
from sepcore.sizing import boundary
from sepcore.sizing.layout import Check
from sepcore.sizing.pipes import choose_pipe

if TYPE_CHECKING:
    from sepcore.sizing.duty import Duty

SYMBOLS = {"inlet": "N", "gas_outlet": "G", "liquid_outlet": "Lo", "heavy_liquid_outlet": "Ho"}
_CLEARANCES = {
    "below": ("H1", "Clearance under the inlet"),
    "inlet": ("HN", "Height of the inlet"),
    "above": ("H2", "Clearance over the inlet"),
}


@frozen
class Nozzle:
    """A sized nozzle. Plugins read `bore` and `outside_diameter`, in m."""

    _holds_columns = True

    bore: Array
    outside_diameter: Array
    _figures: dict[str, Any]
    _checks: tuple[Check, ...]


class Limit(NamedTuple):
    """The most that a nozzle may have of a "momentum" or a "velocity", and where that is from."""

    of: str
    value: Array
    source: str


class Service(NamedTuple):
    """What passes through a nozzle, its limits, and the least bore that keeps to them."""

    flow: Array
    density: Array
    limits: tuple[Limit, ...]
    needed_bore: Array


def names(duty: "Duty") -> list[str]:
    """The nozzles that the vessel has."""
    return list(SYMBOLS)[: 4 if duty.three_phase else 3]


def _inlet_rules_with(duty: "Duty", part: str) -> Provided | None:
    """The chosen inlet rules or, where they leave `part` out, those that they replaced."""
    candidates = (duty._method.slots["inlet_rules"], *duty._method.earlier_inlet_rules)
    return next((rules for rules in candidates if getattr(rules.thing, part) is not None), None)


def _own_limit(duty: "Duty", key: str) -> tuple[Array, str]:
    """A limit and its source: the design value of that name, or else that of the inlet rules."""
    if (value := duty._design.use(key)) is not None:
        return value, f"design.{key}"
    if key == "inlet_momentum":
        source = duty._method.slots["inlet_rules"].thing.source
        return duty._ask("inlet_rules", "the inlet momentum"), source
    if rules := _inlet_rules_with(duty, key):
        duty._note("inlet_rules", rules)
        limit = getattr(rules.thing, key)
        return boundary.checked("inlet_rules", rules, key, limit, duty._shape), rules.thing.source
    table = duty.table("gas-outlet" if key.startswith("gas") else "nozzles")
    return column(table[key]), table.source


def _gas_velocity_limit(duty: "Duty") -> Limit:
    """At low pressure a momentum limit allows any speed, so the speed is limited too."""
    table = duty.table("guards")
    by_sound = table["nozzle_velocity_factor"] * np.sqrt(duty.pressure / duty.gas_density)
    limit = np.minimum(duty.design("max_nozzle_velocity"), by_sound)
    limit = duty.step("vGmax", "Velocity limit for gas in a nozzle", limit, "m/s", table.source)
    return Limit("velocity", limit, table.source)


def _stream(duty: "Duty", name: str) -> tuple[Array, Array]:
    """A nozzle's flow and density."""
    if name == "inlet":
        flow = duty.step("QN", "Inlet flow", duty.gas_flow + duty.total_liquid_flow, "m3/s")
        mass = duty.gas_density * duty.gas_flow + duty.mean_liquid_density * duty.total_liquid_flow
        return flow, duty.step("rhoN", "Inlet density, mixed by volume", mass / flow, "kg/m3")
    if name == "gas_outlet":
        return duty.gas_flow, duty.gas_density
    if name == "liquid_outlet":
        return duty.liquid_flow, duty._fluids.liquid.density
    return duty.heavy_liquid_flow, duty.heavy_liquid_density


def service_of(duty: "Duty", name: str) -> Service:
    """What one of the vessel's nozzles must pass."""
    if name not in names(duty):
        raise ValueError(unknown("nozzle", name, names(duty)))
    mark, title = SYMBOLS[name], name.replace("_", " ").capitalize()
    flow, density = _stream(duty, name)
    if "liquid" in name:
        value, source = _own_limit(duty, "liquid_outlet_velocity")
        velocity = duty.step(f"v{mark}max", f"{title} velocity limit", value, "m/s", source)
        limits, area = [Limit("velocity", velocity, source)], flow / velocity
    else:
        value, source = _own_limit(duty, f"{name}_momentum")
        momentum = duty.step(f"J{mark}max", f"{title} momentum limit", value, "Pa", source)
        limits = [Limit("momentum", momentum, source), _gas_velocity_limit(duty)]
        area = largest(flow / np.sqrt(momentum / density), flow / limits[1].value)
    needed = duty.step(f"d{mark}min", f"{title} bore needed", circle_diameter(area), "m")
    return Service(flow, density, tuple(limits), needed)


def size_nozzle(duty: "Duty", name: str, service: Service) -> Nozzle:
    """The pinned bore, or the smallest pipe within the nozzle's limits."""
    mark, title = SYMBOLS[name], name.replace("_", " ").capitalize()
    pinned = duty.pin(f"{name}_diameter")
    asked = service.needed_bore if pinned is None else pinned
    pipe = choose_pipe(duty, title.lower(), asked, pinned=pinned is not None)
    source = pipe.source if pinned is None else f"vessel.{name}_diameter"
    bore = duty.step(f"d{mark}", f"{title} bore{pipe.label}", pipe.bore, "m", source)
    outside = bore + 2 * pipe.wall
    if name == "inlet":
        outside = duty.step("dNo", "Inlet outside diameter", outside, "m", pipe.source)
    velocity = duty.step(f"v{mark}", f"{title} velocity", service.flow / circle_area(bore), "m/s")
    momentum, drop = service.density * velocity**2, None
    if "liquid" not in name:
        momentum = duty.step(f"J{mark}", f"{title} momentum", momentum, "Pa")
        losses = duty.table("nozzles" if name == "inlet" else "gas-outlet")
        drop = losses[f"{name}_loss"] * momentum
        drop = duty.step(f"dP{mark}", f"{title} pressure drop", drop, "Pa", losses.source)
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
    return Nozzle(bore, outside, figures, checks)


def clearances(
    duty: "Duty", diameter: Array, entered: tuple[str, ...] = Clearances._fields
) -> Clearances:
    """The heights around the inlet. Those in `entered` go on the sheet."""
    rules = _inlet_rules_with(duty, "clearances")
    if rules is None:
        message = "gives no clearances, which this sizer needs. Add them."
        raise boundary.blame("inlet_rules", duty._method.slots["inlet_rules"], message)
    with duty._sheet.within(source=rules.thing.source):
        answer, shape = duty._call("inlet_rules", rules, rules.thing.clearances, diameter)
        if not isinstance(answer, Clearances):
            raise boundary.blame("inlet_rules", rules, "must return Clearances.")
        heights = []
        for part, height in answer._asdict().items():
            symbol, title = _CLEARANCES[part]
            height = boundary.checked("inlet_rules", rules, title.lower(), height, shape, True)
            heights.append(duty.step(symbol, title, height, "m") if part in entered else height)
        return Clearances(*heights)
