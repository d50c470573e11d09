"""One stack: the levels of a liquid or of an interface, and the bands between them."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from sepcore.plugin import (
    Array,
    Duty,
    LiquidSpace,
    Mask,
    Shell,
    StackedLevel,
    band_figures,
    exceeds,
    head_volume,
    largest,
    round_down,
    round_up,
    rule_minimum,
)

Levels: TypeAlias = Mapping[str, Array]
"""Heights in m, by the level's name."""

_TIMES = {
    "low": "trip_time",
    "normal": "holdup_time",
    "high": "surge_time",
    "high_high": "trip_time",
    "interface_low": "trip_time",
    "interface": "interface_time",
    "interface_high": "interface_time",
    "interface_high_high": "trip_time",
}
"""The design key of the time of the band under each of plant's levels."""
_IN_A_BOOT = {"interface": "boot_normal_level", "interface_high": "boot_high_level"}

FLOOR = np.zeros(1)
FULLEST = 0.95
"""Levels that do not fit are shown squeezed under this share of the shell's height."""


class Stack(NamedTuple):
    """Where a stack stands, and what its bands must hold.

    `levels` are plant's five and any of a company's, from the bottom up. `times` has the design key
    of each band's time, by the level at the band's top. `slug` is in m3, and goes into the band
    under the level "high". `pins` are those of its levels that are pinned.
    """

    levels: Mapping[str, StackedLevel]
    space: LiquidSpace
    flow: Array
    times: Mapping[str, str]
    slug: Array
    pins: Levels

    @property
    def names(self) -> list[str]:
        """Of its levels, from the bottom up."""
        return list(self.levels)

    @property
    def top(self) -> str:
        """The name of its highest level: the high trip, unless a company has one over that."""
        return self.names[-1]

    def span(self, lower: str, upper: str) -> str:
        """Two of its levels as a P&ID names them, such as "LLL to NLL"."""
        return f"{self.levels[lower].tag} to {self.levels[upper].tag}"

    def among(self, levels: Levels) -> dict[str, Array]:
        """Those of the `levels` that are this stack's, from the bottom up."""
        return {name: levels[name] for name in self.names if name in levels}

    def time_for(self, volume: Array) -> Array:
        """The time in s in which the flow fills a `volume` in m3. It is NaN with no flow."""
        return np.where(self.flow > 0, volume / self.flow, np.nan)


def liquid_stack(duty: Duty, space: LiquidSpace, flow: Array) -> Stack:
    """The liquid's stack, for a `flow` in m3/s."""
    return _stack(duty, "liquid", space, flow, duty.design("slug_volume"))


def interface_stack(duty: Duty, space: LiquidSpace) -> Stack:
    """The interface's stack, for the heavy liquid's flow."""
    return _stack(duty, "interface", space, duty.heavy_liquid_flow, FLOOR)


def _stack(duty: Duty, which: str, space: LiquidSpace, flow: Array, slug: Array) -> Stack:
    levels = duty.level_stack(which)
    times = {name: level.time or _TIMES[name] for name, level in list(levels.items())[1:]}
    return Stack(levels, space, flow, times, slug, pinned(duty, levels))


def every_level(duty: Duty) -> dict[str, StackedLevel]:
    """The levels of the stacks that this type of vessel has."""
    liquid = duty.level_stack("liquid") if duty.has_gas else {}
    return liquid | (duty.level_stack("interface") if duty.three_phase else {})


def highest_level(duty: Duty) -> str:
    """The name of the level at the top of the liquid's stack."""
    return list(duty.level_stack("liquid"))[-1]


def pinned(duty: Duty, names: Iterable[str]) -> dict[str, Array]:
    """The heights in m of those levels that are pinned. Two levels in a boot have a second key."""
    levels = {}
    for name in names:
        height = duty.pin(f"{name}_level")
        in_boot = duty.vessel_type == "horizontal-boot" and name in _IN_A_BOOT
        if in_boot and (other := duty.pin(_IN_A_BOOT[name])) is not None:
            if height is not None:
                message = (
                    f"pins the same level as vessel.{name}_level, at another height. Keep one."
                )
                duty.refuse_where(
                    np.abs(other - height) > 1e-6, f"vessel.{_IN_A_BOOT[name]}", message
                )
            height = other
        if height is not None:
            levels[name] = height
    return levels


def on_step(duty: Duty, height: Array) -> Array:
    """A height in m, rounded up to a multiple of `design.level_step`."""
    return round_up(height, duty.design("level_step"))


def down_on_step(duty: Duty, height: Array) -> Array:
    """The same, rounded down."""
    return round_down(height, duty.design("level_step"))


def space_in_shell(duty: Duty, shell: Shell, length: Array | None, heads: int) -> LiquidSpace:
    """A `length` in m of a horizontal shell, with its sand and so many heads; None if vertical."""
    in_heads = heads * head_volume(duty, shell.diameter)
    return LiquidSpace(shell.diameter, length, duty.design("sand_height"), in_heads)


def lowest_trip(duty: Duty, shell: Shell) -> Array:
    """The level table's height in m, or 0.1 m over the sand if that is higher."""
    sand = duty.design("sand_height")
    over_sand = np.where(sand > 0, sand + duty.table("plant-layout")["over_sand"], 0.0)
    return np.maximum(duty.table_level(shell.diameter), over_sand)


def lowest_interface(duty: Duty, shell: Shell, stack: Stack) -> Array:
    """The height in m of a normal interface that only least gaps part from the lowest trip."""
    return lowest_trip(duty, shell) + stack.names.index("interface") * duty.design("level_gap")


def band_volume(duty: Duty, shell: Shell, stack: Stack, name: str) -> Array:
    """What the band under the level `name` must hold, in m3. A rule can raise its time."""
    time = duty.design(stack.times[name])
    volume = stack.flow * rule_minimum(duty, shell, f"performance.bands.{name}.time", time)
    volume = volume + stack.slug if name == "high" else volume
    return rule_minimum(duty, shell, f"performance.bands.{name}.volume", volume)


def band_gap(duty: Duty, shell: Shell, name: str) -> Array:
    """The least height of the band under the level `name`, in m. A rule can raise it."""
    return rule_minimum(duty, shell, f"performance.bands.{name}.height", duty.design("level_gap"))


def place(
    duty: Duty,
    shell: Shell,
    stack: Stack,
    start: Array,
    raise_normal: Callable[[Array], Array] | None = None,
) -> dict[str, Array]:
    """Stacks the levels, from the height `start` in m.

    Each is the higher of the level below plus `design.level_gap`, and the level that holds the
    band's volume. `raise_normal` gets the normal level, and gives it raised for the layer under it.
    Each is then rounded up to `design.level_step`. A pinned level stays where it is, and the stack
    goes on from there.
    """
    levels: dict[str, Array] = {}
    height = start
    for at, (name, (tag, title, symbol, result_key, _)) in enumerate(stack.levels.items()):
        if name in stack.pins:
            height = levels[name] = duty.step(symbol, f"{title}, pinned", stack.pins[name], "m")
            continue
        if at > 0:
            volume = band_volume(duty, shell, stack, name)
            volume = duty.step(f"V{symbol}", f"Volume under {tag}", volume, "m3")
            height = np.maximum(
                height + band_gap(duty, shell, name), stack.space.level_for(volume, over=height)
            )
        if raise_normal and name in ("normal", "interface"):
            height = duty.step(f"{symbol}0", f"{title}, by its band alone", height, "m")
            height = raise_normal(height)
        height = rule_minimum(duty, shell, result_key, height)
        if name == "interface":  # it has two result keys
            height = rule_minimum(duty, shell, "vessel.levels.interface", height)
        height = levels[name] = duty.step(symbol, title, on_step(duty, height), "m")
    return levels


def highest_for(duty: Duty, shell: Shell, stack: Stack, name: str, top: Array) -> Array:
    """The highest that the level `name` may be in m, if the stack must end under `top`."""
    for upper in reversed(stack.names[stack.names.index(name) + 1 :]):
        top = stack.pins.get(upper, down_on_step(duty, top))
        below = stack.space.level_for(-band_volume(duty, shell, stack, upper), over=top)
        top = np.minimum(top - band_gap(duty, shell, upper), below)
    symbol, title = f"{stack.levels[name].symbol}max", f"{stack.levels[name].title}, at the highest"
    return duty.step(symbol, title, down_on_step(duty, top), "m")


def lowered_to_fit(duty: Duty, levels: Levels, top: Array, limit: Array) -> dict[str, Array]:
    """The heights, all lowered in proportion where their `top` is over the `limit`.

    A vessel that fails is then still shown inside its shell. A check on the true `top` fails.
    Pinned levels are never lowered, so among them the others are only cut off.
    """
    if not np.any(too_high := exceeds(top, limit)):
        return dict(levels)
    if pins := pinned(duty, (name for name in every_level(duty) if name in levels)):
        return {name: np.minimum(h, largest(limit, *pins.values())) for name, h in levels.items()}
    share = np.maximum(limit, 0.0) / top
    return {name: np.where(too_high, height * share, height) for name, height in levels.items()}


def up_to(duty: Duty, levels: Levels, top: Array) -> dict[str, Array]:
    """The levels, with the highest raised to give the `top` in m that a vapor height pins."""
    if duty.pin(f"{(name := highest_level(duty))}_level") is not None:
        return dict(levels)
    return {**levels, name: np.maximum(levels[name], top - duty.design("foam_height"))}


def only_gaps(duty: Duty, stack: Stack, levels: Levels) -> Mask:
    """Where the stack is no higher than its least gaps."""
    heights = list(stack.among(levels).values())
    if len(heights) < len(stack.names):
        return np.array(False)
    return np.asarray(
        ~exceeds(heights[-1] - heights[0], len(stack.times) * duty.design("level_gap"))
    )


def stack_figures(stack: Stack, levels: Levels) -> dict[str, Array]:
    """The volume and the real time of each band, by result key."""
    return band_figures(stack.space, stack.among(levels), stack.flow)


def sand_figure(duty: Duty) -> dict[str, Array]:
    """The top of the sand by result key, where there is any."""
    sand = duty.design("sand_height")
    return {"vessel.sand_top": np.where(sand > 0, sand, np.nan)}


def foam_figure(duty: Duty, top: Array) -> dict[str, Array]:
    """The `top` of the foam by result key, where there is any."""
    return {"vessel.foam_top": np.where(duty.design("foam_height") > 0, top, np.nan)}
