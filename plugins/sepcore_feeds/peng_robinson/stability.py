"""Michelsen's test of stability: the search for a further phase that lowers the Gibbs energy."""

import numpy as np

from sepcore.plugin import Array
from sepcore_feeds.inputs import Mask
from sepcore_feeds.peng_robinson.cubic import CubicStates
from sepcore_feeds.peng_robinson.substitution import TrialPhases

_UNSTABLE = -1e-8
"""A distance under this shows a further phase. The flash's own error is a tenth of it."""
_SETTLED = 1e-4
"""A trial ends when no ln phi changes by more than this. The distance errs by about its square."""
_MOST_STEPS = 200
"""A trial that is still creeping after so many steps has found nothing."""


def missed_phase(
    cubic: CubicStates, feed: Array, phases: TrialPhases, is_water: Mask
) -> tuple[Mask, Array, Mask]:
    """Looks for a composition w that lies under the tangent plane of the Gibbs energy.

        distance = sum(w ln(w phi(w) / f)) < 0, where f = x phi(x) in the phases that are present

    Each trial descends by w = f / phi(w), scaled to a whole. They start from a gas of the lightest
    component, and from liquids of the heaviest, of the most plentiful, of water, and of the feed
    without its water. No finite set of trials can prove that there is no further phase.

    Parameters
    ----------
    cubic : CubicStates
        The equation of state at each pressure and temperature.
    feed : Array
        Mole fractions, of shape (C, N).
    phases : TrialPhases
        Converged in every state.
    is_water : Mask
        Which component is water, of shape (C,).

    Returns
    -------
    unstable : Mask
        Where a further phase was found, of shape (N,).
    log_phi : Array
        ln phi in the trial of least distance, of shape (C, N).
    liquid_root : Mask
        Whether that trial takes the least root of the cubic, of shape (N,).
    """
    states = np.arange(feed.shape[1])
    largest = phases.amounts.argmax(axis=0)
    fugacity = (phases.fractions[largest, :, states] * np.exp(phases.log_phi[largest, :, states])).T

    starts = _trial_compositions(cubic, feed, is_water)
    # The trials are laid side by side, as if each were a state of its own.
    trial, state = np.indices((len(starts), states.size)).reshape(2, -1)
    distance, log_phi = _descend(
        cubic.take(state), fugacity[:, state], np.hstack(starts), trial > 0
    )
    best = distance.reshape(len(starts), -1).argmin(axis=0) * states.size + states
    return distance[best] < _UNSTABLE, log_phi[:, best], trial[best] > 0


def _trial_compositions(cubic: CubicStates, feed: Array, is_water: Mask) -> list[Array]:
    """The gas first, and then the liquids. A / B tells how readily a component condenses."""
    water = is_water[:, None]
    dry = feed * ~water
    heaviness = cubic.root_attraction**2 / cubic.covolume
    lightest = np.where(dry > 0, heaviness, np.inf).argmin(axis=0)
    heaviest = np.where(dry > 0, heaviness, 0.0).argmax(axis=0)
    pure = np.eye(len(feed))
    return [
        pure[:, lightest],
        pure[:, heaviest],
        pure[:, dry.argmax(axis=0)],
        feed * water / feed[is_water],
        dry / dry.sum(axis=0),
    ]


def _descend(
    cubic: CubicStates, fugacity: Array, start: Array, liquid: Mask
) -> tuple[Array, Array]:
    """The least distance that each trial reaches, and its ln phi there. NaN ends a trial."""
    [log_phi], _ = cubic.log_fugacity_coefficients(start[None], liquid)
    least, found = np.full(liquid.size, np.inf), log_phi.copy()
    rows = np.arange(liquid.size)
    for _ in range(_MOST_STEPS):
        unscaled = fugacity * np.exp(-log_phi)
        whole = unscaled.sum(axis=0)
        fractions, previous = unscaled / whole, log_phi
        [log_phi], _ = cubic.log_fugacity_coefficients(fractions[None], liquid)
        distance = (fractions * (log_phi - previous)).sum(axis=0) - np.log(whole)

        lower = distance < least[rows]
        least[rows[lower]], found[:, rows[lower]] = distance[lower], log_phi[:, lower]
        going_on = np.flatnonzero(np.abs(log_phi - previous).max(axis=0) > _SETTLED)
        if not going_on.size:
            break
        if going_on.size < rows.size:
            rows, liquid, cubic = rows[going_on], liquid[going_on], cubic.take(going_on)
            fugacity, log_phi = fugacity.take(going_on, -1), log_phi.take(going_on, -1)
    return least, found
