"""A change to the case that a result offers, such as a revamp's plan."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sepcore.serve.page_state import Tab
from sepcore.serve.typed_case import as_fields


def case_change(values: Mapping[str, object], tab: Tab, remarks: Sequence[str]) -> dict[str, Any]:
    """What `makeChange` in result.js takes, and makes one step for Undo.

    `values` are by case key, as a file has them, and None removes a key. The page then opens
    `tab`, and says the `remarks`.
    """
    tables: dict[str, dict[str, object]] = {}
    for key, value in values.items():
        table, _, name = key.partition(".")
        if value is not None:
            tables.setdefault(table, {})[name] = value
    fields = dict.fromkeys(values, "") | as_fields(tables, Path())
    return {"values": fields, "tab": tab, "remarks": list(remarks)}
