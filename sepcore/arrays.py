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
    return (rows + TOLERANCE * np.abs(rows)).searchsorted(np.asarray(value))


def value_at(values: Number, index: int) -> float:
    """One value of a column, which may be a single value that stands for all."""
    array = np.asarray(values)
    return float(array.flat[index if array.size > 1 else 0])
