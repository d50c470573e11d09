"""Users' text for documents, and the room that text takes in a picture."""

import unicodedata

from sepcore.reports.terminal import inert

FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif"

# The advance of each printable ASCII character in that font, in thousandths of its size.
_ADVANCES = {
    191: "'",
    222: "ijl",
    260: "|",
    278: " !,./:;I[\\]ft",
    333: "()-`r{}",
    355: '"',
    389: "*",
    469: "^",
    500: "Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu",
    584: "+<=>~",
    611: "FTZ",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    889: "%",
    944: "W",
    1015: "@",
}
_ADVANCE = {letter: advance for advance, letters in _ADVANCES.items() for letter in letters}
_BOLD = 1.07


def plain(text: str) -> str:
    """The text with whatever XML forbids, or a reader cannot see, written out as an escape."""
    return inert(text).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")


def _advance(letter: str) -> int:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1000
    return _ADVANCE.get(unicodedata.normalize("NFD", letter)[0], 620)


def width_of(text: str, size: float, bold: bool = False) -> float:
    """The length of a line, in the units of `size`."""
    return sum(map(_advance, plain(text))) * size / 1000 * (_BOLD if bold else 1)


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines no longer than `width`. A word is broken only if it is longer on its own."""
    lines = [""]
    for word in plain(text).split():
        if width_of(joined := f"{lines[-1]} {word}".lstrip(), size, bold) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter, size, bold) > width:
                lines.append("")
            lines[-1] += letter
    return lines
