"""Plain text at 80 columns, in which users' text can never act on the terminal."""

import io
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

WIDTH = 80
_BIDIRECTIONAL = {chr(code) for code in (*range(0x202A, 0x202F), *range(0x2066, 0x206A))}


def inert(text: str) -> str:
    """The text with each control character written out as an escape."""
    return "".join(
        ascii(letter)[1:-1]
        if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") or letter in _BIDIRECTIONAL
        else letter
        for letter in text
    )


def paragraph(text: str, first: str = "", rest: str | None = None) -> str:
    """Wrapped text. `first` and `rest` start its lines."""
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        inert(text), WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def bullets(title: str, items: Iterable[str]) -> str:
    """A titled list; nothing where there are no items."""
    lines = [paragraph(item, "  - ") for item in items]
    return "\n".join([title, *lines]) if lines else ""


def longest_word(cells: Iterable[str]) -> int:
    """The width that a column needs so that no word in it is broken."""
    return max((cell_len(word) for cell in cells for word in inert(cell).split()), default=1)


def table(
    rows: Sequence[Sequence[str]],
    align: str,
    *,
    indent: int = 0,
    gap: int = 2,
    rule: bool = False,
    keep_first: bool = False,
) -> str:
    """Rows as columns; `align` has "l" or "r" for each. With `rule`, the first row is a header.

    Cells wrap to fit, but for the first column's with `keep_first`.
    """
    columns = [[inert(cell) for cell in column] for column in zip(*rows, strict=True)]
    widths = [max(map(cell_len, column)) for column in columns]
    least = [min(longest_word(column), 40) for column in columns]
    if keep_first:
        least[0] = widths[0]
    while sum(widths) + gap * (len(widths) - 1) + indent > WIDTH:
        slack = [width - word for width, word in zip(widths, least, strict=True)]
        widths[slack.index(max(slack)) if max(slack) > 0 else widths.index(max(widths))] -= 1
    grid = Table.grid(padding=(0, gap, 0, 0))
    for width, side in zip(widths, align, strict=True):
        grid.add_column(width=width, justify="right" if side == "r" else "left", overflow="fold")
    for number, row in enumerate(zip(*columns, strict=True)):
        grid.add_row(*map(Text, row))
        if rule and number == 0:
            grid.add_row(*(Text("-" * width) for width in widths))
    page = io.StringIO()
    Console(file=page, width=2 * WIDTH, color_system=None, legacy_windows=False).print(grid)
    return "\n".join((" " * indent + line).rstrip() for line in page.getvalue().splitlines())


def titled(title: str, rows: Sequence[Sequence[str]], align: str, rule: bool = False) -> str:
    """A table under a title; nothing where there are no rows."""
    return f"{title}\n{table(rows, align, indent=2, rule=rule)}" if rows else ""


def page(*blocks: str) -> str:
    """The blocks that are not empty, a blank line apart."""
    return "\n\n".join(filter(None, blocks)) + "\n"
