"""The files that the page sends for a project or a simulator's export. They stay in memory."""

from collections.abc import Mapping
from pathlib import Path

from attrs import frozen

from sepcore.errors import InputError
from sepcore.units.display import System

DECIMAL_MARKS = {"": "As the file shows", ".": "Point", ",": "Comma"}
"""What the user can say of an export's numbers."""


@frozen
class Uploads:
    """The user's files, and how to read and show them.

    Attributes
    ----------
    files : mapping of Path to bytes
        The content of each, by its name. A name is for messages, and is never opened.
    units : str
        Those to show.
    decimal, reader : str
        For an export, its decimal mark and the id of its reader. Each is empty unless chosen.
    sheets : tuple of str
        For an export, the only sheets to read, if any are chosen.
    """

    files: Mapping[Path, bytes]
    units: System
    decimal: str = ""
    reader: str = ""
    sheets: tuple[str, ...] = ()


class OtherKindError(InputError):
    """The files are no project, or no export. The page then says what they are."""
