"""Nozzles: the smallest pipe that meets each limit, and the clearances around the inlet."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from sepcore.arrays import Array, row_at_least
from sepcore.errors import unknown
from sepcore.physics.geometry import circle_area, circle_diameter
from sepcore.registry.entries import PipeTable
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances
from sepcore.sizing import boundary
from sepcore.sizing.layout import Check

if TYPE_CHECKING:
    from sepcore.sizing.duty import Duty

_SYMBOLS = {"inlet": "N", "gas_outlet": "G", "liquid_outlet": "Lo", "heavy_liquid_outlet": "Ho"}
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
    _check: Check
    _needed_bore: Array


def names(duty: "Duty") -> list[str]:
    """The nozzles that the vessel has."""
    return list(_SYMBOLS)[: 4 if duty.three_phase else 3]


def _inlet_rules_with(duty: "Duty", part: str) -> Provided | None:
    """The chosen inlet rules or, where they leave `part` out, those that they replaced."""
    candidates = (duty._method.slots["inlet_rules"], *duty._method.earlier_inlet_rules)
    return next((rules for rules in candidates if getattr(rules.thing, part) is not None), None)


def _outlet_limit(duty: "Duty", part: str) -> tuple[Array | float, str]:
    if rules := _inlet_rules_with(duty, part):
        duty._note("inlet_rules", rules)
        limit = getattr(rules.thing, part)
        return boundary.checked("inlet_rules", rules, part, limit, duty._shape), rules.thing.source
    table = duty.table("gas-outlet" if part.startswith("gas") else "nozzles")
    return table[part], table.source


def _service(duty: "Duty", name: str) -> tuple[Array, Array, Array | float, str]:
    """A nozzle's flow and density, its limit, and the limit's source."""
    if name == "inlet":
        flow = duty.step("QN", "Inlet flow", duty.gas_flow + duty.total_liquid_flow, "m3/s")
        mass = duty.gas_density * duty.gas_flow + duty.mean_liquid_density * duty.total_liquid_flow
        density = duty.step("rhoN", "Inlet density, mixed by volume", mass / flow, "kg/m3")
        limit = duty._ask("inlet_rules", "the inlet momentum")
        return flow, density, limit, duty._method.slots["inlet_rules"].thing.source
    if name == "gas_outlet":
        return duty.gas_flow, duty.gas_density, *_outlet_limit(duty, "gas_outlet_momentum")
    limit_and_source = _outlet_limit(duty, "liquid_outlet_velocity")
    if name == "liquid_outlet":
        return duty.liquid_flow, duty.liquid_density, *limit_and_source
    return duty.heavy_liquid_flow, duty.heavy_liquid_density, *limit_and_source


def size_nozzle(duty: "Duty", name: str) -> Nozzle:
    """The pinned bore, or the smallest pipe within the nozzle's limit."""
    if name not in names(duty):
        raise ValueError(unknown("nozzle", name, names(duty)))
    mark, title = _SYMBOLS[name], name.replace("_", " ").capitalize()
    flow, density, allowed, source = _service(duty, name)
    by_momentum = "liquid" not in name
    judged, unit = ("momentum", "Pa") if by_momentum else ("velocity", "m/s")
    limit = duty.step(
        f"{'J' if by_momentum else 'v'}{mark}max", f"{title} {judged} limit", allowed, unit, source
    )
    needed = circle_diameter(flow / (np.sqrt(limit / density) if by_momentum else limit))
    needed = duty.step(f"d{mark}min", f"{title} bore needed", needed, "m")

    pinned = duty.pin(f"{name}_diameter")
    pipe = _pipe(duty, title, needed if pinned is None else pinned, pinned is not None)
    bore = duty.step(
        f"d{mark}",
        f"{title} bore{pipe.label}",
        pipe.bore,
        "m",
        f"vessel.{name}_diameter" if pinned is not None else pipe.source,
    )
    outside = bore + 2 * pipe.wall
    if name == "inlet":
        outside = duty.step("dNo", "Inlet outside diameter", outside, "m", pipe.source)
    velocity = duty.step(f"v{mark}", f"{title} velocity", flow / circle_area(bore), "m/s")
    momentum, drop = density * velocity**2, None
    if by_momentum:
        momentum = duty.step(f"J{mark}", f"{title} momentum", momentum, "Pa")
        losses = duty.table("nozzles" if name == "inlet" else "gas-outlet")
        drop = losses[f"{name}_loss"] * momentum
        drop = duty.step(f"dP{mark}", f"{title} pressure drop", drop, "Pa", losses.source)
    figures: dict[str, Any] = {
        "nps": pipe.nps,
        "schedule": pipe.schedule,
        "bore": bore,
        "velocity": velocity,
    }
    check = Check(
        f"{name}_{judged}",
        momentum if by_momentum else velocity,
        limit,
        unit,
        f"{title} {judged}",
        source=source,
        advice=f"Use a wider {title.lower()}.",
    )
    figures |= {"momentum": momentum, "pressure_drop": drop}
    return Nozzle(bore, outside, figures, check, needed)


def entered(duty: "Duty", name: str, nozzle: Nozzle) -> Nozzle:
    """A nozzle that was sized for another duty, entered on this one's sheet."""
    title, source = name.replace("_", " ").capitalize(), "the largest that any case needs"
    bore = duty.step(f"d{_SYMBOLS[name]}", f"{title} bore", nozzle.bore, "m", source)
    outside = nozzle.outside_diameter
    if name == "inlet":
        outside = duty.step("dNo", "Inlet outside diameter", outside, "m", source)
    return evolve(nozzle, bore=bore, outside_diameter=outside)


@frozen(eq=False, repr=False)
class _Pipe:
    nps: Array
    schedule: NDArray[np.str_]
    bore: Array
    wall: Array
    source: str

    @property
    def label(self) -> str:
        if self.nps.size != 1 or np.isnan(self.nps.item()):
            return ""
        return f", NPS {self.nps.item():g} schedule {self.schedule.item()}"


def _schedule(duty: "Duty", table: PipeTable) -> str:
    given = duty._inputs.get("vessel.pipe_schedule")
    if given is None:
        duty._inputs.defaulted.add("vessel.pipe_schedule")
        return table.default_schedule
    schedule = re.sub(r"^SCH(EDULE)?\.?\s*", "", given.upper())
    known = dict.fromkeys(name for size in table.size for name in size.wall)
    if schedule not in known:
        raise duty.refuse("vessel.pipe_schedule", unknown("schedule", given, known))
    return schedule


@lru_cache(maxsize=32)
def _pipes(table: PipeTable, asked: str) -> tuple[NDArray[Any], ...]:
    """The sizes, bores, walls and schedules that are on offer in a schedule."""
    rows = []
    for size in table.size:
        schedule = asked if asked in size.wall else table.fallback_schedule
        if schedule and (wall := size.wall.get(schedule)):
            rows.append(
                (size.nps, (size.outside - 2 * wall) * table.unit, wall * table.unit, schedule)
            )
    return tuple(map(np.array, zip(*rows, strict=True)))


def _pipe(duty: "Duty", title: str, needed: Array, exact: bool) -> _Pipe:
    """The first pipe with that bore. An `exact` bore, or one past the table, borrows its wall."""
    item = duty._method.slots["pipe_table"].thing
    duty._note("pipe_table", duty._method.slots["pipe_table"])
    table: PipeTable = item.entry
    asked = _schedule(duty, table)
    sizes, bores, walls, schedules = _pipes(table, asked)
    row = row_at_least(np.maximum.accumulate(bores), needed)
    beyond = row == len(sizes)
    row = np.minimum(row, len(sizes) - 1)
    if not exact:
        message = f"The {title.lower()} is beyond the pipe table; the bore it needs is given."
        duty.warn("out_of_range", message, where=beyond)
        fallback = table.fallback_schedule
        message = f"The {title.lower()}'s size has no schedule {asked}, and takes {fallback}."
        duty.warn("schedule_replaced", message, where=~beyond & (schedules[row] != asked))
    unlisted = beyond | exact
    return _Pipe(
        np.where(unlisted, np.nan, sizes[row]),
        np.where(unlisted, "", schedules[row]),
        np.where(unlisted, needed, bores[row]),
        walls[row],
        item.source,
    )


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
