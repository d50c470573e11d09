"""Where results and messages go. A file is written whole or not at all."""

import json
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import click

from sepcore.errors import InputError, Problem


def say(message: str) -> None:
    """A message, on standard error."""
    from sepcore.reports.terminal import inert

    click.echo(inert(message), err=True)


def as_json(data: Any) -> str:
    """Strict JSON, in ASCII, so that users' text is inert in a terminal too."""
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def refuse_overwriting(target: Path, inputs: Iterable[Path]) -> None:
    """Refuses a target that is one of the run's inputs."""
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        raise InputError(Problem(str(target), "-o", "is an input of this run. Name another file."))


@contextmanager
def _exit_on_termination() -> Iterator[None]:
    """Lets `finally` blocks run when the process is told to stop or loses its terminal."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `target` only when the block ends well."""
    real = target.resolve()
    partial = real.with_name(f".{real.name}.{os.getpid()}.part")
    try:
        if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
            with target.open("wb") as file:
                yield file
            return
        try:
            with _exit_on_termination(), partial.open("wb") as file:
                yield file
            partial.replace(real)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot be written ({error.strerror}). Check the folder, and close the file."
        raise InputError(Problem(str(target), "-o", message)) from None


def emit(content: str | bytes, target: Path | None) -> None:
    """The result, to a file or to standard output."""
    if target is not None:
        with replacing(target) as file:
            file.write(
                content.encode(errors="backslashreplace") if isinstance(content, str) else content
            )
    elif isinstance(content, str):
        encoding = sys.stdout.encoding or "utf-8"
        click.echo(content.encode(encoding, "backslashreplace").decode(encoding), nl=False)
    else:
        click.echo(content, nl=False)
