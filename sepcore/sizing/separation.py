"""How fast drops settle, and how fast the gas may go."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sepcore.arrays import Array, Mask, Number, exceeds
from sepcore.registry.slots import KSource
from sepcore.sizing import boundary
from sepcore.units.table import GRAVITY

if TYPE_CHECKING:
    from sepcore.sizing.duty import Duty

_USUAL_K = (0.005, 0.5)


def k_factor(duty: "Duty") -> Array:
    """The fixed K, or the K source's with the deratings for the mist eliminator and the service."""
    if (fixed := duty._design.use("k_factor")) is not None:
        unusual = (fixed < _USUAL_K[0]) | (fixed > _USUAL_K[1])
        duty.caution("unusual_k", "design.k_factor is far from any published K.", where=unusual)
        return fixed
    source: KSource = duty._method.slots["k_factor"].thing
    if replaced := duty._method.replaced_k_source:
        message = f"The K source {replaced} is for mesh; with a vane pack, {source.id} is used."
        duty.warn("k_source_replaced", message)
    service = (duty._method.choices["design.service"] or "") if source.empirical else ""
    for_mesh = source.for_mesh
    if service and service in (services := duty.table("service-k")):
        duty._choose("design.service")
        k = duty.step("K0", f"K for {service} service", services[service], "m/s", services.source)
        for_mesh = True
    else:
        k = duty.step("K0", f"K by {source.id}", duty._ask("k_factor", "K"), "m/s", source.source)

    deratings = []
    if not duty.has_mist_eliminator and for_mesh:
        adjustments = duty.table("k-adjustments")
        k = k * duty.step(
            "Fm", "Derating for no mesh", adjustments["no_mesh"], "", adjustments.source
        )
        deratings.append("no mesh")
    elif not duty.has_mist_eliminator and for_mesh is None:
        message = (
            f"The K source {source.id} does not say whether it is for mesh, so its K is not halved"
            " for this vessel, which has none. Set its for_mesh to true or false."
        )
        duty.caution("k_not_derated", message)
    if service and service in (factors := duty.table("service-factors")):
        duty._choose("design.service")
        k = k * duty.step("Fs", f"Derating for {service}", factors[service], "", factors.source)
        deratings.append(service)
    return duty.step("K", "K, derated" if deratings else "K, with no derating", k, "m/s")


def drag_coefficient(duty: "Duty", droplet: Array) -> Array:
    """The drag model's C, at X = C Re^2 = 4 g rhoG d^3 (rhoL - rhoG) / (3 muG^2)."""
    weight = 4 * GRAVITY * duty.gas_density * droplet**3 * (duty.liquid_density - duty.gas_density)
    x = duty.step("X", "C Re^2 of the drop", weight / (3 * duty.gas_viscosity**2), "")
    model = duty._method.slots["drag"].thing
    drag = duty._ask("drag", "the drag coefficient", x)
    drag = duty.step("C", f"Drag coefficient by {model.id}", drag, "", model.source)
    duty._figures["separation.drag_coefficient"] = drag
    return drag


def drop_must_fall(duty: "Duty") -> bool:
    """Whether gravity alone must remove a drop of a size that the user asked for."""
    asked = duty.typed("design.gas_droplet") or duty._method.choices["design.service"] == "flare"
    return asked and not duty.has_mist_eliminator


def drop_velocity(duty: "Duty") -> Array:
    """The terminal velocity of `design.gas_droplet`: sqrt(4 g d (rhoL - rhoG) / (3 C rhoG))."""
    drop = duty.design("gas_droplet")
    k = np.sqrt(4 * drop * GRAVITY / (3 * duty.drag_coefficient(drop)))
    return duty.step("up", "Terminal velocity of the drop", k / load_per_velocity(duty), "m/s")


def load_per_velocity(duty: "Duty") -> Array:
    """sqrt(rhoG / (rhoL - rhoG)), which turns a gas velocity into a load to compare with K."""
    return np.sqrt(duty.gas_density / (duty.liquid_density - duty.gas_density))


def device_k(duty: "Duty") -> Array:
    """The K of the mist eliminator's own grade, whatever the method's K source."""
    id = duty.table("k-adjustments").text("vane_source")
    device = duty._method.registry._find("k_factor", id)
    with duty._sheet.within(muted=True):
        k, shape = duty._call("k_factor", device, device.thing.function)
    return np.asarray(boundary.checked("k_factor", device, "K", k, shape))


def allowed_k(duty: "Duty") -> Array:
    """The K at a mist eliminator's face: the method's, if that is a pad's or is fixed."""
    empirical = duty._method.slots["k_factor"].thing.empirical
    own = empirical or duty._design.use("k_factor") is not None
    k = duty.k_factor if own else device_k(duty)
    return duty.step("Ka", "K allowed at the mist eliminator", k, "m/s")


def liquid_surface(duty: "Duty") -> tuple[Array, Array]:
    """The viscosity and surface tension under the gas; assumed, with a warning, if not given."""
    table, liquid = duty.table("re-entrainment"), duty._top_liquid
    values, assumed = [], []
    for name, symbol, unit, shown in (
        ("viscosity", "muL", "Pa.s", "cP"),
        ("surface_tension", "sigmaL", "N/m", "mN/m"),
    ):
        duty._use_liquid_property(name)
        value = getattr(liquid, name)
        if value is None:
            title = f"Liquid {name.replace('_', ' ')}, assumed"
            value = duty.step(symbol, title, table[name], unit, table.source)
            duty._inputs.defaulted.add(f"liquid.{name}")
            assumed.append(f"liquid.{name} = {table[name] * 1e3:g} {shown}")
        values.append(value)
    if assumed:
        duty.warn("assumed_value", f"The re-entrainment check assumes {' and '.join(assumed)}.")
    return values[0], values[1]


def re_entrainment_limit(duty: "Duty") -> tuple[Array, Mask]:
    """The gas velocity that starts to tear drops off the liquid, and where that steers the size.

    For a viscous liquid the limit is so low that steering by it would inflate the vessel.
    """
    table = duty.table("re-entrainment")
    viscosity, tension = liquid_surface(duty)
    buoyancy = GRAVITY * (duty.liquid_density - duty.gas_density)
    number = viscosity / np.sqrt(duty.liquid_density * tension * np.sqrt(tension / buoyancy))
    number = duty.step("N", "Viscosity number", number, "", table.source)
    largest = 1 / table["largest_number_reciprocal"]
    velocity = tension / viscosity * np.sqrt(duty.liquid_density / duty.gas_density)
    velocity = velocity * np.minimum(number, largest) ** table["exponent"]
    velocity = duty.step("ue", "Re-entrainment velocity", velocity, "m/s", table.source)
    return velocity, (duty.total_liquid_flow > 0) & ~exceeds(number, largest)


class Settling(NamedTuple):
    """How fast a heavy drop settles, and a light drop rises, in m/s."""

    heavy: Array
    light: Array


def settling_velocities(duty: "Duty", limit: Number | None = None) -> Settling:
    """Stokes velocities of a heavy drop in the light liquid, and of a light drop in the heavy.

    u = g d^2 (rhoH - rhoL) / (18 mu), at most `limit`.
    """
    return duty._settling(limit)


def stokes_velocities(duty: "Duty", limit: Number | None) -> Settling:
    """`settling_velocities`, for a duty that is one case."""
    velocities = []
    with duty._sheet.within("separation", duty._sheet.source):
        for drop, symbol, name, viscosity in (
            ("heavy", "uH", "heavy_settling", duty.liquid_viscosity),
            ("light", "uL", "light_rising", duty.heavy_liquid_viscosity),
        ):
            buoyancy = GRAVITY * (duty.heavy_liquid_density - duty.liquid_density)
            velocity = duty.design(f"{drop}_droplet") ** 2 * buoyancy / (18 * viscosity)
            if limit is not None:
                message = f"The {drop} drop's Stokes velocity is held at the method's limit."
                duty.warn("velocity_capped", message, where=exceeds(velocity, limit))
                velocity = np.minimum(velocity, limit)
            title = f"{name.replace('_', ' ').capitalize()} velocity, by Stokes"
            velocities.append(duty.step(symbol, title, velocity, "m/s"))
            duty._figures[f"separation.{name}_velocity"] = velocities[-1]
    return Settling(*velocities)


def dispersion(duty: "Duty") -> dict[str, Any]:
    """Which liquid is likely to be the dispersed one, by result key."""
    table, light, heavy = duty.table("dispersion"), duty.liquid_flow, duty.heavy_liquid_flow
    properties = duty.liquid_density * duty.heavy_liquid_viscosity
    properties = properties / (duty.heavy_liquid_density * duty.liquid_viscosity)
    factor = np.where(
        (light > 0) & (heavy > 0), light / heavy * properties ** table["exponent"], np.nan
    )
    if not np.isnan(factor).all():
        with duty._sheet.within("separation"):
            factor = duty.step("theta", "Dispersion factor", factor, "", table.source)
    phases = np.array(["light", "probably light", "either", "probably heavy", "heavy"])
    phase = phases[np.searchsorted(table.column("boundaries"), np.asarray(factor))]
    return {
        "separation.dispersion_factor": factor,
        "separation.dispersed_phase": np.where(np.isnan(factor), "", phase),
    }
