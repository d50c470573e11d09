"""Svrcek and Monnery's procedures, a file for each vessel type.

Their papers were not at hand. The two-phase procedures (1993) are as chapter 3 of Uremović (2015)
reports them, and their equation, table and section numbers are from that thesis. No source at hand
numbers the steps of the three-phase procedures (Monnery and Svrcek, 1994), so those cite no
numbers. "(ours)" marks sepcore's own choice.

A `lay_out` works on one shell, of inside diameter D and section A. The core's search picks the
diameter. The steps give the method's defaults: a dimension that the user pins, or a level table or
inlet rules that the user swaps in, replace them.
"""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_svrcek_monnery import (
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
    return diameter_steps(duty.table("svrcek-monnery-layout")["step"])


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizer `svrcek-monnery`, with its eight vessel types."""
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
            "svrcek-monnery",
            types,
            _diameters,
            summary="Svrcek and Monnery's procedures",
            source="Svrcek and Monnery",
            provenance="secondary",
            arrays=True,
            monotonic=True,
        )
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
