"""Solves a drag law C(Re) for the Reynolds number at which a drop falls steadily."""

from collections.abc import Callable

import numpy as np

from sepcore.arrays import Array, Number
from sepcore.errors import UnusableAnswerError

_LOWEST, _HIGHEST = 1e-30, 1e15
_STRIDE = 1.25
"""The factor between trial values of Re. It is small enough not to step over the drag crisis."""
_HALVINGS = 42
"""They narrow one stride to 5e-14 of Re."""
_RESIDUAL = 1e-6
"""How far C Re^2 may be from its target, as a share of it. More than this is a jump in the law."""


def _drag(law: Callable[[Array], Number], arrays: bool, reynolds: Array) -> Array:
    """The law's C at each Re, if that is a finite number above zero."""
    answer = law(reynolds.copy()) if arrays else [law(one) for one in reynolds.tolist()]
    drag = np.asarray(answer)
    if drag.dtype.kind not in "fiu" or drag.shape not in ((), reynolds.shape):
        raise UnusableAnswerError(
            f"returned {drag.dtype} values of shape {drag.shape} for C. Return one for each Re."
        )
    drag = np.broadcast_to(drag, reynolds.shape).astype(float)
    if (wrong := ~(np.isfinite(drag) & (drag > 0))).any():
        raise UnusableAnswerError(
            f"returned {drag[wrong][0]:g} for C at Re = {reynolds[wrong][0]:.4g}. Return a finite,"
            " positive number."
        )
    return drag


def solve_reynolds(law: Callable[[Array], Number], arrays: bool, x: Array) -> Array:
    """The Re at which C Re^2 = x. Of several, it is the first that a drop reaches from rest.

    1. Start under the Re of any usual law, and go lower while C Re^2 is not yet under x.
    2. Go up by `_STRIDE` until C Re^2 reaches x.
    3. Halve that last stride, and confirm that the equation is met.

    No step for one element depends on another. `arrays` says whether the law takes arrays.
    """
    target = np.asarray(x, dtype=float).ravel()

    def share(reynolds: Array, of: Array) -> Array:
        return _drag(law, arrays, reynolds) * reynolds**2 / of

    def march(reynolds: Array, factor: float) -> Array:
        reynolds, going = reynolds.copy(), np.arange(target.size)
        while (going := going[(share(reynolds[going], target[going]) < 1) == (factor > 1)]).size:
            reynolds[going] *= factor
            if (lost := going[(reynolds[going] < _LOWEST) | (reynolds[going] > _HIGHEST)]).size:
                raise UnusableAnswerError(
                    f"has no solution: no Re from {_LOWEST:g} to {_HIGHEST:g} gives C Re^2 ="
                    f" {target[lost[0]]:.4g}. Check the law: C Re^2 must rise with Re."
                )
        return reynolds

    high = march(march(np.minimum(target / 24, np.sqrt(target) / 4), 1 / _STRIDE**4), _STRIDE)
    low = high / _STRIDE
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        under = share(middle, target) < 1
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    over, short = share(high, target) - 1, 1 - share(low, target)
    if (jumps := np.minimum(over, short) > _RESIDUAL).any():
        raise UnusableAnswerError(
            f"has no solution for C Re^2 = {target[jumps][0]:.4g}, because C jumps at Re ="
            f" {high[jumps][0]:.4g}. Make the pieces of the law meet there."
        )
    return np.where(over <= short, high, low).reshape(np.shape(x))
