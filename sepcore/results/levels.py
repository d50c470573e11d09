"""The names of the levels: in a layout, in a result, and on a P&ID."""

from sepcore.inputs.case_tables import INTERFACE_LEVELS

TAGS = {
    "low_low": "LLLL",
    "low": "LLL",
    "normal": "NLL",
    "high": "HLL",
    "high_high": "HHLL",
    "interface_low_low": "LLIL",
    "interface_low": "LIL",
    "interface": "NIL",
    "interface_high": "HIL",
    "interface_high_high": "HHIL",
}
"""Each built-in level, by its name in a layout, with its name on a P&ID."""


def in_interface_stack(name: str) -> str:
    """One of `INTERFACE_LEVELS` as "low_low", "low", "normal", "high" or "high_high"."""
    return name.removeprefix("interface_").replace("interface", "normal")


def level_key(name: str) -> str:
    """The result key of a level of a layout."""
    if name in INTERFACE_LEVELS and name != "interface":
        return f"vessel.interface_levels.{in_interface_stack(name)}"
    return f"vessel.levels.{name}"
