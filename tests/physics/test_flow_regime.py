"""Taitel and Dukler's model, against a plain solution of its equations."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from sepcore.physics import flow_regime
from sepcore.physics.flow_regime import REGIMES, RegimeConstants, RegimeGroups

CONSTANTS = RegimeConstants(0.2, 20, 0.5)


def plain(x):
    """The level and the limits of F, K and T, from the wetted angle."""

    def parts(angle):
        al = (angle - math.sin(angle)) / 8
        ag, sl, si = math.pi / 4 - al, angle / 2, math.sin(angle / 2)
        sg, ul, ug = math.pi - sl, math.pi / 4 / al, math.pi / 4 / ag
        liquid = (ul * 4 * al / sl) ** -0.2 * ul**2
        gas = (ug * 4 * ag / (sg + si)) ** -0.2 * ug**2
        level = (1 - math.cos(angle / 2)) / 2
        balance = x**2 * liquid * sl / al - gas * (sg / ag + si / al + si / ag)
        froude = (1 - level) * math.sqrt(ag / si) / ug
        return balance, level, froude, 20 / ul**0.5 / ug, math.sqrt(8 * ag / si / liquid)

    return parts(brentq(lambda angle: parts(angle)[0], 0.02, 2 * math.pi - 0.02))[1:]


@pytest.mark.parametrize(("x", "level", "froude"), [(0.1, 0.1247, 0.853), (1, 0.4208, 0.2403)])
def test_the_check_values(x, level, froude):
    found = flow_regime.stratified_level(np.array([x]), 0.2)
    assert found.item() == pytest.approx(level, abs=5e-5)
    limit = flow_regime.boundaries(found, CONSTANTS).froude
    assert limit.item() == pytest.approx(froude, rel=6e-4)


def test_the_level_and_the_boundaries_over_ten_decades():
    x = np.geomspace(1e-5, 1e5, 41)
    level = flow_regime.stratified_level(x, 0.2)
    _, *limits = flow_regime.boundaries(level, CONSTANTS)
    expected = np.array([plain(each) for each in x]).T
    assert np.array([level, *limits]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("groups", "regime", "nearby"),
    [
        ((0.1, 0.5, 0.5, 1), "stratified smooth", None),
        ((0.1, 0.5, 0.8, 1), "stratified smooth", "stratified wavy"),
        ((1.0, 0.74, 9, 1), "stratified wavy", None),
        ((0.1, 0.76, 9, 1), "stratified wavy", "annular"),
        ((9.0, 0.76, 9, 0.1), "stratified wavy", "intermittent"),
        ((0.1, 1.24, 9, 1), "annular", "stratified wavy"),
        ((0.1, 1.26, 1, 1), "annular", None),
        ((0.9, 1.2, 9, 0.1), "annular", "intermittent"),
        ((2.0, 5, 9, 0.9), "intermittent", "bubbly"),
        ((2.0, 5, 9, 1.3), "bubbly", None),
    ],
)
def test_only_a_boundary_of_the_flows_own_regime_is_near(groups, regime, nearby):
    flow, limits = RegimeGroups(*np.array([groups]).T), RegimeGroups(*np.ones((4, 1)))
    assert REGIMES[flow_regime.regime_of(flow, limits).item()] == regime
    assert (*REGIMES, None)[flow_regime.regime_nearby(flow, limits, 0.25).item()] == nearby
