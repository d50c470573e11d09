"""The `plant` method: five levels with trips, stacked from the floor. A file for each type.

It is common practice, unconfirmed, and follows no standard. docs/methods/plant.md describes it.

    stack        places the levels of a liquid or an interface
    given        judges the levels that the user gives instead
    layers       retention and velocity in a liquid layer
    settling     the drops in a horizontal layer, and the plate pack
    shell_space  the ceiling and the gas side, which all horizontal types share
    sections     the lengths before and behind a weir

A `lay_out` works on one shell, of inside diameter D. The core's search picks the diameter. It
checks the `given` levels if there are any, and otherwise places the levels.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from sepcore.plugin import Array, Duty, Layout, Shell, Sizer, diameter_steps, hookimpl
from sepcore_plant import (
    decanter,
    flooded,
    horizontal,
    horizontal_boot,
    spill_over,
    vertical,
    vertical_3p,
)
from sepcore_plant.given import given_levels
from sepcore_plant.layers import caution_if_typed
from sepcore_plant.stack import Levels


def _diameters(duty: Duty) -> Array:
    return diameter_steps(float(duty.design("diameter_step").flat[0]))


def _lay_out(of_type: Callable[[Duty, Shell, Levels], Layout], duty: Duty, shell: Shell) -> Layout:
    if duty.has_gas:
        caution_if_typed(duty, "coalescence_time", "to a decanter")
    return of_type(duty, shell, given_levels(duty))


def _with_weir(duty: Duty, shell: Shell, given: Levels) -> Layout:
    if duty.choice("vessel.weir_kind") == "spill-over":
        return spill_over.lay_out(duty, shell, given)
    return flooded.lay_out(duty, shell, given)


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizer `plant`."""
    types = {
        "vertical": vertical.lay_out,
        "horizontal": horizontal.lay_out,
        "vertical-3p": vertical_3p.lay_out,
        "horizontal-3p": flooded.lay_out_with_standpipe,
        "horizontal-boot": horizontal_boot.lay_out,
        "horizontal-weir": _with_weir,
        "decanter": decanter.lay_out,
    }
    summary = "Five levels with trips, and room for a slug, foam and sand"
    return [
        Sizer(
            "plant",
            {type: partial(_lay_out, function) for type, function in types.items()},
            _diameters,
            summary=summary,
            table="plant-layout",
            arrays=True,
            monotonic=True,
        )
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
