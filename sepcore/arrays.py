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
    """Where a value is above a limit by more than a rounding error.

        value > limit + 1e-9 |limit|

    Parameters
    ----------
    value, limit : float or Array
        In the same unit.

    Returns
    -------
    array of bool
        False where either is NaN.

    Examples
    --------
    >>> exceeds(np.array([0.1 + 0.2, 0.31]), 0.3).tolist()
    [False, True]
    """
    bound: Any = limit if isinstance(limit, float) else np.asarray(limit)
    return np.asarray(np.asarray(value) > bound + TOLERANCE * abs(bound))


def largest(*values: Number) -> Array:
    """The largest of several values, element by element.

    Parameters
    ----------
    *values : float or Array
        One or more, in the same unit.

    Returns
    -------
    Array
        An array, even if all the values are floats.

    Examples
    --------
    >>> largest(np.array([0.1, 0.5]), 0.3).tolist()
    [0.3, 0.5]
    """
    return reduce(np.maximum, values[1:], column(values[0]))


def total(*values: Number) -> Array:
    """The elementwise sum."""
    return reduce(np.add, values[1:], column(values[0]))


@lru_cache(maxsize=256)
def joint_shape(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """The shape that all of these broadcast to."""
    return np.broadcast_shapes(*shapes)


def row_at_least(rows: Array, value: Array) -> Index:
    """Finds the first row of a table that is not less than a value, to within 1e-9 of the row.

    Parameters
    ----------
    rows : Array
        A column of the table, in rising order.
    value : Array
        What to look up, in the unit of `rows`.

    Returns
    -------
    array of int
        The index of the row. Past the last row it is `len(rows)`.

    Examples
    --------
    >>> row_at_least(np.array([1.0, 2.0, 3.0]), np.array([1.5, 2.0, 3.5])).tolist()
    [1, 1, 3]
    """
    return (rows + TOLERANCE * np.abs(rows)).searchsorted(np.asarray(value))


def value_at(values: Number, index: int) -> float:
    """One value of a column, which may be a single value that stands for all."""
    array = np.asarray(values)
    return float(array.flat[index if array.size > 1 else 0])
