"""What the two models for oil and water share: their inputs, and their notes on ranges."""

from collections.abc import Iterable

import numpy as np

from sepcore.plugin import Array, Feed, Mask
from sepcore_feeds.inputs import UpstreamStage
from sepcore_feeds.ranges import OutOfRange

_WORDS = {"api_gravity": "API gravity", "scf_per_stb": "gas in solution"}


def stages(feed: Feed) -> list[UpstreamStage]:
    """The separators that the oil has passed."""
    return [UpstreamStage(stage.pressure, stage.temperature) for stage in feed.upstream]


def or_zero(value: Array | None) -> Array:
    """A flow or a share that may be left out."""
    return np.zeros(1) if value is None else value


def note_fresh_water(feed: Feed, has_water: Mask) -> None:
    """Says that the water is taken as fresh, if the feed gives no salinity."""
    if not feed.typed("feed.salinity"):
        message = "feed.salinity is not given, so the water is taken as fresh."
        feed.warn("assumed_value", message, where=has_water)


def note_ranges(feed: Feed, found: Iterable[OutOfRange]) -> None:
    """Leaves a note for each correlation that is used outside its range."""
    for each in found:
        stage = "" if each.stage is None else f" of upstream stage {each.stage + 1}"
        message = (
            f"The {_WORDS.get(each.quantity, each.quantity)}{stage} is outside the range of the"
            f" correlation {each.correlation}, which is extrapolated."
        )
        feed.warn("out_of_range", message, where=each.where)


def known(value: Array) -> Array:
    """A property, with NaN where a correlation gave no positive number."""
    return np.where(np.isfinite(value) & (value > 0), value, np.nan)


def water_property(feed: Feed, name: str, value: Array, flow: Array) -> Array:
    """The same for water. Water that does not flow gets a stand-in, since nothing rests on it."""
    return np.where(
        (flow == 0) & np.isnan(known(value)), feed.table("absent-water")[name], known(value)
    )
