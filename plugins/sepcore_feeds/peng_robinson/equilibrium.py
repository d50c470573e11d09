"""The phases at equilibrium: a first estimate, the iteration, and the search for a missed phase."""

import numpy as np

from sepcore.plugin import Array
from sepcore_feeds.inputs import Tables
from sepcore_feeds.peng_robinson.cubic import CubicStates, pure_parameters
from sepcore_feeds.peng_robinson.mixture import FeedMixture
from sepcore_feeds.peng_robinson.stability import missed_phase
from sepcore_feeds.peng_robinson.substitution import TrialPhases, substitute

_MOST_RESTARTS = 2
"""Each restart adds a phase, and the first answer has at least one."""


@np.errstate(all="ignore")  # a bad state turns to NaN, and is reported in `converged`
def equilibrate(
    table: Tables, mixture: FeedMixture, feed: Array, pressure: Array, temperature: Array
) -> TrialPhases:
    """Finds up to three phases at equilibrium.

    1. Start from an ideal gas, an oil with Wilson's K and no water, and pure water.
    2. Iterate to equal fugacities: see `substitution`.
    3. Look for a further phase that would lower the Gibbs energy: see `stability`. If there is
       one, put it in the place of an absent phase, and repeat from 2.

    Step 3 is needed above about 50 bar. There the first gas and the first oil can merge before
    either has found the heavy liquid that drops out of a dense gas.

    Parameters
    ----------
    table : callable
        Gives the tables `peng-robinson` and `wilson`.
    mixture : FeedMixture
        Gives the components. Its own fractions are not used.
    feed : Array
        Mole fractions, of shape (C, N).
    pressure, temperature : Array
        In Pa, absolute, and in K, of shape (N,).

    Returns
    -------
    TrialPhases
        With `converged` false for a state that is not valid, does not converge or has four phases.
    """
    constants = mixture.constants
    reduced = pressure / constants.critical_pressure, temperature / constants.critical_temperature
    parameters = pure_parameters(table, *reduced, constants.alpha_slope)
    cubic = CubicStates(*parameters, mixture.interactions)
    feed = np.where((feed >= 0).all(axis=0), feed, np.nan)
    found = substitute(cubic, feed, _first_estimate(table, mixture, feed, *reduced))

    rows = np.flatnonzero(found.converged)
    for restarts in range(_MOST_RESTARTS + 1):
        unstable, log_phi, liquid_root = missed_phase(
            cubic.take(rows), feed.take(rows, -1), found.take(rows), mixture.is_water
        )
        found.converged[rows[unstable]] = False
        retry = unstable & (found.amounts[:, rows] == 0).any(axis=0)
        if not retry.any() or restarts == _MOST_RESTARTS:
            break
        rows = rows[retry]
        start = found.take(rows)
        absent, states = start.amounts.argmin(axis=0), np.arange(rows.size)
        start.log_phi[absent, :, states] = log_phi[:, retry].T
        start.liquid_root[absent, states] = liquid_root[retry]
        start.distinct[absent, states] = True
        found.put(rows, substitute(cubic.take(rows), feed.take(rows, -1), start))
        rows = rows[found.converged[rows]]
    return found


def _first_estimate(
    table: Tables,
    mixture: FeedMixture,
    feed: Array,
    reduced_pressure: Array,
    reduced_temperature: Array,
) -> TrialPhases:
    """An ideal gas, and oil and water in which phi = K = exp(5.373 (1 + w) (1 - 1 / Tr)) / Pr.

    Water is kept out of the first oil. Wilson's K would dissolve all of it there, and at a high
    water cut the oil would then turn into a second water phase.
    """
    slope = table("wilson")["coefficient"] * (1 + mixture.constants.acentric_factor)
    log_k = slope * (1 - 1 / reduced_temperature) - np.log(reduced_pressure)
    water, count = mixture.is_water[:, None], feed.shape[1]
    oil_phase, water_phase = np.where(water, np.inf, log_k), np.where(water, log_k, np.inf)
    log_phi = np.array([np.zeros_like(log_k), oil_phase, water_phase])
    return TrialPhases(
        # Each component starts wholly in the phase where its phi is least.
        amounts=(feed * (log_phi == log_phi.min(axis=0))).sum(axis=1),
        fractions=np.full(log_phi.shape, np.nan),
        log_phi=log_phi,
        z=np.full((3, count), np.nan),
        liquid_root=np.repeat([[False], [True], [True]], count, axis=1),
        distinct=np.any((feed > 0) & np.isfinite(log_phi), axis=1),
        converged=np.zeros(count, dtype=bool),
    )
