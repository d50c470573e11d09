"""A nozzle's pipe: the smallest size with the bore, in a schedule that takes the pressure."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sepcore.arrays import Array, Index, exceeds, row_at_least
from sepcore.errors import unknown
from sepcore.inputs.nominal_pipe import NominalPipe, dn_of
from sepcore.registry.entries import PipeSize, PipeTable
from sepcore.sizing.duty.mechanical import mechanical_value
from sepcore.units.table import ATMOSPHERE, INCH

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

BORE_TYPED_TO = 0.0006
"""In m: a bore that is typed in whole millimetres is this near to the pipe's."""


class Pipe(NamedTuple):
    """`nps` is NaN and `schedule` is empty where the pipe table has no such pipe."""

    nps: Array
    schedule: NDArray[np.str_]
    bore: Array
    wall: Array
    source: str

    @property
    def label(self) -> str:
        """The size and schedule in words, for the calculation sheet of a single vessel."""
        if self.nps.size != 1 or np.isnan(self.nps.item()):
            return ""
        schedule = self.schedule.item()
        return f", NPS {self.nps.item():g}" + (f" schedule {schedule}" if schedule else "")


class _Catalogue(NamedTuple):
    """A row for each size. Its walls rise from the schedule asked for, and end in infinity."""

    nps: Array
    outside: Array
    walls: Array
    schedules: NDArray[np.str_]


def all_sizes(table: PipeTable) -> dict[float, PipeSize]:
    """The sizes that a case may name, by NPS, in rising order."""
    return dict(sorted({size.nps: size for size in (*table.rare_size, *table.size)}.items()))


@lru_cache(maxsize=128)
def _catalogue(table: PipeTable, first: str, only_nps: float | None) -> _Catalogue:
    rows = []
    for size in table.size if only_nps is None else [all_sizes(table)[only_nps]]:
        lightest = first if first in size.wall else table.fallback_schedule
        if lightest and lightest in size.wall:
            heavier = (name for name, wall in size.wall.items() if wall > size.wall[lightest])
            rows.append((size, [lightest, *sorted(heavier, key=size.wall.__getitem__)]))
    width = 1 + max(len(names) for _, names in rows)
    padded = [(size, names + [""] * (width - len(names))) for size, names in rows]
    return _Catalogue(
        np.array([size.nps for size, _ in rows]),
        np.array([size.outside for size, _ in rows]) * table.unit,
        np.array([[size.wall.get(n, np.inf) for n in names] for size, names in padded])
        * table.unit,
        np.array([names for _, names in padded]),
    )


def _pinned_schedule(context: "Context", table: PipeTable) -> str | None:
    given = context.inputs.get("vessel.pipe_schedule")
    if given is None:
        context.usage.count_default("vessel.pipe_schedule")
        return None
    schedule = re.sub(r"^SCH(EDULE)?\.?\s*", "", given.upper())
    known = dict.fromkeys(name for size in table.size for name in size.wall)
    if schedule not in known:
        raise context.refuse("vessel.pipe_schedule", unknown("schedule", given, known))
    return schedule


def _wall_rule(context: "Context") -> tuple[Array, Array]:
    """The wall needed is `share` x the outside diameter + `corrosion`. Gives both."""
    table, pressure = context.table("pipe-wall"), context.design_pressure - ATMOSPHERE
    stress = mechanical_value(context, "allowable_stress")
    share = pressure / (2 * (stress + table["pressure_coefficient"] * pressure))
    share = share / table["mill_tolerance"]
    name = "Nozzle wall needed per outside diameter, before corrosion"
    message = "is too low for any wall to hold the design pressure. Check both, and their units."
    context.inputs.refuse_where(share >= 0.5, "mechanical.allowable_stress", message)
    share = context.step("ktN", name, share, "", table.source)
    return np.asarray(share), np.asarray(mechanical_value(context, "corrosion_allowance"))


def named_size(context: "Context", key: str, named: NominalPipe) -> PipeSize:
    """The size that a case key names. It is refused if the table lacks it, or its schedule."""
    table: PipeTable = context.method.pipe_table.registered.entry
    sizes = all_sizes(table)
    if named.nps not in sizes:
        message = (
            f"the pipe table {table.id} has no NPS {named.nps:g} (DN {dn_of(named.nps):g}). It has"
            f" NPS {', '.join(f'{nps:g}' for nps in sizes)}. Give one of them, or the bore."
        )
        raise context.refuse(key, message)
    if named.schedule and named.schedule not in (walls := sizes[named.nps].wall):
        message = (
            f"NPS {named.nps:g} has no schedule {named.schedule!r} in the pipe table {table.id}. It"
            f" has {', '.join(walls)}. Give one of them, or the bore."
        )
        raise context.refuse(key, message)
    return sizes[named.nps]


def named_pipe(context: "Context", pin: str, named: NominalPipe) -> Pipe:
    """The pipe that a nozzle's pin, such as "inlet_diameter", names by its nominal size."""
    table: PipeTable = context.method.pipe_table.registered.entry
    key = f"vessel.{pin}"
    if table.fallback_schedule not in named_size(context, key, named).wall:
        asked = named.schedule or _pinned_schedule(context, table) or table.default_schedule
        named_size(context, key, NominalPipe(named.nps, asked))
    title = pin.removesuffix("_diameter").replace("_", " ")
    pipe = choose_pipe(context, title, np.zeros(1), pinned=False, named=named)
    if not (named.schedule or context.typed("vessel.pipe_schedule")):
        for schedule in filter(None, np.unique(pipe.schedule).tolist()):
            message = (
                f"{key} has no schedule. It is taken as {NominalPipe(named.nps, schedule)}, as for"
                " a new nozzle at this design pressure. A heavier schedule has a smaller bore."
            )
            context.warn("schedule_assumed", message, where=pipe.schedule == schedule)
    return pipe


def caution_on_nominal_bore(context: "Context", pin: str, bore: Array) -> None:
    """A typed bore such as 16 in or 400 mm is more likely the name of a pipe than its bore.

    254 mm is 10 in, but it is also the real bore of NPS 10. Such a bore is doubted only in inches.
    """
    table: PipeTable = context.method.pipe_table.registered.entry
    in_inches = re.search(r'(?i)in|"', str(context.inputs.case.typed.get("vessel", {}).get(pin)))
    bore = np.asarray(bore)
    for nominal, name, is_real in _nominal_sizes(table):
        if in_inches or not is_real:
            message = (
                f"vessel.{pin} is taken as the bore, but equals the nominal size {name}. If you"
                f' mean that pipe, write "{name}", and its real bore is used.'
            )
            context.caution("nominal_bore", message, where=np.abs(bore - nominal) < 1e-7)


@lru_cache(maxsize=8)
def _nominal_sizes(table: PipeTable) -> list[tuple[float, str, bool]]:
    """Each NPS and DN as a length in m, with its name, and whether that pipe has such a bore."""
    found = []
    for nps, size in all_sizes(table).items():
        bores = (size.outside - 2 * np.array(list(size.wall.values()))) * table.unit
        for nominal, name in (
            (nps * INCH, f"NPS {nps:g}"),
            (dn_of(nps) / 1e3, f"DN {dn_of(nps):g}"),
        ):
            found.append((nominal, name, bool(np.abs(bores - nominal).min() < BORE_TYPED_TO)))
    return found


def choose_pipe(
    context: "Context", title: str, bore: Array, *, pinned: bool, named: NominalPipe | None = None
) -> Pipe:
    """The first pipe that has `bore`, in m. A `pinned` bore takes only that pipe's wall.

    Unless the user pinned the schedule, it is the lightest that is thick enough, from the pipe
    table's default up. `title` names the nozzle in warnings. `named` leaves only that size.
    """
    provided = context.method.pipe_table
    context.usage.count_plugin("pipe_table", provided)
    table: PipeTable = provided.registered.entry
    own_schedule = named.schedule if named else None
    schedule = own_schedule or _pinned_schedule(context, table)
    first = schedule or table.default_schedule
    pipes = _catalogue(table, first, named.nps if named else None)
    share, corrosion = _wall_rule(context)

    def wall_of(row: Index) -> tuple[Array, Index, Array]:
        """The wall of each size, its place among the schedules, and the wall that it needs."""
        needed = share * pipes.outside[row] + corrosion
        place = np.zeros(needed.shape, dtype=np.intp)
        while schedule is None and (thin := pipes.walls[row, place] < needed).any():
            place += thin
        listed = pipes.walls[row, place]
        return np.where(np.isfinite(listed), listed, needed), place, needed

    # The lightest schedule gives the first size to try. A thicker wall may need a larger one.
    last, plain_bore = len(pipes.nps) - 1, np.asarray(bore)
    lightest_bores = np.maximum.accumulate(pipes.outside - 2 * pipes.walls[:, 0])
    row = np.minimum(row_at_least(lightest_bores, plain_bore), last)
    while True:
        wall, place, needed = wall_of(row)
        inside = pipes.outside[row] - 2 * wall
        narrow = exceeds(plain_bore, inside) if pinned else plain_bore > inside
        if not (larger := narrow & (row < last)).any():
            break
        row = row + larger

    around_bore = (share * plain_bore + corrosion) / (1 - 2 * share)
    needed = np.where(narrow, np.maximum(needed, around_bore), needed)
    wall = wall if schedule else np.maximum(wall, needed)
    names, unlisted = pipes.schedules[row, place], narrow | pinned
    if not pinned:
        message = f"The {title} is beyond the pipe table; the bore it needs is given."
        context.warn("out_of_range", message, where=narrow)
        message = (
            f"The {title}'s size has no schedule {first}, and takes {table.fallback_schedule}."
        )
        context.warn("schedule_replaced", message, where=~narrow & (place == 0) & (names != first))
        message = (
            f"No schedule of the {title}'s size is thick enough for the design pressure. Its bore"
            " is what the wall that it needs, {wall:.0f} mm, leaves."
        )
        context.warn("no_schedule", message, where=~narrow & (names == ""), wall=1e3 * wall)
    fix = "Pin a heavier vessel.pipe_schedule, or remove the pin."
    if own_schedule:
        fix = "Check its schedule, the design pressure and the corrosion allowance."
    message = (
        f"The {title} needs a wall of {{needed:.1f}} mm at the design pressure, and schedule"
        f" {schedule} has {{wall:.1f}} mm. {fix}"
    )
    too_thin = exceeds(needed, wall)
    context.caution("thin_nozzle", message, where=too_thin, needed=1e3 * needed, wall=1e3 * wall)
    return Pipe(
        np.where(unlisted, np.nan, pipes.nps[row]),
        np.where(unlisted, "", names),
        np.where(unlisted, bore, inside),
        wall,
        provided.registered.source,
    )
