"""Beer's procedures, a file for each vessel type.

The source is E. Beer, Gravity Vapour/Liquid Separators. Part III has examples 1 to 4, and Part IV
has examples 5 to 8. In each `lay_out`, "his step" is a numbered heading of the example that it
names. "(ours)" marks sepcore's own choice.

A `lay_out` works on one shell, of inside diameter D and section A. The core's search picks the
diameter. Flows Q include the flow margin. The steps give the method's defaults: a dimension that
the user pins, or a level table or inlet rules that the user swaps in, replace them.
"""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_beer import (
    horizontal,
    horizontal_3p,
    horizontal_boot,
    horizontal_bucket,
    horizontal_weir,
    vertical,
    vertical_3p,
    vertical_baffle,
)


def _diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("beer-layout")["step"])


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizer `beer`, with its eight vessel types."""
    types = {
        "vertical": vertical.lay_out,
        "horizontal": horizontal.lay_out,
        "vertical-3p": vertical_3p.lay_out,
        "vertical-baffle": vertical_baffle.lay_out,
        "horizontal-3p": horizontal_3p.lay_out,
        "horizontal-boot": horizontal_boot.lay_out,
        "horizontal-weir": horizontal_weir.lay_out,
        "horizontal-bucket": horizontal_bucket.lay_out,
    }
    return [
        Sizer(
            "beer",
            types,
            _diameters,
            summary="Beer's procedures",
            source="Beer, Parts III and IV",
            provenance="primary",
            arrays=True,
            monotonic=True,
        )
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
