"""Asks the plugins' readers for the streams and the drums of a file."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from attrs import evolve

from sepcore.errors import InputError, Problem, one_of
from sepcore.importing.file import OpenedFile
from sepcore.registry.file_reader import ExportedCase, FileReader
from sepcore.registry.registry import CoreRegistry, Provided
from sepcore.sizing.model import plugin_calls

_OWN_FORMATS = {
    **dict.fromkeys(
        (".hsc", ".hscz", ".usc"),
        "It is the simulator's own case. Export its workbook to Excel, and import that.",
    ),
    **dict.fromkeys(
        (".apw", ".apwz", ".bkp"),
        "It is the simulator's own case. Copy its stream summary into Excel, and import that.",
    ),
    ".xls": "Save it as .xlsx, with no password.",
}
_QUICK_BYTES = 2_000_000
"""A larger table is not read a second time only to give advice."""
_FOR_A_TABLE = "For your own table of cases, use sepcore batch."


class NoStreamsError(InputError):
    """No reader knows the file, and nothing suggests that it is from a simulator."""


class Export(NamedTuple):
    """What a file has. `kind` is the id of its reader, and `title` that reader's summary."""

    file: str
    kind: str
    title: str
    streams: Sequence[ExportedCase]
    drums: Sequence[ExportedCase]
    notes: Sequence[str]


def read_export(file: OpenedFile, registry: CoreRegistry, kind: str | None = None) -> Export:
    """The file, by the reader that knows it, or by the reader `kind`.

    A company's readers are asked before sepcore's. Raises `InputError` if no reader knows the file,
    or if two do.
    """
    readers: list[Provided[FileReader]] = list(registry.provided["file_reader"].values())
    if kind is not None:
        readers = [registry.find("file_reader", kind.strip().lower(), "", "--kind")]
    for built_in in (False, True):
        asked = (_ask(reader, file) for reader in readers if reader.built_in == built_in)
        found = [export for export in asked if export]
        if len(found) > 1:
            kinds = one_of(export.kind for export in found)
            raise file.refuse(f"can be read as {kinds}. Choose one with --kind.")
        if found:
            return found[0]
    known = "; ".join(r.registered.summary or r.registered.id for r in readers) or "none is loaded"
    fix = _OWN_FORMATS.get(file.path.suffix.lower(), "")
    parts = ("has no streams that sepcore can find.", *_hidden(file), fix or _FOR_A_TABLE)
    message = f"{' '.join(parts)} The readers are for: {known}."
    raise (InputError if fix else NoStreamsError)(
        Problem(str(file.path), "", message + registry.missing_plugins)
    )


def pointer_to_import(path: Path, registry: CoreRegistry) -> str:
    """What to tell a user who gave a simulator's file as a table; empty for any other file."""
    try:
        if not path.is_file() or path.stat().st_size > _QUICK_BYTES:
            return ""
        with warnings.catch_warnings(action="ignore"):  # the table's reader has given them
            export = read_export(OpenedFile(path), registry)
    except InputError:
        return ""
    return (
        f"This looks like a simulator's file ({export.title}). To size a vessel for one of its"
        " streams or drums, use sepcore import."
    )


def _ask(provided: Provided[FileReader], file: OpenedFile) -> Export | None:
    reader = provided.registered
    file.notes.clear()
    cases = plugin_calls.call_once("file_reader", provided, reader.function, file)
    if not cases:
        return None
    if not (isinstance(cases, list | tuple) and all(isinstance(c, ExportedCase) for c in cases)):
        message = "must return a list of ExportedCase, or None."
        raise plugin_calls.plugin_error("file_reader", provided, message)
    streams, drums = (list(_named_apart(cases, is_drum)) for is_drum in (False, True))
    title = reader.summary or reader.id
    return Export(file.path.name, reader.id, title, streams, drums, [*file.notes, *_hidden(file)])


def _hidden(file: OpenedFile) -> list[str]:
    names = ", ".join(map(repr, file.hidden_sheets))
    return [f"A hidden sheet is read only if --sheet names it: {names}."] if names else []


def _named_apart(cases: Sequence[ExportedCase], is_drum: bool) -> Iterator[ExportedCase]:
    """The streams or the drums, each with a name that selects it alone."""
    uses = Counter[str]()
    for case in (case for case in cases if case.is_drum == is_drum):
        name = first = " ".join(case.name.split()) or "unnamed"
        while uses[name.casefold()]:
            uses[first.casefold()] += 1
            name = f"{first} ({uses[first.casefold()]})"
        uses[name.casefold()] += 1
        yield evolve(case, name=name)
