"""Sources of the Souders-Brown K, in m/s. Outside its range, each holds its end value and warns."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from sepcore.plugin import GRAVITY, Array, Duty, exceeds, polynomial, ratio

Function: TypeAlias = Callable[[Duty], Array]


def york(duty: Duty) -> Array:
    """York's three curves for mesh, from 1 to 5500 psia."""
    table = duty.table("york")
    lowest, first, second, highest = table.column("pressure")
    what = "The pressure is outside the range of the K source york"
    psia = duty.hold(duty.pressure / table["pressure_unit"], lowest, highest, what)
    psia = duty.step("Ppsia", "Pressure in psia", psia, "")
    a, b, c = table.column("low")
    d, e = table.column("high")
    upper = np.where(exceeds(psia, second), d - e * np.log(psia), table["middle"])
    return table["k_unit"] * np.where(exceeds(first, psia), a + b * psia + c * np.log(psia), upper)


def gpsa_line(duty: Duty) -> Array:
    """0.35 - 0.0001 (psig - 100) ft/s for mesh, to 1500 psig; falling to 0.061 m/s under vacuum."""
    table = duty.table("gpsa-line")
    what = "The pressure is above the range of the K source gpsa-line"
    psig = duty.hold(duty.gauge_pressure / table["pressure_unit"], -np.inf, table["highest"], what)
    psig = duty.step("Ppsig", "Pressure in psig", psig, "")
    line = table["k_unit"] * (table["k"] - table["slope"] * (psig - table["reference"]))
    atmospheric = table["k_unit"] * (table["k"] + table["slope"] * table["reference"])
    span = np.asarray(duty.pressure - duty.gauge_pressure) - table["vacuum_pressure"]
    share = np.maximum(duty.pressure - table["vacuum_pressure"], 0) / span
    return np.where(psig < 0, table["vacuum_k"] + (atmospheric - table["vacuum_k"]) * share, line)


def _pressure_derating(duty: Duty) -> Array:
    table = duty.table("gpsa-mesh")
    what = "The pressure is outside the table that derates K"
    derating = duty.interpolate(
        duty.pressure, table.column("pressure"), table.column("derating"), what
    )
    vacuum = duty.table("gpsa-line")
    message = (
        "K is the one for atmospheric pressure. Under this vacuum, other sources give about"
        f" {vacuum['vacuum_k']:g} m/s. Give design.k_factor, or use the K source gpsa-line."
    )
    duty.caution("vacuum_k", message, where=duty.pressure < vacuum["vacuum_pressure"])
    return duty.step("Fp", "Derating for pressure", derating, "", table.source)


def gpsa_mesh(duty: Duty) -> Array:
    """One K for vertical and one for horizontal vessels, derated from 0 to 8000 kPag."""
    k = duty.table("gpsa-mesh")["horizontal" if duty.horizontal else "vertical"]
    return k * _pressure_derating(duty)


def device(duty: Duty) -> Array:
    """The K of the mist eliminator's grade, derated for pressure and for liquid load.

    The load depends on the vessel, which is not yet known. So K allows for the most that it can
    be: all the liquid that passes the inlet device, on the face area that K allows. That grows
    with K while K falls with it; the formula is the solution of the two.
    """
    if not duty.has_mist_eliminator:
        message = (
            "device is a mist eliminator's K, and this vessel has none. Choose another source."
        )
        raise duty.refuse("method.k_factor", message)
    table = duty.table("device")
    vertical, horizontal, free_load = table.column(duty.mist_eliminator_grade)
    k = (horizontal if duty.horizontal else vertical) * _pressure_derating(duty)
    k = duty.step("Kd", f"K of the {duty.mist_eliminator_grade} grade, at this pressure", k, "m/s")

    passing = (1 - duty.design("inlet_efficiency")) * duty.total_liquid_flow
    passing = duty.step("Qp", "Liquid past the inlet device", passing, "m3/s")
    lift = np.sqrt((duty.liquid_density - duty.gas_density) / duty.gas_density)
    load = np.where(duty.gas_flow > 0, ratio(passing * k * lift, duty.gas_flow), 0.0)
    load = duty.step("qp", "Liquid past the inlet device, per face area at Kd", load, "m/s")
    slope = table["loss"] / table["loss_per_load"]
    overloaded = load > free_load
    message = (
        "K is derated as if all the liquid that passes the inlet device reached the mist"
        " eliminator. This is on the safe side: gravity removes a part of it first."
    )
    duty.warn("k_derated", message, where=overloaded)
    return np.where(overloaded, k * (1 + slope * free_load) / (1 + slope * load), k)


def droplet(duty: Duty) -> Array:
    """sqrt(4 g d / (3 C)), for a drop of `gas_droplet` and the method's drag model."""
    diameter = duty.design("gas_droplet")
    return np.sqrt(4 * diameter * GRAVITY / (3 * duty.drag_coefficient(diameter)))


def watkins(duty: Duty) -> Array:
    """ln K as a quartic in the log of (mL/mG) sqrt(rhoG/rhoL), from 0.006 to 5.4."""
    table, density = duty.table("watkins"), duty.mean_liquid_density
    parameter = ratio(duty.total_liquid_flow, duty.gas_flow) * np.sqrt(density / duty.gas_density)
    lowest, highest = table.column("flow_parameter")
    what = "The flow parameter is outside the range of the K source watkins"
    parameter = duty.step("Fw", "Flow parameter", duty.hold(parameter, lowest, highest, what), "")
    log_parameter = duty.step("lnF", "Logarithm of the flow parameter", np.log(parameter), "")
    return table["k_unit"] * np.exp(polynomial(log_parameter, table.column("coefficients")))
