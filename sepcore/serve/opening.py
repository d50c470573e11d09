"""Opens a file that the user chose as a case, or says what else it is."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from sepcore.errors import InputError, Problem
from sepcore.inputs.config import FILE_NAME as CONFIG_FILE
from sepcore.inputs.files import decoded, parse_toml
from sepcore.registry.registry import CoreRegistry
from sepcore.serve.typed_case import TypedCase, from_tables

FileKind: TypeAlias = Literal["project", "standards", "config", "table", "workbook", "other"]

_PASTE = "To add its rows as operating cases, copy them and press Paste… beside Operating cases."
_NO_EXPORT = "Nor is it a simulator's export that sepcore can read."
_WHAT_IT_IS: dict[FileKind, str] = {
    "project": (
        "is a project of several separators, and not one case. Open it in the page, with"
        " Start from…"
    ),
    "standards": (
        "is a standards file, and not a case. To use its rules, stop `sepcore serve`, and start it"
        " again with --standards and this file."
    ),
    "config": (
        "is a config file, and not a case. To use it, stop `sepcore serve`, and start it again in"
        " the folder of this file."
    ),
    "table": f"is a table, and not a case. {_NO_EXPORT} {_PASTE}",
    "workbook": f"is a workbook, and not a case. {_NO_EXPORT} {_PASTE}",
    "other": "is not a case file. A case file is text, and its name ends in .toml.",
}
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_TABLES = (".csv", ".tsv")
_CONFIG_KEYS = {"units", "standards", "disable", "columns"}
"""What a config file may have at its top, and a case may not."""


class NotACase(InputError):
    """The file is of another `kind`, which a script of the page may still be able to open."""

    def __init__(self, name: Path, kind: FileKind) -> None:
        super().__init__(Problem(str(name), "", _WHAT_IT_IS[kind]))
        self.kind = kind


def _tables(data: bytes, name: Path) -> dict[str, Any]:
    """The content as TOML. Only a file that is named as TOML is told how to correct a slip."""
    ending = name.suffix.lower()
    try:
        return parse_toml(decoded(data, name), name)
    except InputError:
        if ending == ".toml":
            raise
    raise NotACase(
        name, "workbook" if ending in _WORKBOOKS else "table" if ending in _TABLES else "other"
    )


def is_project(tables: Mapping[str, Any]) -> bool:
    """Whether a file's tables have [[separator]], in any letter case."""
    return any(k.strip().lower() == "separator" and isinstance(v, list) for k, v in tables.items())


def opened(data: bytes, name: Path, registry: CoreRegistry) -> TypedCase:
    """The fields for the content of a case file. `name` is never opened.

    Raises `NotACase` for a file of another kind, and `InputError` for a case that cannot be read.
    """
    tables = _tables(data, name)
    if is_project(tables):
        raise NotACase(name, "project")
    if isinstance(tables.get("standard"), dict):
        raise NotACase(name, "standards")
    if name.name == CONFIG_FILE or (_CONFIG_KEYS & set(tables) and "conditions" not in tables):
        raise NotACase(name, "config")
    return from_tables(tables, name, registry)
