"""The vessel in a result: its shell, levels, nozzles and internals."""

from attrs import frozen

from sepcore.results.record import figure, word


@frozen
class Levels:
    """Liquid levels in m, over the bottom or the bottom tangent line. None for a missing one."""

    high: float | None = figure("height", "High level")
    normal: float | None = figure("height", "Normal level")
    low: float | None = figure("height", "Low level")
    interface: float | None = figure("height", "Interface")
    high_high: float | None = figure("height", "High-high level")
    low_low: float | None = figure("height", "Low-low level")


@frozen
class InterfaceLevels:
    """The interface's levels in m, measured as `Levels` are. In a boot, from its own bottom."""

    high_high: float | None = figure("height", "High-high interface")
    high: float | None = figure("height", "High interface")
    normal: float | None = figure("height", "Normal interface")
    low: float | None = figure("height", "Low interface")
    low_low: float | None = figure("height", "Low-low interface")


@frozen
class Nozzle:
    """One nozzle: the bore in m, the velocity in m/s, and rho v^2 and the pressure drop in Pa.

    `nps` and `schedule` are None where the case gives a bore, and for one beyond the pipe table.
    `schedule` is also None where no schedule of that size is thick enough for the pressure.
    """

    nps: float | None = figure("", "NPS")
    schedule: str | None = word("Schedule")
    bore: float = figure("small length", "Bore")
    velocity: float = figure("velocity", "Velocity")
    momentum: float = figure("momentum", "Momentum")
    pressure_drop: float | None = figure("pressure drop", "Pressure drop")
    flange_class: float | None = figure("", "Flange class")


@frozen
class Nozzles:
    """The vessel's nozzles. A decanter has no `gas_outlet`, and a two-phase vessel no heavy one."""

    inlet: Nozzle
    gas_outlet: Nozzle | None
    liquid_outlet: Nozzle
    heavy_liquid_outlet: Nozzle | None = None


@frozen
class Boot:
    """A boot, in m. Its levels are the interface's, above the boot's own bottom tangent line."""

    levels: Levels = Levels()
    diameter: float = figure("height", "Boot diameter")
    length: float = figure("length", "Boot length")


@frozen
class Weir:
    """A weir or a bucket: its heights, and the lengths of the sections that it makes, in m."""

    height: float = figure("height", "Weir height")
    separation_length: float = figure("length", "Separation section")
    light_length: float = figure("length", "Light compartment")
    bucket_floor: float | None = figure("height", "Bucket floor")
    gap: float | None = figure("length", "Gap behind the bucket")
    heavy_height: float | None = figure("height", "Heavy weir height")
    heavy_length: float | None = figure("length", "Heavy compartment")


@frozen
class Baffle:
    """The baffle of a vertical vessel: its height in m, and the area of its downcomer in m2."""

    height: float = figure("height", "Baffle height")
    downcomer_area: float = figure("area", "Downcomer area")


@frozen
class StandardSize:
    """A listed size that covers the vessel. The list's diameter is outside, not inside."""

    outside_diameter: float = figure("height", "Outside diameter")
    length: float = figure("length", "Length")
    pressure_rating: float = figure("pressure", "Pressure rating")


@frozen
class Vessel:
    """The vessel, in SI. The diameter is inside, and the length is from tangent to tangent."""

    nozzles: Nozzles
    levels: Levels = Levels()
    interface_levels: InterfaceLevels = InterfaceLevels()
    type: str = word("Type")
    orientation: str = word("Orientation")
    diameter: float = figure("height", "Inside diameter")
    length: float = figure("length", "Length, tangent to tangent")
    slenderness: float = figure("", "Slenderness")
    vapor_height: float | None = figure("height", "Vapor height")
    effective_length: float | None = figure("length", "Effective length, liquid")
    effective_gas_length: float | None = figure("length", "Effective length, gas")
    sand_top: float | None = figure("height", "Top of the sand")
    foam_top: float | None = figure("height", "Top of the foam")
    standpipe_height: float | None = figure("height", "Top of the light liquid's standpipe")
    light_outlet_height: float | None = figure("height", "Light liquid's outlet, centre line")
    plate_pack_length: float | None = figure("length", "Plate pack length")
    cyclone_count: float | None = figure("", "Cyclones")
    deck_height: float | None = figure("height", "Cyclone deck")
    inlet_height: float | None = figure("height", "Inlet centre line")
    weight: float = figure("mass", "Weight, estimated")
    shell_thickness: float = figure("small length", "Shell thickness")
    head_thickness: float = figure("small length", "Head thickness")
    outside_diameter: float = figure("height", "Outside diameter, estimated")
    head: str = word("Heads")
    mist_eliminator: str | None = word("Mist eliminator")
    mist_eliminator_like: str | None = word("Mist eliminator is like")
    mist_eliminator_grade: str | None = word("Mist eliminator grade")
    mist_eliminator_area: float | None = figure("area", "Mist eliminator face area")
    inlet_device: str = word("Inlet device")
    weir_kind: str | None = word("Weir")
    boot: Boot | None = None
    weir: Weir | None = None
    baffle: Baffle | None = None
    standard_size: StandardSize | None = None
    flange_class: float | None = figure("", "Flange class, estimated")
    cost: float | None = figure("", "Cost in USD, estimated")
    settling_length: float | None = figure("length", "Length for settling")
    mist_eliminator_height: float | None = figure("height", "Mist eliminator's underside")
    mist_eliminator_stages: str | None = word("Mist eliminator's stages")
    plate_pack_layers: str | None = word("Plate pack stands in")
    perforated_baffles: float | None = figure("", "Perforated baffles")
    shell: str | None = word("Shell made from")
    shell_pipe: str | None = word("Pipe")
