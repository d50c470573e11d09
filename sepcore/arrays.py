"""The array types that every calculation works on, and the few helpers that hide masks."""

from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Number: TypeAlias = Array | float

TOLERANCE = 1e-9
"""Relative slack in comparisons, so that a unit conversion never tips a value over a limit."""
_CELLS = 4096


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


@lru_cache(maxsize=256)
def joint_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that all of these broadcast to."""
    return np.broadcast_shapes(*shapes)


def row_at_least(rows: Array, value: Array) -> Index:
    """Index of the first of the ascending `rows` that reaches `value`; len(rows) past the end."""
    return first_reaching(rows + TOLERANCE * np.abs(rows), np.asarray(value))


def first_reaching(rows: Array, value: Array) -> Index:
    """`rows.searchsorted(value)`. For many values, a look-up on an even grid is quicker."""
    if value.size < _CELLS or not 0 < (span := rows[-1] - rows[0]) < np.inf:
        return rows.searchsorted(value)
    cell = np.fmin((value - rows[0]) * (_CELLS / span) - 1e-6, _CELLS).clip(0, _CELLS)
    grid = np.linspace(rows[0], rows[-1], _CELLS + 1)
    index: Index = rows.searchsorted(grid)[cell.astype(np.intp)]
    ends = np.append(rows, np.nan)
    while (short := (index < len(rows)) & ~(ends[index] >= value)).any():
        index += short
    return index
