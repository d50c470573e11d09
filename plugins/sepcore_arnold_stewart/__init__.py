"""Arnold and Stewart's procedures, a file for each vessel type.

Their book, Surface Production Operations, volume 1, was not at hand. The two-phase procedures are
as chapter 2 of Uremović (2015) reports them, and every equation, table and section number here is
from that thesis. No source at hand numbers the three-phase steps. "(ours)" marks sepcore's own
choice.

A `lay_out` works on one shell, of inside diameter D and section A. The core's search picks the
diameter. The steps give the method's defaults: a dimension that the user pins replaces them.
"""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_arnold_stewart import horizontal, horizontal_3p, vertical, vertical_3p


def _diameters(duty: Duty) -> Array:
    table = duty.table("arnold-stewart-layout")
    return diameter_steps(table["step"], table.column("first_diameters"))


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizer `arnold-stewart`, with its four vessel types."""
    types = {
        "vertical": vertical.lay_out,
        "horizontal": horizontal.lay_out,
        "vertical-3p": vertical_3p.lay_out,
        "horizontal-3p": horizontal_3p.lay_out,
    }
    return [
        Sizer(
            "arnold-stewart",
            types,
            _diameters,
            lightest=False,
            summary="Arnold and Stewart's procedures",
            source="Arnold and Stewart",
            provenance="secondary",
            arrays=True,
            monotonic=True,
        )
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
