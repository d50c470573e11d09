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
    """With a mist eliminator the gas's velocity is limited; without one, a drop must fall out."""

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
    return fill(duty, shell, [band(duty, "normal", holdup_volume(duty))], lambda _: {})
