"""The array types that every calculation works on, and the few helpers that hide masks."""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Number: TypeAlias = Array | float

TOLERANCE = 1e-9
"""Relative slack in comparisons, so that a unit conversion never tips a value over a limit."""

_GOLDEN = (5**0.5 - 1) / 2


def column(value: Number) -> Array:
    """A number as a column of one; an array as it is."""
    return value if isinstance(value, np.ndarray) else np.array([value], dtype=float)


def exceeds(value: Number, limit: Number) -> Mask:
    """Where `value` is above `limit` by more than rounding."""
    bound: Any = limit if isinstance(limit, float) else np.asarray(limit)
    return np.asarray(np.asarray(value) > bound + TOLERANCE * abs(bound))


def largest(*values: Number) -> Array:
    """The elementwise maximum."""
    return reduce(np.maximum, values[1:], column(values[0]))


def total(*values: Number) -> Array:
    """The elementwise sum."""
    return reduce(np.add, values[1:], column(values[0]))


def row_at_least(rows: Array, value: Array) -> NDArray[np.intp]:
    """Index of the first of the ascending `rows` that reaches `value`; len(rows) past the end."""
    return np.searchsorted(rows + TOLERANCE * np.abs(rows), np.asarray(value))


def least_at_end(
    cost: Callable[[Array], Array], lowest: Array, highest: Array
) -> tuple[Mask, Array]:
    """Where a cost with one valley is least at `highest`, and the cost there."""
    width, at_highest = highest - lowest, cost(highest)
    return (width <= 0) | (at_highest < cost(highest - 1e-4 * width)), at_highest


def minimize(cost: Callable[[Array], Array], lowest: Array, highest: Array) -> Array:
    """The argument between two bounds with the least cost, for a cost with one valley.

    A golden-section search to 3e-4 of the interval, with both ends tried exactly. The step
    count is fixed, so that a row's answer does not depend on the rows beside it.
    """
    start, width = lowest, highest - lowest
    at_end, at_highest = least_at_end(cost, lowest, highest)
    if np.all(at_end):
        return np.asarray(highest + np.zeros_like(at_end))
    best = start + _GOLDEN * width
    least = cost(best)
    for _ in range(16):
        trial = 2 * start + width - best
        trial_cost = cost(trial)
        # A tie goes upward: the low end is where nothing fits and every cost is infinite.
        better = (trial_cost < least) | ((trial_cost == least) & (trial > best))
        loser = np.where(better, best, trial)
        best = np.where(better, trial, best)
        least = np.minimum(trial_cost, least)
        start, width = np.where(loser < best, loser, start), width * _GOLDEN
    at_lowest = cost(lowest)
    best = np.where(at_lowest <= least, lowest, best)
    return np.asarray(
        np.where(at_end | (at_highest <= np.minimum(at_lowest, least)), highest, best)
    )
