"""Writes prepared cases as a case file or a project, with the source of each value."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from sepcore.importing.prepare import PreparedCase
from sepcore.importing.readers import Export
from sepcore.inputs.case import TABLES
from sepcore.inputs.toml_text import assignment, inline
from sepcore.reports.terminal import inert

_WIDTH = 100


def case_text(export: Export, case: PreparedCase) -> str:
    """A case file."""
    names = [assignment(key, case.name) for key in ("name", "tag")[: 1 + case.is_drum]]
    lines = [*_heading(export), *_remarks(case), "", "format = 1", *names, *_tables(case, "")]
    return "\n".join(lines) + "\n"


def project_text(export: Export, cases: Sequence[PreparedCase], notes: Sequence[str]) -> str:
    """A project with a separator for each case. `notes` are added to those on the file."""
    lines = [*_heading(export), *(line for note in notes for line in _comment(note))]
    lines += [
        "",
        "format = 1",
        assignment("project", export.file.rpartition(".")[0] or export.file),
    ]
    for case in cases:
        lines += ["", "", *_remarks(case), "[[separator]]", assignment("tag", case.name)]
        lines += _tables(case, "separator.")
    return "\n".join(lines) + "\n"


def _one_line(text: str) -> str:
    """A comment must not be able to end, since what follows would be read as keys."""
    return inert(" ".join(text.split()))


def _comment(text: str) -> list[str]:
    lines = textwrap.wrap(
        _one_line(text), _WIDTH - 4, break_long_words=False, break_on_hyphens=False
    )
    return [f"# {'  ' * bool(at)}{line}" for at, line in enumerate(lines)]


def _heading(export: Export) -> Iterator[str]:
    yield from _comment(f"Imported from {export.file} ({export.title}).")
    yield "# This is one operating point. Add the margins, cases and internals of your design."
    for note in export.notes:
        yield from _comment(note)


def _remarks(case: PreparedCase) -> Iterator[str]:
    for lead, texts in (
        ("", case.notes),
        ("Caution: ", case.cautions),
        ("Still to be given: ", case.missing),
    ):
        for text in texts:
            yield from _comment(lead + text)


def _tables(case: PreparedCase, prefix: str) -> Iterator[str]:
    tables: dict[str, list[str]] = defaultdict(list)
    for key in case.values:
        tables[key.partition(".")[0] if "." in key else ""].append(key)
    order = ("", *TABLES)
    for table in sorted(
        tables, key=lambda name: order.index(name) if name in order else len(order)
    ):
        if table:
            yield from ("", f"[{prefix}{table}]")
        inner = [key for key in tables[table] if isinstance(case.values[key], Mapping)]
        for key in (key for key in tables[table] if key not in inner):
            name, value = key.removeprefix(f"{table}."), case.values[key]
            if isinstance(value, list):
                yield _with_source(assignment(name, []).removesuffix("]"), case.sources.get(key))
                yield from (*(f"    {inline(entry)}," for entry in value), "]")
            else:
                yield _with_source(assignment(name, value), case.sources.get(key))
        for key in inner:
            yield from ("", _with_source(f"[{prefix}{key}]", case.sources.get(key)))
            for name, amount in case.values[key].items():
                yield _with_source(inline({name: amount})[2:-2], case.sources.get(f"{key}.{name}"))


def _with_source(line: str, source: str | None) -> str:
    return f"{line:34}  # {_one_line(source)}" if source else line
