"""The `flare-drum` method: a knock-out drum that holds a release on top of its slops.

The procedure is the one that is credited to API 521. That standard was not at hand, so the method
is unconfirmed. docs/methods/flare-drum.md describes it.
"""

from pathlib import Path

from sepcore.plugin import Array, Duty, Sizer, diameter_steps, hookimpl
from sepcore_flare import horizontal, vertical


def _diameters(duty: Duty) -> Array:
    return diameter_steps(duty.table("flare-drum")["diameter_step"])


@hookimpl
def sepcore_sizers() -> list[Sizer]:
    """Registers the sizer `flare-drum`."""
    return [
        Sizer(
            "flare-drum",
            {"vertical": vertical.lay_out, "horizontal": horizontal.lay_out},
            _diameters,
            summary="A release held on top of the slops, with no mist eliminator",
            source="Common practice, after API 521",
            provenance="unconfirmed",
            arrays=True,
            monotonic=True,
        )
    ]


@hookimpl
def sepcore_reference_cases() -> list[Path]:
    """Gives the folder of this plugin's reference cases."""
    return [Path(__file__).parent / "cases"]
