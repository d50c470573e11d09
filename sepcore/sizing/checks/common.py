"""The checks that every method gets: on the slenderness, the gas space and the nozzles."""

from collections.abc import Iterator

import numpy as np

from sepcore.arrays import Mask, column, exceeds
from sepcore.physics.geometry import ratio, segment_area
from sepcore.sizing.checks.outcome import layout_length_set_by
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations import nozzles, shell_pipe
from sepcore.sizing.duty.mechanical import is_pipe_shell
from sepcore.sizing.layout.highest_level import inlet_room
from sepcore.sizing.model.layout import Check, Layout, Shell


def free_nozzle_checks(context: Context) -> set[str]:
    """The checks on nozzles that were sized, not pinned: they say nothing about the shell."""
    free = (name for name in nozzles.names(context) if context.pin(f"{name}_diameter") is None)
    return {check.id for name in free for check in context.nozzle(name).checks}


def shared_checks(
    context: Context, shell: Shell, layout: Layout
) -> Iterator[tuple[Check, Mask | bool]]:
    """Each check, with where it steers the search."""
    yield _slenderness(context, shell, layout), True
    if context.horizontal and context.has_gas:
        yield _inlet_clearance(context, layout), True
        yield _re_entrainment(context, shell, layout), context.re_entrainment[1]
        if (
            context.has_mist_eliminator
            and context.inputs.peek("vessel.mist_eliminator_area") is not None
        ):
            yield _face_area(context), True
    yield _inlet_size(context, shell), True
    if is_pipe_shell(context):
        yield shell_pipe.wall_check(context, shell.diameter), True
    for name in nozzles.names(context):
        if not shell.trial or context.pin(f"{name}_diameter") is not None:  # a sized one passes
            yield from ((check, True) for check in context.nozzle(name).checks)


def _slenderness(context: Context, shell: Shell, layout: Layout) -> Check:
    if not shell.trial:
        least = context.design_in_force("min_slenderness")
        message = "The vessel is squatter than the method's least slenderness, {least:.3g}."
        squat = exceeds(least, layout.length / shell.diameter)
        context.warn("squat", message, where=squat, least=least)
    length = layout.length
    if layout.unrounded_length is not None and layout.round_last:
        length = layout.unrounded_length
    slenderness, limit = column(length / shell.diameter), context.design("max_slenderness")
    if not (context.horizontal or context.typed("design.max_slenderness")):
        small = layout_length_set_by(layout, "minimum_heights") & exceeds(slenderness, limit)
        message = (
            "The vessel is more slender than the method's limit of {limit:.3g}. Only least heights"
            " set its length, so a wider shell would be no shorter."
        )
        context.warn("small_vessel", message, where=small, limit=limit)
        limit = np.where(small, slenderness, limit)
    advice = "Use a wider shell" + ("." if context.horizontal else ", or a horizontal vessel.")
    if context.typed("vessel.diameter") and context.typed("vessel.length"):
        advice = "The method is meant for a stouter shell. Set design.max_slenderness to accept it."
    return Check(
        "slenderness",
        slenderness,
        limit,
        "",
        "Slenderness",
        severity="advisory",
        advice=advice,
    )


def _inlet_clearance(context: Context, layout: Layout) -> Check:
    return Check(
        "inlet_clearance",
        layout.vapor_height,
        inlet_room(context),
        "m",
        "Room for the inlet",
        at_least=True,
        severity="advisory",
        source=context.table("inlet-clearance").source,
        advice="Leave more vapor height, or use a wider shell.",
    )


def _re_entrainment(context: Context, shell: Shell, layout: Layout) -> Check:
    velocity = ratio(context.gas_flow, segment_area(layout.vapor_height, shell.diameter))
    return Check(
        "re_entrainment",
        context.step("uv", "Gas velocity over the liquid", velocity, "m/s"),
        context.re_entrainment[0],
        "m/s",
        "Gas velocity over the liquid",
        severity="advisory",
        source=context.table("re-entrainment").source,
        advice="Leave more vapor height, or use a wider shell.",
    )


def _face_area(context: Context) -> Check:
    """A horizontal vessel's pad is otherwise built to the area needed."""
    return Check(
        "mist_eliminator_face",
        context.pad_area,
        context.step(
            "Am", "Face area", column(context.inputs.get("vessel.mist_eliminator_area")), "m2"
        ),
        "m2",
        "Mist eliminator face area",
        source=pad.provided.registered.source if (pad := context.method.pad) else "",
        advice="Use a larger mist eliminator, or a kind that allows a higher K.",
    )


def _inlet_size(context: Context, shell: Shell) -> Check:
    table = context.table("layout")
    return Check(
        "inlet_size",
        context.nozzle("inlet").bore,
        table["widest_inlet"] * shell.diameter,
        "m",
        "Inlet bore",
        source=table.source,
        advice="Use a wider shell, or an inlet device that allows more momentum.",
    )
