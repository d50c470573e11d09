"""What a search may take for granted about the diameter steps, and so skip most of them.

It rests on a sizer's promise that, between two jumps of the low level, a wider shell never does
worse, and that the weight has one valley.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sepcore.arrays import TOLERANCE, Array, Index, Mask, first_reaching
from sepcore.registry.entries import LevelEntry
from sepcore.sizing.job import NOZZLE_SETTINGS, SETTINGS, Job

_BOUNDING_PINS = {
    f"vessel.{pin}"
    for pin in (*(SETTINGS.keys() - NOZZLE_SETTINGS.keys()), "length", "vapor_height")
}
_USUAL_SLOPE = -3.0
"""Of the slenderness over the diameter, in logs, for a shell that holds a given volume."""


class Terrain(NamedTuple):
    """The logs of the steps, and the last step of each run with one low level."""

    logs: Array
    ends: Sequence[int]

    def step_at(self, log: Array) -> Index:
        """The first step whose diameter reaches that log."""
        return first_reaching(self.logs, log)


def terrain_of(job: Job, steps: Array) -> Terrain | None:
    """None where only trying every step is safe."""
    method, table = job.method, job.method.slots["level_table"].item
    bounded = _BOUNDING_PINS & job.duty._inputs.given.keys() or job.case.operating_case
    ruled = any(rule.thing.severity == "required" for rule in method.rules)
    if bounded or ruled or not method.slots["sizer"].thing.monotonic:
        return None
    if table is None or not isinstance(table.entry, LevelEntry):
        return None
    if job.duty.horizontal and table.entry.horizontal_from:
        table = method.registry._find("level_table", table.entry.horizontal_from).item or table
    rows = table.entry.horizontal if job.duty.horizontal else table.entry.vertical
    jumps = rows.jumps() if rows else []
    past = np.searchsorted(steps, np.array(jumps) * (1 + TOLERANCE), side="right")
    ends = sorted({*(past - 1).tolist(), len(steps) - 1} - {-1})
    return Terrain(np.log(steps), ends)


class Trend(NamedTuple):
    """For each case, a line through its latest probe: a figure over the diameter, in logs."""

    x: Array
    y: Array
    slope: Array

    @classmethod
    def through(cls, x: Array, y: Array) -> "Trend":
        return cls(x, y, np.full_like(x, _USUAL_SLOPE))

    @property
    def root(self) -> Array:
        """Where the figure falls to 1."""
        return self.x - self.y / np.minimum(self.slope, -1e-9)

    def to(self, x: Array, y: Array, moves: Mask, joined: Mask) -> "Trend":
        """The line through a new point where it `moves`, and the old one too where `joined`."""
        slope = (y - self.y) / (x - self.x)
        slope = np.where(moves & joined & np.isfinite(slope), slope, self.slope)
        return Trend(np.where(moves, x, self.x), np.where(moves, y, self.y), slope)

    def at(self, index: Index) -> "Trend":
        return Trend(self.x[index], self.y[index], self.slope[index])
