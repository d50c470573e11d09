"""The one place that turns a user's file into text and TOML."""

import codecs
import os
import re
import warnings
from collections.abc import Mapping, ValuesView
from pathlib import Path
from typing import Any

import tomli

from sepcore.errors import InputError, InputWarning, Problem
from sepcore.inputs.toml_syntax import syntax_fix

MAX_BYTES = 5_000_000
MAX_DEPTH = 32
"""Tables and lists inside each other. Real files have under ten levels."""

_CONTAINERS = (list, tuple, ValuesView)
_PIECE = 1 << 22
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def refuse(path: Path, message: str) -> InputError:
    """An error that names the file."""
    return InputError(Problem(str(path), "", message))


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's content. One that is over `limit` is refused before it is read."""
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise refuse(path, f"cannot be read ({error.strerror}). Check the path.") from None
    if too_large or len(data) > limit:
        raise refuse(path, f"is over the limit of {limit // 10**6} MB. Check it, or split it.")
    return data


def _decodes(data: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        pieces = (decoder.decode(data[at : at + _PIECE]) for at in range(0, len(data), _PIECE))
        return not any("\0" in piece for piece in pieces) and not decoder.decode(b"", final=True)
    except UnicodeError:
        return False


def encoding_of(data: bytes, path: Path, stated: str | None = None) -> str:
    """The stated or marked encoding; else UTF-8; else a Windows code page, with a warning."""
    marked = stated or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not marked and b"\0" in data[:64]:
        marked = "utf-16-be" if data[:64:2].count(0) > data[1:64:2].count(0) else "utf-16-le"
        marked = marked if data[:64].count(0) > 8 else "utf-8"
    if _decodes(data, marked or "utf-8"):
        return marked or "utf-8"
    # Four bytes in a row outside ASCII suggest another alphabet, most often Cyrillic.
    pages = ["cp1251"] * bool(re.search(rb"[\xc0-\xff]{4}", data)) + [
        "cp1252",
        "cp1250",
        "cp932",
        "cp936",
    ]
    for page in () if marked else pages:
        if _decodes(data, page):
            message = (
                f"is not UTF-8, and was read as Windows-{page[2:]}. If a name looks wrong, save it"
                " as UTF-8."
            )
            warnings.warn(f"{path}: {message}", InputWarning, stacklevel=2)
            return page
    raise refuse(path, f"is not {stated or 'readable'} text. Save the file as UTF-8.")


def read_text(path: Path) -> str:
    """The text of a case, config, standards or plugin file."""
    return decoded(read_bytes(path, MAX_BYTES), path)


def decoded(data: bytes, path: Path) -> str:
    """The content of such a file as text. `path` is only for messages."""
    text = data.decode(encoding_of(data, path))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def is_too_deep(value: object) -> bool:
    """Whether a value has more than `MAX_DEPTH` levels of tables and lists."""
    level = [value]
    for _ in range(MAX_DEPTH + 1):
        inner = (part.values() if isinstance(part, Mapping) else part for part in level)
        level = [item for items in inner if isinstance(items, _CONTAINERS) for item in items]
        if not level:
            return False
    return True


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """The tables in `text`, which was read from `path`. A syntax error is refused with its fix."""
    too_deep = f"has a key or a list of over {MAX_DEPTH} levels. Write keys like gas.flow."
    try:
        tables = tomli.loads(text)
    except RecursionError:
        raise refuse(path, too_deep) from None
    except ValueError as error:
        raise refuse(path, f"is not valid TOML: {error}. {syntax_fix(text, str(error))}") from None
    if is_too_deep(tables):
        raise refuse(path, too_deep)
    return tables


def parse_value(text: str) -> Any:
    """One value, such as "{ C1 = 90 }". Raises ValueError with the fix."""
    try:
        tables = parse_toml(f"value = {text.strip()}", Path())
    except InputError as error:
        raise ValueError(error.problems[0].message) from None
    if len(tables) > 1:
        raise ValueError("has more lines after its value. Give one value.")
    return tables["value"]


def read_toml(path: Path) -> dict[str, Any]:
    """The tables in a TOML file."""
    return parse_toml(read_text(path), path)
