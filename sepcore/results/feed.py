"""The phases that a feed model found."""

from collections.abc import Mapping

from attrs import Factory, frozen

from sepcore.results.record import figure, word


@frozen
class FeedPhase:
    """One phase in the vessel, in SI and before the flow margin. A typed property is included.

    `composition` has the mole fractions by component. It is empty if the model has none, and if
    the phase does not form.
    """

    composition: Mapping[str, float] = Factory(dict)
    flow: float = figure("liquid flow", "Flow, actual")
    mass_flow: float = figure("mass flow", "Mass flow")
    density: float = figure("density", "Density")
    viscosity: float | None = figure("viscosity", "Viscosity")
    surface_tension: float | None = figure("surface tension", "Surface tension")


@frozen
class FeedGas(FeedPhase):
    """The gas, as `FeedPhase` describes it. Its flow is shown in a gas's units."""

    flow: float = figure("gas flow", "Flow, actual")


@frozen(kw_only=True)
class FeedFound:
    """What the feed model made of the feed.

    `vapor_fraction` is by moles for peng-robinson and by mass for pure, and None for black-oil.
    `typed` has the case keys by which the user replaced a property, and `assumed` those that have
    only a typical value, for a phase that does not form. `from_typed` has those that follow from a
    typed one, such as the gas's density from a typed gravity. All the rest is computed. In a
    decanter, `gas` and `vapor_fraction` are None.
    """

    model: str = word("Feed model")
    vapor_fraction: float | None = figure("", "Vapor fraction")
    gas: FeedGas | None
    liquid: FeedPhase
    heavy_liquid: FeedPhase | None = None
    typed: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    from_typed: tuple[str, ...] = ()
