"""Beer's procedures, a file for each vessel type."""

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
    return [Path(__file__).parent / "cases"]
