"""The split against the library thermo, with our constants.

Over 50 mol % of water thermo often loses a phase, so the states stay under that.
"""

import numpy as np
import pytest
import thermo
from feed_cases import BAR, check_oil, random_states, some_states, table

from sepcore_feeds.peng_robinson.flash import flash

THERMO_LOSES_A_PHASE = 18
"""The random state in which thermo 0.6.1 finds two phases of three, with 39 mol % of water."""


def thermo_flash(mixture, pressure, temperature):
    """thermo's answer, without the components of no amount."""
    there, constants = mixture.fractions[:, 0] > 0, mixture.constants

    def listed(values):
        return values[there, 0].tolist()

    critical = {
        "Tcs": listed(constants.critical_temperature),
        "Pcs": listed(constants.critical_pressure),
        "omegas": listed(constants.acentric_factor),
    }
    names = np.array(mixture.names)[there]
    package = thermo.ChemicalConstantsPackage(
        MWs=listed(1000 * constants.molar_mass),
        CASs=["7732-18-5" if name == "H2O" else str(name) for name in names],
        **critical,
    )
    cubic = critical | {"kijs": mixture.interactions[np.ix_(there, there)].tolist()}
    gas, liquid = thermo.CEOSGas(thermo.PRMIX, cubic), thermo.CEOSLiquid(thermo.PRMIX, cubic)
    correlations = thermo.PropertyCorrelationsPackage(package, skip_missing=True)
    flasher = thermo.FlashVLN(package, correlations, liquids=[liquid, liquid], gas=gas)
    flasher.PT_SS_TOL = flasher.SS_NP_TOL = 1e-18  # sums of squared errors
    return flasher.flash(P=float(pressure), T=float(temperature), zs=listed(mixture.fractions))


def both_splits(mixture, pressure, temperature):
    """Ours and thermo's, each with a row for a phase: its amount and then its mole fractions."""
    split, there = flash(table, mixture, pressure, temperature), mixture.fractions[:, 0] > 0
    ours = [
        [phase.amount.item(), *phase.fractions[there, 0].tolist()]
        for phase in (split.gas, split.oil, split.water)
        if phase.amount > 0
    ]
    state = thermo_flash(mixture, pressure, temperature)
    theirs = [[beta, *phase.zs] for beta, phase in zip(state.betas, state.phases, strict=True)]
    return sorted(ours), sorted(theirs)


def random_state(row):
    mixture, pressure, temperature = random_states(seed=2, count=30, most_water=0.49)
    return some_states(mixture, [row]), pressure[row], temperature[row]


@pytest.mark.parametrize("water", [0, 10, 90])
@pytest.mark.parametrize(("bar", "kelvin"), [(60, 333.15), (2, 323.15), (150, 400), (200, 280)])
def test_the_check_oil(water, bar, kelvin):
    ours, theirs = both_splits(check_oil(water), bar * BAR, kelvin)
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)


@pytest.mark.parametrize("row", [row for row in range(30) if row != THERMO_LOSES_A_PHASE])
def test_random_feeds(row):
    ours, theirs = both_splits(*random_state(row))
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)


def test_where_thermo_loses_a_phase_its_own_gibbs_energy_favours_our_split():
    state = random_state(THERMO_LOSES_A_PHASE)
    ours, theirs = both_splits(*state)
    model = thermo_flash(*state).phases[0]

    def gibbs_energy(split):
        """Over R T, against the pure ideal gases."""
        energy = 0
        for amount, *x in split:
            log_phi = model.to(T=model.T, P=model.P, zs=x).lnphis_G_min()
            energy += amount * np.dot(x, np.log(x) + log_phi)
        return energy

    assert len(ours) == 3
    if len(theirs) == 3:
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6)
    else:
        assert gibbs_energy(ours) < gibbs_energy(theirs) - 1e-4
