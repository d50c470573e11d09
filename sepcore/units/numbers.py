"""Reads the number in a text: its grouping, its decimal mark and its power of ten."""

import re
import unicodedata

NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]{1,3}(?:[ '\u2019][0-9]{3})+(?![0-9])[0-9.,]*|[0-9][0-9.,]*|\.[0-9]+)"
    r"(?:e[+-]?[0-9]+)?|nan|inf(?:inity)?)",
    re.IGNORECASE,
)
"""A number without a written power of ten."""
POWER = re.compile(r"(?:\s*([xX×*·⋅])\s*|\s+)10\^([+-]?[0-9]{1,3})(?![0-9.,])")
"""A power of ten after a number: its multiplication sign, if it has one, and its exponent."""

_GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+(?:{1}[0-9]*)?"
_COMMA_EITHER_WAY = r"[+-]?[1-9][0-9]{0,2},[0-9]{3}"
_TIMES_TEN = "x10^"
_LOOK_ALIKES = str.maketrans(
    {"−": "-", "°": "deg", "\u03bc": "u", "\u2032": "'", "\u201d": '"', "\u201c": '"'}
)


def tidy(text: str) -> str:
    """The text in plain characters, with a caret before each raised number.

    Unicode's own folding would make a raised, lowered or circled digit a digit of the number
    before it. So each is first set apart. A raised zero before C or F is a degree sign.

    >>> tidy("5 10⁶ Sm³/d")
    '5 10^6 Sm^3/d'
    """
    if text.isascii():
        return text.strip()
    text = re.sub(r"[º˚]|⁰(?= ?[CFcf]\b)", "°", text)
    text = re.sub(r"\^?([⁺⁻]?[⁰¹²³⁴-⁹]+)", r"^\1", text)
    text = "".join(
        f"_{letter}_"
        if unicodedata.category(letter) == "No" and letter not in "⁰¹²³⁴⁵⁶⁷⁸⁹"
        else letter
        for letter in re.sub(r"([⁰¹²³⁴-⁹])(?=\d)", r"\1 ", text)
    )
    return unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).strip()


def with_power(number: str, exponent: str) -> str:
    """A number times a power of ten, as one text that `value_of` reads.

    It is in e-notation, unless that would hide a doubt about the number's comma.
    """
    plain = re.fullmatch(r"[+-]?[0-9]*[.,]?[0-9]+", number)
    in_doubt = re.fullmatch(_COMMA_EITHER_WAY, number)
    return f"{number}{'e' if plain and not in_doubt else _TIMES_TEN}{exponent}"


def value_of(number: str) -> float:
    """The value of a text that `NUMBER` matches or `with_power` made.

    Raises ValueError where it is no number, or where its comma could be read both ways.
    """
    text, _, exponent = number.partition(_TIMES_TEN)
    digits = re.sub("[ '\u2019]", "", text)
    if re.fullmatch(_COMMA_EITHER_WAY, digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise ValueError(f"'{text}' could be {whole} or {decimal}. Write the one you mean.")
    if re.fullmatch(_GROUPED.format(",", r"\."), digits):
        digits = digits.replace(",", "")
    elif ("," in digits or digits.count(".") > 1) and re.fullmatch(
        _GROUPED.format(r"\.", ","), digits
    ):
        digits = digits.replace(".", "")
    try:
        return float(digits.replace(",", ".") + (f"e{exponent}" if exponent else ""))
    except ValueError:
        raise ValueError(f"'{number}' is not a number. Write it like 1234.5.") from None
