"""The amounts of the phases for given fugacity coefficients, by Michelsen's convex problem.

    minimise Q = sum_j beta_j - sum_i z_i ln E_i, with beta >= 0 and E_i = sum_j beta_j / phi_ij

The mole fractions are then x_ij = z_i / (E_i phi_ij). At the minimum they add up to 1 in a phase
that is present, and to less in one that is absent.
"""

import numpy as np

from sepcore.plugin import Array
from sepcore_feeds.inputs import Mask

_MOST_STEPS = 50
"""Newton steps in one call. Ten are rare; the flash calls again if they were not enough."""
_SMALL_STEP = 1e-2
"""A full step that changes no E_i by more than this fraction is the last of its call. The error
that it leaves is about its square, and vanishes as the flash converges."""
_LARGEST_FALL = 0.5
"""No E_i falls by more than this fraction in one step. That is enough to make Q fall."""
_RIDGE = 1e-10
"""Added to the Hessian's diagonal, as a fraction of it. With more phases than components the
Hessian is singular, and the step then runs on until one phase is used up."""
_IDENTITY = np.eye(3)[:, :, None]


def phase_amounts(feed: Array, affinity: Array, start: Array) -> Array:
    """Minimises Q by Newton's method, for each state on its own.

    Parameters
    ----------
    feed : Array
        z, the mole fractions of the feed, of shape (C, N).
    affinity : Array
        1 / phi, of shape (3, C, N). Each component may have any scale. Zero keeps a component out
        of a phase.
    start : Array
        The first estimate of beta, of shape (3, N). It must make every E_i positive.

    Returns
    -------
    Array
        beta, the moles of each phase for a mole of feed, of shape (3, N).
    """
    amounts, finished = _newton_step(feed, affinity, start)
    rows = np.flatnonzero(~finished)
    for _ in range(_MOST_STEPS):
        if not rows.size:
            break
        amounts[:, rows], finished = _newton_step(
            feed.take(rows, -1), affinity.take(rows, -1), amounts.take(rows, -1)
        )
        rows = rows[~finished]
    return amounts


def _newton_step(feed: Array, affinity: Array, amounts: Array) -> tuple[Array, Mask]:
    """The amounts after one step, and the states that need no other."""
    ratios = affinity / np.einsum("pn,pcn->cn", amounts, affinity)
    fractions = feed * ratios
    descent = fractions.sum(axis=1) - 1
    hessian = np.einsum("pcn,qcn->pqn", fractions, ratios) * (1 + _RIDGE * _IDENTITY)

    absent = amounts == 0
    wanted = ~absent | (descent > 0)
    free = wanted
    step = _solve(hessian, descent, free)
    while (blocked := absent & (step < 0)).any():
        free = free & ~blocked
        step = _solve(hessian, descent, free)

    change = np.einsum("pn,pcn->cn", step, ratios) * (feed > 0)
    used_up_at = np.where(step < 0, amounts / -step, np.inf)
    damping = _LARGEST_FALL / np.maximum(-change.min(axis=0), _LARGEST_FALL)
    length = np.minimum(damping, used_up_at.min(axis=0))
    # Written so that a state with NaN counts as finished.
    unfinished = (length < 1) | (np.abs(change).max(axis=0) > _SMALL_STEP)
    if free is not wanted:
        unfinished |= (free != wanted).any(axis=0)
    return np.where(used_up_at <= length, 0.0, amounts + length * step), ~unfinished


def _solve(hessian: Array, descent: Array, free: Mask) -> Array:
    """Newton's step for the phases that are free to change, and zero for the others.

    It is Gaussian elimination, written out because `numpy.linalg.solve` raises for all the states
    if one is singular.
    """
    (a, b, c), (_, d, e), (_, _, f) = np.where(free & free[:, None], hessian, _IDENTITY)
    u, v, w = descent * free
    second, third = b / a, c / a
    d, e, v = d - second * b, e - second * c, v - second * u
    last = e / d
    z = (w - third * u - last * v) / (f - third * c - last * e)
    y = v / d - last * z
    return np.array([u / a - second * y - third * z, y, z])
