"""What the feed models take: columns of numbers, tables of constants and upstream stages."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from sepcore.plugin import Array, Table

Mask: TypeAlias = NDArray[np.bool_]
"""True or false for each state."""
Number: TypeAlias = Array | float
"""A value for each state, or one value for all."""
Tables: TypeAlias = Callable[[str], Table]
"""Gives a `[[table]]` of the standards by its id, as `Duty.table` does."""


@frozen(eq=False)
class UpstreamStage:
    """A separator that the oil has already passed, where it left its gas and free water.

    Attributes
    ----------
    pressure : float or Array
        Absolute, in Pa.
    temperature : float or Array
        In K.
    """

    pressure: Number
    temperature: Number


def columns(*values: Number) -> list[Array]:
    """Broadcasts numbers and columns to columns of one length.

    Parameters
    ----------
    *values : float or Array
        Each has one value, or one for each of N states.

    Returns
    -------
    list of Array
        A new array of shape (N,) for each value.

    Examples
    --------
    >>> [each.tolist() for each in columns(1, np.array([2.0, 3.0]))]
    [[1.0, 1.0], [2.0, 3.0]]
    """
    shape = np.broadcast_shapes((1,), *{np.shape(value) for value in values})
    return [np.full(shape, value, dtype=float) for value in values]
