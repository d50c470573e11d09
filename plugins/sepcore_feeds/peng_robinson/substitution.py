"""Successive substitution: the iteration to equal fugacities in up to three phases."""

from itertools import combinations

import numpy as np
from attrs import fields, frozen

from sepcore.plugin import Array
from sepcore_feeds.inputs import Mask
from sepcore_feeds.peng_robinson.amounts import phase_amounts
from sepcore_feeds.peng_robinson.cubic import CubicStates, Rows

TOLERANCE = 1e-9
"""The largest change of any ln phi in the last iteration, and the largest error in sum(x)."""
MOST_ITERATIONS = 2000
"""A separator needs 10 to 30. The number grows without limit toward a critical point."""

_SAME_PHASE = 1e-4
"""Two phases are one if their mole fractions and their ln Z agree within this."""
_PAIRS = list(combinations(range(3), 2))
_FIRST, _SECOND = np.array(_PAIRS).T


@frozen(eq=False)
class TrialPhases:
    """Three trial phases, in no fixed order.

    Attributes
    ----------
    amounts : Array
        Moles for a mole of feed, of shape (3, N).
    fractions, log_phi : Array
        Mole fractions and ln phi, of shape (3, C, N).
    z : Array
        Z of the cubic, of shape (3, N).
    liquid_root : Mask
        Which phases take the least root of the cubic, of shape (3, N).
    distinct : Mask
        False for a phase that became the same as another, or has no component to form it.
    converged : Mask
        Of shape (N,). Where it is false the rest has no meaning.
    """

    amounts: Array
    fractions: Array
    log_phi: Array
    z: Array
    liquid_root: Mask
    distinct: Mask
    converged: Mask

    def take(self, rows: Rows) -> "TrialPhases":
        """A copy of the states with these indices."""
        return TrialPhases(*(getattr(self, f.name).take(rows, -1) for f in fields(TrialPhases)))

    def put(self, rows: Rows, other: "TrialPhases") -> None:
        """Overwrites the states with these indices by those of `other`."""
        for field in fields(TrialPhases):
            getattr(self, field.name)[..., rows] = getattr(other, field.name)


def substitute(cubic: CubicStates, feed: Array, start: TrialPhases) -> TrialPhases:
    """Iterates until the fugacities of each component are equal in all phases that are present.

    1. Find the amounts and the mole fractions for the present phi: see `amounts`.
    2. Find phi for these mole fractions, from the cubic.
    3. Merge phases that have become the same, and repeat.

    A phase of no amount goes on iterating, and gains an amount if it lowers the Gibbs energy. Each
    state leaves the iteration when it has converged, so its answer does not depend on the others.

    Parameters
    ----------
    cubic : CubicStates
        The equation of state at each pressure and temperature.
    feed : Array
        Mole fractions, of shape (C, N).
    start : TrialPhases
        The first estimate. Its `fractions` and `z` are not used.

    Returns
    -------
    TrialPhases
        With `converged` false for a state that turned to NaN or ran out of iterations.
    """
    rows = np.arange(feed.shape[1])
    found, phases = start.take(rows), start
    found.converged[:] = False
    for _ in range(MOST_ITERATIONS):
        amounts, fractions, sums = _distribute(feed, phases)
        log_phi, z = cubic.log_fugacity_coefficients(fractions, phases.liquid_root)
        imbalance = np.where(amounts > 0, np.abs(sums - 1), sums - 1)
        errors = np.maximum(np.abs(log_phi - phases.log_phi).max(axis=1), imbalance)
        error = np.where(phases.distinct, errors, 0.0).max(axis=0)
        amounts, distinct = _merge(amounts * sums, phases.distinct, fractions, z)
        converged = (error <= TOLERANCE) & distinct.any(axis=0)
        phases = TrialPhases(
            amounts, fractions, log_phi, z, phases.liquid_root, distinct, converged
        )

        going_on = np.flatnonzero(error > TOLERANCE)
        if converged.any():
            found.put(rows[converged], phases.take(np.flatnonzero(converged)))
        if not going_on.size:
            break
        if going_on.size < rows.size:
            rows, feed = rows[going_on], feed.take(going_on, -1)
            cubic, phases = cubic.take(going_on), phases.take(going_on)
    return found


def _distribute(feed: Array, phases: TrialPhases) -> tuple[Array, Array, Array]:
    """The amounts, the mole fractions, and what the fractions added up to before scaling."""
    log_phi = np.where(phases.distinct[:, None], phases.log_phi, np.inf)
    # The scale avoids overflow. A component that the feed lacks may be in no phase at all.
    affinity = np.where(feed > 0, np.exp(log_phi.min(axis=0) - log_phi), 1.0)
    amounts = phase_amounts(feed, affinity, phases.amounts)
    unscaled = affinity * (feed / np.einsum("pn,pcn->cn", amounts, affinity))
    sums = unscaled.sum(axis=1)
    return amounts, unscaled / sums[:, None], sums


def _merge(amounts: Array, distinct: Mask, fractions: Array, z: Array) -> tuple[Array, Mask]:
    """Of two phases that are the same, the larger takes the other's amount."""
    close = np.abs(z[_FIRST] / z[_SECOND] - 1) < _SAME_PHASE
    if not close.any():
        return amounts, distinct
    amounts, distinct = amounts.copy(), distinct.copy()
    for (first, second), near in zip(_PAIRS, close, strict=True):
        apart = np.abs(fractions[first] - fractions[second]).max(axis=0)
        rows = np.flatnonzero(near & (apart < _SAME_PHASE) & distinct[first] & distinct[second])
        kept = np.where(amounts[first, rows] >= amounts[second, rows], first, second)
        dropped = first + second - kept
        amounts[kept, rows] += amounts[dropped, rows]
        amounts[dropped, rows], distinct[dropped, rows] = 0.0, False
    return amounts, distinct
