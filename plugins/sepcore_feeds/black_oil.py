"""The black-oil model: from a well test to the phases in a separator."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from sepcore.plugin import Array, exceeds
from sepcore_feeds import oil, water
from sepcore_feeds.inputs import Mask, Number, Tables, UpstreamStage, columns
from sepcore_feeds.ranges import OutOfRange, outside_range


@frozen(eq=False)
class WellLiquid:
    """The oil or the water of a well test, at the separator's conditions.

    Attributes
    ----------
    flow : Array
        The actual volume flow, in m3/s.
    density, viscosity : Array
        In kg/m3 and Pa.s.
    surface_tension : Array
        Against the gas, in N/m.
    volume_factor : Array
        Bo or Bw: the actual volume over the volume at standard conditions.
    """

    flow: Array
    density: Array
    viscosity: Array
    surface_tension: Array
    volume_factor: Array


@frozen(eq=False)
class WellPhases:
    """What `well_phases` finds. Every array has a value for each state.

    Attributes
    ----------
    gas_flow : Array
        The free gas, as a standard flow in mol/s. Its properties follow from its gravity.
    oil, water : WellLiquid
        They have properties even where they have no flow.
    solution_gas : Array
        Rs, in mol for each m3 of stock-tank oil.
    undersaturated : Mask
        Where the oil could hold more gas than comes in. Rs is then what comes in, there is no free
        gas, and the oil's properties are those at its bubble point.
    valid : Mask
        False where a correlation gives no positive number, as under 0 degF.
    out_of_range : tuple of OutOfRange
        The correlations that are extrapolated. The water's count only where water flows.
    """

    gas_flow: Array
    oil: WellLiquid
    water: WellLiquid
    solution_gas: Array
    undersaturated: Mask
    valid: Mask
    out_of_range: tuple[OutOfRange, ...]


@np.errstate(all="ignore")  # a state with no answer is reported in `valid`
def well_phases(
    table: Tables,
    *,
    oil_flow: Number,
    api_gravity: Number,
    gas_oil_ratio: Number,
    gas_gravity: Number,
    pressure: Number,
    temperature: Number,
    water_flow: Number = 0.0,
    salinity: Number = 0.0,
    upstream: Sequence[UpstreamStage] = (),
) -> WellPhases:
    """The gas, oil and water of a well test at a separator's pressure and temperature.

    1. At each stage, Rs is the lesser of Standing's and the gas that comes in. Only the gas in
       solution goes on to the next stage.
    2. Free gas = oil flow (gas that comes in - Rs).
    3. The liquids' properties follow from the correlations in `oil` and `water`, which state their
       ranges.

    Every stage has the same gas gravity, so the gas of a later stage is only a rough figure.

    Parameters
    ----------
    table : callable
        Gives a table of the standards by its id.
    oil_flow : float or Array
        Stock-tank oil, in m3/s.
    api_gravity : float or Array
        Of the stock-tank oil.
    gas_oil_ratio : float or Array
        All the well's gas, in mol for each m3 of stock-tank oil. See `units.SCF_PER_STB`.
    gas_gravity : float or Array
        Against air.
    pressure, temperature : float or Array
        Of this vessel, in Pa, absolute, and in K.
    water_flow : float or Array, optional
        The water that reaches this vessel, in m3/s at standard conditions.
    salinity : float or Array, optional
        The mass fraction of salt in the water.
    upstream : sequence of UpstreamStage, optional
        The stages before this vessel, in the order in which the oil passes them.

    Returns
    -------
    WellPhases
        The phases, and where they are in doubt.
    """
    conditions = [value for stage in upstream for value in (stage.pressure, stage.temperature)]
    well = (oil_flow, api_gravity, gas_oil_ratio, gas_gravity, water_flow, salinity)
    p, t, tank_oil, api, gas_in, gravity, tank_water, salt, *stages = columns(
        pressure, temperature, *well, *conditions
    )

    ranges = []
    for index, (stage_p, stage_t) in enumerate(zip(stages[::2], stages[1::2], strict=True)):
        capacity = oil.saturated_solution_gas(table, stage_p, stage_t, api, gravity)
        gas_in = np.minimum(gas_in, capacity)
        found = outside_range(table, "standing", True, pressure=stage_p, temperature=stage_t)
        ranges += [evolve(each, stage=index) for each in found]

    capacity = oil.saturated_solution_gas(table, p, t, api, gravity)
    rs = np.minimum(gas_in, capacity)
    bo = oil.oil_volume_factor(table, rs, t, api, gravity)
    live_oil = WellLiquid(
        flow=tank_oil * bo,
        density=oil.oil_density(table, rs, bo, api, gravity),
        viscosity=oil.live_oil_viscosity(table, oil.dead_oil_viscosity(table, t, api), rs),
        surface_tension=oil.oil_surface_tension(table, rs, t, api),
        volume_factor=bo,
    )
    bw = water.water_volume_factor(table, p, t)
    brine = WellLiquid(
        flow=tank_water * bw,
        density=water.standard_water_density(table, salt) / bw,
        viscosity=water.water_viscosity(table, p, t, salt),
        surface_tension=water.water_surface_tension(table, p, t),
        volume_factor=bw,
    )

    ranges += outside_range(table, "standing", True, pressure=p, temperature=t, api_gravity=api)
    ranges += oil.oil_viscosity_ranges(table, True, t, api, rs)
    ranges += water.water_ranges(table, tank_water > 0, p, t, salt)
    return WellPhases(
        gas_flow=tank_oil * (gas_in - rs),
        oil=live_oil,
        water=brine,
        solution_gas=rs,
        undersaturated=exceeds(capacity, gas_in),
        valid=_is_physical(live_oil) & (_is_physical(brine) | (tank_water == 0)),
        out_of_range=tuple(ranges),
    )


def _is_physical(liquid: WellLiquid) -> Mask:
    properties = np.array([liquid.density, liquid.viscosity, liquid.surface_tension])
    physical: Mask = (np.isfinite(properties) & (properties > 0)).all(axis=0) & (liquid.flow >= 0)
    return physical
