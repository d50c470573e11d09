"""Reads a number with its unit, as people type them. Bad text raises ValueError with the fix."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sepcore.units.table import EXAMPLES, PRESSURE_SCALES, UNITS

_NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]{1,3}(?:[ '\u2019][0-9]{3})+(?![0-9])[0-9.,]*|[0-9][0-9.,]*|\.[0-9]+)"
    r"(?:e[+-]?[0-9]+)?|nan|inf(?:inity)?)",
    re.IGNORECASE,
)
_GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+(?:{1}[0-9]*)?"
_SPELLINGS = (
    (re.compile(r"[\s^*.()_·⋅-]"), ""),
    (re.compile(r"/(hr|hour)"), "/h"),
    (re.compile(r"/day"), "/d"),
    (re.compile(r"/sec"), "/s"),
    (re.compile(r"abs(olute)?$"), "a"),
    (re.compile(r"gauge$"), "g"),
)
# In these the first letter's case is a factor of a billion.
_CASE_KEPT = ("mPa", "MPa", "mbar", "mN")
_SMALLEST, _LARGEST = 1e-15, 1e12


class Quantity(NamedTuple):
    """A value in SI, with the kind and the table's name of the unit that it was given in."""

    value: Any
    """A float; in a table of cases, a column of them."""
    kind: str
    unit: str


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°"))
    return text.replace("−", "-").replace("°", "deg").replace("\u03bc", "u").strip()


@lru_cache(maxsize=1024)
def _fold(unit: str) -> str:
    folded = unit.lower()
    for pattern, plain in _SPELLINGS:
        folded = pattern.sub(plain, folded)
    return folded


_FOLDED = {kind: {_fold(name): name for name in units} for kind, units in UNITS.items()}


def find_unit(unit: str, kinds: Sequence[str]) -> tuple[str, str]:
    """The kind and the table's name of a unit that stands alone, as in a column's header."""
    kinds = kinds or tuple(UNITS)
    if unit.strip() and (found := _find(_tidy(unit), kinds)):
        return found
    raise ValueError(_unit_problem("1", _tidy(unit), kinds))


def split_number(text: str) -> tuple[str, str]:
    """The number that starts a text, as it is written, and the rest."""
    tidy = _tidy(text)
    number = _NUMBER.match(tidy)
    return (number[0], tidy[number.end() :].strip()) if number else ("", tidy)


def in_range(value: Any) -> Any:
    """Whether a number, or each of a column, is zero or of a size that anything physical has."""
    return (value == 0) | ((abs(value) >= _SMALLEST) & (abs(value) <= _LARGEST))


def _find(unit: str, kinds: Sequence[str]) -> tuple[str, str] | None:
    folded = _fold(unit)
    for kind in kinds:
        name = _FOLDED[kind].get(folded)
        if name and (not name.startswith(_CASE_KEPT) or name[0] == unit[0]):
            return kind, name
    return None


def _digits(text: str) -> float:
    digits = re.sub("[ '\u2019]", "", text)
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"'{text}' could be {whole} or {decimal}. Write the one you mean.")
    if re.fullmatch(_GROUPED.format(",", r"\."), digits):
        digits = digits.replace(",", "")
    elif ("," in digits or digits.count(".") > 1) and re.fullmatch(
        _GROUPED.format(r"\.", ","), digits
    ):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{text}' is not a number. Write it like 1234.5.") from None


def _usable(value: float, raw: object) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{raw!r} is not finite. Give an ordinary number.")
    if not in_range(value):
        raise ValueError(f"{raw!r} is out of all physical range. Check the exponent and the unit.")
    return value + 0.0  # turns -0.0 into 0.0


def parse_number(raw: object) -> float:
    """A number with no unit, given as a number or as text."""
    if isinstance(raw, int | float | str) and not isinstance(raw, bool):
        text = _tidy(str(raw))
        if _NUMBER.fullmatch(text):
            return _usable(_digits(text), raw)
    raise ValueError(f"{raw!r} is not a plain number. Write one with no unit, like 1.15.")


def parse_quantity(raw: object, *kinds: str) -> Quantity:
    """Text such as "25 barg", whose unit must be of one of `kinds` (of any, if none is named)."""
    kinds = kinds or tuple(UNITS)
    example = EXAMPLES[kinds[0]]
    text = _tidy(str(raw)) if isinstance(raw, int | float | str) else ""
    number = _NUMBER.match(text)
    if not number:
        raise ValueError(f'{raw!r} is not a number with a unit. Write it like "{example}".')
    unit = text[number.end() :].strip()
    value = _usable(_digits(number[0]), raw)
    if not unit:
        suggestion = f"{number[0]} {example.split()[1]}"
        raise ValueError(f'{raw!r} has no unit. Add one, in quotes, like "{suggestion}".')
    found = _find(unit, kinds)
    if not found:
        raise ValueError(_unit_problem(number[0], unit, kinds))
    kind, name = found
    scale, offset = UNITS[kind][name]
    return Quantity(_usable(value * scale + offset, raw), kind, name)


def _unit_problem(number: str, unit: str, kinds: Sequence[str]) -> str:
    other = _find(unit, tuple(UNITS))
    if other and "pressure" in kinds and other[1] in PRESSURE_SCALES:
        bare = f"{number} {other[1]}"
        return f'\'{unit}\' has no basis. Write "{bare}g" for gauge or "{bare}a" for absolute.'
    wanted = f'Give a {" or ".join(kinds[:4])}, like "{EXAMPLES[kinds[0]]}".'
    if other:
        return f"'{unit}' is a unit of {other[0]}. {wanted}"
    # No nearest name is offered: units a letter apart can be a thousandfold apart.
    return f"unknown unit {unit!r}. {wanted}"
