"""Cautions and notes on a chosen vessel, for what no check covers."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, exceeds, largest
from sepcore.errors import one_of
from sepcore.sizing.checks.evaluate import Assessment
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.separation import device_k
from sepcore.sizing.layout.bucket_weirs import balanced_interface, crest
from sepcore.sizing.layout.inventory import Inventory
from sepcore.sizing.result.material_advice import advise_on_cold, advise_on_material
from sepcore.sizing.result.provenance import UsageSummary
from sepcore.sizing.result.shell_advice import advise_on_shell
from sepcore.sizing.result.variant_advice import advise_on_variants, count_variant_keys
from sepcore.units.parse import Quantity
from sepcore.units.table import GRAVITY

_WITHIN = 0.01
"""A time or a drop size that is missed by less than this share counts as met."""
_GAS_CHECKS = ("gas_velocity", "gas_dropout", "gas_cut_size")
_NEAR_ITS_LIMIT = 0.5
"""From this utilization up, a wrong gas viscosity can make a check on the gas fail."""
_INTERFACE_AGREES = 0.05
"""In m: how far a typed interface may be from the one that the weirs set."""


def advise_on_vessel(assessment: Assessment) -> None:
    """Leaves the warnings that are the same in every operating case."""
    context = assessment.context
    count_variant_keys(context)
    advise_on_material(context, assessment.values["vessel.weight"])
    advise_on_shell(assessment)
    large = context.table("layout")["large_diameter"]
    message = (
        f"The vessel is over {large:g} m wide, and hard to build and ship."
        " Parallel trains, a larger design drop or a larger design.max_slenderness can shrink it."
    )
    context.caution(
        "large_vessel", message, where=exceeds(assessment.values["vessel.diameter"], large)
    )

    if assessment.layout.levels_by_case and assessment.cases:
        message = (
            "Each operating case has its own levels, and its gas is judged over its own liquid. The"
            " highest levels are shown. If two cases can happen together, add a case with both."
        )
        context.warn("levels_by_case", message)

    service, pad = context.method.service, context.method.pad
    if service.mist_eliminator or service.fouling or service.gas_droplet:
        context.cite_service()
    if service.mist_eliminator == "avoided" and pad:
        message = (
            f"A mist eliminator can block in {service.id} service. Set vessel.mist_eliminator to"
            ' "none".'
        )
        context.caution("type_advice", message)
    if service.fouling and pad and any(stage.like == "mesh" for stage in pad.stages):
        context.caution("type_advice", 'Mesh blocks in fouling service. Use "vane" or "none".')
    if service.mist_eliminator == "needed" and context.has_gas and not pad:
        context.caution(
            "type_advice", "Mist damages a machine, and this vessel has no mist eliminator."
        )
    if context.has_mist_eliminator and context.typed("design.gas_droplet"):
        message = (
            "The mist eliminator governs which drops stay in the gas, so the cut size is not"
            " checked against design.gas_droplet."
        )
        context.warn("mist_eliminator_governs", message)
    for name in () if context.has_gas else ("holdup_time", "surge_time"):
        message = (
            f"design.{name} is not met: a full vessel has no liquid level. For the time that each"
            " liquid stays, give design.retention_time and design.heavy_holdup_time."
        )
        _not_met(context, f"design.{name}", "no_liquid_level", message)
    _on_company_values(context)
    if not context.three_phase and len(context.fluids.given) > 1:
        for name in ("heavy_holdup_time", "heavy_droplet", "light_droplet"):
            message = (
                f"design.{name} is not met: a two-phase vessel does not part the two liquids. Use"
                " a three-phase type, or remove it."
            )
            _not_met(context, f"design.{name}", "liquids_not_parted", message)


def _on_company_values(context: Context) -> None:
    """A warning on the values of a company's method that this case has set aside."""

    def of_company(*names: str) -> list[str]:
        keys = (f"design.{name}" for name in names)
        return [key for key in keys if context.required(key) and not context.typed(key)]

    method = context.method.name
    margins = of_company(*["gas_margin"] * context.has_gas, "liquid_margin")
    if margins and context.typed("design.flow_margin"):
        message = (
            f"design.flow_margin replaces the {one_of(margins, 'and')} of the method {method}."
        )
        own = (context.design_values.of_method(key.removeprefix("design.")) for key in margins)
        highest = largest(1.0, *(margin for margin in own if margin is not None))
        lower = exceeds(highest, context.design("flow_margin"))
        context.warn("margin_replaced", message, where=~lower)
        context.caution("margin_replaced", f"{message} It is lower.", where=lower)
    on_surface = of_company("holdup_time", "surge_time", "slug_volume", "foam_height", "gas_bubble")
    if on_surface and not context.has_gas:
        message = (
            f"A full vessel has no gas and no liquid level, so these values of the method {method}"
            f" do not apply: {', '.join(on_surface)}."
        )
        context.warn("no_liquid_level", message)


def _not_met(context: Context, key: str, code: str, message: str) -> None:
    """A caution on a key, if the user typed it. The key is then not listed as unused."""
    if context.typed(key):
        context.usage.count(key)
        context.caution(code, message)


def advise_on_case(
    assessment: Assessment, estimates: Mapping[str, Any], account: UsageSummary
) -> None:
    """Leaves the warnings on one operating case. `estimates` is its performance, by result key."""
    context = assessment.context
    if not assessment.layout.own_times:
        _on_times(assessment, estimates)
    if context.has_gas:
        _on_typed_k(assessment)
        _on_gas_viscosity(assessment, account)
        _on_losses(context, estimates)
        _on_pad_grade(context, estimates)
    _on_lowest_levels(assessment)
    advise_on_cold(context)
    advise_on_variants(context, account)
    if context.three_phase:
        _on_liquid_drops(assessment, estimates)
        _on_rough_viscosity(assessment)
        _on_interface(assessment)
        _on_bucket_turndown(assessment)
        _on_boot_levels(assessment)
    if not (account.sized_by("design.liquid_destination") or context.typed("design.holdup_time")):
        message = (
            "This method takes no times from design.liquid_destination. Give design.holdup_time"
            " and design.surge_time, or use the method svrcek-monnery."
        )
        _not_met(context, "design.liquid_destination", "no_destination", message)


def _on_lowest_levels(assessment: Assessment) -> None:
    """A typed level replaces the level table's. Under a company's table, that is a caution."""
    context, table = assessment.context, assessment.context.method.level_table
    names = ["low_low_level", "low_level"] + ["interface_low_low_level"] * (context.part != "boot")
    for name in (name for name in names if context.typed(f"vessel.{name}")):
        with context.sheet.paused():
            pin, least = context.peek_pin(name), context.table_level(assessment.shell.diameter)
        assert pin is not None
        message = f"vessel.{name} is under the {{least:.3f}} m of the method's level table."
        say = context.warn if table.built_in else context.caution
        say("under_level_table", message, where=pin < (1 - _WITHIN) * least, least=least)


def _on_times(assessment: Assessment, estimates: Mapping[str, Any]) -> None:
    """A procedure may size a band or a layer by other means than the time that is in force."""
    context = assessment.context
    held = Inventory(context, assessment.shell, assessment.values)

    def judge(name: str, time: Array | None, key: str, fix: str) -> None:
        asked = context.design_values.in_force(key)
        if time is not None and asked is not None:
            message = f"{name} {{gets:.3g}} min, less than the {key} of {{asked:.3g}} min. {fix}"
            if np.any(short := time < (1 - _WITHIN) * np.asarray(asked)):
                context.usage.count(f"design.{key}")  # it has a caution, and is not "unused"
            context.caution(
                "short_residence", message, where=short, gets=time / 60, asked=asked / 60
            )

    def shown(name: str) -> Array | None:
        return estimates.get(f"performance.residence_times.{name}")

    if context.three_phase and not context.required(
        "design.heavy_holdup_time"
    ):  # else it is a check
        fix = "If it needs that long, give design.heavy_holdup_time."
        judge("The heavy liquid stays", shown("heavy_liquid"), "heavy_holdup_time", fix)
    fix = "The method does not size for that. If you need it, use another method or type."
    if context.typed("vessel.diameter") and context.typed("vessel.length"):
        fix = "The capacity counts the checks, and not this time."
    if context.typed("design.holdup_time") or context.typed("design.heavy_holdup_time"):
        name = "The compartment behind the heavy weir holds at most"
        judge(name, shown("heavy_compartment"), "heavy_holdup_time", fix)
    if held.weir is not None or held.low is None:
        name = (
            "The liquid stays" if held.weir is None else "Before the weir, the light liquid stays"
        )
        judge(name, shown("liquid"), "holdup_time", fix)
    band = shown("low_to_normal")
    if (
        held.low is not None
        and held.normal is not None
        and held.interface is not None
        and held.weir is None
        and band is not None
    ):
        over_interface = held.settling.volume(np.maximum(held.low, held.interface), held.normal)
        band = held.beside_downcomer(over_interface) / context.liquid_flow
    judge("The band from the low to the normal level gives", band, "holdup_time", fix)
    if held.high is None:
        none = np.where(context.total_liquid_flow > 0, 0.0, np.inf)
        fix = "Give vessel.high_level, or use the method beer or svrcek-monnery."
        judge("This method has no high level, so a surge gets", none, "surge_time", fix)
    else:
        name = "The band from the normal to the high level gives"
        judge(name, shown("normal_to_high"), "surge_time", fix)


def _on_typed_k(assessment: Assessment) -> None:
    """In a horizontal vessel, the methods mean two different things by K."""
    context = assessment.context
    if not (context.horizontal and context.typed("design.k_factor")):
        return
    meaning = "a drop's settling velocity, and not as a limit on the gas velocity"
    if "gas_velocity" in assessment.verdicts:
        meaning = "a limit on the gas velocity, and not as a drop's settling velocity"
    load, k = assessment.values["separation.gas_load"], context.k_factor
    message = f"In this horizontal vessel, design.k_factor is taken as {meaning}."
    context.warn("k_meaning", message, where=~exceeds(load, k))
    message += " The gas load is {load:.3g} m/s, which is over that K of {k:.3g} m/s."
    context.caution("k_meaning", message, where=exceeds(load, k), load=load, k=k)


def _on_gas_viscosity(assessment: Assessment, account: UsageSummary) -> None:
    context, verdicts = assessment.context, assessment.verdicts
    if account.sized_by("gas.viscosity"):
        doubt, in_doubt = context.fluids.gas.viscosity_doubt
        loads = [verdicts[id].utilization for id in _GAS_CHECKS if id in verdicts]
        matters: Mask | bool = largest(*loads) > _NEAR_ITS_LIMIT if loads else True
        context.caution(
            "gas_viscosity",
            f"A dimension rests on a computed viscosity. {doubt}",
            where=matters & in_doubt,
        )


def _on_losses(context: Context, estimates: Mapping[str, Any]) -> None:
    table = context.table("guards")
    if (drop := estimates.get("performance.pressure_drop")) is None:  # the pad's is not known
        nozzles = ("inlet", "gas_outlet")
        drop = sum(context.nozzle(name).figures["pressure_drop"] for name in nozzles)
    lost = drop / context.pressure
    message = (
        "The vessel loses {percent:.0f} % of its absolute pressure, so the gas is faster than"
        " calculated. Use wider gas nozzles: lower design.max_nozzle_velocity."
    )
    high = exceeds(lost, table["largest_pressure_loss"])
    context.caution("pressure_loss", message, where=high, percent=100 * lost)
    carried = estimates.get("performance.carry_over_ratio")
    if context.has_mist_eliminator and carried is not None:
        limit = table["largest_carry_over"]
        message = (
            f"The carry-over is estimated at {{litres:.0f}} L/MMSm3, over the usual {1e9 * limit:g}"
            " L/MMSm3. Use a wider inlet, a better inlet device or a finer mist eliminator."
        )
        context.caution("carry_over", message, where=exceeds(carried, limit), litres=1e9 * carried)


def _on_pad_grade(context: Context, estimates: Mapping[str, Any]) -> None:
    """A method's K for mesh is that of a standard pad. A finer one floods sooner."""
    pad = context.method.pad
    if not pad or pad.k_factor or not context.method.k_source.registered.for_mesh:
        return
    table = context.table("device")
    if table.column(context.mist_eliminator_grade)[0] < table.column("standard")[0]:
        load, own = estimates["performance.mist_eliminator.load_factor"], device_k(context)
        message = (
            "The mist eliminator runs at a K of {load:.3g} m/s, but a pad of this grade"
            ' allows only {own:.3g} m/s. Set method.k_factor to "device".'
        )
        context.caution(
            "mist_eliminator_grade", message, where=exceeds(load, own), load=load, own=own
        )


def _on_liquid_drops(assessment: Assessment, estimates: Mapping[str, Any]) -> None:
    """A method's own criterion for a drop can be milder than the one behind the cut size."""
    context = assessment.context
    for drop, id in (("heavy", "heavy_settling"), ("light", "light_rising")):
        key, cut = f"{drop}_droplet", estimates.get(f"performance.{drop}_cut_size")
        if cut is None or (asked := context.design_values.in_force(key)) is None:
            continue
        flow = context.heavy_liquid_flow if drop == "heavy" else context.liquid_flow
        missed = (cut > (1 + _WITHIN) * asked) & (flow > 0)
        if id in assessment.verdicts:
            missed = missed & ~assessment.verdicts[id].failed
        message = (
            f"By the method's own rule, a {drop} drop of {{asked:.0f}} um is removed. To cross the"
            " whole layer in its residence time, a drop must be {cut:.0f} um."
        )
        say = context.caution if context.required(f"design.{key}") else context.warn
        say("liquid_cut_size", message, where=missed, asked=1e6 * asked, cut=1e6 * cut)


def _on_rough_viscosity(assessment: Assessment) -> None:
    """A feed model's viscosity matters where twice its value would make the settling fail."""
    context, computed = assessment.context, assessment.context.inputs.case.computed
    verdict = assessment.verdicts.get("heavy_settling")
    if not (computed and verdict and "liquid.viscosity" in context.inputs.computed):
        return
    used = assessment.values.get("separation.heavy_settling_velocity")
    slower = 2.0
    if used is not None and (drop := context.design_values.in_force("heavy_droplet")) is not None:
        buoyancy = GRAVITY * (context.heavy_liquid_density - context.liquid_density)
        slower = 2 * used * 18 * context.liquid_viscosity / (drop**2 * buoyancy)  # less if capped
    message = (
        "A dimension rests on the oil's viscosity, which is computed and can be off twofold. Give a"
        " measured liquid.viscosity."
    )
    matters = exceeds(verdict.utilization * slower, 1.0)
    context.caution("oil_viscosity", message, where=matters & computed.rough["liquid.viscosity"])


def _on_interface(assessment: Assessment) -> None:
    """Behind a bucket the weirs set the interface, whatever the user typed for it."""
    context, typed = assessment.context, assessment.context.inputs.peek("vessel.interface_level")
    if typed is None or "vessel.weir.heavy_height" not in assessment.values:
        return
    if isinstance(typed, Quantity):
        typed = typed.value * assessment.shell.diameter
    found = assessment.values["vessel.levels.interface"]
    message = (
        "The weirs and the flows put the interface at {found:.3f} m, and it is judged there."
        " vessel.interface_level is {typed:.3f} m."
    )
    apart = np.abs(found - typed) > _INTERFACE_AGREES
    context.caution("interface_moved", message, where=apart, found=found, typed=typed)


def _on_bucket_turndown(assessment: Assessment) -> None:
    """Without its crest the heavy liquid stands lower, and the interface falls much further."""
    context, values = assessment.context, assessment.values
    if "vessel.weir.heavy_height" not in values or "vessel.weir.bucket_floor" not in values:
        return
    lip, floor = values["vessel.weir.height"], values["vessel.weir.bucket_floor"]
    light_surface = lip + crest(context, context.liquid_flow, lip, assessment.shell.diameter)
    interface = balanced_interface(context, light_surface, values["vessel.weir.heavy_height"])
    message = (
        "If the heavy flow stops, the interface falls under the bucket's floor, and light liquid"
        " passes under the bucket. Add that flow as an operating case, or use a horizontal-weir."
    )
    context.caution("bucket_turndown", message, where=exceeds(floor, interface))


def _on_boot_levels(assessment: Assessment) -> None:
    context, gap = assessment.context, assessment.context.table("layout")["level_gap"]
    found = (assessment.values.get(f"vessel.boot.levels.{n}") for n in ("low", "normal", "high"))
    bands = [upper - lower for lower, upper in pairwise(h for h in found if h is not None)]
    message = (
        f"The interface levels in the boot are under {gap:g} m apart. For level control, pin"
        " vessel.boot_normal_level and vessel.boot_high_level further apart."
    )
    for band in bands:
        context.warn("boot_levels", message, where=exceeds(gap, band) & (band > 0))
