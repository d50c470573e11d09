"""Reads a number with its unit, as people type them. Bad text raises ValueError with the fix."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from sepcore.units.numbers import NUMBER, POWER, tidy, value_of, with_power
from sepcore.units.spelling import AmbiguousUnitError, look_up
from sepcore.units.table import EXAMPLES, PRESSURE_SCALES, UNITS

_SMALLEST, _LARGEST = 1e-15, 1e12
_ALL_KINDS = tuple(UNITS)
_FEET_AND_INCHES = (
    r"(?i)([0-9]{1,4})\s*(?:ft\.?|feet|foot|['\u2019])[\s-]*(1[01]|0?[0-9])([.,][0-9]+)?\s*"
    r"(?:in\.?|inch|inches|\"|'')"
)


class Quantity(NamedTuple):
    """A value in SI, with the kind and the table's name of the unit that it was given in."""

    value: Any
    """A float; in a table of cases, a column of them."""
    kind: str
    unit: str


def find_unit(unit: str, kinds: Sequence[str]) -> tuple[str, str]:
    """The kind and the table's name of a unit that stands alone, as in a column's header.

    The unit must be of one of `kinds`, or of any kind if that is empty. The answer is a pair of
    keys into `UNITS`. Raises `AmbiguousUnitError`, a ValueError, for a spelling with two meanings.

    >>> find_unit("10⁶ Sm³/d", ["standard flow"])
    ('standard flow', 'MMSm3/d')
    """
    return _unit("1", tidy(unit), tuple(kinds) or _ALL_KINDS)


def split_number(text: str) -> tuple[str, str]:
    """The number that starts a text, with its own decimal mark and grouping, and the rest.

    A power of ten joins the number, unless it is the prefix of a flow unit. Feet with inches
    become inches. The number is empty where the text starts with none.

    >>> split_number("1,2×10⁻⁵ Pa.s"), split_number("5 10⁶ Sm3/d"), split_number("4 ft 6 in")
    (('1,2e-5', 'Pa.s'), ('5', '10^6 Sm3/d'), ('54', 'in'))
    """
    text = tidy(text)
    number = NUMBER.match(text)
    if not number or (text.startswith("10^") and _is_unit(text)):
        return "", text
    rest = text[number.end() :]
    if "^" in rest and (power := POWER.match(rest)) and (power[1] or not _is_unit(rest.strip())):
        return with_power(number[0], power[2]), rest[power.end() :].strip()
    if rest and (parts := re.fullmatch(_FEET_AND_INCHES, text)):
        return f"{12 * int(parts[1]) + int(parts[2])}{parts[3] or ''}", "in"
    return number[0], rest.strip()


def in_range(value: Any) -> Any:
    """Whether a number, or each of a column, is zero or of a size that anything physical has."""
    return (value == 0) | ((abs(value) >= _SMALLEST) & (abs(value) <= _LARGEST))


def parse_number(raw: object, example: float = 1.15) -> float:
    """A number with no unit, given as a number or as text. Anything else raises ValueError.

    The message suggests `example`.

    >>> parse_number("1,15")
    1.15
    """
    number, rest = _parts(raw)
    if not number or rest:
        raise ValueError(
            f"{raw!r} is not a plain number. Write one with no unit, like {example:g}."
        )
    return _usable(value_of(number), raw)


def parse_quantity(raw: object, *kinds: str, example: str = "") -> Quantity:
    """Text with a unit, in SI. The unit must be of one of `kinds` (of any, if none is named).

    A message suggests `example`, or else the usual one of the first kind.

    >>> parse_quantity("25 barg", "pressure")
    Quantity(value=2601325.0, kind='pressure', unit='barg')
    """
    kinds = kinds or _ALL_KINDS
    example = example or EXAMPLES[kinds[0]]
    number, unit = _parts(raw)
    if not number:
        raise ValueError(f'{raw!r} is not a number with a unit. Write it like "{example}".')
    value = _usable(value_of(number), raw)
    if not unit:
        suggestion = f"{number} {example.split()[1]}"
        raise ValueError(f'{raw!r} has no unit. Add one, in quotes, like "{suggestion}".')
    kind, name = _unit(number, unit, kinds, example)
    scale, offset = UNITS[kind][name]
    return Quantity(_usable(value * scale + offset, raw), kind, name)


def _parts(raw: object) -> tuple[str, str]:
    """`split_number` for any value. It refuses a number that has a raised number after it."""
    if not isinstance(raw, int | float | str):
        return "", ""
    number, rest = split_number(str(raw))
    if "^" in rest and (raised := re.match(r"(10)?\^([+-]?[0-9]+)", rest)):
        base, exponent = number or raised[1], raised[2]
        if base and not (number and raised[1]):
            power = f"1e{exponent}" if base == "10" else "it like 5e6"
            raise ValueError(
                f"{raw!r} has a raised {exponent}, which could be a footnote mark or a power."
                f" Write {base} without the mark; or, for a power of ten, write {power}."
            )
    return number, rest


def _usable(value: float, raw: object) -> float:
    if not math.isfinite(value):
        raise ValueError(f"{raw!r} is not finite. Give an ordinary number.")
    if not in_range(value):
        raise ValueError(f"{raw!r} is out of all physical range. Check the exponent and the unit.")
    return value + 0.0  # turns -0.0 into 0.0


def _is_unit(text: str) -> bool:
    try:
        return look_up(text, _ALL_KINDS) is not None
    except AmbiguousUnitError:
        return True


def _unit(number: str, unit: str, kinds: tuple[str, ...], example: str = "") -> tuple[str, str]:
    if found := look_up(unit, kinds):
        return found
    wanted = f'Give a {" or ".join(kinds[:4])}, like "{example or EXAMPLES[kinds[0]]}".'
    try:
        other = look_up(unit, _ALL_KINDS)
    except AmbiguousUnitError:
        raise ValueError(f"'{unit}' is not a unit for this value. {wanted}") from None
    if other and "pressure" in kinds and other[1] in PRESSURE_SCALES:
        bare = f"{number} {other[1]}"
        g, a = ("(g)", "(a)") if other[1].endswith(("Hg", "H2O")) else ("g", "a")
        raise ValueError(
            f'\'{unit}\' has no basis. Write "{bare}{g}" for gauge or "{bare}{a}" for absolute.'
        )
    if other:
        raise ValueError(f"'{unit}' is a unit of {other[0]}. {wanted}")
    # No nearest name is offered: units a letter apart can be a thousandfold apart.
    raise ValueError(f"unknown unit {unit!r}. {wanted}")
