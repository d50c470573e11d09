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
    """Fills a horizontal shell to half its height, by Uremović (2015), section 2.3.5.

    1. Put the normal level at D/2. The `volumes`, in m3 by the level that each reaches, share the
       lower half in proportion. A layer is at least 0.1 m deep (ours).
    2. Find the effective length that holds them (equation 2-9, or 2-6 at another level). The liquid
       works over 3/4 of the shell, so the shell needs 4/3 of that (equation 2-10).
    3. Find the effective length in which a drop falls through the gas (equation 2-8). The shell
       needs one diameter more (equation 2-11).
    4. `liquid_criteria` gets the levels, and gives any other effective lengths, in m by check id.
       The shell needs 4/3 of each.
    5. Take the largest length, and raise it to the least slenderness (ours). It is rounded up to
       6 in after the slenderness is judged (ours).
    6. Report the API 12J size from table 2-2, if one fits: see `with_standard_size`.
    """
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
    """Lays out a horizontal gas/liquid separator by Uremović (2015), section 2.3.

    1. Find the retention volume, Q t (equation 2-6). It reaches the normal level.
    2. Fill half the shell with it, and take the longer of the lengths for the liquid (equations 2-9
       and 2-10) and for the gas (equations 2-8 and 2-11): see `fill`.
    """
    return fill(duty, shell, {"normal": holdup_volume(duty, slug=True)}, lambda _: {})
