"""What a vessel removes, and how much it can take."""

from collections.abc import Mapping

from attrs import Factory, frozen

from sepcore.results.record import figure, word


@frozen
class ResidenceTimes:
    """The time that each phase stays in the vessel, and the time between levels, in s."""

    gas: float | None = figure("short time", "Gas")
    liquid: float | None = figure("time", "Liquid, at the normal level")
    heavy_liquid: float | None = figure("time", "Heavy liquid, to the interface")
    below_low: float | None = figure("time", "Under the low level")
    low_to_normal: float | None = figure("time", "Low to normal level")
    normal_to_high: float | None = figure("time", "Normal to high level")
    heavy_compartment: float | None = figure("time", "Behind the heavy weir, when full")


@frozen
class BandUnder:
    """The band from a level down to the next one that the vessel has, or else to the bottom.

    Its time is its volume over the flow that fills it. That includes any room for a slug.
    """

    height: float | None = figure("height", "Height")
    volume: float | None = figure("volume", "Volume")
    time: float | None = figure("time", "Time")


@frozen
class Bands:
    """The band under each level. `interface` is the normal interface."""

    high_high: BandUnder | None = None
    high: BandUnder | None = None
    normal: BandUnder | None = None
    low: BandUnder | None = None
    low_low: BandUnder | None = None
    interface_high_high: BandUnder | None = None
    interface_high: BandUnder | None = None
    interface: BandUnder | None = None
    interface_low: BandUnder | None = None
    interface_low_low: BandUnder | None = None


@frozen
class MistEliminatorLoad:
    """The load on the mist eliminator, and its limits, in SI. See docs/performance.md."""

    needed_area: float = figure("area", "Face area needed")
    allowed_k: float = figure("velocity", "K allowed")
    load_factor: float = figure("velocity", "K at its face")
    pressure_drop: float | None = figure("pressure drop", "Pressure drop")
    liquid_load: float | None = figure("velocity", "Liquid load")
    liquid_load_limit: float | None = figure("velocity", "Liquid load allowed")
    efficiency: float | None = figure("", "Share of the mist removed")
    turndown: float | None = figure("", "Turndown over the cases")
    turndown_limit: float | None = figure("", "Turndown allowed")
    momentum: float | None = figure("momentum", "Momentum in its tubes")
    least_momentum: float | None = figure("momentum", "Least momentum over the cases")


@frozen
class DropEfficiency:
    """The share, from 0 to 1, of drops of one `diameter` in m that each mechanism removes."""

    diameter: float
    gravity: float | None
    mist_eliminator: float | None


@frozen
class InletMap:
    """Where the inlet's flow lies on Taitel and Dukler's map. See docs/performance.md.

    No figure has a unit. The last three are the constants that the map's boundaries follow from.
    """

    martinelli: float = figure("", "Flow map's X")
    froude: float = figure("", "Flow map's F")
    wave: float = figure("", "Flow map's K")
    turbulence: float = figure("", "Flow map's T")
    level: float = figure("", "Level of stratified flow, of the bore")
    nearby_regime: str | None = word("Regime beyond a close boundary")
    friction_exponent: float = figure("", "Exponent of the friction factor")
    wave_factor: float = figure("", "Factor in the boundary of wavy flow")
    annular_level: float = figure("", "Highest level of annular flow")


@frozen
class LightInHeavy:
    """The light liquid that leaves with the heavy one, at the flows before their margin.

    `worst` and `best` are shares by volume, and None with no test or drop size. Each has its
    `concentration`, in kg of drops for each m3. `cut_size` allows for uneven flow, and is in m.
    `dispersed` is the setting of [outlets] that the estimate used.
    """

    worst: float | None = figure("share", "Light in heavy liquid, worst")
    best: float | None = figure("share", "Light in heavy liquid, best")
    worst_concentration: float | None = figure("concentration", "Light in heavy, by mass, worst")
    best_concentration: float | None = figure("concentration", "Light in heavy, by mass, best")
    cut_size: float | None = figure("droplet", "Cut size of light drops, in uneven flow")
    dispersed: float | None = figure("share", "Most that enters as light drops")


@frozen
class HeavyInLight:
    """The heavy liquid that leaves with the light one, at the flows before their margin.

    `worst` and `best` are shares by volume, and None with no test or drop size. Each has its
    `concentration`, in kg of drops for each m3. `cut_size` allows for uneven flow, and is in m.
    `dispersed` is the setting of [outlets] that the estimate used.
    """

    worst: float | None = figure("share", "Heavy in light liquid, worst")
    best: float | None = figure("share", "Heavy in light liquid, best")
    worst_concentration: float | None = figure("concentration", "Heavy in light, by mass, worst")
    best_concentration: float | None = figure("concentration", "Heavy in light, by mass, best")
    cut_size: float | None = figure("droplet", "Cut size of heavy drops, in uneven flow")
    dispersed: float | None = figure("share", "Most that enters as heavy drops")


@frozen
class PlatePackFlow:
    """A plate pack in each liquid; None where it does not stand in that one. Areas are in m2.

    A settling area counts only where the Reynolds number is within its limit.
    """

    light_reynolds: float | None = figure("", "Reynolds number in the light liquid")
    heavy_reynolds: float | None = figure("", "Reynolds number in the heavy liquid")
    reynolds_limit: float | None = figure("", "Laminar up to")
    light_area: float | None = figure("area", "Settling area in the light liquid")
    heavy_area: float | None = figure("area", "Settling area in the heavy liquid")


@frozen
class Performance:
    """Estimates in SI, at the flows with their margin. See docs/performance.md.

    For each figure that is None for lack of input, `missing` has the case keys that it needs.
    """

    residence_times: ResidenceTimes = ResidenceTimes()
    bands: Bands = Bands()
    mist_eliminator: MistEliminatorLoad | None = None
    gas_cut_size: float | None = figure("droplet", "Cut size, liquid from gas")
    heavy_cut_size: float | None = figure("droplet", "Cut size, heavy from light")
    light_cut_size: float | None = figure("droplet", "Cut size, light from heavy")
    feed_droplet: float | None = figure("droplet", "Median drop in the feed")
    inlet_efficiency: float | None = figure("", "Share removed by the inlet device")
    carry_over_fraction: float | None = figure("", "Share of the liquid carried over")
    carry_over: float | None = figure("mass flow", "Carry-over")
    carry_over_ratio: float | None = figure("liquid content", "Carry-over in the gas")
    pressure_drop: float | None = figure("pressure drop", "Pressure drop, in all")
    re_entrainment_velocity: float | None = figure("velocity", "Re-entrainment starts at")
    submergence: float | None = figure("height", "Liquid over its outlet")
    submergence_needed: float | None = figure("height", "Needed against a vortex")
    gas_froude: float | None = figure("", "Inlet Froude number, gas")
    liquid_froude: float | None = figure("", "Inlet Froude number, liquid")
    efficiency: tuple[DropEfficiency, ...] = ()
    missing: Mapping[str, tuple[str, ...]] = Factory(dict)
    """For each figure that is None for want of input, the case keys that it needs."""
    inlet_regime: str | None = word("Flow regime in the inlet")
    inlet_map: InletMap | None = None
    carry_over_limit: float | None = figure("liquid content", "Usual limit on carry-over")
    light_submergence: float | None = figure("height", "Light liquid over its outlet")
    light_submergence_needed: float | None = figure(
        "height", "Light liquid needed against a vortex"
    )
    heavy_submergence: float | None = figure("height", "Heavy liquid over its outlet")
    heavy_submergence_needed: float | None = figure(
        "height", "Heavy liquid needed against a vortex"
    )
    past_gravity: float | None = figure("", "Share of the mist that gravity leaves")
    bubble_cut_size: float | None = figure("droplet", "Cut size, gas from liquid")
    light_in_heavy: LightInHeavy | None = None
    heavy_in_light: HeavyInLight | None = None
    plate_pack: PlatePackFlow | None = None


@frozen
class Capacity:
    """The largest flows, before the margin, each with the check that limits it.

    Each is found with the other flows held, and passes every check that depends on it. The checks
    that fail at that flow for another reason are in its `also_failing`, with commas between them.
    A flow and its limit are None where nothing limits it. `levels` is "held" if the case pins them
    all, and "free" if any is placed again at each flow.
    """

    bottleneck: str | None = word("Bottleneck")
    flow_factor: float | None = figure("", "All flows together, times")
    also_failing: str | None = word("Fails at that factor")
    gas_flow: float | None = figure("gas flow", "Gas flow, actual")
    gas_standard_flow: float | None = figure("standard flow", "Gas flow, standard")
    gas_limit: str | None = word("Gas flow limited by")
    gas_also_failing: str | None = word("Fails at that gas flow")
    liquid_flow: float | None = figure("liquid flow", "Liquid flow")
    liquid_limit: str | None = word("Liquid flow limited by")
    liquid_also_failing: str | None = word("Fails at that liquid flow")
    heavy_liquid_flow: float | None = figure("liquid flow", "Heavy liquid flow")
    heavy_liquid_limit: str | None = word("Heavy liquid flow limited by")
    heavy_liquid_also_failing: str | None = word("Fails at that heavy flow")
    levels: str | None = word("Levels, at other flows")
