"""Plain text at 80 columns, in which users' text can never act on the terminal."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

WIDTH = 80
_BIDIRECTIONAL = {chr(code) for code in (*range(0x202A, 0x202F), *range(0x2066, 0x206A))}


def inert(text: str) -> str:
    """The text with each control character written out as an escape."""
    if text.isprintable():
        return text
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


def _lines(cell: str, width: int) -> list[str]:
    if cell_len(cell) <= width:
        return [cell]
    lines = textwrap.wrap(cell, width, break_on_hyphens=False, break_long_words=False)
    return [piece for line in lines for piece in chop_cells(line, width)]


def _render(
    columns: Sequence[Sequence[str]], widths: Sequence[int], align: str, gap: int, rule: bool
) -> list[str]:
    rows = [list(row) for row in zip(*columns, strict=True)]
    if rule:
        rows.insert(1, ["-" * width for width in widths])
    lines = []
    for row in rows:
        for parts in zip_longest(*map(_lines, row, widths), fillvalue=""):
            spaces = (
                " " * (width - cell_len(part)) for part, width in zip(parts, widths, strict=True)
            )
            cells = (
                s + p if side == "r" else p + s
                for p, s, side in zip(parts, spaces, align, strict=True)
            )
            lines.append((" " * gap).join(cells).rstrip())
    return lines


def _columns(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    return [[inert(cell) for cell in column] for column in zip(*rows, strict=True)]


def _full_width(column: Sequence[str]) -> int:
    return max(map(cell_len, column))


def _word_width(column: Sequence[str]) -> int:
    """The width at which no word is broken, within reason."""
    return min(
        max((cell_len(word) for cell in column for word in cell.split()), default=1), WIDTH // 2
    )


def _fitted(columns: Sequence[Sequence[str]], least: Sequence[int], room: int) -> list[int]:
    """Narrows the columns that have most to spare until they fit."""
    widths = [min(_full_width(column), WIDTH) for column in columns]
    while sum(widths) > room:
        spare = [width - floor for width, floor in zip(widths, least, strict=True)]
        widths[spare.index(max(spare)) if max(spare) > 0 else widths.index(max(widths))] -= 1
    return widths


def table(rows: Sequence[Sequence[str]], align: str, *, indent: int = 0, rule: bool = False) -> str:
    """Rows as columns; `align` has "l" or "r" for each. With `rule`, the first row is a header."""
    columns = _columns(rows)
    least, gaps = list(map(_word_width, columns)), len(columns) - 1
    gap = 2 if sum(least) + 2 * gaps <= WIDTH - indent else 1
    widths = _fitted(columns, least, WIDTH - indent - gap * gaps)
    return "\n".join(
        (" " * indent + line).rstrip() for line in _render(columns, widths, align, gap, rule)
    )


def in_blocks(rows: Sequence[Sequence[str]], wrap: bool = True) -> Iterator[str]:
    """A table with a header and a label column, split into as many blocks as its width needs.

    A block leaves out the rows in which it has only dashes.
    """
    labels, *columns = _columns(rows)
    while columns:
        block, least = [labels], [min(_full_width(labels), WIDTH // 2)]
        while columns:
            width = _word_width(columns[0]) if wrap else _full_width(columns[0])
            if len(block) > 1 and sum(least) + width + len(block) > WIDTH:
                break
            block.append(columns.pop(0))
            least.append(width)
        filled = [row for row in zip(*block, strict=True) if set(row[1:]) != {"-"}]
        block = [list(column) for column in zip(*filled, strict=True)]
        count = len(block) - 1
        gap = 2 if sum(least) + 2 * count <= WIDTH else 1
        widths = _fitted(block, least, WIDTH - gap * count)
        yield "\n".join(_render(block, widths, "l" + "r" * count, gap, rule=True))


def titled(title: str, rows: Sequence[Sequence[str]], align: str, rule: bool = False) -> str:
    """A table under a title; nothing where there are no rows."""
    return f"{title}\n{table(rows, align, indent=2, rule=rule)}" if rows else ""


def page(*blocks: str) -> str:
    """The blocks that are not empty, a blank line apart."""
    return "\n\n".join(filter(None, blocks)) + "\n"
