"""A horizontal shell divided by a weir or a bucket into a separation section and compartments."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import Factory, evolve, frozen

from sepcore.arrays import Array, Number, column, exceeds, largest, total
from sepcore.sizing.duty import Duty
from sepcore.sizing.horizontal import (
    enter_lengths,
    finite_or_zero,
    length_checks,
    longest,
    shell_length,
    vapor_above,
    vapor_check,
)
from sepcore.sizing.layout import Check, Layout, Shell, worst
from sepcore.sizing.levels import (
    Band,
    Level,
    enter_level,
    holding_length,
    level_in,
    pinned_level,
    section,
    share,
    spacing_check,
    spans,
    stacked_height,
    with_pins,
)
from sepcore.sizing.top_level import choose_top, pinned_top
from sepcore.sizing.valley import Need


class Compartment(NamedTuple):
    """The heights between which a compartment holds its `bands`."""

    low: Number
    high: Number
    bands: Sequence[Band]


@frozen(kw_only=True)
class Sections:
    """What a shell needs along its length, for one height of the weir or the bucket's top."""

    interface: Level
    separation: Mapping[str, Array]
    """The length of the separation section that each check needs."""
    light: Compartment
    heavy: Compartment | None = None
    gap: Number = 0.0
    whole: Mapping[str, Array] = Factory(dict)
    """The length of the whole shell that each check needs."""
    checks: Sequence[Check] = ()
    figures: Mapping[str, Number] = Factory(dict)


class _Needs(NamedTuple):
    """`holding` and `least` are lengths by section; the others are the light compartment's."""

    sections: Sections
    holding: dict[str, Array]
    least: dict[str, Array]
    low: Level
    shared: Sequence[Level]
    bands: Sequence[Band]


def bucket_layers(
    duty: Duty, shell: Shell, top: Level, light_layer: Number, floor: Array, low: Array
) -> tuple[Level, Array, list[Check]]:
    """The interface, the heavy weir that balances the light layer, and the bucket's checks."""
    lighter = 1 - duty.liquid_density / duty.heavy_liquid_density
    weir = duty.pin("heavy_weir_height")
    if weir is not None:
        light_layer = np.maximum(top.height - weir, 0.0) / lighter
    elif (pinned := pinned_level(duty, "interface")) is not None:
        light_layer = np.maximum(top.height - pinned, 0.0)
    light_layer = duty.step("hL", "Light layer", light_layer, "m")
    interface = level_in(duty, shell, "interface", np.maximum(top.height - light_layer, 0.0), None)
    weir = np.maximum(top.height - light_layer * lighter, 0.0) if weir is None else weir
    table = duty.table("layout")
    seal = Check(
        "bucket_seal",
        interface.height,
        floor + table["bucket_seal"],
        "m",
        "Interface over the bucket's floor",
        at_least=True,
        source=table.source,
        advice="Light liquid would pass under the bucket. Use a wider shell or a higher weir.",
    )
    inside = spacing_check(duty, (table["level_gap"], low - floor))
    return interface, duty.step("HwH", "Heavy weir height", weir, "m"), [seal, inside]


def divide_horizontal(
    duty: Duty,
    shell: Shell,
    *,
    sections: Callable[[Level], Sections],
    lowest: Array,
    min_vapor_height: Number,
    highest: bool = False,
    centred: bool = False,
    length_step: float | None = None,
) -> Layout:
    """Places the weir or the bucket's top, and divides the shell's length.

    The top, never under `lowest`, gives the shortest vessel or with `highest` the least vapor
    space. Spare length goes to the separation section. With `centred`, the normal level shares
    the light compartment among its bands, instead of just holding the first.
    """

    def need(height: Array) -> Need:
        needs = _needs(duty, shell, sections(section(duty, shell, "Hw", height)))
        return Need(np.zeros(1), _whole_length(needs, _section_lengths(needs, _pins(duty, needs))))

    if (height := pinned_top(duty, shell, "weir_height")) is None:
        spacing = duty.table("layout")["level_gap"]
        for level, clearance in (("high", 0.0), ("normal", spacing)):
            if (pinned := pinned_level(duty, level)) is not None:
                lowest = np.maximum(lowest, pinned + clearance)
        if (pinned := duty._inputs.peek("vessel.interface_level")) is not None:
            lowest = np.maximum(lowest, pinned + spacing)
        height = choose_top(
            duty,
            shell,
            lowest=lowest,
            min_vapor_height=min_vapor_height,
            need=need,
            highest=highest,
        )
    top = section(duty, shell, "Hw", duty.step("Hw", "Weir height", height, "m"))
    needs = _needs(duty, shell, sections(top))
    plan, pins = needs.sections, _pins(duty, needs)
    lengths = _section_lengths(needs, pins, possible=True)
    length, unrounded, stubby = shell_length(
        duty, shell, _whole_length(needs, lengths, True), length_step
    )
    gap = np.where(plan.gap < length, plan.gap, length)
    placed, spare = _divide(duty, length - gap if plan.heavy else length, lengths, pins)

    first, (trial, high) = needs.bands[0], needs.shared
    normal = stacked_height(shell, needs.low, first, placed["light"])
    normal = trial.height if centred else np.where(normal < trial.height, normal, trial.height)
    levels = {
        "interface": plan.interface.height,
        "low": needs.low.height,
        "normal": enter_level(duty, "normal", normal, first.pin),
        "high": high.height,
    }
    vapor = vapor_above(duty, shell, top.height)
    room = {
        name: placed[name] + spare if name not in pins and name != "separation" else placed[name]
        for name in placed
    }
    holds = (
        length_checks({"liquid_volume": needs.holding[name]}, room[name])
        for name in placed
        if name != "separation"
    )
    checks = (
        *length_checks(plan.separation, placed["separation"]),
        *length_checks(plan.whole, length),
        worst(*map(next, holds)),
        _length_check(duty, needs.least, room),
        _spacing(duty, shell, top, needs),
        vapor_check(vapor, min_vapor_height),
    )
    figures = {f"vessel.weir.{name}_length": value for name, value in placed.items()}
    if plan.heavy:
        figures["vessel.weir.gap"] = gap
    contributions = {
        **plan.separation,
        "liquid_volume": largest(*(needs.holding[n] for n in placed if n != "separation")),
    }
    by_whole = {
        id: ~exceeds(total(*lengths.values(), plan.gap), need) for id, need in plan.whole.items()
    }
    return Layout(
        length=length,
        vapor_height=vapor,
        levels=levels,
        checks=checks,
        unrounded_length=unrounded,
        governing={"slenderness": stubby, **by_whole, **longest(contributions)},
        figures={"vessel.weir.height": top.height, **figures, **plan.figures},
    ).add(*plan.checks)


def _needs(duty: Duty, shell: Shell, plan: Sections) -> _Needs:
    separation = enter_lengths(duty, plan.separation)
    plan = evolve(plan, separation=separation, whole=enter_lengths(duty, plan.whole))
    low = section(duty, shell, "LLL", plan.light.low)
    bands = with_pins(duty, plan.light.bands)
    high = level_in(
        duty, shell, "high", np.maximum(plan.light.high, 0.0), pinned_level(duty, "high")
    )
    shared = share(duty, shell, low, high, bands, trial=True)
    name = "Length to hold the {} liquid"
    holding = {
        "separation": largest(*separation.values()),
        "light": duty.step("LvL", name.format("light"), holding_length(low, shared, bands), "m"),
    }
    outlets = {"separation": "heavy_liquid_outlet", "light": "liquid_outlet"}
    if plan.heavy:
        floor = section(
            duty, shell, "LLH", duty.step("LLH", "Low level, heavy liquid", plan.heavy.low, "m")
        )
        full = section(
            duty, shell, "HLH", duty.step("HLH", "High level, heavy liquid", plan.heavy.high, "m")
        )
        needed = holding_length(floor, [full], plan.heavy.bands)
        holding["heavy"] = duty.step("LvH", name.format("heavy"), needed, "m")
        outlets |= {"separation": "", "heavy": "heavy_liquid_outlet"}
    table = duty.table("layout")
    least = {
        name: largest(
            table["compartment_bores"] * duty.nozzle(outlet).bore, table["least_compartment"]
        )
        if outlet
        else column(table["least_compartment"])
        for name, outlet in outlets.items()
    }
    return _Needs(plan, holding, least, low, shared, bands)


def _pins(duty: Duty, needs: _Needs) -> dict[str, Array]:
    """The pinned sections. The last free one takes what is left, so one always stays free."""
    pins: dict[str, Array] = {}
    for name in ("separation", "light"):
        if len(pins) + 1 < len(needs.holding) and (pin := duty.pin(f"{name}_length")) is not None:
            pins[name] = pin
    return pins


def _section_lengths(
    needs: _Needs, pins: Mapping[str, Array], possible: bool = False
) -> dict[str, Array]:
    return {
        name: pins[name]
        if name in pins
        else np.maximum(finite_or_zero(holding) if possible else holding, needs.least[name])
        for name, holding in needs.holding.items()
    }


def _whole_length(needs: _Needs, lengths: Mapping[str, Array], possible: bool = False) -> Array:
    plan = needs.sections
    parts = total(*lengths.values(), *([plan.gap] if plan.heavy else []))
    return largest(
        parts, *(finite_or_zero(need) if possible else need for need in plan.whole.values())
    )


def _divide(
    duty: Duty, length: Array, needed: Mapping[str, Array], pins: Mapping[str, Array]
) -> tuple[dict[str, Array], Array]:
    """Each section's length, and the spare in the separation section that others could have."""
    free = [name for name in needed if name not in pins]
    receiver = free[0] if free[0] == "separation" else free[-1]
    available = np.maximum(length - total(*pins.values()), 0.0) if pins else length
    wanted = total(*(needed[name] for name in free))
    short = exceeds(wanted, available)
    placed = {}
    for name in needed:
        if name != receiver:
            value = pins.get(name, np.where(short, needed[name] * available / wanted, needed[name]))
            placed[name] = duty.step(f"L{name}", f"Length of the {name} section", value, "m")
    rest = length - total(*placed.values())
    rest = np.where(rest > 0, rest, 0.0)
    placed[receiver] = duty.step(f"L{receiver}", f"Length of the {receiver} section", rest, "m")
    spare = np.maximum(rest - needed[receiver], 0.0) if receiver == "separation" else np.zeros(1)
    return placed, duty.step("Lspare", "Spare length", spare, "m")


def _length_check(duty: Duty, least: Mapping[str, Array], room: Mapping[str, Array]) -> Check:
    source, advice = duty.table("layout").source, "Use a longer shell, or move the weir."
    title = "Least length of a section"
    return worst(
        *(
            Check(
                "compartment_length",
                least[name],
                room[name],
                "m",
                title,
                source=source,
                advice=advice,
            )
            for name in room
        )
    )


def _spacing(duty: Duty, shell: Shell, top: Level, needs: _Needs) -> Check:
    gap, plan, high = duty.table("layout")["level_gap"], needs.sections, needs.shared[-1].height
    heights: list[tuple[Number, Number]] = [
        (gap, plan.interface.height),
        (gap, np.minimum(top.height, shell.diameter) - plan.interface.height),
        *spans(duty, needs.low.height, high, needs.bands),
    ]
    if pinned_level(duty, "high") is not None:
        heights.append((high, top.height))
    if plan.heavy:
        heights += spans(duty, column(plan.heavy.low), column(plan.heavy.high), plan.heavy.bands)
    return spacing_check(duty, *heights)
