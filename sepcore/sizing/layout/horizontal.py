"""What the procedures for horizontal vessels share: the lengths that their criteria need."""

from collections.abc import Iterator, Mapping

import numpy as np

from sepcore.arrays import TOLERANCE, Array, Mask, Number, largest
from sepcore.physics.geometry import ratio, round_up
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.duty import Duty
from sepcore.sizing.duty.equations.separation import Settling, drop_must_fall
from sepcore.sizing.duty.equations.volumes import crossing_length, holdup_volume
from sepcore.sizing.duty.mechanical import is_pipe_shell
from sepcore.sizing.duty.rules import at_least_rules
from sepcore.sizing.layout.levels import Level, between
from sepcore.sizing.model.layout import Check, Shell

CROSSINGS = ("heavy_settling", "light_rising")
_CRITERIA = {
    "liquid_volume": ("Lv", "Length to hold the liquid", "shorter holdup and surge times"),
    "layer_holdup": ("Lr", "Length to retain each layer", "a shorter holdup time"),
    "gas_dropout": ("Lg", "Length for drops to leave the gas", "a larger gas_droplet or K"),
    "heavy_settling": ("LH", "Length for a heavy drop to settle", "a larger heavy_droplet"),
    "light_rising": ("LL", "Length for a light drop to rise", "a larger light_droplet"),
    "gas_cut_size": ("Lp", "Length for the design drop to fall", "a larger gas_droplet"),
    "heavy_holdup": ("LrH", "Length to retain the heavy liquid", "a shorter heavy_holdup_time"),
}


def dropout_length(duty: Duty, shell: Shell, top: Level) -> Array:
    """The length of a horizontal shell in which a drop falls through the gas to the liquid.

        L = (Qg / Av) (Hv / u)

    Qg is the gas flow, u the design velocity, and Hv and Av the height and area over the liquid.

    Parameters
    ----------
    duty, shell
        As the sizer got them. `Sizer` has a worked example.
    top : Level
        The surface of the liquid.

    Returns
    -------
    Array
        L, in m. It is zero if the liquid fills the shell.
    """
    depth, area = shell.diameter - top.height, shell.area - top.area
    return crossing_length(duty.gas_flow, duty.design_velocity, np.maximum(depth, 0.0), area)


def crossing_lengths(
    duty: Duty, settling: Settling, interface: Level, top: Level
) -> dict[str, Array]:
    """The lengths in which a drop of each liquid crosses the other's layer, by `crossing_length`.

    Parameters
    ----------
    duty : Duty
        As the sizer got it. `Sizer` has a worked example.
    settling : Settling
        The velocities of the drops.
    interface, top : Level
        The top of the heavy layer, which lies on the bottom, and the top of the light layer.

    Returns
    -------
    dict of str to Array
        The lengths in m, under the check ids "heavy_settling" and "light_rising".
    """
    return {
        "heavy_settling": crossing_length(
            duty.liquid_flow, settling.heavy, *between(interface, top)
        ),
        "light_rising": crossing_length(duty.heavy_liquid_flow, settling.light, *interface),
    }


def enter_lengths(
    context: Context, needs: Mapping[str, Array], trial: bool = False
) -> dict[str, Array]:
    """Enters the length that each criterion needs on the sheet."""
    entered = {}
    for id, length in needs.items():
        symbol, title, _ = _CRITERIA.get(id, (f"L_{id}", f"Length for {id}", ""))
        entered[id] = context.step(symbol + "0" * trial, title + ", trial" * trial, length, "m")
    return entered


def not_waived(context: Context, needs: Mapping[str, Array]) -> dict[str, Array]:
    """The lengths that levels and weirs are placed for. A criterion that is waived needs none."""
    return {id: np.zeros(1) if context.method.waived(id) else need for id, need in needs.items()}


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


def length_step_of(context: Context, own: Number | None) -> Number | None:
    """The step to round a length up to: `design.length_step`, or else the sizer's `own`."""
    asked = context.design_values.use("length_step")
    return own if asked is None else asked


def _has_own_sizes(context: Context) -> bool:
    """Whether the user or the method replaces the sizer's steps, which suit each other."""
    steps = (context.design_values.in_force(key) for key in ("diameter_step", "length_step"))
    is_listed = bool(context.method.diameters) or is_pipe_shell(context)
    return is_listed or any(step is not None for step in steps)


def shell_length(
    context: Context, shell: Shell, needed: Array, step: Number | None
) -> tuple[Array, Array | None, Mask]:
    """The length, the same before rounding, and where the least slenderness sets it."""
    if shell.length is not None:
        return shell.length, None, np.array(False)
    step, slenderness = length_step_of(context, step), context.design("min_slenderness")
    if step is not None and _has_own_sizes(context):
        # Rounding up from the least slenderness must not carry a shell past the greatest.
        steps = np.floor(context.design("max_slenderness") * shell.diameter / step + TOLERANCE)
        slenderness = np.minimum(slenderness, np.asarray(steps * step / shell.diameter))
    min_length = (
        at_least_rules(context, "vessel.slenderness", shell.diameter, slenderness) * shell.diameter
    )
    min_length = at_least_rules(context, "vessel.length", shell.diameter, min_length)
    unrounded = context.step("Lmin", "Length needed", np.maximum(needed, min_length), "m")
    length = context.step(
        "L", "Length", unrounded if step is None else round_up(unrounded, step), "m"
    )
    return length, unrounded, needed < min_length


def longest(needs: Mapping[str, Array]) -> dict[str, Mask]:
    """For each criterion, where it needs the most length."""
    most = largest(*needs.values())
    return {id: length >= most for id, length in needs.items()}


def vapor_above(context: Context, shell: Shell, top: Array) -> Array:
    """The vapor height over a level; a pinned one exactly, where that set the level."""
    vapor = np.where(top < shell.diameter, shell.diameter - top, 0.0)
    if (pinned := context.pin("vapor_height")) is not None:
        vapor = np.where(np.abs(pinned - vapor) < TOLERANCE, pinned, vapor)
    return context.step("Hv", "Vapor height", vapor, "m")


def typed_lengths(
    context: Context, shell: Shell, top: Level, interface: Level | None
) -> dict[str, Array]:
    """The lengths that a typed drop size and a typed heavy holdup need, by the core's check ids."""
    needs = {}
    if drop_must_fall(context):
        depth, area = np.maximum(shell.diameter - top.height, 0.0), shell.area - top.area
        needs["gas_cut_size"] = crossing_length(
            context.gas_flow, context.drop_velocity, depth, area
        )
    if interface is not None and context.required("design.heavy_holdup_time"):
        needs["heavy_holdup"] = ratio(holdup_volume(context.duty, "heavy_liquid"), interface.area)
    return needs
