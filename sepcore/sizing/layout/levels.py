"""Named liquid levels, and sharing a horizontal shell's section among the bands between them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Mask, Number, column, exceeds, largest, total
from sepcore.physics.geometry import ratio, segment_area, segment_depth
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.duty import Duty, context_of
from sepcore.sizing.equations.volumes import has_no_time, holdup_volume, surge_volume
from sepcore.sizing.layout.model import Check, Shell, worst
from sepcore.sizing.layout.pins import SQUEEZED_GAP, as_built, has_pinned_height, under_pins

LEVELS = {
    "interface": ("IL", "Interface"),
    "low": ("LLL", "Low level"),
    "normal": ("NLL", "Normal level"),
    "high": ("HLL", "High level"),
}


class Level(NamedTuple):
    """A height in a horizontal shell, and the area of the section under it."""

    height: Array
    area: Array


FLOOR = Level(np.zeros(1), np.zeros(1))


class Band(NamedTuple):
    """A volume that lies between the level below and `level`, and its least height."""

    level: str
    volume: Array
    gap: Number
    pin: Array | None


def pinned_level(context: Context, level: str) -> Array | None:
    """The user's setting of a level."""
    return context.pin(f"{level}_level")


def enter_level(
    context: Context, level: str, height: Number, pin: Array | None = None, trial: bool = False
) -> Array:
    """Enters a level on the sheet: the pin, or else `height`. A `trial` level may yet move."""
    symbol, title = LEVELS[level]
    if trial:
        symbol, title = f"{symbol}0", f"{title}, trial"
    if pin is not None:
        return context.step(symbol, title, pin, "m", "pinned")
    return context.step(symbol, title, height, "m")


def set_level(duty: Duty, level: str, height: Number) -> Array:
    """A level that the method sets at `height`, unless the user pinned it.

    A low level is kept under any pinned level above it.
    """
    context = context_of(duty)
    pin = pinned_level(context, level)
    if pin is None and level == "low":
        height = under_pins(context, level, height)
    return enter_level(context, level, height, pin)


def section(duty: Duty, shell: Shell, symbol: str, height: Number) -> Level:
    """A height with the area under it, which goes on the sheet as "A" + `symbol`."""
    area = segment_area(height, shell.diameter)
    return Level(column(height), duty.step(f"A{symbol}", f"Area under {symbol}", area, "m2"))


def level_in(
    context: Context,
    shell: Shell,
    level: str,
    height: Number,
    pin: Array | None,
    trial: bool = False,
) -> Level:
    """`enter_level`, with the area under the level."""
    height = enter_level(context, level, height, pin, trial)
    return section(context.duty, shell, LEVELS[level][0] + "0" * trial, height)


def band(duty: Duty, level: str, volume: Array, *, layer: bool = False) -> Band:
    """A band that holds `volume` up to `level`. An absent liquid's `layer` is a little deeper.

    A band with no time and no volume has no height, unless it is the whole `layer` of a liquid.
    """
    table = duty.table("layout")
    gap: Number = table["level_gap"]
    if layer:
        gap = np.where(volume > 0, gap, table["absent_layer"])
    elif (empty := has_no_time(context_of(duty), level, volume)).any():
        gap = np.where(empty, 0.0, gap)
    return Band(level, volume, gap, None)


def with_pins(context: Context, bands: Sequence[Band]) -> list[Band]:
    """The bands with the user's settings of all their levels but the top one."""
    return [*(b._replace(pin=pinned_level(context, b.level)) for b in bands[:-1]), bands[-1]]


def squeezed(bands: Sequence[Band], where: Mask) -> Sequence[Band]:
    """The bands, with their least heights giving way to pins in the cases `where`."""
    if not where.any():
        return bands
    return [b._replace(gap=np.where(where, SQUEEZED_GAP * b.gap, b.gap)) for b in bands]


def _runs(bands: Sequence[Band]) -> Iterator[Sequence[Band]]:
    """The bands, split after each pinned level."""
    start = 0
    for end, current in enumerate(bands, 1):
        if current.pin is not None or end == len(bands):
            yield bands[start:end]
            start = end


def _above(lower: Number, more: Number) -> Array:
    return column(more if lower is FLOOR.height or lower is FLOOR.area else lower + more)


def between(lower: Level, upper: Level) -> Level:
    """The depth and the area of the layer between two levels."""
    return upper if lower is FLOOR else Level(upper.height - lower.height, upper.area - lower.area)


def lowest_top(floor: Number, bands: Sequence[Band]) -> Array:
    """The lowest that the top level can stand, with every band at its least height."""
    for current in bands:
        floor = _above(floor, current.gap) if current.pin is None else current.pin
    return column(floor)


def share(
    context: Context, shell: Shell, floor: Level, top: Level, bands: Sequence[Band], trial: bool
) -> list[Level]:
    """Each band's level, with the section from `floor` to `top` shared in proportion to volume.

    A band that would be thinner than its least height gets that, and the others share the rest.
    """
    levels: list[Level] = []
    for run in _runs(bands):
        last, end = run[-1], top
        if last.pin is not None:
            end = level_in(context, shell, last.level, last.pin, last.pin, trial)
        for index, current in enumerate(run[:-1]):
            height = _first_share(shell, floor, end, run[index:])
            floor = level_in(context, shell, current.level, height, None, trial)
            levels.append(floor)
        levels.append(floor := end)
    return levels


def _first_share(shell: Shell, floor: Level, top: Level, bands: Sequence[Band]) -> Array:
    first, *others = bands
    depth, room = between(floor, top)
    volume = total(*[b.volume for b in bands])
    area = ratio(room * first.volume, volume)
    if len(others) == 2:
        # A thin band above takes more than its share, which leaves less for this one.
        middle, upper = others
        start = segment_depth(floor.area + area, shell.diameter)
        slices = (
            (middle, segment_area(start + middle.gap, shell.diameter) - floor.area - area),
            (upper, top.area - segment_area(top.height - upper.gap, shell.diameter)),
        )
        for thin, taken in slices:
            rest = ratio((room - np.asarray(taken)) * first.volume, volume - thin.volume)
            area = np.where(rest < area, rest, area)
    gaps_above = total(*[b.gap for b in others])
    height = segment_depth(_above(floor.area, area), shell.diameter)
    height = np.minimum(
        np.maximum(height, _above(floor.height, first.gap)), top.height - gaps_above
    )
    cramped = _above(
        floor.height, ratio(np.maximum(depth, 0.0) * first.gap, first.gap + gaps_above)
    )
    return np.where(exceeds(first.gap + gaps_above, depth), cramped, height)


def stacked_height(shell: Shell, below: Level, current: Band, length: Array) -> Array:
    """The lowest level at which a band holds its volume in a compartment of `length`."""
    if current.pin is not None:
        return current.pin
    height = segment_depth(_above(below.area, ratio(current.volume, length)), shell.diameter)
    return np.maximum(height, _above(below.height, current.gap))


def holding_length(floor: Level, levels: Sequence[Level], bands: Sequence[Band]) -> Array:
    """The length at which every band holds its volume between these levels."""
    layers = map(between, (floor, *levels), levels)
    return largest(*(ratio(b.volume, layer.area) for b, layer in zip(bands, layers, strict=True)))


class Span(NamedTuple):
    """The height that levels need between them, and the height that there is."""

    needed: Number
    available: Number
    under_pin: bool = False
    """Whether it ends at a pinned level, so that no wider shell gives it more room."""


def spacing_check(context: Context, *spans: Span) -> Check:
    """That levels have room. Where pins leave them none, that is only a caution."""
    source, built = context.table("layout").source, as_built(context)
    advice = "Use a wider shell, or move the pinned levels apart."
    if built:
        advice = "The levels are too close together to control well. Move them apart."
    message = (
        "A pinned level leaves {available:.3f} m between two levels. Level control needs"
        " {needed:.3f} m."
    )
    judged = [span for span in spans if built or not span.under_pin]
    for needed, available, _ in (span for span in spans if span.under_pin and not built):
        close = exceeds(needed, available)
        context.caution("level_spacing", message, where=close, needed=needed, available=available)
    check = Check(
        "level_spacing",
        0.0,
        1.0,
        "m",
        "Room between levels",
        severity="advisory" if built else "required",
        source=source,
        advice=advice,
    )
    judged = judged or [Span(0.0, spans[0].available)]
    return worst(*(evolve(check, value=span.needed, limit=span.available) for span in judged))


def band_spans(
    context: Context, floor: Array, top: Array, bands: Sequence[Band], heights: Mapping[str, Array]
) -> Iterator[Span]:
    """The spans of bands whose levels stand at `heights`, by name.

    Levels that are free to move are judged together, against all the room up to `top`.
    """
    # The deeper layer of an absent liquid binds only levels that are free to move.
    gap = context.table("layout")["level_gap"]
    for run in _runs(bands):
        pinned = context.peek_pin(f"{run[-1].level}_level") is not None
        if not (pinned or as_built(context)):
            needed = total(*(b.gap for b in run)) if len(run) > 1 else np.minimum(run[0].gap, gap)
            yield Span(needed, top if floor is FLOOR.height else top - floor)
            continue
        for current in run:
            yield Span(np.minimum(current.gap, gap), heights[current.level] - floor, pinned)
            floor = heights[current.level]


def fixed_layers(
    duty: Duty, heavy: float, light: float, shell: Shell | None = None
) -> tuple[Array, Array, Check]:
    """The interface over a `heavy` layer, and the low level a `light` layer above that, in m.

    Under a level that is pinned too low for both, the layers shrink. Given the `shell`, the heavy
    layer grows to suit a `design.heavy_holdup_time` that the user typed. The third value is the
    check that the layers have room.
    """
    context = context_of(duty)
    interface_pin, low_pin = pinned_level(context, "interface"), pinned_level(context, "low")
    height: Number = heavy
    if interface_pin is None:
        if shell is not None and duty.typed("design.heavy_holdup_time"):
            height = np.maximum(heavy, _retaining_layer(context, shell, light))
        if low_pin is not None:
            height = np.minimum(low_pin * height / (height + light), height)
        height = under_pins(context, "interface", height)
    interface = enter_level(context, "interface", height, interface_pin)
    low = interface + light
    if low_pin is None:
        low = under_pins(context, "low", low, floor=interface)
    low = enter_level(context, "low", low, low_pin)
    gap, pinned = duty.table("layout")["level_gap"], has_pinned_height(context)
    layers = Span(gap, interface, pinned), Span(gap, np.abs(low - interface), pinned)
    return interface, low, spacing_check(context, *layers)


def _retaining_layer(context: Context, shell: Shell, light: float) -> Array:
    """The depth for the heavy liquid's holdup. In a horizontal shell it is its share by volume."""
    volume = holdup_volume(context.duty, "heavy_liquid")
    if not context.horizontal:
        return ratio(volume, shell.area)
    highest = context.table("layout")["highest_raised_level"] * shell.diameter - light
    share = ratio(volume, volume + holdup_volume(context.duty) + surge_volume(context.duty))
    enough = volume / (context.design("min_slenderness") * shell.diameter)
    area = np.minimum(share * segment_area(highest, shell.diameter), enough)
    return segment_depth(area, shell.diameter)
