"""The record of what a calculation used: case keys, defaults, plugins and tables."""

from collections.abc import Iterator
from contextlib import contextmanager

from sepcore.registry.registry import Provided
from sepcore.registry.slots import Registered
from sepcore.registry.standards import Item


class UsageRecord:
    """It only collects. No dimension or check depends on what it holds."""

    def __init__(self) -> None:
        self.keys: set[str] = set()
        self.defaults: set[str] = set()
        self.if_set: set[str] = set()
        """The keys that count only if the user or a company's method sets them."""
        self.plugins: dict[tuple[str, str], Provided[Registered | Item]] = {}
        self.tables: dict[tuple[str, str], Item] = {}

    def count(self, key: str) -> None:
        """Counts a case key as used, whether or not the user gave it."""
        self.keys.add(key)

    def count_default(self, key: str) -> None:
        """Counts a case key as one that took a default."""
        self.defaults.add(key)

    def count_plugin(self, kind: str, provided: Provided[Registered | Item]) -> None:
        """Counts what fills a slot, or a rule, with the table that it comes from."""
        self.plugins[kind, provided.registered.id] = provided
        self.count(f"method.{kind}")
        if provided.item:
            self.cite(provided.item)

    def count_equipment(self, kind: str, provided: Provided[Registered | Item]) -> None:
        """Counts a device: as a table if it is an entry of a standard, and else as a plugin."""
        if provided.item:
            self.cite(provided.item)
        if isinstance(provided.registered, Registered):
            self.plugins[kind, provided.registered.id] = provided

    def cite(self, item: Item) -> None:
        """Counts an entry of a standard as read, with any that it extends."""
        self.tables[item.kind, item.id] = item
        if item.parent:
            self.cite(item.parent)

    @contextmanager
    def not_counted(self) -> Iterator[None]:
        """A key that is first read inside, only to be shown, does not count as used."""
        before = set(self.keys)
        yield
        self.keys = before
