"""Two liquids in a vertical vessel: their settling, a baffle's downcomer, and the space above."""

from collections.abc import Mapping

import numpy as np

from sepcore.arrays import Array, Number, exceeds
from sepcore.physics.geometry import ratio, segment_area
from sepcore.sizing.duty.duty import Duty, context_of
from sepcore.sizing.equations.nozzles import clearances
from sepcore.sizing.equations.separation import Settling
from sepcore.sizing.layout.model import Check, Shell
from sepcore.sizing.layout.vertical import GasSpace


def settling_checks(
    duty: Duty, settling: Settling, light_area: Array, heavy_area: Array
) -> tuple[Check, Check]:
    """That each liquid moves no faster than a drop of the other moves through it.

    A layer's residence time and a drop's crossing time both grow with its height, which cancels.
    """

    def check(id: str, flow: Array, area: Array, drop: str, title: str) -> Check:
        advice = f"Use a wider shell, a larger {drop}_droplet, or a horizontal vessel."
        return Check(id, ratio(flow, area), getattr(settling, drop), "m/s", title, advice=advice)

    return (
        check("heavy_settling", duty.liquid_flow, light_area, "heavy", "Light liquid's velocity"),
        check(
            "light_rising", duty.heavy_liquid_flow, heavy_area, "light", "Heavy liquid's velocity"
        ),
    )


def downcomer(duty: Duty, shell: Shell, head: Array, least_depth: float) -> tuple[Array, Check]:
    """The area that passes both liquids under a `head` of light liquid; `least_depth` at least."""
    table = duty.table("downcomer")
    heights, differences = table.column("height"), table.column("density_difference")
    difference = duty.mean_liquid_density - duty.gas_density
    difference = duty.step("drho", "Density difference in the downcomer", difference, "kg/m3")
    head = duty.step("hD", "Head of light liquid", head, "m")
    flux: Number = 0.0
    for number, unit_row in enumerate(np.eye(len(heights)), 1):
        along_row = np.interp(np.asarray(difference), differences, table.column(f"row{number}"))
        flux = flux + np.interp(np.asarray(head), heights, unit_row) * along_row
    flux = duty.step("G", "Downcomer flow allowed, read at hD and drho", flux, "m/s", table.source)

    by_flow, least = duty.total_liquid_flow / flux, segment_area(least_depth, shell.diameter)
    off_chart = (
        exceeds(heights[0], head)
        | exceeds(head, heights[-1])
        | exceeds(difference, differences[-1])
    )
    message = "The downcomer is outside its chart; the flow at the chart's edge is used."
    duty.warn("out_of_range", message, where=off_chart & (by_flow > least))
    message = "The liquid is too close to the gas in density for the downcomer chart to be trusted."
    duty.warn("out_of_range", message, where=exceeds(table["trusted_from"], difference))
    pinned = duty.pin("downcomer_area")
    area = duty.step(
        "AD", "Downcomer area", np.maximum(by_flow, least) if pinned is None else pinned, "m2"
    )
    advice = "Use a larger downcomer, or a wider shell."
    room = shell.area if pinned is None else area
    return area, Check(
        "downcomer",
        by_flow,
        room,
        "m2",
        "Downcomer area needed",
        source=table.source,
        advice=advice,
    )


def gas_space_over_baffle(
    duty: Duty,
    shell: Shell,
    levels: Mapping[str, Array],
    from_normal: float,
    from_high: float,
    pad: Number,
) -> GasSpace:
    """The inlet's bore clears the normal and the high level; the inlet rules give the rest."""
    clear = np.maximum(from_normal - (levels["high"] - levels["normal"]), from_high)
    inlet = clear + duty.nozzle("inlet").bore / 2
    inlet = duty.step("Hc", "From the high level to the inlet's centre line", inlet, "m")
    height = inlet + clearances(context_of(duty), shell.diameter, entered=("above",)).above
    return GasSpace(height + pad if duty.has_mist_eliminator else height, inlet)
