"""How large a registry may be. Each limit is far above what a company's standards need."""

import os
from contextlib import suppress
from pathlib import Path

from sepcore.errors import InputError, Problem

MAX_FILES = 2_000
MAX_TOTAL_BYTES = 50_000_000
MAX_ENTRIES = 20_000
MAX_FOLDER_DEPTH = 32
MAX_NAMES = 200_000
"""Files and folders of any kind under one folder. It ends the search of a whole disk."""
MAX_EXTENDS = 32
"""The methods that one method may have above it."""


class LimitError(InputError):
    """A limit is passed. Loading stops at once, and looks for no further problems."""


def past_limit(path: Path, message: str, key: str = "") -> LimitError:
    """An error that names the file or folder at which a limit is passed."""
    return LimitError(Problem(str(path), key, message))


class Allowance:
    """Counts the standards of one registry, the built-in ones included."""

    def __init__(self) -> None:
        self._files = self._bytes = self._entries = 0

    def count_file(self, path: Path) -> None:
        """Counts a file before it is read."""
        self._files += 1
        if self._files > MAX_FILES:
            message = f"is past the limit of {MAX_FILES:,} standards files."
            raise past_limit(path, f"{message} Load fewer, or merge some.")

    def count_text(self, path: Path, size: int) -> None:
        """Counts a file's bytes before they are parsed."""
        self._bytes += size
        if self._bytes > MAX_TOTAL_BYTES:
            message = f"takes the standards past the limit of {MAX_TOTAL_BYTES // 10**6} MB in all."
            raise past_limit(path, f"{message} Load only those that you need.")

    def count_entries(self, path: Path, count: int) -> None:
        """Counts a file's tables, rules and methods before they are validated."""
        self._entries += count
        if self._entries > MAX_ENTRIES:
            message = f"takes the standards past the limit of {MAX_ENTRIES:,} entries in all."
            raise past_limit(path, f"{message} Load only those that you need.")


def files_under(top: Path) -> list[Path]:
    """The TOML files under a folder. A link to a folder is not followed, so none can loop."""
    fix = "Name the folder that has only the files to load."
    files, folders, names = [], [(top, 0)], 0
    while folders:
        folder, depth = folders.pop()
        if depth > MAX_FOLDER_DEPTH:
            message = f"is past the limit of {MAX_FOLDER_DEPTH} folders inside each other."
            raise past_limit(folder, f"{message} Move its files up, or remove it.")
        with suppress(PermissionError), os.scandir(folder) as entries:
            for entry in entries:
                names += 1
                if names > MAX_NAMES:
                    message = f"has over {MAX_NAMES:,} files and folders, which is the limit."
                    raise past_limit(top, f"{message} {fix}")
                if entry.is_dir(follow_symlinks=False):
                    folders.append((folder / entry.name, depth + 1))
                elif entry.name.lower().endswith(".toml") and not os.path.isdir(entry):
                    files.append(folder / entry.name)
    return files
