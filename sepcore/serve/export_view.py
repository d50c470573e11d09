"""A simulator's export on the page: its drums and streams, and one of them as a case."""

import re
from collections.abc import Sequence
from typing import Any

from attrs import asdict

from sepcore.errors import InputError
from sepcore.importing import listing
from sepcore.importing.components import ComponentNames
from sepcore.importing.file import OpenedFile
from sepcore.importing.prepare import OUR_CHOICE, Preparer
from sepcore.importing.readers import Export, NoStreamsError, read_export
from sepcore.importing.writing import case_text
from sepcore.inputs.files import parse_toml
from sepcore.registry.file_reader import ExportedCase
from sepcore.reports.content.blocks import ReportTable
from sepcore.serve.rendering import button, render
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import from_tables
from sepcore.serve.uploads import DECIMAL_MARKS, OtherKindError, Uploads
from sepcore.units.display import System

_MAY_BE_OURS = {"vessel.type": "vessel type", "method.name": "method"}
_ON_THE_PAGE = {
    "--sheet": "“Sheets”",
    "--decimal": "“Decimal mark”",
    "--kind": "“Reader”",
    "--drum": "its row under “Drums”",
    "use sepcore batch": "press Paste… beside Operating cases",
}
"""A reader's messages speak of the command. This is what the view has for each."""


def _for_the_page(message: object) -> str:
    return re.sub("|".join(_ON_THE_PAGE), lambda words: _ON_THE_PAGE[words[0]], str(message))


def _opened(uploads: Uploads) -> OpenedFile:
    if len(uploads.files) != 1:
        raise OtherKindError
    ((name, data),) = uploads.files.items()
    return OpenedFile(name, uploads.sheets, uploads.decimal or None, data=data)


def _pick(exported: ExportedCase) -> str:
    """What its button sends. A drum and a stream may have the same name."""
    return f"{'drum' if exported.is_drum else 'stream'} {exported.name}"


def _table(title: str, cases: Sequence[ExportedCase], units: System) -> ReportTable:
    header, *rows = listing.rows(cases, units)
    buttons = (button(case.name, f"Open {_pick(case)}", pick=_pick(case)) for case in cases)
    named = [[name, *row[1:]] for name, row in zip(buttons, rows, strict=True)]
    return ReportTable(title, header, named, listing.ALIGN)


def overview(uploads: Uploads, setup: Setup) -> dict[str, str]:
    """The `name` of the file, and the `html` of the view, which may list its mistakes.

    Raises `InputError` for a file that none of the view's choices can make readable.
    """
    file, errors = _opened(uploads), []
    export = Export(file.path.name, "", "", (), (), ())
    try:
        export = read_export(file, setup.registry, uploads.reader or None)
    except InputError as error:
        has_chosen = uploads.sheets or uploads.decimal or uploads.reader
        if not (has_chosen or re.search("--sheet|--decimal|--kind", str(error))):
            raise (OtherKindError() if isinstance(error, NoStreamsError) else error) from None
        setup.on_problems(problem.message for problem in error.problems)
        errors = [_for_the_page(problem) for problem in error.problems]
    readers = setup.registry.provided["file_reader"]
    html = render(
        "export_view.html",
        export=export,
        errors=errors,
        notes=[_for_the_page(note) for note in export.notes],
        tables=[
            _table("Drums", export.drums, uploads.units),
            _table("Streams", export.streams, uploads.units),
        ],
        chosen=uploads,
        sheets=file.every_sheet,
        decimal_marks=DECIMAL_MARKS,
        readers={"": "Any"} | {id: each.registered.summary or id for id, each in readers.items()},
    )
    return {"name": export.file, "html": html}


def case(uploads: Uploads, pick: str, setup: Setup) -> dict[str, Any]:
    """The case that the command writes for a drum or a stream, as `typed`; and `remarks` on it.

    What it still lacks is not told here, since the form shows that at its fields.
    """
    file, registry = _opened(uploads), setup.registry
    export = read_export(file, registry, uploads.reader or None)
    exported = next(
        (each for each in (*export.drums, *export.streams) if _pick(each) == pick), None
    )
    if exported is None:
        raise file.refuse(f"has no {pick}. Open the file again.")
    prepared = Preparer(registry, setup.config, ComponentNames(registry, ()), {}).prepare(exported)
    typed = from_tables(parse_toml(case_text(export, prepared), file.path), file.path, registry)
    opening = f"This is the {pick} of {export.file}, at one operating point."
    for key, words in _MAY_BE_OURS.items():
        if prepared.sources.get(key) == OUR_CHOICE:
            opening += f" The {words} is sepcore's choice."
    notes = (*(f"Caution: {text}" for text in prepared.cautions), *export.notes, *prepared.notes)
    return {"typed": asdict(typed), "remarks": [opening, *map(_for_the_page, notes)]}
