"""Puts an exception from a plugin into one line, which names the plugin's own file and line."""

import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import PurePath
from typing import NamedTuple, TypeAlias

_NO_PLUGINS = {"sepcore", "numpy", "pluggy", "attr", "attrs", *sys.stdlib_module_names}
_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}

Faults: TypeAlias = dict[tuple[str, str], BaseException]
"""The latest exception of each kind and place, by the start and the end of its description."""

_KEPT: ContextVar[Faults | None] = ContextVar("kept_faults", default=None)


class _Frame(NamedTuple):
    module: str
    path: PurePath
    line: int

    @property
    def package(self) -> str:
        return self.module.partition(".")[0]

    @property
    def file(self) -> str:
        """The path from the top of its package, which is the same on every machine."""
        depth = self.module.count(".") + 1 + (self.path.stem == "__init__")
        return "/".join(self.path.parts[-depth:])


def _own_frames(error: BaseException) -> list[_Frame]:
    """The plugin's frames, the deepest last.

    The first frame outside sepcore and its libraries is the plugin's. So is each later one in the
    same package, or in a module that lies beside it and is no installed library.
    """
    frames = [
        _Frame(str(frame.f_globals.get("__name__")), PurePath(frame.f_code.co_filename), line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not frame.f_code.co_filename.startswith("<")
    ]
    frames = [frame for frame in frames if frame.package not in _NO_PLUGINS]
    return [
        frame
        for frame in frames
        if frame.package == frames[0].package
        or (
            frame.path.is_relative_to(frames[0].path.parent)
            and _LIBRARY_FOLDERS.isdisjoint(frame.path.parts)
        )
    ]


def describe(error: BaseException) -> str:
    """Such as "KeyError: 'a' (acme.py, line 3)". With no frame of the plugin's, it has no place."""
    frames, text = _own_frames(error), str(error)
    place = f" ({frames[-1].file}, line {frames[-1].line})" if frames else ""
    if isinstance(error, SyntaxError) and error.lineno and (error.filename or "<")[0] != "<":
        # A file that does not compile never gets a frame.
        text, place = error.msg, f" ({PurePath(error.filename or '').name}, line {error.lineno})"
    kind = type(error).__name__
    if (kept := _KEPT.get()) is not None:
        kept[kind, place] = error
    return ": ".join(filter(None, (kind, " ".join(text.split())))) + place


@contextmanager
def keeping() -> Iterator[None]:
    """Keeps the exceptions that are described inside, for `take`."""
    token = _KEPT.set({})
    try:
        yield
    finally:
        _KEPT.reset(token)


def take(message: str) -> list[BaseException]:
    """The kept exceptions that a message describes. Each is given only once."""
    kept = _KEPT.get() or {}
    return [kept.pop(key) for key in list(kept) if all(part in message for part in key)]
