"""The GPSA procedures and the shortcut method, a file for each vessel type."""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_gpsa import horizontal, horizontal_3p, shortcut, vertical, vertical_3p


def _diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("gpsa-layout")["step"])


def _shortcut_diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("gpsa-shortcut-layout")["diameter_step"])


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
    return [Path(__file__).parent / "cases"]
