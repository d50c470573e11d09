"""What the procedures for horizontal vessels share: the gas space, the top level, the length."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, TypeAlias

import numpy as np

from sepcore.arrays import Array, Mask, Number, exceeds, largest
from sepcore.physics.geometry import ratio, round_up, segment_area
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Check, Layout, Shell
from sepcore.sizing.levels import (
    FLOOR,
    Band,
    Level,
    between,
    holding_length,
    level_in,
    lowest_top,
    share,
    spacing_check,
    spans,
    stacked_height,
    with_pins,
)
from sepcore.sizing.rules import at_least_rules
from sepcore.sizing.separation import Settling
from sepcore.sizing.top_level import choose_top, pinned_top
from sepcore.sizing.valley import Need
from sepcore.sizing.volumes import crossing_length

Criteria: TypeAlias = Callable[[Mapping[str, Level]], Mapping[str, Array]]

CROSSINGS = ("heavy_settling", "light_rising")
_CRITERIA = {
    "liquid_volume": ("Lv", "Length to hold the liquid", "shorter holdup and surge times"),
    "layer_holdup": ("Lr", "Length to retain each layer", "a shorter holdup time"),
    "gas_dropout": ("Lg", "Length for drops to leave the gas", "a larger gas_droplet or K"),
    "heavy_settling": ("LH", "Length for a heavy drop to settle", "a larger heavy_droplet"),
    "light_rising": ("LL", "Length for a light drop to rise", "a larger light_droplet"),
}


def dropout_length(duty: Duty, shell: Shell, top: Level) -> Array:
    """The length in which a drop falls through the gas above `top`: (Qg / Av) (Hv / u)."""
    depth, area = shell.diameter - top.height, shell.area - top.area
    return crossing_length(duty.gas_flow, duty.design_velocity, np.maximum(depth, 0.0), area)


def crossing_lengths(
    duty: Duty, settling: Settling, interface: Level, top: Level
) -> dict[str, Array]:
    """The lengths in which each drop crosses the other liquid's layer, by check id."""
    return {
        "heavy_settling": crossing_length(
            duty.liquid_flow, settling.heavy, *between(interface, top)
        ),
        "light_rising": crossing_length(duty.heavy_liquid_flow, settling.light, *interface),
    }


def enter_lengths(duty: Duty, needs: Mapping[str, Array], trial: bool = False) -> dict[str, Array]:
    """Enters the length that each criterion needs on the sheet."""
    entered = {}
    for id, length in needs.items():
        symbol, title, _ = _CRITERIA.get(id, (f"L_{id}", f"Length for {id}", ""))
        entered[id] = duty.step(symbol + "0" * trial, title + ", trial" * trial, length, "m")
    return entered


def length_checks(needs: Mapping[str, Array], available: Array) -> Iterator[Check]:
    """A check for each criterion: the length that it needs against the length that it has."""
    for id, needed in needs.items():
        _, title, remedy = _CRITERIA.get(id, ("", f"Length for {id}", "parallel vessels"))
        yield Check(id, needed, available, "m", title, advice=f"Use a larger shell, or {remedy}.")


def vapor_check(vapor_height: Array, minimum: Number) -> Check:
    """That the gas has the method's least height."""
    advice = "Use a wider shell, or lower the levels."
    return Check(
        "vapor_height", vapor_height, minimum, "m", "Vapor height", at_least=True, advice=advice
    )


def finite_or_zero(length: Array) -> Array:
    """Drops a length that no shell could give: its check fails, and others set the size."""
    return np.where(np.isfinite(length), length, 0.0)


def shell_length(
    duty: Duty, shell: Shell, needed: Array, step: float | None
) -> tuple[Array, Array | None, Mask]:
    """The length, the same before rounding, and where the least slenderness sets it."""
    if shell.length is not None:
        return shell.length, None, np.array(False)
    slenderness = duty.design("min_slenderness")
    stubbiest = (
        at_least_rules(duty, "vessel.slenderness", shell.diameter, slenderness) * shell.diameter
    )
    stubbiest = at_least_rules(duty, "vessel.length", shell.diameter, stubbiest)
    unrounded = duty.step("Lmin", "Length needed", np.maximum(needed, stubbiest), "m")
    length = duty.step("L", "Length", unrounded if step is None else round_up(unrounded, step), "m")
    return length, unrounded, needed < stubbiest


def longest(needs: Mapping[str, Array]) -> dict[str, Mask]:
    """For each criterion, where it needs the most length."""
    most = largest(*needs.values())
    return {id: length >= most for id, length in needs.items()}


def vapor_above(duty: Duty, shell: Shell, top: Array) -> Array:
    """The vapor height over a level; a pinned one exactly."""
    vapor = np.where(top < shell.diameter, shell.diameter - top, 0.0)
    if (pinned := duty.pin("vapor_height")) is not None:
        vapor = np.where(pinned < shell.diameter, pinned, vapor)
    return duty.step("Hv", "Vapor height", vapor, "m")


def fill_horizontal(
    duty: Duty,
    shell: Shell,
    *,
    fixed: Mapping[str, Level],
    bands: Sequence[Band],
    criteria: Criteria,
    min_vapor_height: Number | None,
    spare: Literal["shared", "surge", "gas"] = "surge",
    length_step: float | None = None,
    round_last: bool = False,
) -> Layout:
    """Fills a plain shell with `bands`, above the last `fixed` level, and finds its length.

    `criteria` gets the levels by name, `fixed` ones included, and gives the length that each of
    its checks needs. The top level is the one that gives the shortest vessel; with no
    `min_vapor_height`, it is half the diameter. `spare` says who gets the room that is left over
    in the final shell: all bands, the top band, or the gas.
    """
    bands, floor = with_pins(duty, bands), [FLOOR, *fixed.values()][-1]
    names, diameter = [b.level for b in bands], shell.diameter

    def arrange(top_height: Array) -> tuple[list[Level], dict[str, Array]]:
        top = level_in(duty, shell, names[-1], top_height, None, trial=True)
        levels = share(duty, shell, floor, top, bands, trial=True)
        holding = {"liquid_volume": holding_length(floor, levels, bands)}
        return levels, holding | dict(criteria({**fixed, **dict(zip(names, levels, strict=True))}))

    def need(top_height: Array) -> Need:
        holding, *others = (needs := arrange(top_height)[1]).values()
        other = largest(*others) if others else np.zeros(1)
        if crossings := [needs[id] for id in CROSSINGS if id in needs]:
            # A penalty: layers are not raised past a limit for the sake of a drop's crossing.
            past = top_height / highest_raised
            raised = (past > 1) & (largest(*crossings) > holding)
            other = np.where(raised, other * (4 * past - 2), other)
        return Need(holding, other)

    highest_raised = duty.table("layout")["highest_raised_level"] * np.asarray(diameter)
    top = pin = pinned_top(duty, shell, f"{names[-1]}_level")
    if top is None and min_vapor_height is None:
        top = diameter / 2
    elif top is None and min_vapor_height is not None:
        top = choose_top(
            duty,
            shell,
            lowest=lowest_top(floor.height, bands),
            min_vapor_height=min_vapor_height,
            need=need,
        )
    assert top is not None
    shared, needs = arrange(top)
    needs = enter_lengths(duty, needs, trial=True)
    possible = {id: finite_or_zero(length) for id, length in needs.items()}
    length, unrounded, stubby = shell_length(duty, shell, largest(*possible.values()), length_step)

    moving = {"shared": 0, "surge": len(bands) - 1, "gas": len(bands) - (pin is not None)}[spare]
    gas_has_room = moving < len(bands) or min_vapor_height is not None
    if shell.trial and shell.length is None and gas_has_room:
        # Settling would change no check from failing to passing, and not the length.
        levels, final = {**fixed, **dict(zip(names, shared, strict=True))}, needs
    else:
        levels = _settle(duty, shell, fixed, floor, bands, shared, moving, length, needs, criteria)
        final = enter_lengths(duty, criteria(levels))
    vapor = vapor_above(duty, shell, levels[names[-1]].height)
    if names[0] == "interface" and bands[0].pin is None:
        thin = ratio(bands[0].volume, length) < segment_area(bands[0].gap, diameter)
        message = "The heavy liquid would fill less than its least layer. A boot suits it better."
        duty.warn("thin_layer", message, where=thin & (bands[0].volume > 0))
    checks = [
        *length_checks({"liquid_volume": needs["liquid_volume"], **final}, length),
        spacing_check(duty, *spans(duty, floor.height, np.minimum(top, diameter), bands)),
    ]
    if min_vapor_height is not None:
        checks.append(vapor_check(vapor, min_vapor_height))
    return Layout(
        length=length,
        vapor_height=vapor,
        levels={name: level.height for name, level in levels.items()},
        checks=checks,
        governing={"slenderness": stubby, **longest(possible)},
        unrounded_length=unrounded,
        round_last=round_last,
    )


def _settle(
    duty: Duty,
    shell: Shell,
    fixed: Mapping[str, Level],
    floor: Level,
    bands: Sequence[Band],
    shared: Sequence[Level],
    moving: int,
    length: Array,
    needs: Mapping[str, Array],
    criteria: Criteria,
) -> dict[str, Level]:
    """Lowers the first `moving` levels to just hold their volumes, where every criterion allows.

    Where a drop's crossing needs more liquid than that, all the levels stay raised in proportion.
    """
    allowed = ~exceeds(needs["liquid_volume"], length)
    trials = {b.level: level for b, level in zip(bands, shared, strict=True)}
    stacked, below = {}, floor
    for current in bands if moving else ():
        height = np.minimum(
            stacked_height(shell, below, current, length), trials[current.level].height
        )
        below = stacked[current.level] = Level(height, segment_area(height, shell.diameter))
    if moving:
        lowered = dict(list(stacked.items())[:moving])
        lengths = list(criteria({**fixed, **trials, **lowered}).values())
        if moving < len(bands) and any(id in needs for id in CROSSINGS):
            lengths += [v for id, v in criteria({**fixed, **stacked}).items() if id in CROSSINGS]
        allowed = allowed & ~exceeds(largest(0.0, *lengths), length)

    levels, below = dict(fixed), floor
    for index, (current, trial) in enumerate(zip(bands, shared, strict=True)):
        height = trial.height
        if index < moving:
            lower = stacked_height(shell, below, current, length)
            height = np.where(allowed & (lower < height), lower, height)
        below = levels[current.level] = level_in(duty, shell, current.level, height, current.pin)
    return levels
