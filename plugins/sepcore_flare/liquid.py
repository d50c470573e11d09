"""The liquid in a flare drum of either type: the slops, and the release on top of them."""

import numpy as np

from sepcore.plugin import Array, Check, Duty, Shell, holdup_volume, rule_minimum, surge_volume


def refuse_mist_eliminator(duty: Duty) -> None:
    """A mist eliminator can block, and so close the way to the flare."""
    if duty.has_mist_eliminator:
        message = 'can block the way to the flare, so a flare drum has none. Set it to "none".'
        raise duty.refuse("vessel.mist_eliminator", message)


def release_volume(duty: Duty) -> Array:
    """The holdup in m3, with any slug. A surge time that the user gives adds to it."""
    if duty.typed("design.surge_time"):
        return holdup_volume(duty) + surge_volume(duty)
    return holdup_volume(duty, slug=True)


def slop_level(duty: Duty, shell: Shell, filled_to: Array) -> Array:
    """The low level in m, where the slops fill the drum to `filled_to` in m.

    It is the pinned one. Otherwise a new drum's is at least the level table's.
    """
    if (pinned := duty.pin("low_level")) is not None:
        return pinned
    if not (duty.typed("vessel.diameter") and duty.typed("vessel.length")):
        filled_to = np.maximum(filled_to, duty.table_level(shell.diameter))
    return rule_minimum(duty, shell, "vessel.levels.low", filled_to)


def slop_checks(duty: Duty, under_low: Array) -> list[Check]:
    """With a pinned low level, the check that the volume `under_low` in m3 holds the slops."""
    if duty.pin("low_level") is None:
        return []
    title, advice = "Slops, under the low level", "Raise vessel.low_level, or remove it."
    return [Check("slop_volume", duty.design("slop_volume"), under_low, "m3", title, advice=advice)]
