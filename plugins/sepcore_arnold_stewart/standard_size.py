"""The API 12J size that goes with a vessel."""

import numpy as np

from sepcore.plugin import Duty, Layout, Shell, exceeds, row_at_least

_PRINTED_TO = 0.0005
"""The table gives diameters to the millimetre."""


def with_standard_size(duty: Duty, shell: Shell, layout: Layout) -> Layout:
    """Adds the shortest API 12J size that covers a vessel. The vessel itself does not change.

    A listed size covers the vessel when all three of these are true:

        |listed outside diameter - D| <= 0.5 mm
        listed length >= the vessel's length
        highest listed rating >= the design pressure

    Its rating is the lowest one listed for that size that is at least the design pressure. The list
    gives outside diameters, so the listed vessel's bore is less than D; a note says so.

    The list runs from 0.324 m (horizontal) or 0.406 m (vertical) to 1.524 m in diameter, to 6.096 m
    in length, and to 137.9 barg.

    Parameters
    ----------
    duty : Duty
        Gives the design pressure, in Pa absolute, and says whether the vessel is horizontal.
    shell : Shell
        Gives the inside diameter D, in m.
    layout : Layout
        The vessel, with its length in m.

    Returns
    -------
    Layout
        `layout` with three figures under `vessel.standard_size`: `outside_diameter` and `length` in
        m, and `pressure_rating` in Pa absolute. They are NaN where no size covers the vessel. For a
        trial shell of the search, nothing is added.

    References
    ----------
    API 12J (1989), in Uremović (2015), tables 2-2 (horizontal) and 2-3 (vertical).
    """
    if shell.trial:
        return layout
    table = duty.table(f"api-12j-{'horizontal' if duty.horizontal else 'vertical'}")
    ratings = table.column("ratings")
    sizes = np.array([table.column(name) for name in table if name != "ratings"])
    diameters, lengths, lowest, highest = sizes.T

    pressure = np.asarray(duty.design_pressure)
    covers = (
        (np.abs(np.asarray(shell.diameter)[..., None] - diameters) <= _PRINTED_TO)
        & ~exceeds(np.asarray(layout.length)[..., None], lengths)
        & ~exceeds(pressure[..., None], highest)
    )
    row = covers.argmax(axis=-1)
    rating = np.take(ratings, row_at_least(ratings, np.maximum(pressure, lowest[row])), mode="clip")
    found = {"outside_diameter": diameters[row], "length": lengths[row], "pressure_rating": rating}
    listed = covers.any(axis=-1)
    message = (
        "The API 12J size is by outside diameter, so its bore is less than the one sized here."
    )
    duty.warn("standard_size", message, where=listed)
    return layout.add(
        figures={
            f"vessel.standard_size.{key}": np.where(listed, v, np.nan) for key, v in found.items()
        }
    )
