"""The top level in a horizontal shell: the highest allowed, or the one that needs least length."""

from collections.abc import Callable
from functools import partial

import numpy as np

from sepcore.arrays import Array, Mask, Number, exceeds
from sepcore.physics.geometry import segment_depth
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Shell
from sepcore.sizing.portion import Portion
from sepcore.sizing.rules import at_least_rules
from sepcore.sizing.valley import Need, Valley, best_level, part

_FULLEST = 0.95
"""Where the levels do not fit, they are shown squeezed under this share of the diameter."""


def inlet_room(duty: Duty) -> Array:
    """The vapor height that the inlet needs."""
    table = duty.table("inlet-clearance")
    room = duty.nozzle("inlet").outside_diameter + table["above_liquid"]
    return duty.step("Hi", "Vapor height for the inlet", room, "m", table.source)


def _advised_vapor_heights(duty: Duty, shell: Shell) -> tuple[Array, Array]:
    velocity, steers = duty._re_entrainment
    calm = np.where(steers, segment_depth(duty.gas_flow / velocity, shell.diameter), 0.0)
    source = duty.table("re-entrainment").source
    return inlet_room(duty), duty.step(
        "He", "Vapor height against re-entrainment", calm, "m", source
    )


def pinned_top(duty: Duty, shell: Shell, pin: str) -> Array | None:
    """The top level that the user fixed, by the vapor height or else by the key `pin`."""
    if (vapor_height := duty.pin("vapor_height")) is None:
        return duty.pin(pin)
    vapor_height = duty.step("Hv0", "Vapor height", vapor_height, "m", "vessel.vapor_height")
    return np.where(vapor_height < shell.diameter, shell.diameter - vapor_height, 0.0)


def choose_top(
    duty: Duty,
    shell: Shell,
    *,
    lowest: Array,
    min_vapor_height: Number,
    need: Callable[[Array], Need],
    highest: bool = False,
) -> Array:
    """The liquid level that gives the shortest vessel or, with `highest`, the least vapor space.

    The gas keeps the method's least height, and what the inlet and re-entrainment need if
    `lowest` leaves room for that. In a shell of given length, required checks come first.
    """
    if isinstance(shell, _Rehearsal):
        raise _Posed(need)
    lowest = np.minimum(np.asarray(lowest), _FULLEST * np.asarray(shell.diameter))
    vapor = least = at_least_rules(duty, "vessel.vapor_height", shell.diameter, min_vapor_height)
    for advised in _advised_vapor_heights(duty, shell):
        vapor = np.where(shell.diameter - advised >= lowest, np.maximum(vapor, advised), vapor)
    ceiling = np.where(shell.diameter - vapor >= lowest, shell.diameter - vapor, lowest)
    source = duty.table("layout").source
    ceiling = duty.step("Hmax", "Highest level that leaves the gas its room", ceiling, "m", source)

    # No level makes a shell shorter than its least slenderness, and a trial needs only its length.
    squat = shell.trial and shell.length is None
    enough = duty.design("min_slenderness") * shell.diameter if squat else 0.0

    def best(limit: Array) -> Array:
        limit = np.asarray(limit)
        return limit if highest else best_level(_valley(duty, shell, need, lowest, limit), enough)

    with duty._sheet.within(muted=True):
        top = best(ceiling)
        if shell.length is not None:
            needed = need(top).length
            if np.any(short := exceeds(needed, shell.length)):
                fuller = best(np.maximum(shell.diameter - least, lowest))
                top = np.where(short & (need(fuller).length < needed), fuller, top)
    name = "Highest level allowed" if highest else "Level that gives the shortest vessel"
    return duty.step("Hbest", name, np.where(top == ceiling, ceiling, top), "m", source)


class _Rehearsal(Shell):
    """A shell whose layout goes only as far as `choose_top`."""


class _Posed(BaseException):
    """Ends a rehearsal, with the sizer's need. A sizer's `except Exception` lets it by."""


def _valley(
    duty: Duty, shell: Shell, need: Callable[[Array], Need], lowest: Array, highest: Array
) -> Valley:
    stacks = duty._method.slots["sizer"].thing.arrays
    return Valley(need, lowest, highest, need(highest), partial(_only, duty, shell), stacks)


def _only(duty: Duty, shell: Shell, valley: Valley, wanted: Mask) -> Valley | None:
    """A sizer's `need` holds whole columns, so for fewer cases the sizer is asked again."""
    sizer = duty._method.slots["sizer"].thing
    if duty._shape != (1,):
        duty = Portion(duty, wanted.nonzero())
    length = None if shell.length is None else part(shell.length, wanted)
    shell = _Rehearsal(part(shell.diameter, wanted), part(shell.area, wanted), length, shell.trial)
    try:
        sizer.types[duty.vessel_type](duty, shell)
    except _Posed as posed:
        bounds = part(valley.lowest, wanted), part(valley.highest, wanted)
        fewer = _valley(duty, shell, posed.args[0], *bounds)
        # A sizer that lays out twice, or alters the shell, may have posed another need.
        pairs = zip(fewer.at_highest, valley.at_highest, strict=True)
        if not any(_differ(again, part(first, wanted)) for again, first in pairs):
            return fewer
    return None


def _differ(one: Array, other: Array) -> bool:
    return bool((exceeds(one, other) | exceeds(other, one)).any())
