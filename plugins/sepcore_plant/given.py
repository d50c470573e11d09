"""Rating with pinned levels: only those levels exist, and the bands between them are judged."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from sepcore.plugin import Array, Check, Duty, Layout, Shell
from sepcore_plant.stack import Levels, Stack, every_level, pinned


def given_levels(duty: Duty) -> dict[str, Array]:
    """The levels in m, by name, if only the pinned ones exist. It is empty if levels are placed.

    This is where the method chooses between checking the levels and placing them.

    A shell that is still to be sized needs all its levels. So there, `place` stacks the missing
    ones around the pins, and `checks_at_pins` judges the bands that end at a pin.
    """
    names = every_level(duty)
    levels = pinned(duty, names)
    is_built = duty.pin("diameter") is not None and duty.pin("length") is not None
    if not (is_built or len(levels) == len(names)):
        return {}
    return {
        n: duty.step(names[n].symbol, names[n].title, h, "m", "pinned") for n, h in levels.items()
    }


def checks_at_pins(duty: Duty, stack: Stack, levels: Levels) -> Iterator[Check]:
    """In a stack that was placed, the checks on each band whose top is pinned."""
    for lower, upper in pairwise(stack.names):
        if upper in stack.pins:
            band = {name: levels[name] for name in (lower, upper)}
            yield from band_checks(duty, stack, band)
            yield from _spacings(duty, stack, band)
    yield from _over_sand(duty, stack)


def _over_sand(duty: Duty, stack: Stack) -> Iterator[Check]:
    """The checks that the stack's lowest pinned level is not buried, and is clear of the sand."""
    if stack.pins and np.any((sand := np.asarray(stack.space.sand)) > 0):
        lowest = next(iter(stack.pins.values()))
        advice = "The level is buried in the sand. Raise it, or check design.sand_height."
        yield Check("over_sand", sand, lowest, "m", "Sand, under the lowest level", advice=advice)
        clear = np.where(sand > 0, duty.table("plant-layout")["over_sand"], 0.0)
        yield spacing(lowest - sand, clear)


def given_or_assumed(
    duty: Duty, stack: Stack, name: str, wanted: Array, between: tuple[Array, Array]
) -> Array:
    """The normal level `name` of a stack whose levels are given, in m.

    A layer cannot be judged without it. So if it is not given, it is taken as near to the `wanted`
    height as lies `between` two heights, and in order among the given levels. That is a caution.
    """
    if name in stack.pins:
        return stack.pins[name]
    at, (floor, roof) = stack.names.index(name), between
    for other, height in stack.pins.items():
        if stack.names.index(other) < at:
            floor = np.maximum(floor, height)
        else:
            roof = np.minimum(roof, height)
    gap = np.minimum(duty.design("level_gap"), np.maximum(roof - floor, 0.0) / 2)
    level = np.maximum(np.minimum(wanted, roof - gap), floor + gap)
    message = (
        f"vessel.{name}_level is not given, so the liquid is judged with it at {{level:.3f}} m. The"
        " real level may be worse. Give it."
    )
    duty.caution("assumed_level", message, level=level)
    return duty.step(stack.levels[name].symbol, f"{stack.levels[name].title}, assumed", level, "m")


def room_under_low_trip(needed: Array, low_trip: Array) -> Check:
    """The check that the interface, and what must lie over it, fit under a pinned low trip."""
    title, advice = "Height needed under the low trip", "Raise vessel.low_low_level, or remove it."
    return Check("under_low_trip", needed, low_trip, "m", title, advice=advice)


def band_checks(duty: Duty, stack: Stack, levels: Levels) -> Iterator[Check]:
    """Between two given levels, the real time against the sum of the bands there."""
    for lower, upper in pairwise(stack.among(levels)):
        bands = stack.names[stack.names.index(lower) + 1 : stack.names.index(upper) + 1]
        times = [duty.design(stack.times[name]) for name in bands]
        asked = sum(times[1:], times[0])
        span = stack.span(lower, upper)
        volume = stack.space.volume(levels[lower], levels[upper])
        volume = duty.step(f"V{stack.levels[upper].symbol}", f"Volume from {span}", volume, "m3")
        keys = " or ".join(dict.fromkeys(f"design.{stack.times[name]}" for name in bands))
        advice = f"Move these levels apart, use a larger shell, or shorten {keys}."
        if "high" in bands and np.any(stack.slug > 0):
            needed, title = stack.flow * asked + stack.slug, f"Volume from {span}, with the slug"
            yield Check("slug_volume", volume, needed, "m3", title, at_least=True, advice=advice)
            asked = np.where(stack.flow > 0, asked + stack.slug / stack.flow, asked)
        time = np.where(stack.flow > 0, volume / stack.flow, np.inf)
        title = f"Time from {span}"
        yield Check(f"band_{upper}", time, asked, "s", title, at_least=True, advice=advice)


def spacing(found: Array, wanted: Array | float) -> Check:
    """The advisory check on a gap between two given heights, in m."""
    return Check(
        "level_spacing",
        np.maximum(found, 0.0),
        wanted,
        "m",
        "Tightest gap at a given level",
        at_least=True,
        severity="advisory",
        advice="A level is very near to another, to a weir or to the sand. Move it.",
    )


def _spacings(duty: Duty, stack: Stack, levels: Levels) -> Iterator[Check]:
    for lower, upper in pairwise(stack.among(levels)):
        gaps = stack.names.index(upper) - stack.names.index(lower)
        yield spacing(levels[upper] - levels[lower], gaps * duty.design("level_gap"))


def with_checks_on_given(
    duty: Duty, shell: Shell, layout: Layout, stacks: Sequence[Stack]
) -> Layout:
    """The layout, with the checks on its given levels, and a list of the bands that it lacks."""
    checks = []
    for stack in stacks:
        checks += [*band_checks(duty, stack, stack.pins), *_spacings(duty, stack, stack.pins)]
        checks += _over_sand(duty, stack)
    if not shell.trial:
        _list_not_judged(duty, stacks)
    return layout.add(*checks)


def _list_not_judged(duty: Duty, stacks: Sequence[Stack]) -> None:
    """It is a caution for the holdup and the surge, and for any time that somebody asked for."""
    parts, keys, slug = [], [], np.array(False)
    for stack in stacks:
        given = [stack.names.index(name) for name in stack.pins]
        for at, (lower, upper) in enumerate(pairwise(stack.names)):
            if not (given and given[0] <= at < given[-1]):
                parts.append(stack.span(lower, upper))
                keys.append(stack.times[upper])
                slug = slug | ((stack.slug > 0) & (upper == "high"))
    if not parts:
        return
    absent = [name for stack in stacks for name in stack.names if name not in stack.pins]
    message = (
        f"Only the pinned levels exist, so these are not judged: {'; '.join(parts)}. To judge them,"
        f" give {', '.join(f'vessel.{name}_level' for name in absent)}, or pin no level."
    )
    asked = [key for key in dict.fromkeys(keys) if duty.required(f"design.{key}")]
    for key in asked:
        duty.design(key)  # it has this caution, and is not listed as unused
    if any("normal" in stack.levels and len(stack.pins) < 2 for stack in stacks):
        message += " As it is, no time of the liquid limits the capacity."
    of_company = {level.time for stack in stacks for level in stack.levels.values()}
    matters = asked or {"holdup_time", "surge_time", *of_company} & set(keys)
    (duty.caution if matters else duty.warn)("not_judged", message)
    message = "design.slug_volume is not judged. Give vessel.normal_level and vessel.high_level."
    duty.caution("slug_not_judged", message, where=slug)
