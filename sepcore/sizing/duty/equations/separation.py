"""How fast drops settle, and how fast the gas may go."""

from copy import copy
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from attrs import evolve

from sepcore.arrays import Array, Mask, Number, column, exceeds
from sepcore.physics import drops
from sepcore.registry.slots import KSource
from sepcore.sizing.duty.duty import Duty, context_of
from sepcore.sizing.model import plugin_calls
from sepcore.units.table import GRAVITY

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

_USUAL_K = (0.005, 0.5)


def k_factor(context: "Context") -> Array:
    """The fixed K, or the K source's with the deratings for the mist eliminator and the service."""
    if (fixed := context.design_values.use("k_factor")) is not None:
        _caution_if_unusual(context, fixed, "design.k_factor")
        return fixed
    if (own := _pads_own_k(context)) is not None:
        return own
    source: KSource = context.method.k_source.registered
    if replaced := context.method.replaced_k_source:
        message = f"The K source {replaced} is for mesh; with a vane pack, {source.id} is used."
        context.warn("k_source_replaced", message)
    service, for_mesh = context.method.service, source.for_mesh
    if source.empirical and service.k_factor:
        name = f"K for {service.id} service"
        k = context.step("K0", name, service.k_factor, "m/s", context.cite_service())
        message = f"The K of {service.id} service is used instead of the K source {source.id}."
        context.warn("k_source_replaced", message)
        for_mesh = True
    else:
        k = context.step(
            "K0",
            f"K by {source.id}",
            context.ask("k_factor", context.method.k_source, source.function, "K"),
            "m/s",
            source.source,
        )

    deratings = []
    if not context.has_mist_eliminator and for_mesh:
        adjustments = context.table("k-adjustments")
        k = k * context.step(
            "Fm", "Derating for no mesh", adjustments["no_mesh"], "", adjustments.source
        )
        deratings.append("no mesh")
    elif not context.has_mist_eliminator and for_mesh is None:
        message = (
            f"The K source {source.id} does not say whether it is for mesh, so its K is not halved"
            " for this vessel, which has none. Set its for_mesh to true or false."
        )
        context.caution("k_not_derated", message)
    if source.empirical and service.derating:
        name = f"Derating for {service.id}"
        k = k * context.step("Fs", name, service.derating, "", context.cite_service())
        deratings.append(service.id)
    return context.step("K", "K, derated" if deratings else "K, with no derating", k, "m/s")


def drag_coefficient(context: "Context", droplet: Array) -> Array:
    """The drag model's C, at X = C Re^2 = 4 g rhoG d^3 (rhoL - rhoG) / (3 muG^2)."""
    weight = (
        4
        * GRAVITY
        * context.gas_density
        * droplet**3
        * (context.liquid_density - context.gas_density)
    )
    x = context.step("X", "C Re^2 of the drop", weight / (3 * context.gas_viscosity**2), "")
    model = context.method.drag.registered
    drag = context.drag_at(x)
    drag = context.step("C", f"Drag coefficient by {model.id}", drag, "", model.source)
    context.figures["separation.drag_coefficient"] = drag
    return drag


def _pads_own_k(context: "Context") -> Array | None:
    """The K of a mist eliminator that has its own. It is never derated."""
    if not (pad := context.method.pad) or pad.k_factor is None:
        return None
    context.usage.count_equipment("mist_eliminator", pad.provided)
    name = f"K of the mist eliminator {context.mist_eliminator}"
    if callable(pad.k_factor):
        assert pad.coded, "only a plugin has functions"
        k = context.ask("mist_eliminator", pad.coded, pad.k_factor, "K")
    else:
        k = column(pad.k_factor)
    _caution_if_unusual(context, k, f"The K of the mist eliminator {context.mist_eliminator}")
    return context.step("K", name, k, "m/s", pad.provided.registered.source)


def _caution_if_unusual(context: "Context", k: Array, what: str) -> None:
    unusual = (k < _USUAL_K[0]) | (k > _USUAL_K[1])
    context.caution("unusual_k", f"{what} is far from any published K.", where=unusual)


def drop_must_fall(context: "Context") -> bool:
    """Whether gravity alone must remove a drop of a size that the user asked for."""
    asked = context.required("design.gas_droplet") or context.method.service.gas_droplet is not None
    return asked and not context.has_mist_eliminator


def drop_velocity(context: "Context") -> Array:
    """The terminal velocity of `design.gas_droplet`: sqrt(4 g d (rhoL - rhoG) / (3 C rhoG))."""
    drop = context.design("gas_droplet")
    k = np.sqrt(4 * drop * GRAVITY / (3 * context.drag_coefficient(drop)))
    return context.enter("drop_velocity", k / load_per_velocity(context))


def load_per_velocity(context: "Context") -> Array:
    """sqrt(rhoG / (rhoL - rhoG)), which turns a gas velocity into a load to compare with K."""
    return np.sqrt(context.gas_density / (context.liquid_density - context.gas_density))


def device_k(context: "Context", grade: str | None = None) -> Array:
    """The K of the mist eliminator's own grade, or of another, whatever the method's K source."""
    if grade is not None:
        choices = {**context.method.choices, "vessel.mist_eliminator_grade": grade}
        context = copy(context)
        context.method = evolve(context.method, choices=choices)
    id = context.table("k-adjustments").text("vane_source")
    device = context.method.registry.find("k_factor", id)
    with context.sheet.paused():
        k, shape = context.call_plugin("k_factor", device, device.registered.function)
    return np.asarray(plugin_calls.checked("k_factor", device, "K", k, shape))


def allowed_k(context: "Context") -> Array:
    """The K at a mist eliminator's face: its own; or the method's, if a pad's or fixed."""
    if (k := _pads_own_k(context)) is not None:
        return context.enter("pad_k", k)
    empirical = context.method.k_source.registered.empirical
    own = empirical or context.design_values.use("k_factor") is not None
    k = context.k_factor if own else device_k(context)
    return context.enter("pad_k", k)


def liquid_surface(context: "Context") -> tuple[Array, Array]:
    """The viscosity and surface tension under the gas; assumed, with a warning, if not given."""
    table, liquid = context.table("re-entrainment"), context.top_liquid
    values, assumed = [], []
    for name, symbol, unit, shown in (
        ("viscosity", "muL", "Pa.s", "cP"),
        ("surface_tension", "sigmaL", "N/m", "mN/m"),
    ):
        context.count_liquid_property(name)
        value = getattr(liquid, name)
        if value is None:
            title = f"Liquid {name.replace('_', ' ')}, assumed"
            value = context.step(symbol, title, table[name], unit, table.source)
            context.usage.count_default(f"liquid.{name}")
            assumed.append(f"liquid.{name} = {table[name] * 1e3:g} {shown}")
        values.append(value)
    if assumed:
        context.warn("assumed_value", f"The re-entrainment check assumes {' and '.join(assumed)}.")
    return values[0], values[1]


def re_entrainment_limit(context: "Context") -> tuple[Array, Mask]:
    """The gas velocity that starts to tear drops off the liquid, and where that steers the size.

    For a viscous liquid the limit is so low that steering by it would inflate the vessel.
    """
    table = context.table("re-entrainment")
    viscosity, tension = liquid_surface(context)
    liquid, gas = context.liquid_density, context.gas_density
    number = drops.viscosity_number(viscosity, tension, liquid, gas)
    number = context.step("N", "Viscosity number", number, "", table.source)
    largest = 1 / table["largest_number_reciprocal"]
    velocity = drops.re_entrainment_velocity(
        viscosity, tension, liquid / gas, np.minimum(number, largest), table["exponent"]
    )
    velocity = context.enter("re_entrainment", velocity, table.source)
    return velocity, (context.total_liquid_flow > 0) & ~exceeds(number, largest)


class Settling(NamedTuple):
    """The velocities of the drops between two liquids, as `settling_velocities` returns them.

    Parameters
    ----------
    heavy, light : Array
        How fast a heavy drop settles, and how fast a light drop rises, in m/s.
    """

    heavy: Array
    light: Array


def settling_velocities(duty: Duty, limit: Number | None = None) -> Settling:
    """The velocities of a heavy drop in the light liquid, and of a light drop in the heavy.

        u = g d^2 (rhoH - rhoL) / (18 mu)

    This is Stokes' law. d is `design.heavy_droplet` or `design.light_droplet`, and mu is the
    viscosity of the liquid around the drop. The Reynolds number is not checked here.

    Parameters
    ----------
    duty : Duty
        As the sizer got it. `Sizer` has a worked example.
    limit : float or Array, optional
        The largest velocity, in m/s. A higher one is cut to it, with a note.

    Returns
    -------
    Settling
        Both velocities, in m/s.

    Raises
    ------
    InputError
        If the case lacks the heavy liquid, a viscosity or a drop size.
    """
    return context_of(duty).settling(limit)


def stokes_velocities(context: "Context", limit: Number | None) -> Settling:
    """`settling_velocities`, for a duty that is one case."""
    velocities = []
    with context.sheet.within("separation", context.sheet.source):
        for drop, symbol, name, viscosity in (
            ("heavy", "uH", "heavy_settling", context.liquid_viscosity),
            ("light", "uL", "light_rising", context.heavy_liquid_viscosity),
        ):
            difference = context.heavy_liquid_density - context.liquid_density
            velocity = drops.stokes_velocity(
                context.design(f"{drop}_droplet"), difference, viscosity
            )
            if limit is not None:
                message = f"The {drop} drop's Stokes velocity is held at the method's limit."
                context.warn("velocity_capped", message, where=exceeds(velocity, limit))
                velocity = np.minimum(velocity, limit)
            title = f"{name.replace('_', ' ').capitalize()} velocity, by Stokes"
            velocities.append(context.step(symbol, title, velocity, "m/s"))
            context.figures[f"separation.{name}_velocity"] = velocities[-1]
    return Settling(*velocities)


def dispersion(context: "Context") -> dict[str, Any]:
    """Which liquid is likely to be the dispersed one, by result key."""
    table, light, heavy = (
        context.table("dispersion"),
        context.liquid_flow,
        context.heavy_liquid_flow,
    )
    properties = context.liquid_density * context.heavy_liquid_viscosity
    properties = properties / (context.heavy_liquid_density * context.liquid_viscosity)
    factor = np.where(
        (light > 0) & (heavy > 0), light / heavy * properties ** table["exponent"], np.nan
    )
    if not np.isnan(factor).all():
        with context.sheet.within("separation"):
            factor = context.step("theta", "Dispersion factor", factor, "", table.source)
    phases = np.array(["light", "probably light", "either", "probably heavy", "heavy"])
    phase = phases[np.searchsorted(table.column("boundaries"), np.asarray(factor))]
    return {
        "separation.dispersion_factor": factor,
        "separation.dispersed_phase": np.where(np.isnan(factor), "", phase),
    }


def dispersed_flow(duty: Duty) -> Array:
    """The flow of the liquid that enters as drops in the other, in a vessel that parts them.

    Parameters
    ----------
    duty : Duty
        As the sizer got it. `Sizer` has a worked example.

    Returns
    -------
    Array
        In m3/s, by the result's "separation.dispersed_phase". Where either liquid may be dispersed,
        it is the larger flow. With several operating cases, it is the largest.
    """

    def of(context: "Context") -> Array:
        light, heavy = context.liquid_flow, context.heavy_liquid_flow
        phase = dispersion(context)["separation.dispersed_phase"]
        choices = [phase == "either", np.char.endswith(phase, "light"), phase != ""]
        return np.select(choices, [np.maximum(light, heavy), light, heavy], 0.0)

    return context_of(duty).in_worst_case(of)
