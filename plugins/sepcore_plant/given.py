"""Rating with pinned levels: only those levels exist, and the bands between them are judged."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from sepcore.plugin import Array, Check, Duty, Layout, Shell
from sepcore_plant.stack import INTERFACE, LIQUID, TITLES, Levels, Stack, step

_IN_A_BOOT = {"interface": "boot_normal_level", "interface_high": "boot_high_level"}
"""The other pins for two levels in a boot."""
_LAYER_KEYS = {
    "light": ("retention_time", "heavy_droplet", "max_axial_velocity"),
    "heavy": ("heavy_holdup_time", "light_droplet", "max_axial_velocity"),
}


def given_levels(duty: Duty, shell: Shell, boot: bool = False) -> dict[str, Array]:
    """The pinned levels in m, by name. It is empty if the method is to place them."""
    levels = {}
    for name in TITLES if duty.three_phase else LIQUID:
        height = duty.pin(f"{name}_level")
        if boot and name in _IN_A_BOOT and (other := duty.pin(_IN_A_BOOT[name])) is not None:
            height = other if height is None else height
        if height is not None:
            levels[name] = (
                height if shell.trial else duty.step(*TITLES[name], height, "m", "pinned")
            )
    return levels


def band_checks(duty: Duty, shell: Shell, stack: Stack, levels: Levels) -> Iterator[Check]:
    """Between two given levels, the real time against the sum of the bands there."""
    for lower, upper in pairwise(stack.among(levels)):
        bands = stack.names[stack.names.index(lower) + 1 : stack.names.index(upper) + 1]
        times = [duty.design(stack.times[name]) for name in bands]
        asked = sum(times[1:], times[0])
        span = f"{TITLES[lower][0]} to {TITLES[upper][0]}"
        volume = stack.room.volume(levels[lower], levels[upper])
        volume = step(duty, shell, f"V{TITLES[upper][0]}", f"Volume from {span}", volume, "m3")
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


def judged(
    duty: Duty,
    shell: Shell,
    layout: Layout,
    stacks: Sequence[Stack],
    over_sand: Stack,
    lacking_layers: Iterable[str] = (),
) -> Layout:
    """The layout, with the checks on its given levels, and a list of what could not be judged.

    `over_sand` is the stack that stands on the sand. `lacking_layers` names the layers, "light" or
    "heavy", whose normal levels are not given.
    """
    levels = {name: np.asanyarray(height) for name, height in layout.levels.items()}
    checks = []
    for stack in stacks:
        checks += [*band_checks(duty, shell, stack, levels), *_spacings(duty, stack, levels)]
    sand = duty.design("sand_height")
    if (on_sand := list(over_sand.among(levels).values())) and np.any(sand > 0):
        wanted = np.where(sand > 0, duty.table("plant-layout")["over_sand"], 0.0)
        checks.append(spacing(on_sand[0] - sand, wanted))
    if not shell.trial:
        _list_not_judged(duty, stacks, levels, lacking_layers)
    return layout.add(*checks)


def _list_not_judged(
    duty: Duty, stacks: Sequence[Stack], levels: Levels, lacking_layers: Iterable[str]
) -> None:
    """It is a caution if the user asked for one of these things, or if a dimension is free."""
    parts, keys, slug = [], [], np.array(False)
    for stack in stacks:
        given = [stack.names.index(name) for name in stack.among(levels)]
        for at, (lower, upper) in enumerate(pairwise(stack.names)):
            if not (given and given[0] <= at < given[-1]):
                parts.append(f"{TITLES[lower][0]} to {TITLES[upper][0]}")
                keys.append(stack.times[upper])
                slug = slug | ((stack.slug > 0) & (upper == "high"))
    for layer in lacking_layers:
        parts.append(f"the {layer} liquid's retention, velocity and drops")
        keys += _LAYER_KEYS[layer]
    if not parts:
        return
    absent = [name for stack in stacks for name in stack.names if name not in levels]
    message = (
        f"Only the pinned levels exist, so these are not judged: {'; '.join(parts)}. To judge them,"
        f" give {', '.join(f'vessel.{name}_level' for name in absent)}, or pin no level."
    )
    asked = [key for key in dict.fromkeys(keys) if duty.typed(f"design.{key}")]
    for key in asked:
        duty.design(key)  # it has this caution, and is not listed as unused
    sizing = duty.pin("diameter") is None or duty.pin("length") is None
    no_top = levels.keys() <= INTERFACE.keys()
    (duty.caution if asked or sizing or no_top else duty.warn)("not_judged", message)
    message = "design.slug_volume is not judged. Give vessel.normal_level and vessel.high_level."
    duty.caution("slug_not_judged", message, where=slug)
