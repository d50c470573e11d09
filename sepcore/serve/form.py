"""The fields of the form, made from the registry's list of keys."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from sepcore.inputs import schema
from sepcore.inputs.case import FLUID_TABLES
from sepcore.registry.key_list import KeyInfo
from sepcore.registry.registry import CoreRegistry
from sepcore.serve.grids import GRIDS
from sepcore.serve.labels import EXAMPLES, full_label, in_words, label
from sepcore.serve.typed_case import grid_columns
from sepcore.serve.wording import for_the_page
from sepcore.units.table import EXAMPLES as EXAMPLE_OF_KIND

LEADING_KEYS = ("vessel.type", "method.name")
"""They decide what else the form shows, so they stand at its top."""

_FEED_MODELS = re.compile(r"[a-z-]+( and [a-z-]+)*: (?=.)")
"""How the help of a feed's key starts. The form shows the key only with one of those models."""
_OUTSIDE_TABLES = {
    "name": "The name of the case, in reports and in the names of files.",
    "project": "The project, for the title block of reports.",
    "tag": "The vessel's tag, for the title block of reports.",
    "revision": "The revision, for the title block of reports.",
    "deviation": "The rules or checks that are waived, each with its reason.",
}


class FormField(NamedTuple):
    """One field. `choices` is empty for a text field, and `range` is a sentence or empty."""

    key: str
    help: str
    range: str = ""
    example: str = ""
    choices: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """What stands beside it."""
        return label(self.key)

    @property
    def full_label(self) -> str:
        """What it is called away from its heading."""
        return full_label(self.key)

    @property
    def can_vary(self) -> bool:
        """Whether an operating case may have its own value."""
        return self.key.partition(".")[0] in FLUID_TABLES


OTHER_FIELD = FormField("", "The case file has this key. Empty the field to remove it.")
"""The pattern for a key of an opened file that the registry does not list."""


class FormSection(NamedTuple):
    """The fields under one heading."""

    title: str
    fields: list[FormField]


def _field(key: KeyInfo) -> FormField:
    help = key.description
    if key.name.startswith("feed.") and (models := _FEED_MODELS.match(help)):
        help = help[models.end()].upper() + help[models.end() + 1 :]
    help = for_the_page(help, ())
    if key.choices:
        return FormField(key.name, help, choices=key.choices)
    example = EXAMPLES.get(key.name, key.example) if key.owner == "sepcore" else key.example
    return FormField(key.name, help, key.range and f"Range: {key.range}.", example)


def sections(keys: Iterable[KeyInfo]) -> list[FormSection]:
    """The name, the leading keys and the others outside a table; then a section for each table."""
    fields = {key.name: _field(key) for key in keys}
    outside = dict.fromkeys([*_OUTSIDE_TABLES, *(key for key in GRIDS if "." not in key)])
    name, *others = (FormField(key, _OUTSIDE_TABLES.get(key, "")) for key in outside)
    leading = FormSection("Case", [name, *map(fields.pop, LEADING_KEYS), *others])
    tables: dict[str, list[FormField]] = {}
    for key, field in fields.items():
        tables.setdefault(key.partition(".")[0], []).append(field)
    return [leading, *(FormSection(in_words(table), some) for table, some in tables.items())]


def _cell_example(reader: schema.Reader) -> str:
    if isinstance(reader, schema.Numeric) and reader.kinds:
        return reader.example or EXAMPLE_OF_KIND[reader.kinds[0]]
    return ""


def grids(registry: CoreRegistry) -> dict[str, list[dict[str, str]]]:
    """For each key that is a grid, the `name`, `label` and `example` of its columns."""
    return {
        key: [
            {"name": name, "label": in_words(name), "example": _cell_example(reader)}
            for name, reader in columns.items()
        ]
        for key in GRIDS
        if (columns := grid_columns(key, registry))
    }
