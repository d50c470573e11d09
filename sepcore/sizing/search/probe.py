"""Judged shells, boiled down to what a search needs."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from sepcore.arrays import TOLERANCE, Array, Index, Number, exceeds, largest
from sepcore.sizing.assessment import Assessment
from sepcore.sizing.checks import NO_ROOM, Verdict

_RANKS = {"slenderness": (1e-3, 7.0), "required": (1e-4, 200.0), "advisory": (1e-3, 30.0)}
"""For each rank of a miss: the least difference that counts in its sum of logs, and its cap."""


class Probe(NamedTuple):
    """Shells as the search sees them. Only `miss` and `cost` count the rounding of the length."""

    miss: Array
    loose_miss: Array
    overload: Array
    """The highest utilization among the failed checks; zero where none fails."""
    slenderness: Array
    """The utilization of the slenderness check."""
    slack: Array
    """The length over the least allowed. At 1, every wider shell is heavier."""
    cost: Array
    bare_cost: Array

    def at(self, index: Index) -> "Probe":
        return Probe(*[column[index] for column in self])

    def put(self, rows: Index, part: "Probe") -> None:
        for column, values in zip(self, part, strict=True):
            column[rows] = values


Prober: TypeAlias = Callable[[Index, Index], Probe]
"""Given some of the cases and a diameter step for each, judges those shells."""


def probe_of(assessment: Assessment, shape: tuple[int, ...], weigh: bool) -> Probe:
    """The cost is the ranking weight or, without `weigh`, the diameter."""
    verdicts, layout, diameter = assessment.verdicts, assessment.layout, assessment.shell.diameter
    bare = layout.length if layout.unrounded_length is None else layout.unrounded_length
    slenderness = verdicts["slenderness"]
    others = _failures(verdict for verdict in verdicts.values() if verdict is not slenderness)
    exact = loose = _miss([*others, *_failures([slenderness])], shape)
    unrounded = slenderness.utilization * (1.0 if layout.round_last else bare / layout.length)
    too_long = exceeds(unrounded, 1.0)
    if (slenderness.failed & ~too_long).any():
        loose = np.where(too_long, exact, _miss(others, shape))
    overload = largest(unrounded * too_long, *(utilization for _, utilization in others))
    least = assessment.duty._peek_design("min_slenderness") * diameter
    squat = layout.governing.get("slenderness", False)
    slack = np.where(squat, 1.0, np.maximum(bare / least, 1 + TOLERANCE))
    costs = _weights(assessment, bare) if weigh else (diameter, diameter)
    columns = (exact, loose, overload, unrounded, slack, *costs)
    return Probe._make(c if c.shape == shape else np.broadcast_to(c, shape) for c in columns)


def _weights(assessment: Assessment, bare_length: Number) -> tuple[Array, Array]:
    values = assessment.wall(ranking=True)
    density = assessment.duty.table("wall")["steel_density"]
    weight, wall = values["vessel.weight"], values["vessel.shell_thickness"]
    rounding = np.pi * assessment.shell.diameter * (assessment.layout.length - bare_length)
    return weight, weight - density * wall * rounding


def miss(verdicts: Iterable[Verdict], shape: tuple[int, ...]) -> Array:
    """How far each shell is from passing; zero where it does.

    The slenderness counts first, so that the nearest miss has the shape of a vessel. Then come the
    required checks, and then the advisory ones. Each rank sums the logs of its failed
    utilizations, so a check that fails alike at every diameter leaves the choice to the others.
    """
    return _miss(_failures(verdicts), shape)


def cheapest(misses: Array, costs: Array) -> Index:
    """Along the first axis, the cheapest of the candidates that miss least."""
    return np.asarray(np.where(misses == misses.min(axis=0), costs, np.inf).argmin(axis=0))


def _failures(verdicts: Iterable[Verdict]) -> list[tuple[str, Array]]:
    """Of each check that fails a shell: its rank in `miss`, and its utilization there."""
    return [
        (
            "slenderness" if verdict.check.id == "slenderness" else verdict.check.severity,
            np.where(fails, verdict.utilization, 0.0),
        )
        for verdict in verdicts
        if np.count_nonzero(fails := verdict.failed & verdict.steers)
    ]


def _miss(failures: Iterable[tuple[str, Array]], shape: tuple[int, ...]) -> Array:
    """The ranks as the digits of one whole number, which a float holds exactly."""
    logs, no_room = dict.fromkeys(_RANKS, np.zeros(1)), np.array(False)
    for rank, utilization in failures:
        logs[rank] = logs[rank] + np.log((utilization * 1.001).clip(1.0, NO_ROOM))
        no_room = no_room | ((utilization >= NO_ROOM) & (rank == "required"))
    # A shell with no room for something leaves that out of its length, and only looks short.
    total: Array = np.zeros(shape) + no_room
    for rank, (resolution, most) in _RANKS.items():
        digit = np.minimum(logs[rank], most) / resolution
        total = total * round(most / resolution + 1) + digit.round()
    return total
