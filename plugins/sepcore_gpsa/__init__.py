"""The GPSA procedures and the shortcut method, a file for each vessel type.

The GPSA Engineering Data Book was not at hand. The `gpsa` procedures are common practice,
unconfirmed, and no source at hand numbers their steps. Only their K values and low levels, and the
whole shortcut method, are from the Gonabad lecture notes. "(ours)" marks sepcore's own choice.

A `lay_out` works on one shell, of inside diameter D and section A. The core's search picks the
diameter. The steps give the method's defaults: a dimension that the user pins, or a level table or
inlet rules that the user swaps in, replace them.
"""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_gpsa import horizontal, horizontal_3p, shortcut, vertical, vertical_3p


def _diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("gpsa-layout")["step"])


def _shortcut_diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("gpsa-shortcut-layout")["diameter_step"])


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizers `gpsa` and `gpsa-shortcut`."""
    types = {
        "vertical": vertical.lay_out,
        "horizontal": horizontal.lay_out,
        "vertical-3p": vertical_3p.lay_out,
        "horizontal-3p": horizontal_3p.lay_out,
    }
    return [
        Sizer(
            "gpsa",
            types,
            _diameters,
            summary="The GPSA procedures",
            source="GPSA practice",
            arrays=True,
            monotonic=True,
        ),
        Sizer(
            "gpsa-shortcut",
            {"vertical": shortcut.lay_out},
            _shortcut_diameters,
            summary="Heights as shares of the diameter",
            table="gpsa-shortcut-layout",
            arrays=True,
            monotonic=True,
        ),
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
