"""A shell that is cut from pipe: the bores to try, and the pipe that has a given bore."""

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Index, Mask, column, exceeds
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.registry.entries import PipeTable
from sepcore.sizing.duty.equations.pipes import BORE_TYPED_TO, all_sizes, named_size
from sepcore.sizing.duty.mechanical import SHELL, mechanical_value
from sepcore.sizing.model.layout import Check
from sepcore.units.table import ATMOSPHERE

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

TABLE, WALL_CHECK, _DIAMETER = "pipe-shell", "shell_wall", "vessel.diameter"


class _Pipes(NamedTuple):
    """Every pipe of a table, in m. The sizes rise, and in each size the walls do."""

    names: NDArray[np.str_]
    nps: Array
    outside: Array
    wall: Array
    bore: Array


class _Bores(NamedTuple):
    """The distinct bores of `_Pipes` in rising order, with the first and the last pipe of each."""

    bore: Array
    first: Index
    last: Index


class ShellPipe(NamedTuple):
    """The pipe of each shell. Where no pipe has that bore, the name is empty and the wall zero."""

    name: NDArray[np.str_]
    wall: Array


@lru_cache(maxsize=8)
def _pipes_of(table: PipeTable) -> _Pipes:
    rows = [
        (str(NominalPipe(nps, schedule)), nps, size.outside * table.unit, wall * table.unit)
        for nps, size in all_sizes(table).items()
        for schedule, wall in sorted(size.wall.items(), key=lambda pair: pair[1])
    ]
    names, nps, outside, wall = map(np.array, zip(*rows, strict=True))
    return _Pipes(names, nps, outside, wall, outside - 2 * wall)


@lru_cache(maxsize=8)
def _bores_of(table: PipeTable) -> _Bores:
    bore = _pipes_of(table).bore.round(9)
    distinct, first = np.unique(bore, return_index=True)
    return _Bores(distinct, first, len(bore) - 1 - np.unique(bore[::-1], return_index=True)[1])


def _pipes(context: "Context") -> _Pipes:
    context.usage.count_plugin("pipe_table", context.method.pipe_table)
    return _pipes_of(context.method.pipe_table.registered.entry)


def _wall_needed(context: "Context", outside: Array) -> Array:
    """The nominal wall that still holds the design pressure when it is milled thin and corroded.

    t = (P Do / (2 (S E + 0.4 P)) + c) / 0.875
    """
    table = context.table("pipe-wall")
    pressure = context.design_pressure - ATMOSPHERE
    strength = mechanical_value(context, "allowable_stress")
    strength = strength * mechanical_value(context, "joint_efficiency")
    bare = pressure * outside / (2 * (strength + table["pressure_coefficient"] * pressure))
    return (bare + mechanical_value(context, "corrosion_allowance")) / table["mill_tolerance"]


def _lightest(context: "Context", nps: float) -> Index:
    """For each case, the first pipe of a size that is thick enough, or else its heaviest."""
    pipes = _pipes(context)
    rows = np.flatnonzero(pipes.nps == nps)
    with context.sheet.paused():
        needed = np.asarray(_wall_needed(context, pipes.outside[rows[:1]]))
    needed = np.maximum(needed, context.table("wall")["least_thickness"])
    too_thin = exceeds(needed[..., None], pipes.wall[rows]).sum(axis=-1)
    return np.asarray(rows[np.minimum(too_thin, pipes.wall[rows].argmax())])


def bores_to_try(context: "Context") -> Array:
    """One bore in m for each size. Where the cases differ in their walls, each has a column."""
    smallest, largest = context.table(TABLE).column("sizes")
    table: PipeTable = context.method.pipe_table.registered.entry
    sizes = [size.nps for size in table.size if smallest <= size.nps <= largest and size.wall]
    if not sizes:
        message = (
            f'is "pipe", but the pipe table {table.id} has no size from NPS {smallest:g} to'
            f' {largest:g}. Use another method.pipe_table, or "plate".'
        )
        raise context.refuse(SHELL, message)
    bores: Array = _pipes(context).bore[np.array([_lightest(context, nps) for nps in sizes])]
    return bores[:, 0] if bores.shape[1] == 1 else bores


def _named_row(context: "Context") -> Index | None:
    """The pipe that `vessel.diameter` names; None for a bore, and for no pin."""
    if not isinstance(named := context.inputs.peek(_DIAMETER), NominalPipe):
        return None
    named_size(context, _DIAMETER, named)
    if named.schedule is None:
        return _lightest(context, named.nps)
    return np.flatnonzero(_pipes(context).names == str(named))


def pinned_bore(context: "Context") -> Array | None:
    """The exact bore of the pipe that `vessel.diameter` names, or gives the bore of."""
    if (row := _named_row(context)) is not None:
        return _pipes(context).bore[row]
    if (typed := context.inputs.peek(_DIAMETER)) is None:
        return None
    row, found = _rows_with_bore(context, column(typed))
    message = (
        f'is the bore of no pipe, and {SHELL} is "pipe". Give the pipe by its name, like "NPS 16"'
        f' or "NPS 16 sch 40". Or set {SHELL} to "plate".'
    )
    context.inputs.refuse_where(~found, _DIAMETER, message)
    return _pipes(context).bore[row]


def _rows_with_bore(context: "Context", diameter: Array) -> tuple[Index, Mask]:
    """The pipe with the nearest bore, and whether that is the diameter as it may be typed.

    Pipes of two sizes can have one bore. Then it is the one that the case names, or else the
    smaller one if that holds the design pressure.
    """
    pipes, diameter = _pipes(context), np.asarray(diameter)
    bores = _bores_of(context.method.pipe_table.registered.entry)
    nearest = np.searchsorted((bores.bore[:-1] + bores.bore[1:]) / 2, diameter)
    first, last = bores.first[nearest], bores.last[nearest]
    with context.sheet.paused():
        thin = exceeds(np.asarray(_wall_needed(context, pipes.outside[first])), pipes.wall[first])
    row = np.where(thin & (pipes.nps[last] > pipes.nps[first]), last, first)
    if (named := _named_row(context)) is not None:
        row = np.where(np.isclose(pipes.bore[named], diameter), named, row)
    return row, np.abs(pipes.bore[row] - diameter) < BORE_TYPED_TO


def pipe_of(context: "Context", diameter: Array) -> ShellPipe:
    """The pipe of each shell. `diameter` is its bore, in m."""
    pipes, (row, found) = _pipes(context), _rows_with_bore(context, diameter)
    return ShellPipe(np.where(found, pipes.names[row], ""), np.where(found, pipes.wall[row], 0.0))


def sizes_with_bore(context: "Context", diameter: Array) -> Index:
    """How many sizes of pipe have a schedule with that bore, as it may be typed."""
    pipes = _pipes(context)
    near = np.abs(pipes.bore - np.asarray(diameter)[..., None]) < BORE_TYPED_TO
    sizes = (near[..., pipes.nps == nps].any(axis=-1) for nps in np.unique(pipes.nps))
    return np.asarray(sum(sizes))


def wall_check(context: "Context", diameter: Array) -> Check:
    """That the pipe's wall holds the design pressure."""
    wall, source = pipe_of(context, diameter).wall, context.table("pipe-wall").source
    with context.sheet.within("weight", source):
        outside = context.step("Dp", "Outside diameter of the pipe", diameter + 2 * wall, "m")
        needed = context.step("tSn", "Pipe wall needed", _wall_needed(context, outside), "m")
    advice = f'Use a stronger material, or set {SHELL} to "plate".'
    if context.typed(_DIAMETER):
        advice = "Check its schedule, the design pressure and the corrosion allowance."
    return Check(WALL_CHECK, needed, wall, "m", "Wall of the pipe", source=source, advice=advice)
