"""Settles whether a table's "1,000" is a thousand or one, from the numbers around it."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from sepcore.errors import InputWarning
from sepcore.units.parse import split_number

_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_OTHER = {".": ",", ",": "."}


def _decimal_mark(number: str) -> str | None:
    """The mark that a number shows to be the decimal one, if it shows any."""
    marks = [letter for letter in number if letter in ".,"]
    if not marks or _EITHER_WAY.fullmatch(number):
        return None
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


class Decimals:
    """`cells` gives each row's numeric cells; it is read only if a number could go either way.

    The number's own column settles it, or else the whole table. `usual` is the mark to go by
    where neither does, and then only a number with that mark is let through.
    """

    def __init__(
        self,
        file: str,
        cells: Callable[[], Iterable[Sequence[object]]],
        usual: str | None,
        stated: str | None,
    ) -> None:
        self._file, self._cells, self._usual, self.stated = file, cells, usual, stated

    @cached_property
    def _shown(self) -> dict[int, set[str]]:
        shown: dict[int, set[str]] = {}
        for row in self._cells():
            for index, mark in _marks(row):
                shown.setdefault(index, set()).add(mark)
        return shown

    def mark(self, index: int) -> str | None:
        """The decimal mark of a column; None where nothing settles it."""
        if self.stated:
            return self.stated
        marks = self._shown.get(index) or set().union(*self._shown.values())
        return next(iter(marks)) if len(marks) == 1 else None

    def plain(self, number: str, index: int) -> str:
        """A number of that column, written so that it can be read only one way."""
        either = _EITHER_WAY.fullmatch(number)
        if not either:
            if self.stated and _decimal_mark(number) == _OTHER[self.stated]:
                raise ValueError(f"'{number}' does not have the decimal mark that --decimal names.")
            return number
        written, mark = either[1], self.mark(index)
        whole, decimal = number.replace(written, ""), number.replace(",", ".")
        if mark is None and (written != self._usual or "," in self._shown.get(index, ())):
            raise ValueError(
                f"'{number}' could be {whole} or {decimal}. Write the one you mean, or give"
                " --decimal."
            )
        if mark in (written, None):
            return decimal
        if not self.stated:
            message = (
                f"its other numbers show that '{written}' groups thousands, so 1{written}000 is"
                " read as 1000."
            )
            warnings.warn(f"{self._file}: {message}", InputWarning, stacklevel=1)
        return whole


def _marks(row: Sequence[object]) -> Iterator[tuple[int, str]]:
    for index, cell in enumerate(row):
        if (
            isinstance(cell, str)
            and ("." in cell or "," in cell)
            and (mark := _decimal_mark(split_number(cell)[0]))
        ):
            yield index, mark
