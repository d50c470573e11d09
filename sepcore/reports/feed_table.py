"""The phases that a feed model found, as tables for every kind of report."""

from collections.abc import Iterator

from sepcore.reports import figures
from sepcore.results.feed import FeedFound, FeedPhase
from sepcore.results.keys import keys_under
from sepcore.results.model import Result
from sepcore.units import display
from sepcore.units.display import System

_WAYS = {
    "gas.density": ("gas.density",),
    "gas.molar_mass": ("gas.molar_mass", "gas.specific_gravity", "gas.composition"),
    **{
        f"{table}.density": tuple(
            f"{table}.{k}" for k in ("density", "specific_gravity", "api_gravity")
        )
        for table in ("liquid", "heavy_liquid")
    },
}
"""The keys that each give one property."""
_CASE_KEYS = {"fluids.z": "gas.z", "fluids.surface_tension": "liquid.surface_tension"}


def _origin(feed: FeedFound, key: str) -> str:
    if any(way in feed.typed for way in _WAYS.get(key, (key,))):
        return "typed"
    return "assumed" if key in feed.assumed else "computed"


def _mark(feed: FeedFound, key: str) -> str:
    return "" if (origin := _origin(feed, key)) == "computed" else f" ({origin})"


def origin_of_fluid(feed: FeedFound, key: str) -> str:
    """Whether a result key under `fluids` is typed, computed or assumed. Not for conditions."""
    name = key.removeprefix("fluids.")
    table = next((t for t in ("gas", "liquid", "heavy_liquid") if name.startswith(t)), "")
    if not table and key not in _CASE_KEYS:
        return ""
    case_key = _CASE_KEYS.get(key) or f"{table}.{name.removeprefix(f'{table}_')}"
    return _origin(feed, case_key)


def _phases(feed: FeedFound) -> dict[str, FeedPhase]:
    found = {"gas": feed.gas, "liquid": feed.liquid, "heavy_liquid": feed.heavy_liquid}
    return {name: phase for name, phase in found.items() if phase}


def title(result: Result) -> str:
    """Names the model, and any operating case."""
    if not result.feed:
        return ""
    base = ", base case" if result.operating_cases else ""
    return f"Phases, computed by the feed model {result.feed.model} (before the margin{base})"


def rows(result: Result, units: System) -> Iterator[list[str]]:
    """The header, and then a row for each property. There is nothing with no feed."""
    if not (feed := result.feed):
        return
    phases = _phases(feed)
    yield ["", "Unit", *(figures.words(name).capitalize() for name in phases)]
    for name in (key.rpartition(".")[2] for key in keys_under("feed.liquid")):
        found = {t: figures.figure(result, f"feed.{t}.{name}", units) for t in phases}
        for label, unit in dict.fromkeys((f.label, f.unit) for f in found.values() if f):
            cells = (
                f.number + _mark(feed, f"{t}.{name}") if f and f.unit == unit else "-"
                for t, f in found.items()
            )
            yield [label, unit, *cells]
    if feed.vapor_fraction is not None:
        yield [
            "Vapor fraction",
            "",
            display.figures(feed.vapor_fraction),
            *["-"] * (len(phases) - 1),
        ]


def composition_rows(result: Result) -> Iterator[list[str]]:
    """The header, and then each component's share of each phase, in mol %."""
    phases = {n: p.composition for n, p in _phases(result.feed).items()} if result.feed else {}
    names = dict.fromkeys(name for shares in phases.values() for name, x in shares.items() if x)
    if names:
        yield ["", *(figures.words(name).capitalize() for name in phases)]
    for name in names:
        yield [name, *(f"{100 * s[name]:.3f}" if name in s else "-" for s in phases.values())]
