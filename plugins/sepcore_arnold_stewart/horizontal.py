"""The horizontal gas/liquid separator: half full, with only part of its length effective."""

from collections.abc import Callable, Mapping

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Level,
    Shell,
    band,
    dropout_length,
    fill_horizontal,
    holdup_volume,
)
from sepcore_arnold_stewart.standard_size import with_standard_size


def fill(
    duty: Duty,
    shell: Shell,
    volumes: Mapping[str, Array],
    liquid_criteria: Callable[[Mapping[str, Level]], dict[str, Array]],
) -> Layout:
    """The gas loses one diameter of the length; the liquid, a share of it."""
    table = duty.table("arnold-stewart-layout")

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        top = levels.get("high", levels["normal"])  # only the user can give a high level
        return {"gas_dropout": dropout_length(duty, shell, top), **liquid_criteria(levels)}

    layout = fill_horizontal(
        duty,
        shell,
        fixed={},
        bands=[band(duty, level, volume, layer=True) for level, volume in volumes.items()],
        criteria=criteria,
        min_vapor_height=None,
        spare="shared",
        length_step=table["step"],
        round_last=True,
        liquid_share=table["effective_length"],
        gas_allowance=shell.diameter,
    )
    return with_standard_size(duty, shell, layout)


def lay_out(duty: Duty, shell: Shell) -> Layout:
    return fill(duty, shell, {"normal": holdup_volume(duty)}, lambda _: {})
