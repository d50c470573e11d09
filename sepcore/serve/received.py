"""Reads what the page sends. Anything of another form is refused with status 400."""

import base64
from collections.abc import Collection
from pathlib import Path
from typing import Any, TypeVar, cast, get_args

from flask import abort, request

from sepcore.serve.access import MAX_UPLOAD, MAX_UPLOAD_REQUEST
from sepcore.serve.grids import CASES, GRIDS
from sepcore.serve.page_state import COMPARISONS, PageState, Tab
from sepcore.serve.paste import Paste
from sepcore.serve.pasted_table import Corrections
from sepcore.serve.typed_case import Fields, Rows, TypedCase, is_field_key
from sepcore.serve.uploads import DECIMAL_MARKS, Uploads
from sepcore.units.display import System

_Value = TypeVar("_Value")


def _sent(name: str) -> Any:
    try:
        body = request.get_json()
    except RecursionError:
        abort(400, "The request has too many levels.")
    if not isinstance(body, dict) or name not in body:
        abort(400, f"The request has no {name!r}.")
    return body[name]


def _text(value: object) -> str:
    if not isinstance(value, str):
        abort(400, "The request has a value that is not text.")
    try:
        value.encode()
    except UnicodeError:
        abort(400, "A field has a damaged character. Type it again.")
    return value


def _list(sent: object) -> list[Any]:
    if not isinstance(sent, list):
        abort(400, "The request has a value that is not a list.")
    return sent


def _row(sent: object) -> dict[str, str]:
    if not isinstance(sent, dict):
        abort(400, "The request has a row that is not named by columns.")
    return {_text(column): text for column, text in sent.items() if _text(text).strip()}


def _fields(sent: object) -> Fields:
    """The fields that are not empty. A grid keeps its blank rows, since mistakes count them."""
    if not isinstance(sent, dict) or not all(is_field_key(_text(key)) for key in sent):
        abort(400, "The request has fields that are not named by case keys.")
    fields: dict[str, str | Rows] = {}
    for key, typed in sent.items():
        if isinstance(typed, list):
            if any(rows := list(map(_row, typed))):
                fields[key] = rows
        elif _text(typed).strip():
            fields[key] = typed
    return fields


def _one_of(name: str, choices: Collection[str]) -> str:
    if (chosen := sent_text(name)) not in choices:
        abort(400, f"The request's {name!r} is none of: {', '.join(choices)}.")
    return chosen


def _optional(name: str, default: _Value) -> _Value:
    """A choice that the page sends only once the user has made it. It is of the default's type."""
    if not isinstance(value := request.get_json().get(name, default), type(default)):
        abort(400, f"The request's {name!r} is not a {type(default).__name__}.")
    return value


def sent_text(name: str) -> str:
    """The text of that name in the request."""
    return _text(_sent(name))


def sent_state() -> PageState:
    """The case, the tab and the units of the page that sent the request."""
    if not isinstance(cases := _sent("cases"), list):
        abort(400, "The request's 'cases' is not a list.")
    return PageState(
        TypedCase(_fields(_sent("values")), tuple(map(_fields, cases))),
        cast(Tab, _one_of("tab", get_args(Tab))),
        _one_of("compared", COMPARISONS),
        cast(System, _one_of("units", get_args(System))),
        keeps_pins=_optional("keepsPins", False),
        growth=_text(_optional("growth", "")),
        without=tuple(map(_text, _optional("without", list[str]()))),
    )


def sent_uploads() -> Uploads:
    """The files in the request. Call this first, since it raises the request's limit for them."""
    request.max_content_length = MAX_UPLOAD_REQUEST
    if not isinstance(sent := _sent("files"), dict):
        abort(400, "The request's 'files' are not given by their names.")
    try:
        files = {
            Path(_text(name)): base64.b64decode(_text(content), validate=True)
            for name, content in sent.items()
        }
    except ValueError:
        abort(400, "The request has a file that is not in base64.")
    if sum(map(len, files.values())) > MAX_UPLOAD:
        abort(413, f"The files are over the limit of {MAX_UPLOAD // 10**6} MB.")
    if (decimal := _optional("decimal", "")) not in DECIMAL_MARKS:
        abort(400, "The request's 'decimal' is no decimal mark.")
    return Uploads(
        files,
        cast(System, _one_of("units", get_args(System))),
        decimal,
        _text(_optional("reader", "")),
        tuple(map(_text, _optional("sheets", list[str]()))),
    )


def _chosen(name: str, kind: type[_Value]) -> _Value | None:
    """A choice in the dialog for pasting. It is None until the user has made it."""
    value: _Value | None = request.get_json().get(name)
    if value is not None and type(value) is not kind:
        abort(400, f"The request's {name!r} is not a {kind.__name__}.")
    return value


def sent_paste() -> Paste:
    """The pasted cells, and what the user has chosen about them."""
    uses = {
        at: (_text(use.get("key")), _text(use["unit"]) if "unit" in use else None)
        for at, use in enumerate(_list(_sent("uses")) if _chosen("uses", list) else ())
        if isinstance(use, dict)
    }
    lines = _chosen("headingLines", int)
    corrections = Corrections(
        _chosen("inColumns", bool),
        lines and max(lines, 0),
        _one_of("decimal", (".", ",")) if _chosen("decimal", str) else None,
        uses,
    )
    grid, in_order = _one_of("grid", (CASES, *GRIDS)), list(map(_text, _list(_sent("inOrder"))))
    return Paste(sent_text("text"), grid, in_order, _chosen("fills", bool), corrections)
