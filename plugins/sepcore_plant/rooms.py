"""The two shapes that liquid stands in, and the volume between two heights in each."""

from typing import NamedTuple

import numpy as np

from sepcore.plugin import Array, segment_area, segment_depth


class Upright(NamedTuple):
    """A vertical shell or a boot, whose section has this `area` in m2."""

    area: Array

    def volume(self, lower: Array, upper: Array) -> Array:
        """The volume in m3 between two heights in m."""
        return self.area * np.maximum(upper - lower, 0.0)

    def above(self, height: Array, volume: Array) -> Array:
        """The level in m that holds a `volume` in m3 over a `height` in m."""
        return height + volume / self.area


class Lying(NamedTuple):
    """A part of a horizontal shell, in m. Its heads are not counted."""

    diameter: Array
    length: Array

    def section(self, lower: Array, upper: Array) -> Array:
        """The area in m2 between two heights in m."""
        between = segment_area(upper, self.diameter) - segment_area(lower, self.diameter)
        return np.maximum(between, 0.0)

    def volume(self, lower: Array, upper: Array) -> Array:
        """The volume in m3 between two heights in m."""
        return self.section(lower, upper) * self.length

    def above(self, height: Array, volume: Array) -> Array:
        """The level in m that holds a `volume` in m3 over a `height` in m."""
        return self.above_by_area(height, volume / self.length)

    def above_by_area(self, height: Array, area: Array) -> Array:
        """The level in m that leaves an `area` in m2 over a `height` in m.

        Past the top, the shell is taken to go on at its full width. A level that does not fit then
        still shows by how much it misses.
        """
        diameter = self.diameter
        filled = segment_area(height, diameter) + area
        level = segment_depth(filled, diameter)
        too_much = filled - np.pi * diameter**2 / 4
        if np.all(too_much < 0):
            return level
        return np.where(too_much < 0, level, np.maximum(height, diameter) + too_much / diameter)
