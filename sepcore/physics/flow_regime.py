"""The flow regime of gas and liquid in a horizontal pipe, by Taitel and Dukler's model.

The model first finds the level that the liquid would have if the flow were stratified. That level
depends on the Martinelli parameter X alone, and every boundary of the map depends on the level.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sepcore.arrays import Array, Index, Number

REGIMES = ("stratified smooth", "stratified wavy", "annular", "intermittent", "bubbly")
SMOOTH, WAVY, ANNULAR, INTERMITTENT, BUBBLY = range(len(REGIMES))
NO_REGIME = -1

_LOG_ODDS = np.linspace(-12, 12, 2401)
"""The values of ln(h / (1 - h)) at which X is tabulated. Between them, h is right to 1e-5."""


class RegimeConstants(NamedTuple):
    """The constants that shape the map.

    Attributes
    ----------
    friction_exponent : float
        The n in f ~ Re^-n, for both phases.
    wave_factor : float
        Waves form from K = `wave_factor` / (sqrt(uL) uG).
    annular_level : float
        Flow that is not stratified is annular under this level, as a share of the bore.
    """

    friction_exponent: float
    wave_factor: float
    annular_level: float


class RegimeGroups(NamedTuple):
    """The four dimensionless groups of the map: where a flow lies, or where its boundaries do.

    Attributes
    ----------
    martinelli : Array
        X, the root of the liquid's friction gradient over the gas's. It parts annular flow from
        intermittent and bubbly flow.
    froude : Array
        F, the gas's Froude number. It parts stratified flow from the rest.
    wave : Array
        K, which is F sqrt(ReL). It parts smooth from wavy stratified flow.
    turbulence : Array
        T, the root of the liquid's friction gradient over buoyancy. It parts intermittent from
        bubbly flow.
    """

    martinelli: Array
    froude: Array
    wave: Array
    turbulence: Array


class _PipeSection:
    """A pipe of unit bore with liquid up to `level`. A speed is over the superficial velocity."""

    def __init__(self, level: Number) -> None:
        cosine = 2 * np.asarray(level) - 1
        self.gas_wall = np.arccos(cosine)
        self.liquid_wall = np.pi - self.gas_wall
        self.surface = np.sqrt(1 - cosine**2)
        self.liquid_area = (self.liquid_wall + cosine * self.surface) / 4
        self.gas_area = np.pi / 4 - self.liquid_area
        self.liquid_speed = np.pi / (4 * self.liquid_area)
        self.gas_speed = np.pi / (4 * self.gas_area)

    def liquid_shear(self, exponent: float) -> Array:
        bore = 4 * self.liquid_area / self.liquid_wall
        return np.asarray((self.liquid_speed * bore) ** -exponent * self.liquid_speed**2)

    def gas_shear(self, exponent: float) -> Array:
        bore = 4 * self.gas_area / (self.gas_wall + self.surface)
        return np.asarray((self.gas_speed * bore) ** -exponent * self.gas_speed**2)


def martinelli_at(level: Number, exponent: float) -> Array:
    """The X at which stratified flow has a level, from the momentum balance of both phases.

        X^2 (uL DL)^-n uL^2 SL / AL = (uG DG)^-n uG^2 (SG / AG + Si / AL + Si / AG)

    Parameters
    ----------
    level : float or Array
        The liquid's depth as a share of the bore, between 0 and 1.
    exponent : float
        The n of the friction factor.

    Returns
    -------
    Array
        X, which rises with the level.

    Examples
    --------
    >>> round(float(martinelli_at(0.4208, 0.2)), 3)
    1.0
    """
    pipe = _PipeSection(level)
    sides = (pipe.gas_wall + pipe.surface) / pipe.gas_area + pipe.surface / pipe.liquid_area
    liquid = pipe.liquid_shear(exponent) * pipe.liquid_wall / pipe.liquid_area
    return np.asarray(np.sqrt(pipe.gas_shear(exponent) * sides / liquid))


@lru_cache(maxsize=4)
def _log_martinelli(exponent: float) -> Array:
    return np.log(martinelli_at(1 / (1 + np.exp(-_LOG_ODDS)), exponent))


def stratified_level(martinelli: Array, exponent: float) -> Array:
    """The level of stratified flow: the inverse of `martinelli_at`.

    Parameters
    ----------
    martinelli : Array
        X, above zero.
    exponent : float
        The n of the friction factor.

    Returns
    -------
    Array
        The liquid's depth as a share of the bore, to within 1e-5.

    Examples
    --------
    >>> stratified_level(np.array([0.1, 1.0]), 0.2).round(4).tolist()
    [0.1247, 0.4208]
    """
    log_odds = np.interp(np.log(np.asarray(martinelli)), _log_martinelli(exponent), _LOG_ODDS)
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def boundaries(level: Array, constants: RegimeConstants) -> RegimeGroups:
    """The value of each group at which the regime changes.

        F = (1 - h) sqrt(AG / Si) / uG
        K = wave_factor / (sqrt(uL) uG)
        T = sqrt(8 AG / (Si uL^2 (uL DL)^-n))

    Parameters
    ----------
    level : Array
        The level h of stratified flow, from `stratified_level`.
    constants : RegimeConstants
        The model's constants.

    Returns
    -------
    RegimeGroups
        Its X is the one that gives `constants.annular_level`, whatever the `level`.

    Examples
    --------
    >>> boundaries(np.array([0.4208]), RegimeConstants(0.2, 20, 0.5)).froude.round(3).tolist()
    [0.24]
    """
    pipe, exponent = _PipeSection(level), constants.friction_exponent
    gas_depth = pipe.gas_area / pipe.surface
    return RegimeGroups(
        martinelli_at(constants.annular_level, exponent),
        (1 - level) * np.sqrt(gas_depth) / pipe.gas_speed,
        constants.wave_factor / (np.sqrt(pipe.liquid_speed) * pipe.gas_speed),
        np.sqrt(8 * gas_depth / pipe.liquid_shear(exponent)),
    )


def regime_of(flow: RegimeGroups, limits: RegimeGroups) -> Index:
    """The regime of a flow.

    Parameters
    ----------
    flow, limits : RegimeGroups
        The flow's groups, and its `boundaries`.

    Returns
    -------
    array of int
        An index into `REGIMES`.
    """
    stratified = np.where(flow.wave < limits.wave, SMOOTH, WAVY)
    nearly_full = np.where(flow.turbulence < limits.turbulence, INTERMITTENT, BUBBLY)
    unstable = np.where(flow.martinelli < limits.martinelli, ANNULAR, nearly_full)
    return np.where(flow.froude < limits.froude, stratified, unstable)


def regime_nearby(flow: RegimeGroups, limits: RegimeGroups, margin: float) -> Index:
    """The regime beyond a boundary that is close to the flow.

    Parameters
    ----------
    flow, limits : RegimeGroups
        The flow's groups, and its `boundaries`.
    margin : float
        A boundary is close if the group differs from it by at most this share of the boundary.

    Returns
    -------
    array of int
        An index into `REGIMES`, or `NO_REGIME`. Of two close boundaries, the closer one counts.
    """
    own = regime_of(flow, limits)
    nearby, nearest = np.full(own.shape, NO_REGIME), np.full(own.shape, margin)
    for name, value, limit in zip(flow._fields, flow, limits, strict=True):
        beyond = regime_of(flow._replace(**{name: np.where(value < limit, np.inf, 0.0)}), limits)
        distance = np.abs(value / limit - 1)
        closer = (beyond != own) & (distance <= nearest)
        nearby, nearest = np.where(closer, beyond, nearby), np.where(closer, distance, nearest)
    return nearby
