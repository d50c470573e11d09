"""What an imported file has, as data and as text."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sepcore.importing.readers import Export
from sepcore.registry.file_reader import ExportedCase
from sepcore.reports.terminal import page, paragraph, titled
from sepcore.units.display import System, figures, number_in, unit_of
from sepcore.units.parse import parse_quantity

ALIGN = "lrrrl"
"""Left or right, for each column of `rows`."""

_GIVES = {
    "gas.flow": "gas",
    "liquid.flow": "liquid",
    "heavy_liquid.flow": "heavy liquid",
}
_CONDITIONS = ("pressure", "temperature")


def export_data(export: Export) -> dict[str, Any]:
    """The JSON. Conditions are in SI, and each entry's `values` are as a case file has them."""
    return {
        "format": 1,
        "kind": export.kind,
        "streams": [_entry(stream) for stream in export.streams],
        "drums": [_entry(drum) for drum in export.drums],
        "notes": list(export.notes),
    }


def _entry(case: ExportedCase) -> dict[str, Any]:
    return {
        "name": case.name,
        **{name: _condition(case, name) for name in _CONDITIONS},
        "vapor_fraction": case.vapor_fraction,
        "values": dict(case.values),
        "notes": list(case.notes),
    }


def _condition(case: ExportedCase, name: str) -> float | None:
    with suppress(ValueError):
        return float(parse_quantity(case.values.get(f"conditions.{name}"), name).value)
    return None


def export_text(export: Export, units: System) -> str:
    """The kind of file, its drums and its streams, and how to go on."""
    choices = "--drum NAME or --stream NAME" if export.drums else "--stream NAME"
    return page(
        paragraph(f"{export.file}: {export.title}."),
        _table("Drums", export.drums, units),
        _table("Streams", export.streams, units),
        "\n".join(paragraph(f"Note: {note}", "", "  ") for note in export.notes),
        paragraph(f"Add {choices} for a case file, or --all for a project. Name it with -o."),
    )


def _table(title: str, cases: Sequence[ExportedCase], units: System) -> str:
    return titled(title, rows(cases, units), ALIGN, rule=True) if cases else ""


def rows(cases: Sequence[ExportedCase], units: System) -> list[tuple[str, ...]]:
    """A header, and then a row for each stream or drum, which starts with its name."""
    conditions = (f"{name[0].upper()}, {unit_of(name, units)}" for name in _CONDITIONS)
    listed = [("Name", *conditions, "Vapor fraction", "The file gives")]
    for case in cases:
        values = ((_condition(case, name), name) for name in _CONDITIONS)
        shown = ("" if value is None else number_in(value, name, units) for value, name in values)
        share = "" if case.vapor_fraction is None else figures(case.vapor_fraction)
        gives = ", ".join(word for key, word in _GIVES.items() if key in case.values)
        if not gives and "feed.composition" in case.values:
            gives = "composition"
        listed.append((case.name, *shown, share, gives or "nothing"))
    return listed
