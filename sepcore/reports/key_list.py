"""The list of case keys as text."""

from collections.abc import Sequence
from itertools import groupby

from sepcore.registry.key_list import KeyInfo
from sepcore.reports.terminal import bullets, page


def takes(key: KeyInfo) -> str:
    """What a key takes, in words."""
    if key.choices:
        return ", ".join(key.choices)
    return ", ".join(filter(None, (" or ".join(key.kinds), key.range)))


def _line(key: KeyInfo) -> str:
    default = f" Default: {key.default}." if key.default else ""
    owner = "" if key.owner == "sepcore" else f" From {key.owner}."
    return f"{key.name.partition('.')[2]} ({takes(key)}): {key.description}{default}{owner}"


def keys_text(keys: Sequence[KeyInfo]) -> str:
    """A list for each table of the case file."""
    tables = groupby(keys, lambda key: key.name.partition(".")[0])
    return page(*(bullets(f"[{table}]", map(_line, group)) for table, group in tables))
