"""The checks that every method gets, and a check's outcome."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from sepcore.arrays import TOLERANCE, Array, Mask, column, exceeds
from sepcore.physics.geometry import ratio, segment_area
from sepcore.sizing import nozzles
from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Check, Layout, Shell
from sepcore.sizing.top_level import inlet_room

Ids: TypeAlias = NDArray[np.object_]

NO_ROOM = 1e6
"""The utilization that is reported where there is no room at all."""


@frozen(eq=False, repr=False)
class Verdict:
    """A check's outcome. `steers` is where it must pass for the search to accept a diameter."""

    check: Check
    utilization: Array
    steers: Mask | bool
    applies: Mask | bool = True

    @property
    def required(self) -> bool:
        return self.check.required

    @property
    def failed(self) -> Mask:
        return np.asarray(self.utilization) > 1 + TOLERANCE

    def at(self, index: Any, shape: tuple[int, ...]) -> "Verdict":
        """The outcome for some of the shells."""
        utilization, steers = (
            np.broadcast_to(part, shape)[index] for part in (self.utilization, self.steers)
        )
        return Verdict(self.check, utilization, steers)


def worst_required(verdicts: Mapping[str, Verdict], shape: tuple[int, ...]) -> tuple[Array, Ids]:
    """For each vessel, the highest utilization of a required check, and that check's id."""
    ids = [id for id, verdict in verdicts.items() if verdict.required]
    table = np.array([np.broadcast_to(np.asarray(verdicts[id].utilization), shape) for id in ids])
    highest = table.max(axis=0)
    first = (table >= highest * (1 - TOLERANCE / 10)).argmax(axis=0)  # rounding breaks no tie
    return np.minimum(highest, NO_ROOM), np.array(ids, dtype=object)[first]


def free_nozzle_checks(duty: Duty) -> set[str]:
    """The checks on nozzles that were sized, not pinned: they say nothing about the shell."""
    free = (name for name in nozzles.names(duty) if duty.pin(f"{name}_diameter") is None)
    return {check.id for name in free for check in duty.nozzle(name)._checks}


def shared_checks(duty: Duty, shell: Shell, layout: Layout) -> Iterator[tuple[Check, Mask | bool]]:
    """Each check, with where it steers the search."""
    yield _slenderness(duty, shell, layout), True
    if duty.horizontal:
        yield _inlet_clearance(duty, layout), True
        yield _re_entrainment(duty, shell, layout), duty._re_entrainment[1]
        if (
            duty.has_mist_eliminator
            and duty._inputs.peek("vessel.mist_eliminator_area") is not None
        ):
            yield _face_area(duty), True
    yield _inlet_size(duty, shell), True
    for name in nozzles.names(duty):
        if not shell.trial or duty.pin(f"{name}_diameter") is not None:  # a sized one passes
            yield from ((check, True) for check in duty.nozzle(name)._checks)


def length_is_set_by(layout: Layout, id: str) -> Mask:
    """Where `id` is the first of the layout's `governing` that is true."""
    earlier = np.array(False)
    for other, where in layout.governing.items():
        if other == id:
            return np.asarray(np.logical_and(where, ~earlier))
        earlier = earlier | np.asarray(where, dtype=bool)
    return np.array(False)


def _slenderness(duty: Duty, shell: Shell, layout: Layout) -> Check:
    least = duty._peek_design("min_slenderness")
    message = "The vessel is squatter than the method's least slenderness, {least:.3g}."
    duty.warn("squat", message, where=exceeds(least, layout.length / shell.diameter), least=least)
    length = layout.length
    if layout.unrounded_length is not None and layout.round_last:
        length = layout.unrounded_length
    slenderness, limit = column(length / shell.diameter), duty.design("max_slenderness")
    if not (duty.horizontal or duty.typed("design.max_slenderness")):
        small = length_is_set_by(layout, "minimum_heights") & exceeds(slenderness, limit)
        message = (
            "The vessel is more slender than the method's limit of {limit:.3g}. Only least heights"
            " set its length, so a wider shell would be no shorter."
        )
        duty.warn("small_vessel", message, where=small, limit=limit)
        limit = np.where(small, slenderness, limit)
    advice = "Use a wider shell" + ("." if duty.horizontal else ", or a horizontal vessel.")
    if duty.typed("vessel.diameter") and duty.typed("vessel.length"):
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


def _inlet_clearance(duty: Duty, layout: Layout) -> Check:
    return Check(
        "inlet_clearance",
        layout.vapor_height,
        inlet_room(duty),
        "m",
        "Room for the inlet",
        at_least=True,
        severity="advisory",
        source=duty.table("inlet-clearance").source,
        advice="Leave more vapor height, or use a wider shell.",
    )


def _re_entrainment(duty: Duty, shell: Shell, layout: Layout) -> Check:
    velocity = ratio(duty.gas_flow, segment_area(layout.vapor_height, shell.diameter))
    return Check(
        "re_entrainment",
        duty.step("uv", "Gas velocity over the liquid", velocity, "m/s"),
        duty._re_entrainment[0],
        "m/s",
        "Gas velocity over the liquid",
        severity="advisory",
        source=duty.table("re-entrainment").source,
        advice="Leave more vapor height, or use a wider shell.",
    )


def _face_area(duty: Duty) -> Check:
    """A horizontal vessel's pad is otherwise built to the area needed."""
    return Check(
        "mist_eliminator_face",
        duty._pad_area,
        duty.step("Am", "Face area", column(duty._inputs.get("vessel.mist_eliminator_area")), "m2"),
        "m2",
        "Mist eliminator face area",
        source=duty.table(duty.mist_eliminator).source,
        advice="Use a larger mist eliminator, or a kind that allows a higher K.",
    )


def _inlet_size(duty: Duty, shell: Shell) -> Check:
    table = duty.table("layout")
    return Check(
        "inlet_size",
        duty.nozzle("inlet").bore,
        table["widest_inlet"] * shell.diameter,
        "m",
        "Inlet bore",
        source=table.source,
        advice="Use a wider shell, or an inlet device that allows more momentum.",
    )
