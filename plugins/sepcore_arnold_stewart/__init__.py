"""Arnold and Stewart's procedures, a file for each vessel type."""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_arnold_stewart import horizontal, horizontal_3p, vertical, vertical_3p


def _diameters(duty: Duty) -> Array:
    table = duty.table("arnold-stewart-layout")
    return diameter_steps(table["step"], table.column("first_diameters"))


@hookimpl
def sepcore_sizers() -> list[Sizer]:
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
    return [Path(__file__).parent / "cases"]
