"""The API 12J size that goes with a vessel."""

import numpy as np

from sepcore.plugin import Duty, Layout, Shell, exceeds, row_at_least

_PRINTED_TO = 0.0005
"""The table gives diameters to the millimetre."""


def with_standard_size(duty: Duty, shell: Shell, layout: Layout) -> Layout:
    """Adds the shortest listed size of this diameter that covers length and design pressure."""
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
