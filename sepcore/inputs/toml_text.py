"""Writes values as TOML."""

import datetime
import re
from collections.abc import Iterator, Mapping
from typing import Any

_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")
_NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f\x7f]')


def _quoted(text: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        return f"\\{found[0]}" if found[0] in '"\\' else f"\\u{ord(found[0]):04x}"

    return f'"{_NEEDS_ESCAPE.sub(escaped, text)}"'


def _key(name: str) -> str:
    return name if _BARE_KEY.fullmatch(name) else _quoted(name)


def inline(value: object) -> str:
    """Any value that TOML has, on one line.

    >>> print(inline([{"name": "C7+", "amount": 10}, {"C7+": 0.5}]))
    [{ name = "C7+", amount = 10 }, { "C7+" = 0.5 }]
    """
    if isinstance(value, str):
        return _quoted(value)
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(name)} = {inline(part)}" for name, part in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return repr(value).lower()


def assignment(key: str, value: object) -> str:
    """One line of a file. The dots in `key` separate tables.

    >>> print(assignment("gas.flow", "5 m3/h"))
    gas.flow = "5 m3/h"
    """
    return f"{'.'.join(map(_key, key.split('.')))} = {inline(value)}"


def _is_list_of_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)


def _lines(table: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """A table's keys. A list of tables has a line for each entry."""
    for name, value in table.items():
        if _is_list_of_tables(value):
            yield from (f"{prefix}{_key(name)} = [", *(f"    {inline(v)}," for v in value), "]")
        else:
            yield f"{prefix}{_key(name)} = {inline(value)}"


def case_file(tables: Mapping[str, Any]) -> str:
    """A case's tables as a whole file."""
    headed = {name: table for name, table in tables.items() if isinstance(table, Mapping)}
    listed = {name: entries for name, entries in tables.items() if _is_list_of_tables(entries)}
    lines = list(_lines({k: v for k, v in tables.items() if k not in (*headed, *listed)}))
    for name, table in headed.items():
        lines += ["", f"[{_key(name)}]", *_lines(table)]
    for heading, entry in ((name, entry) for name, some in listed.items() for entry in some):
        lines += ["", f"[[{_key(heading)}]]"]
        for name, value in entry.items():
            is_table = isinstance(value, Mapping) and value
            lines += _lines(value, f"{_key(name)}.") if is_table else _lines({name: value})
    return "\n".join(lines) + "\n"
