"""What the page has on screen, which it sends with each request."""

from typing import Literal, TypeAlias

from attrs import frozen

from sepcore.serve.typed_case import TypedCase
from sepcore.units.display import System

Tab: TypeAlias = Literal["size", "compare", "rate", "revamp"]

COMPARISONS = {
    "methods": "Methods",
    "types": "Vessel types, by this method",
    "all": "Vessel types, by every method",
    "k_factor": "K sources",
    "drag": "Drag models",
    "level_table": "Level tables",
    "inlet_rules": "Inlet rules",
    "sizer": "Sizers",
}
"""What the Compare tab can put side by side. After the first three, each is a slot."""


@frozen
class PageState:
    """The case, the open tab, and the choices beside the tabs.

    Attributes
    ----------
    typed, tab, units
        The form's fields, and how the result is shown.
    compared : str
        A key of `COMPARISONS`.
    keeps_pins : bool
        Whether Compare keeps a pinned vessel as it is.
    growth : str
        For Revamp, the factor on every flow, as it is typed. Empty means 1.
    without : tuple of str
        The ids of the retrofits that Revamp leaves out.
    """

    typed: TypedCase
    tab: Tab
    compared: str
    units: System
    keeps_pins: bool = False
    growth: str = ""
    without: tuple[str, ...] = ()

    @property
    def is_slow(self) -> bool:
        """Whether the tab works out many vessels."""
        return self.tab in ("compare", "revamp")
