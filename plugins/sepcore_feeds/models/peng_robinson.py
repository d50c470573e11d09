"""The feed model `peng-robinson`."""

import numpy as np

from sepcore.plugin import Array, Feed, Mask, Phase, Phases, exceeds
from sepcore_feeds.models import shared
from sepcore_feeds.peng_robinson.bubble_point import fit_bubble_point
from sepcore_feeds.peng_robinson.components import METHANE
from sepcore_feeds.peng_robinson.cuts import PetroleumCut, cut_problems
from sepcore_feeds.peng_robinson.flash import FlashedPhase
from sepcore_feeds.peng_robinson.mixture import FeedMixture, make_mixture, mole_mean
from sepcore_feeds.peng_robinson.train import PhaseStream, SeparatorPhases, separator_phases
from sepcore_feeds.units import GAS_CONSTANT

_SUM_WITHIN = 0.02
"""The amounts must add up to 1, or to 100, within this fraction."""


def phases(feed: Feed) -> Phases:
    """The gas, the oil and the water that a composition forms in the vessel."""
    mixture, water_is_added = _mixture(feed)
    mixture = _with_bubble_point(feed, mixture)
    found = separator_phases(
        feed.table,
        mixture,
        flow=_molar_flow(feed, mixture, water_is_added),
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
        " critical point or with two oils. Change the pressure or the temperature a little, or type"
        " the phases."
    )
    feed.refuse_where(~found.converged, "feed.composition", message)
    shared.note_ranges(feed, found.out_of_range)
    shared.warn_of_water(feed, found.water.present)
    message = (
        "The lighter of two phases is taken as the gas, but it is as dense as a liquid. The feed is"
        " near its critical point, or forms two liquids. Check it in a simulator."
    )
    feed.caution("near_critical", message, where=found.splits[-1].liquid_like_gas)
    message = (
        "The heaviest part of the oil would separate from it, as a second liquid or as wax. It is"
        " counted as oil, so the flows and properties are rough. Check them in a simulator."
    )
    second_oil = np.any(np.broadcast_arrays(*(split.second_oil for split in found.splits)), axis=0)
    feed.caution("second_oil", message, where=second_oil)
    _caution_on_oil_without_gas(feed, mixture, found)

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
            component_flows=_component_flows(mixture, found, found.splits[-1].water),
        ),
        vapor_fraction=found.vapor_fraction,
        fitted_kij=None if mixture.fitted is None else mixture.fitted.kij,
    )


def _mixture(feed: Feed) -> tuple[FeedMixture, Mask]:
    """The feed's components, and where their amounts add up only without the water."""
    cuts = [
        PetroleumCut(c.name, c.amount, c.molar_mass, c.specific_gravity, c.kij) for c in feed.cuts
    ]
    if not (feed.composition or cuts):
        message = "is missing, and peng-robinson needs it. Add one, like { C1 = 90, C3 = 10 }."
        raise feed.refuse("feed.composition", message)
    for cut in cuts:
        for reason in cut_problems(feed.table, cut).values():
            raise feed.refuse("feed.cut", f"{cut.name!r}: {reason}")
    heaviest = feed.table("real-cuts")["slope_held_above"]
    message = f"A cut is over {1000 * heaviest:g} g/mol, so its constants are extrapolated."
    feed.warn("out_of_range", message, where=any(cut.molar_mass > heaviest for cut in cuts))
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
    message = (
        "feed.composition adds up without its H2O. So feed.flow is taken as the flow without"
        " water, and that water is added to it."
    )
    feed.warn("composition_scaled", message, where=~whole)
    return mixture, ~whole


def _molar_flow(feed: Feed, mixture: FeedMixture, water_is_added: Mask) -> Array:
    """Of the whole mixture, in mol/s. `feed.flow` leaves out a water that is added."""
    counted = mixture.fractions * ~(mixture.is_water[:, None] & water_is_added)
    by_mass = feed.kind("flow") == "mass flow"
    return feed.required("flow") / mole_mean(
        counted, mixture.constants.molar_mass if by_mass else np.ones(1)
    )


def _with_bubble_point(feed: Feed, mixture: FeedMixture) -> FeedMixture:
    """The mixture, fitted to `feed.bubble_point` if the feed has one."""
    key = "feed.bubble_point"
    pressure, temperature = feed.value("bubble_point"), feed.value("bubble_point_temperature")
    if pressure is None and temperature is None:
        return mixture
    if pressure is None:
        message = 'is missing, and feed.bubble_point_temperature needs it. Add it, like "175 bara".'
        raise feed.refuse(key, message)
    if temperature is None:
        message = f'is missing, and {key} needs it. Add the laboratory\'s, like "82 degC".'
        raise feed.refuse("feed.bubble_point_temperature", message)
    if any(cut.kij for cut in feed.cuts):
        raise feed.refuse(key, "is given, and so is the kij of a cut. Keep one.")
    methane = mixture.fractions[np.array(mixture.names) == METHANE].sum(axis=0)
    cuts = mixture.fractions[mixture.is_cut].sum(axis=0)
    message = "can be fitted only for a feed with both methane and a cut. Add them, or remove it."
    feed.refuse_where(methane * cuts == 0, key, message)

    fitted, found = fit_bubble_point(feed.table, mixture, pressure, temperature)
    limits = feed.table("bubble-point-fit")
    message = (
        "cannot be fitted: no interaction coefficient from {:g} to {:g}, between methane and the"
        " cuts, gives this feed that bubble point. Check it, its temperature, and that the"
        " composition is that of the same oil. A gas condensate's dew point cannot be fitted."
    )
    feed.refuse_where(~found, key, message.format(*limits.column("kij_range")))
    assert fitted.fitted is not None
    name = "Interaction of methane with the cuts, fitted to the bubble point"
    feed.step("kij", name, fitted.fitted.kij, "", key)
    return fitted


def _caution_on_oil_without_gas(feed: Feed, mixture: FeedMixture, found: SeparatorPhases) -> None:
    """An oil that has given off gas upstream has that stage's pressure as its bubble point."""
    is_fitted = mixture.fitted is not None or any(cut.kij for cut in feed.cuts)
    if is_fitted or METHANE not in mixture.names:
        return
    never_boils = sum(split.gas.amount for split in found.splits) == 0
    has_cuts = found.oil.fractions[mixture.is_cut].sum(axis=0) > 0
    message = (
        "The feed is all liquid in this vessel, so it is sized for no gas. But the real bubble"
        " point can be 45 % higher than the computed one, so there may be gas. Give the"
        " laboratory's feed.bubble_point and feed.bubble_point_temperature."
    )
    feed.caution("absent_phase", message, where=never_boils & has_cuts)


def _off_a_whole(total: Array) -> Array:
    return np.minimum(np.abs(total - 1), np.abs(total / 100 - 1))


def _composition(mixture: FeedMixture, stream: PhaseStream) -> dict[str, Array]:
    return dict(zip(mixture.names, stream.fractions, strict=True))


def _component_flows(
    mixture: FeedMixture, found: SeparatorPhases, phase: FlashedPhase
) -> dict[str, Array]:
    """In mol/s. The water's have its traces of gas, so the three phases add up to the feed."""
    flows = np.where(phase.amount > 0, found.molar_flow * phase.amount * phase.fractions, 0.0)
    return dict(zip(mixture.names, flows, strict=True))


def _gas_and_oil(feed: Feed, mixture: FeedMixture, found: SeparatorPhases) -> tuple[Phase, Phase]:
    """One that does not form has the properties of its first bubble or drop, or else stand-ins."""
    gas, oil, table = found.gas, found.oil, feed.table("absent-phases")
    apart = exceeds(table["density_ratio"] * oil.density, gas.density)
    sound = apart & (gas.viscosity > 0) & (oil.viscosity > 0) & (oil.density < found.water.density)
    assume_gas, assume_oil = ~gas.present & ~sound, ~oil.present & ~sound

    def chosen(assumed: Mask, stand_in: Array | float, value: Array) -> Array:
        return np.where(assumed, stand_in, shared.known(value))

    gas_density = np.where(assume_gas, 0.0, gas.density)
    least = gas_density / table["density_ratio"]
    least = np.where(
        found.water.present, np.minimum(least, (gas_density + found.water.density) / 2), least
    )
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
            component_flows=_component_flows(mixture, found, found.splits[-1].gas),
            assumed=dict.fromkeys(("molar_mass", "z", "density", "viscosity"), assume_gas),
        ),
        Phase(
            mass_flow=oil.mass_flow,
            density=oil_density,
            viscosity=chosen(assume_oil, table["oil_viscosity"], oil.viscosity),
            surface_tension=np.where(no_surface, table["surface_tension"], tension),
            composition=_composition(mixture, oil),
            component_flows=_component_flows(mixture, found, found.splits[-1].oil),
            rough_viscosity=True,
            assumed={"density": assume_oil, "viscosity": assume_oil, "surface_tension": no_surface},
        ),
    )
