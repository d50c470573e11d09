"""A pipe as a drawing states it: by its nominal size, with or without a schedule."""

import re
import unicodedata
from typing import Any

from attrs import frozen

from sepcore.inputs.schema import Numeric

_SMALL_DN: dict[float, int] = {
    0.125: 6,
    0.25: 8,
    0.375: 10,
    0.5: 15,
    0.75: 20,
    1: 25,
    1.25: 32,
    1.5: 40,
}
_SMALL_DN |= {2: 50, 2.5: 65, 3: 80, 3.5: 90}
"""The DN of each NPS under 4. From there on, it is 25 times the NPS."""
_NOMINAL = re.compile(
    r"(?P<system>NPS|DN)[ -]?"
    r"(?:(?:(?P<whole>[0-9]{1,2})[ -])?(?P<over>[1-7])/(?P<under>[248])"
    r"|(?P<number>[0-9]{1,4}(?:[.,][0-9]{1,3})?))(?![0-9])(?:\"| ?IN\b)?"
    r"(?:[ ,-]*SCH(?:EDULE)?[ .-]*(?P<schedule>\S+)|[ ,-]*(?P<weight>(?!SCH)[A-Z]+))?"
)
_MEANT_AS_NOMINAL = re.compile(r"(?<![A-Z])(NPS|DN|NB|SCH)")
_EXAMPLES = '"NPS 16", "DN 400" or "NPS 16 sch 80"'


@frozen
class NominalPipe:
    """A size of pipe, and its schedule in capitals. With no schedule, sepcore chooses one."""

    nps: float
    schedule: str | None = None

    def __str__(self) -> str:
        return f"NPS {self.nps:g}" + (f" sch {self.schedule}" if self.schedule else "")


def dn_of(nps: float) -> float:
    """The metric name of a nominal size."""
    return _SMALL_DN.get(nps, 25 * nps)


def _nps_of(dn: float) -> float:
    small: dict[float, float] = {size: nps for nps, size in _SMALL_DN.items()}
    if dn not in small and (dn < 100 or dn % 25):
        sizes = ", ".join(map(str, small))
        raise ValueError(f"there is no DN {dn:g}. Give {sizes}, or a multiple of 25 from 100 on.")
    return float(small.get(dn, dn / 25))


@frozen
class _BoreOrPipe(Numeric):
    def __call__(self, raw: object) -> Any:
        text = unicodedata.normalize("NFKC", re.sub("([¼½¾])", r" \1", str(raw)))
        text = " ".join(text.upper().replace("\N{FRACTION SLASH}", "/").split())
        if not _MEANT_AS_NOMINAL.search(text):
            try:
                return super().__call__(raw)
            except ValueError as error:
                raise ValueError(f'{error} Or give a nominal size, like "NPS 16".') from None
        if not (parts := _NOMINAL.fullmatch(text)):
            raise ValueError(f"{raw!r} is not a nominal size. Write it like {_EXAMPLES}.")
        if parts["number"]:
            size = float(parts["number"].replace(",", "."))
        else:
            size = int(parts["whole"] or 0) + int(parts["over"]) / int(parts["under"])
        nps = _nps_of(size) if parts["system"] == "DN" else size
        return NominalPipe(nps, parts["schedule"] or parts["weight"])


def bore_or_pipe(example: str = "380 mm") -> Numeric:
    """Reads a bore into m, or a nominal size as a `NominalPipe`."""
    return _BoreOrPipe(("length",), lowest_allowed=False, usual="length", example=example)
