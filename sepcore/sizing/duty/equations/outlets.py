"""What a limit on a liquid outlet, or on gas bubbles, asks of a liquid layer.

Each becomes a settling area: the layer's flow, over the velocity of the drop that must leave it.
A horizontal layer offers its volume over its depth, and a vertical one its section.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sepcore.arrays import Array, Number, column
from sepcore.physics.drops import stokes_velocity
from sepcore.registry.slots import Rule
from sepcore.sizing.duty.duty import Duty, context_of
from sepcore.sizing.duty.equations.outlet_inputs import drop_density, outlet_number
from sepcore.sizing.duty.rules import keys_named
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.layout import Check

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context

LAYER_OF = {"light_in_heavy": "heavy", "heavy_in_light": "light", "gas_bubble": "light"}
"""The layer that must lose the drops, by the id of each check."""
AREA_TITLES = {
    "light_in_heavy": "Settling area for the heavy liquid's outlet",
    "heavy_in_light": "Settling area for the light liquid's outlet",
    "gas_bubble": "Settling area for gas bubbles",
}


class OutletNeed(NamedTuple):
    """The settling area that a limit asks of a liquid layer. `outlet_needs` gives them.

    Attributes
    ----------
    id : str
        "light_in_heavy", "heavy_in_light" or "gas_bubble".
    area : Array
        In m2, of the open layer. A horizontal one offers its volume over its depth.
    pack_area : Array
        In m2, of a plate pack in laminar flow instead. It is infinite where a pack does not help.
    """

    id: str
    area: Array
    pack_area: Array

    def check(self, needed: Number, offered: Number) -> Check:
        """A layout's check that the area `needed` is no more than that `offered`, both in m2.

        In the result, sepcore replaces it with the check on the limit itself.
        """
        return Check(self.id, needed, offered, "m2", AREA_TITLES[self.id])


def outlet_needs(duty: Duty, layer: str) -> list[OutletNeed]:
    """What the limits in [outlets], and `design.gas_bubble`, ask of one liquid layer.

    sepcore checks these limits for every sizer. A sizer reads them to choose a length, a boot or a
    plate pack that meets them. It must have `arrays=True`.

    Parameters
    ----------
    duty : Duty
        As the sizer got it.
    layer : str
        "light" or "heavy". The liquid of a two-phase vessel is "light".

    Returns
    -------
    list of OutletNeed
        Empty if the case sets no such limit. With several operating cases, each is the largest.
    """
    context = context_of(duty)
    ids = (id for id in LAYER_OF if LAYER_OF[id] == layer and not context.method.waived(id))
    return [need_of(context, id) for id in ids if asks(context, id)]


def asks(context: "Context", id: str) -> bool:
    """Whether a limit or a required rule asks for a settling area, for the check of that id."""
    if id == "gas_bubble":
        return context.has_gas and context.required("design.gas_bubble")
    method = context.method
    is_limited = id in method.limits or any(_fixed_rules(context, id))
    return is_limited and context.three_phase and method.follows_cut_size(id)


def need_of(context: "Context", id: str) -> OutletNeed:
    """The need of a check that `asks` for one."""
    area: Array = getattr(context, f"{id}_area")
    if id == "gas_bubble":
        return OutletNeed(id, area, np.full(1, np.inf))
    return OutletNeed(id, area * maldistribution(context, LAYER_OF[id]), area)


def maldistribution(context: "Context", layer: str) -> Array:
    """The highest velocity in a layer over the mean one, which the inlet device leaves."""
    table, device = context.table("outlets"), context.inputs.device
    context.usage.count("vessel.inlet_device")
    factor = column(device.entry.maldistribution or table["maldistribution"])
    lies_along_shell = context.horizontal and not (context.part == "boot" and layer == "heavy")
    if lies_along_shell and (baffles := context.pin("perforated_baffles")) is not None:
        factor = 1 + (factor - 1) / 2 ** np.minimum(baffles, table["effective_baffles"])
    title = f"Maldistribution in the {layer} liquid"
    return context.step(f"Fm{layer[0].upper()}", title, factor, "", table.source)


def _fixed_rules(context: "Context", outlet: str) -> Iterator[Rule]:
    """The required rules that always apply, and that set a plain maximum on an outlet."""
    keys = [f"performance.{outlet}.worst{end}" for end in ("", "_concentration")]
    for provided in context.method.rules:
        rule = provided.registered
        always = len(keys_named(provided)) == 1 if provided.item else rule.when is None
        is_fixed = rule.max is not None and not callable(rule.max)
        is_enforced = context.method.enforces(rule.id, rule.severity)
        if rule.key in keys and is_enforced and always and is_fixed:
            yield rule


def area_for_limits(context: "Context", outlet: str) -> Array:
    """The settling area in even flow that keeps an outlet within its limit and its rules.

    The limit is judged with the flow margin. A rule is on the estimate itself, which has none.
    """
    model = context.method.estimate_of(f"performance.{outlet}.worst")
    inverse = model.registered.largest_cut_size if model else None
    assert model
    assert inverse
    is_heavy = LAYER_OF[outlet] == "heavy"
    flow = context.heavy_liquid_flow if is_heavy else context.liquid_flow
    viscosity = context.heavy_liquid_viscosity if is_heavy else context.liquid_viscosity
    limits, area = [], np.zeros(1)
    if outlet in context.method.limits:
        limits.append((outlet_number(context, f"outlets.max_{outlet}"), flow))
    for rule in _fixed_rules(context, outlet):
        per_share = drop_density(context, outlet) if rule.key.endswith("concentration") else 1.0
        limits.append((column(rule.max) / per_share, flow / context.margin("liquid")))  # type: ignore[arg-type]
    for share, its_flow in limits:
        cut, shape = context.call_plugin("estimate", model, inverse, share)
        endless = np.asarray(cut) == np.inf
        cut = np.where(endless, 1.0, cut) if endless.any() else cut  # type: ignore[call-overload]
        cut = plugin_calls.checked("estimate", model, "the largest cut size", cut, shape)
        title = f"Largest cut size for the {LAYER_OF[outlet]} outlet"
        cut = context.step(f"dmax_{outlet}", title, np.where(endless, np.inf, cut), "m")
        difference = context.heavy_liquid_density - context.liquid_density
        area = np.maximum(area, its_flow / stokes_velocity(cut, difference, viscosity))
    return area


def area_for_bubbles(context: "Context") -> Array:
    """The settling area in which a bubble of `design.gas_bubble` leaves the top liquid."""
    difference = context.liquid_density - context.gas_density
    rise = stokes_velocity(context.design("gas_bubble"), difference, context.liquid_viscosity)
    return context.liquid_flow / rise
