"""Feed models: from a well test, a composition or a pure fluid to the phases in a separator.

`black_oil`, `peng_robinson` and `pure` have the equations of the three models. `oil` and `water`
have the correlations that the first two share. All are pure functions on arrays, in SI. `models`
reads a case's feed for them. They are imported only when a case has a feed.
"""

from importlib import import_module

from sepcore.plugin import Feed, FeedModel, Phases, hookimpl


def _model(id: str, summary: str, source: str) -> FeedModel:
    def phases(feed: Feed) -> Phases:
        found: Phases = import_module(f"sepcore_feeds.models.{id.replace('-', '_')}").phases(feed)
        return found

    return FeedModel(id, phases, summary=summary, source=source, arrays=True)


@hookimpl
def sepcore_feed_models() -> list[FeedModel]:
    """Registers `black-oil`, `peng-robinson` and `pure`."""
    return [
        _model("black-oil", "A well test: oil rate, API, gas-oil ratio", "Black-oil correlations"),
        _model("peng-robinson", "A composition, flashed to three phases", "Peng and Robinson"),
        _model("pure", "Saturated steam or refrigerant", "CoolProp"),
    ]
