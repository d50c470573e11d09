"""The horizontal gas/liquid separator: half full, with the retention volume in the lower half."""

from collections.abc import Callable, Mapping, Sequence

from sepcore.plugin import (
    Array,
    Band,
    Check,
    Duty,
    Layout,
    Level,
    Shell,
    band,
    dropout_length,
    fill_horizontal,
    holdup_volume,
    ratio,
    segment_area,
)


def fill(
    duty: Duty,
    shell: Shell,
    retention: Sequence[Band],
    liquid_criteria: Callable[[Mapping[str, Level]], dict[str, Array]],
) -> Layout:
    """Fills a horizontal shell to half its height, by GPSA practice.

    1. Put the normal level at D/2. The bands in `retention` share the lower half in proportion to
       their volumes. There is no low level. A layer is at least 0.1 m deep (ours).
    2. Find the length that holds those volumes.
    3. With no mist eliminator, find the length in which a drop falls through the gas at the design
       velocity u. For a half-full shell, it is 4 Qg / (pi u D).
    4. `liquid_criteria` gets the levels, and gives any other lengths, in m by check id.
    5. Take the largest length. Raise it to the least slenderness (ours), and round it up to 6 in.
    6. With a mist eliminator, check instead of step 3 that the gas flows along the shell no faster
       than u.
    """

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        if duty.has_mist_eliminator:
            return liquid_criteria(levels)
        top = levels.get("high", levels["normal"])  # only the user can give a high level
        return {"gas_dropout": dropout_length(duty, shell, top), **liquid_criteria(levels)}

    layout = fill_horizontal(
        duty,
        shell,
        fixed={},
        bands=retention,
        criteria=criteria,
        min_vapor_height=None,
        spare="shared",
        length_step=duty.table("gpsa-layout")["step"],
    )
    if not duty.has_mist_eliminator:
        return layout
    velocity = ratio(duty.gas_flow, segment_area(layout.vapor_height, shell.diameter))
    advice = "Use a wider shell, or share the gas between vessels."
    return layout.add(
        Check("gas_velocity", velocity, duty.design_velocity, "m/s", "Gas velocity", advice=advice)
    )


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal gas/liquid separator by GPSA practice.

    1. Find the retention volume, Q t. It reaches the normal level, and there is no surge.
    2. Fill half the shell with it, find the length, and check the gas: see `fill`.
    """
    return fill(duty, shell, [band(duty, "normal", holdup_volume(duty, slug=True))], lambda _: {})
