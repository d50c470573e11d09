"""The one place that turns a user's file into text and TOML."""

import codecs
from pathlib import Path
from typing import Any

import tomli

from sepcore.errors import InputError, Problem

MAX_BYTES = 5_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _refuse(path: Path, message: str) -> InputError:
    return InputError(Problem(str(path), "", message))


def read_text(path: Path) -> str:
    """The file's text, from UTF-8 or from the encoding that its byte-order mark names."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise _refuse(path, f"cannot be read ({error.strerror}). Check the path.") from None
    if len(data) > MAX_BYTES:
        raise _refuse(path, f"is over {MAX_BYTES // 10**6} MB. Check that it is the right file.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise _refuse(path, f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise _refuse(path, "is not UTF-8 text. Save the file as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    """The tables in `text`, which was read from `path`."""
    try:
        return tomli.loads(text)
    except (ValueError, RecursionError) as error:
        fix = 'Put each value that has a unit in straight quotes, like flow = "5 m3/h".'
        raise _refuse(path, f"is not valid TOML: {error}. {fix}") from None


def read_toml(path: Path) -> dict[str, Any]:
    """The tables in a TOML file."""
    return parse_toml(read_text(path), path)
