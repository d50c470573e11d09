"""The readers that convert and check one value of a TOML file.

A model's field is annotated with the reader that converts it: `Annotated[float, reader]`.
A reader takes the raw value, and raises ValueError with a message that holds the fix.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import attrs

from sepcore.errors import unknown
from sepcore.units.display import MEASURES, OWN_EXAMPLES
from sepcore.units.parse import Quantity, parse_number, parse_quantity, split_number
from sepcore.units.table import ATMOSPHERE

Reader: TypeAlias = Callable[[Any], Any]

_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
"""The wide letters of East Asian keyboards, and the ASCII ones that they stand for."""
_API_LABEL = re.compile(r"(?<=[0-9]) ?(°|º|deg(rees)?)? ?API\s*$", re.IGNORECASE)
_LIGHTEST_MOLECULE = 2.0
"""In g/mol: hydrogen."""


@attrs.frozen
class Numeric:
    """Reads a number within bounds, with a unit of one of `kinds` if there are any.

    It gives a plain number for the kind in `usual`. For any other kind it gives a `Quantity`,
    since the kind then matters. Messages suggest `example`, or else the usual one of the kind.
    """

    kinds: tuple[str, ...] = ()
    lowest: float = 0.0
    highest: float = math.inf
    lowest_allowed: bool = True
    usual: str = ""
    example: str = attrs.field(default="", kw_only=True)

    def allows(self, value: Any) -> Any:
        """Whether a value in SI, or each of a column, is within bounds."""
        above = value >= self.lowest if self.lowest_allowed else value > self.lowest
        return above & (value <= self.highest)

    def __call__(self, raw: object) -> Any:
        if self.kinds:
            read = parse_quantity(raw, *self.kinds, example=self.example)
        else:
            read = Quantity(parse_number(raw, self._plain_example(raw)), "", "")
        if not self.allows(read.value):
            raise ValueError(f"{raw!r} is {self._fault(read.value)}")
        return read.value if read.kind == self.usual else read

    def _plain_example(self, raw: object) -> float:
        """A number within bounds: for a percentage, its fraction if that is."""
        examples = [1.15, 0.9, self.lowest, self.highest]
        if isinstance(raw, str) and raw.rstrip().endswith("%"):
            with suppress(ValueError):
                examples.insert(0, parse_quantity(raw, "share").value)
        return next(filter(self.allows, examples), 1.15)

    def _fault(self, value: float) -> str:
        if not self.kinds:
            return f"out of range. Give {self.lowest:g} to {self.highest:g}."
        zero = {"pressure": "a full vacuum", "temperature": "absolute zero"}.get(
            self.kinds[0], "zero"
        )
        fault = "negative" if value < 0 and zero == "zero" else f"not above {zero}"
        return (
            f"{fault}. Give {'zero or more' if self.lowest_allowed else f'a value above {zero}'}."
        )


@attrs.frozen
class _MolarMass(Numeric):
    """A bare number is in g/mol, which is also kg/kmol and lb/lbmol."""

    def __call__(self, raw: object) -> Any:
        number, unit = split_number(str(raw))
        if not number or unit:
            return super().__call__(raw)
        if 0 < parse_number(raw) < _LIGHTEST_MOLECULE:
            raise ValueError(
                f"{raw!r} is too small for g/mol, and could be in kg/mol or a specific gravity."
                ' Write it with its unit, like "22 g/mol".'
            )
        return super().__call__(f"{number} g/mol")

    def _fault(self, value: float) -> str:
        if value > self.highest:
            return f"over {1000 * self.highest:g} g/mol. Check the unit."
        return super()._fault(value)


@attrs.frozen
class _ApiGravity(Numeric):
    """It may be written as engineers say it: "35 API" or "35 °API"."""

    def __call__(self, raw: object) -> Any:
        return super().__call__(_API_LABEL.sub("", raw) if isinstance(raw, str) else raw)

    def _plain_example(self, raw: object) -> float:
        return 35


def api_gravity(lowest: float, highest: float) -> Numeric:
    """Reads a gravity in degrees API, within bounds."""
    return _ApiGravity((), lowest, highest)


@attrs.frozen
class _Step(Numeric):
    def _fault(self, value: float) -> str:
        return f"no step for a shell. Give {1000 * self.lowest:g} mm to {self.highest:g} m."


@attrs.frozen
class _ExternalPressure(Numeric):
    def __call__(self, raw: object) -> Any:
        if str(raw).lower().replace("-", " ").split() in (["full", "vacuum"], ["fv"]):
            return ATMOSPHERE
        try:  # "1 barg" is as clear as "1 bar"
            return super().__call__(re.sub(r"(?i)(?<=bar|psi|kpa|mpa)g\s*$", "", str(raw)))
        except ValueError:
            raise ValueError(
                f"{raw!r} is no external pressure. Give how much higher the pressure is outside"
                ' than inside, like "0.5 bar", or write "full vacuum".'
            ) from None


def external_pressure() -> Numeric:
    """Reads a difference of pressures, or "full vacuum", into Pa."""
    return _ExternalPressure(("stress",), usual="stress", example="1 bar")


@attrs.frozen
class Ranged(Numeric):
    """A number whose range is stated in `words`, such as "0 m3 to 10 m3"."""

    words: str = ""

    def _fault(self, value: float) -> str:
        return f"out of range. Give {self.words}."


def step() -> Numeric:
    """Reads the step between two sizes of shell, into m."""
    return _Step(("length",), 0.001, 5.0, usual="length")


def molar_mass(highest: float = math.inf) -> Numeric:
    """Reads a molar mass of at most `highest` kg/mol, into kg/mol. A bare number is in g/mol."""
    return _MolarMass(("molar mass",), highest=highest, lowest_allowed=False, usual="molar mass")


def viscosity() -> Numeric:
    """Reads a viscosity into Pa.s, or a kinematic one as a `Quantity` in m2/s."""
    return Numeric(("viscosity", "kinematic viscosity"), lowest_allowed=False, usual="viscosity")


def quantity(*kinds: str, zero: bool = False) -> Numeric:
    """Reads a positive value with a unit, into SI."""
    return Numeric(kinds, lowest_allowed=zero, usual=kinds[0] if len(kinds) == 1 else "")


def measured(measure: str, *, zero: bool = False) -> Numeric:
    """`quantity` for a measure such as "momentum", whose messages suggest a unit of its size."""
    reader = quantity(MEASURES[measure].kind, zero=zero)
    return attrs.evolve(reader, example=OWN_EXAMPLES.get(measure, ""))


def device_momentum() -> Numeric:
    """Reads an inlet device's limit on rho v^2, into Pa."""
    words = "100 Pa to 100 kPa"
    return Ranged(("stress",), 100, 1e5, True, "stress", words, example=OWN_EXAMPLES["momentum"])


def share() -> Numeric:
    """Reads a share of a whole, over 0 % and under 100 %."""
    return Ranged(("share",), 1e-9, 1 - 1e-9, True, "share", "over 0 % and under 100 %")


def content() -> Numeric:
    """Reads a share by volume, or a mass in a volume as a `Quantity` of the kind "density"."""
    return Numeric(("share", "density"), lowest_allowed=False, usual="share", example="450 mg/L")


def height() -> Numeric:
    """Reads a length into SI, or a percentage as a `Quantity` of the kind "share"."""
    return Numeric(("length", "share"), lowest_allowed=False, usual="length")


def number(lowest: float, highest: float) -> Numeric:
    """Reads a plain number within bounds."""
    return Numeric((), lowest, highest)


def reader_of(model: type, name: str) -> Reader:
    """The reader of one of a model's fields."""
    reader: Reader = attrs.fields_dict(model)[name].type.__metadata__[0]  # type: ignore[union-attr]
    return reader


def text(raw: object) -> str:
    """Reads text."""
    if not isinstance(raw, str):
        raise ValueError(f"{raw!r} is not text. Put it in quotes.")
    return raw


def path(raw: object) -> str:
    """Reads the path of a file or a folder."""
    if any(letter < " " for letter in text(raw)):
        raise ValueError(
            f"{raw!r} has a control character, because a backslash starts an escape between double"
            " quotes. Put a Windows path in single quotes, or write it with /."
        )
    return text(raw)


def label(raw: object) -> str:
    """Reads a name that may be typed as a whole number, such as a schedule or an edition."""
    return str(raw) if type(raw) is int else text(raw).strip()


def identifier(raw: object) -> str:
    """Reads an id, in any letter case, and in ordinary or full-width letters."""
    if not (name := text(raw).translate(_FULL_WIDTH).strip().lower()):
        raise ValueError("is empty. Give a name.")
    return name


def identifiers(raw: object) -> tuple[str, ...]:
    """Reads a list of ids, or one text with commas between them."""
    return tuple(map(identifier, raw if isinstance(raw, list | tuple) else text(raw).split(",")))


def flag(raw: object) -> bool:
    """Reads true or false. It may be text, as it is from --set, a table's cell or the page."""
    if isinstance(raw, str) and (word := raw.strip().lower()) in ("true", "false"):
        return word == "true"
    if not isinstance(raw, bool):
        raise ValueError(f"{raw!r} is not true or false. Write one of them, with no quotes.")
    return raw


def _plain_name(raw: object) -> str:
    """Reads the name of a choice, in any letter case. Spaces and underscores become hyphens."""
    words = unicodedata.normalize("NFKC", text(raw)).lower().replace("_", " ").split()
    return "-".join(words)


def entry_name(raw: object) -> str:
    """Reads the name of a registry entry. Whether it is loaded is checked later."""
    return identifier(_plain_name(raw))


@attrs.frozen
class Choice:
    """Reads one of `options`, in any letter case."""

    options: tuple[str, ...]

    def __call__(self, raw: object) -> str:
        if (chosen := _plain_name(raw)) not in self.options:
            raise ValueError(unknown("choice", str(raw), self.options))
        return chosen


@attrs.frozen
class YesOrNo(Choice):
    """Reads "yes" or "no". True and false stand for them."""

    options: tuple[str, ...] = ("yes", "no")

    def __call__(self, raw: object) -> str:
        word = {"true": "yes", "false": "no"}.get(str(raw).strip().lower())
        return word or super().__call__(str(raw))


def choice(*options: str) -> Choice:
    """Reads one of `options`."""
    return Choice(options)


@attrs.frozen
class InContext:
    """A reader that needs more than the value. It also gets the `context` of `structure`."""

    read: Callable[[Any, Any], Any]


def table(raw: object) -> dict[str, Any]:
    """Reads a table as it stands."""
    if not isinstance(raw, Mapping):
        raise ValueError(f"{raw!r} is not a table. Write it under a [heading], or in braces.")
    return dict(raw)


def format_version(raw: object) -> int:
    """Reads a file's `format`."""
    if str(raw) != "1":
        raise ValueError(f"format {raw!r} is unknown: this sepcore reads format 1. Upgrade it.")
    return 1
