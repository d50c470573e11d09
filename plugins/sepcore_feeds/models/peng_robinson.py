"""The feed model `peng-robinson`."""

import numpy as np

from sepcore.plugin import Array, Feed, Mask, Phase, Phases, exceeds
from sepcore_feeds.models import shared
from sepcore_feeds.peng_robinson.cuts import PetroleumCut, cut_problems
from sepcore_feeds.peng_robinson.mixture import FeedMixture, make_mixture
from sepcore_feeds.peng_robinson.train import PhaseStream, SeparatorPhases, separator_phases
from sepcore_feeds.units import GAS_CONSTANT

_SUM_WITHIN = 0.02
"""The amounts must add up to 1, or to 100, within this fraction."""


def phases(feed: Feed) -> Phases:
    """The gas, the oil and the water that a composition forms in the vessel."""
    mixture, flow = _mixture(feed), feed.required("flow")
    found = separator_phases(
        feed.table,
        mixture,
        flow=flow / mixture.molar_mass if feed.kind("flow") == "mass flow" else flow,
        pressure=feed.pressure,
        temperature=feed.temperature,
        water_flow=shared.or_zero(feed.value("water_flow")),
        salinity=shared.or_zero(feed.value("salinity")),
        upstream=shared.stages(feed),
    )
    message = "leaves no oil, so nothing reaches this vessel. Check the stages and the composition."
    feed.refuse_where(found.no_oil_upstream & ~found.converged, "feed.upstream", message)
    message = (
        "cannot be flashed at these conditions: the flash does not converge, as can happen near a"
        " critical point. Change the pressure or the temperature a little, or type the phases."
    )
    feed.refuse_where(~found.converged, "feed.composition", message)
    shared.note_ranges(feed, found.out_of_range)
    shared.note_fresh_water(feed, found.water.present)
    message = (
        "The lighter of two phases is taken as the gas, but it is as dense as a liquid. The feed is"
        " near its critical point, or forms two liquids. Check it in a simulator."
    )
    feed.caution("near_critical", message, where=found.splits[-1].liquid_like_gas)

    water, tension = found.water, found.water_surface_tension
    gas, oil = _gas_and_oil(feed, mixture, found)
    return Phases(
        gas=gas,
        liquid=oil,
        heavy_liquid=Phase(
            mass_flow=water.mass_flow,
            density=shared.water_property(feed, "density", water.density, water.flow),
            viscosity=shared.water_property(feed, "viscosity", water.viscosity, water.flow),
            surface_tension=shared.water_property(feed, "surface_tension", tension, water.flow),
            composition=_composition(mixture, water),
        ),
        vapor_fraction=found.vapor_fraction,
    )


def _mixture(feed: Feed) -> FeedMixture:
    cuts = [PetroleumCut(c.name, c.amount, c.molar_mass, c.specific_gravity) for c in feed.cuts]
    if not (feed.composition or cuts):
        message = "is missing, and peng-robinson needs it. Add one, like { C1 = 90, C3 = 10 }."
        raise feed.refuse("feed.composition", message)
    for cut in cuts:
        for reason in cut_problems(feed.table, cut).values():
            raise feed.refuse("feed.cut", f"{cut.name!r}: {reason}")
    try:
        mixture = make_mixture(feed.table, feed.composition, cuts)
    except ValueError as error:
        raise feed.refuse("feed.composition", str(error)) from None

    total = mixture.total
    dry = total * (1 - mixture.fractions[mixture.is_water].sum(axis=0))
    whole, dry_is_whole = _off_a_whole(total) <= _SUM_WITHIN, _off_a_whole(dry) <= 1e-3
    wrong = ~whole & ~dry_is_whole
    found = (
        f"adds up to {total[wrong][0]:.4g}"
        if total.size == 1 and wrong.any()
        else "does not add up"
    )
    message = f"{found}, with any cuts. Give mole fractions that add up to 1, or to 100."
    feed.refuse_where(wrong, "feed.composition", message)
    message = "feed.composition adds up to {total:.5g}, and was scaled to a whole."
    feed.warn(
        "composition_scaled", message, where=whole & (_off_a_whole(total) > 1e-4), total=total
    )
    message = "feed.composition adds up without its H2O, so that water is taken as added to it."
    feed.warn("composition_scaled", message, where=~whole)
    return mixture


def _off_a_whole(total: Array) -> Array:
    return np.minimum(np.abs(total - 1), np.abs(total / 100 - 1))


def _composition(mixture: FeedMixture, stream: PhaseStream) -> dict[str, Array]:
    return dict(zip(mixture.names, stream.fractions, strict=True))


def _gas_and_oil(feed: Feed, mixture: FeedMixture, found: SeparatorPhases) -> tuple[Phase, Phase]:
    """One that does not form has the properties of its first bubble or drop, or else stand-ins."""
    gas, oil, table = found.gas, found.oil, feed.table("absent-phases")
    apart = exceeds(table["density_ratio"] * oil.density, gas.density)
    sound = apart & (gas.viscosity > 0) & (oil.viscosity > 0) & (oil.density < found.water.density)
    assume_gas, assume_oil = ~gas.present & ~sound, ~oil.present & ~sound

    def chosen(assumed: Mask, stand_in: Array | float, value: Array) -> Array:
        return np.where(assumed, stand_in, shared.known(value))

    least = np.where(assume_gas, 0.0, gas.density) / table["density_ratio"]
    oil_density = chosen(assume_oil, np.maximum(table["oil_density"], least), oil.density)
    molar_mass = chosen(assume_gas, table["gas_molar_mass"], gas.molar_mass)
    ideal = feed.pressure * molar_mass / (GAS_CONSTANT * feed.temperature)
    z = chosen(
        assume_gas, np.maximum(ideal / (table["density_ratio"] * oil_density), 1.0), found.gas_z
    )
    tension = shared.known(found.oil_surface_tension)
    no_surface = assume_gas | assume_oil | (~(gas.present & oil.present) & np.isnan(tension))
    for name, assumed in (("gas", assume_gas), ("liquid", assume_oil)):
        message = (
            f"No {name.replace('liquid', 'oil')} is near to forming, so the properties marked as"
            " assumed are typical ones, and not this feed's. If you know what may come, give them"
            f" under [{name}]."
        )
        feed.warn("assumed_value", message, where=assumed & (not feed.typed(f"{name}.density")))
    return (
        Phase(
            molar_flow=gas.molar_flow,
            molar_mass=molar_mass,
            z=z,
            viscosity=chosen(assume_gas, table["gas_viscosity"], gas.viscosity),
            composition=_composition(mixture, gas),
            assumed=dict.fromkeys(("molar_mass", "z", "density", "viscosity"), assume_gas),
        ),
        Phase(
            mass_flow=oil.mass_flow,
            density=oil_density,
            viscosity=chosen(assume_oil, table["oil_viscosity"], oil.viscosity),
            surface_tension=np.where(no_surface, table["surface_tension"], tension),
            composition=_composition(mixture, oil),
            rough_viscosity=True,
            assumed={"density": assume_oil, "viscosity": assume_oil, "surface_tension": no_surface},
        ),
    )
