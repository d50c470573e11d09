"""Named liquid levels, and sharing a horizontal shell's section among the bands between them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Number, column, exceeds, largest, total
from sepcore.physics.geometry import ratio, segment_area, segment_depth
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Check, Shell, worst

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


def pinned_level(duty: Duty, level: str) -> Array | None:
    """The user's setting of a level."""
    return duty.pin(f"{level}_level")


def enter_level(
    duty: Duty, level: str, height: Number, pin: Array | None = None, trial: bool = False
) -> Array:
    """Enters a level on the sheet: the pin, or else `height`. A `trial` level may yet move."""
    symbol, title = LEVELS[level]
    if trial:
        symbol, title = f"{symbol}0", f"{title}, trial"
    if pin is not None:
        return duty.step(symbol, title, pin, "m", "pinned")
    return duty.step(symbol, title, height, "m")


def set_level(duty: Duty, level: str, height: Number) -> Array:
    """A level that the method sets at `height`, unless the user pinned it."""
    return enter_level(duty, level, height, pinned_level(duty, level))


def section(duty: Duty, shell: Shell, symbol: str, height: Number) -> Level:
    """A height with the area under it, which goes on the sheet as "A" + `symbol`."""
    area = segment_area(height, shell.diameter)
    return Level(column(height), duty.step(f"A{symbol}", f"Area under {symbol}", area, "m2"))


def level_in(
    duty: Duty, shell: Shell, level: str, height: Number, pin: Array | None, trial: bool = False
) -> Level:
    """`enter_level`, with the area under the level."""
    height = enter_level(duty, level, height, pin, trial)
    return section(duty, shell, LEVELS[level][0] + "0" * trial, height)


def band(duty: Duty, level: str, volume: Array, *, layer: bool = False) -> Band:
    """A band that holds `volume` up to `level`. An absent liquid's `layer` is a little deeper."""
    table = duty.table("layout")
    gap: Number = table["level_gap"]
    if layer:
        gap = np.where(volume > 0, gap, table["absent_layer"])
    return Band(level, volume, gap, None)


def with_pins(duty: Duty, bands: Sequence[Band]) -> list[Band]:
    """The bands with the user's settings of all their levels but the top one."""
    return [*(b._replace(pin=pinned_level(duty, b.level)) for b in bands[:-1]), bands[-1]]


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
    duty: Duty, shell: Shell, floor: Level, top: Level, bands: Sequence[Band], trial: bool
) -> list[Level]:
    """Each band's level, with the section from `floor` to `top` shared in proportion to volume.

    A band that would be thinner than its least height gets that, and the others share the rest.
    """
    levels: list[Level] = []
    for run in _runs(bands):
        last, end = run[-1], top
        if last.pin is not None:
            end = level_in(duty, shell, last.level, last.pin, last.pin, trial)
        for index, current in enumerate(run[:-1]):
            height = _first_share(shell, floor, end, run[index:])
            floor = level_in(duty, shell, current.level, height, None, trial)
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
    squeezed = _above(floor.height, np.maximum(depth, 0.0) * first.gap / (first.gap + gaps_above))
    return np.where(exceeds(first.gap + gaps_above, depth), squeezed, height)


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


def spacing_check(duty: Duty, *spans: tuple[Number, Number]) -> Check:
    """That levels have room: each span is a height needed, and the height there is."""
    source = duty.table("layout").source
    advice = "Use a wider shell, or move the pinned levels apart."
    return worst(
        *(
            Check("level_spacing", *span, "m", "Room between levels", source=source, advice=advice)
            for span in spans
        )
    )


def spans(
    duty: Duty, floor: Array, top: Array, bands: Sequence[Band]
) -> Iterator[tuple[Array, Array]]:
    """The height needed and the height there is, between each two fixed levels."""
    for run in _runs(bands):
        end = top if run[-1].pin is None else run[-1].pin
        # The deeper layer of an absent liquid binds only levels that are free to move.
        needed = total(*(b.gap for b in run)) if len(run) > 1 else duty.table("layout")["level_gap"]
        yield (
            column(needed),
            end if floor is FLOOR.height else end - floor,
        )
        floor = end


def fixed_layers(duty: Duty, heavy: float, light: float) -> tuple[Array, Array, Check]:
    """The interface over a `heavy` layer, and the low level a `light` layer above that.

    Under a low level that is pinned too low for both, the two layers shrink alike.
    """
    interface_pin, low_pin = pinned_level(duty, "interface"), pinned_level(duty, "low")
    height = heavy if low_pin is None else np.minimum(low_pin * heavy / (heavy + light), heavy)
    interface = enter_level(duty, "interface", height, interface_pin)
    low = enter_level(duty, "low", interface + light, low_pin)
    gap = duty.table("layout")["level_gap"]
    return interface, low, spacing_check(duty, (gap, interface), (gap, low - interface))
