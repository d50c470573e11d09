"""Writes values as TOML."""

import datetime
import re
from collections.abc import Mapping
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


def case_file(tables: Mapping[str, Any]) -> str:
    """A case's tables as a whole file."""
    cases = tables.get("operating_case", ())
    headed = {name: table for name, table in tables.items() if isinstance(table, Mapping)}
    lines = [assignment(k, v) for k, v in tables.items() if k not in (*headed, "operating_case")]
    for name, table in headed.items():
        lines += ["", f"[{_key(name)}]", *(assignment(key, value) for key, value in table.items())]
    for case in cases:
        lines += ["", "[[operating_case]]"]
        for name, table in case.items():
            is_table = isinstance(table, Mapping)
            values = {f"{name}.{k}": v for k, v in table.items()} if is_table else {name: table}
            lines += [assignment(key, value) for key, value in values.items()]
    return "\n".join(lines) + "\n"
