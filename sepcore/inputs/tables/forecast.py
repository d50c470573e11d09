"""A table, such as a production forecast, as the operating cases of one vessel."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from attrs import asdict, evolve

from sepcore.errors import InputError, Problem
from sepcore.inputs import structuring
from sepcore.inputs.case import FLUID_TABLES, Case, OperatingCaseTables, OperatingCaseValues
from sepcore.inputs.case_keys import COMPOSITIONS
from sepcore.inputs.declared_values import part_declared
from sepcore.inputs.tables.columns import compositions_in
from sepcore.inputs.tables.production import date_columns
from sepcore.inputs.tables.remarks import CAUTION, Remark
from sepcore.inputs.tables.table import Block, CaseTable, Reading
from sepcore.inputs.tables.titles import folded, name_and_unit
from sepcore.inputs.variation import BASE, MAX_OPERATING_CASES, too_many_cases

NAME_TITLES = ("name", "case", "case name", "year", "date", "month", "scenario", "stream", "well")
"""The first of these that the table has names its cases."""
_MOST_ERRORS = 20


def with_table_cases(case: Case, path: Path, reading: Reading) -> Case:
    """The case with one more operating case for each row of a table, in the table's order.

    An empty cell keeps the base's value. What the table has and is not used is named in the
    answer's `notices`. Raises `InputError` for a bad cell, for a key that one vessel cannot vary,
    and for too many rows.
    """
    reading = reading._replace(known=reading.known.for_base(case))
    return with_cases_of(case, CaseTable.read(path, reading), reading)


def with_cases_of(case: Case, table: CaseTable, reading: Reading) -> Case:
    """`with_table_cases`, for a table that is already read."""
    _refuse_fixed_keys(table)
    header = table.header
    labels = {at: header.titles[at] for at in (*header.unused, header.name) if at is not None}
    dated_by = date_columns({at: name_and_unit(title)[0] for at, title in labels.items()})
    named_by = _names_columns(table, dated_by)
    for position in named_by:
        header.unused.pop(position, None)
    blocks, room = [], MAX_OPERATING_CASES - len(case.operating_case)
    for block in table.blocks():
        blocks.append(block)
        if (room := room - len(block.numbers)) < 0:
            raise too_many_cases(table.file, len(case.operating_case))
    if problems := [problem for block in blocks for problem in _cell_problems(table, block)]:
        more = f"{len(problems) - _MOST_ERRORS} more cells are wrong."
        last = [Problem(table.file, "", more)] if len(problems) > _MOST_ERRORS else []
        raise InputError(*problems[:_MOST_ERRORS], *last)

    taken = {BASE, *(other.name.strip().lower() for other in case.operating_case)}
    typed, added, origins = [], [], dict(case.origins)
    for block in blocks:
        for row, number in enumerate(block.numbers):
            name = _free_name(_label(block, named_by, row), table.place(number), taken)
            typed.append({"name": name, **_typed_row(case, table, block, row)})
            parted = part_declared(typed[-1], reading.known.keys, ("operating_case", row))
            other, faults = structuring.structure(parted.rest, OperatingCaseTables)
            if (faults := faults + parted.faults) or other is None:
                place = table.place(number)
                raise InputError(*(Problem(table.file, place, f.message) for f in faults))
            added.append(
                OperatingCaseValues(**asdict(other, recurse=False), declared=parted.values)
            )
            origins[f"operating_case[{len(case.operating_case) + len(added)}]"] = table.file
        _remark_on_empty_cells(table, block)
    _remark_on_repeated_dates(table, blocks, dated_by)
    for position in table.header.unused:
        if any(cell.strip() for block in blocks for cell in block.cells[position]):
            message = f"The {table.header.describe(position)} is no case key, and is not used."
            table.remarks.add(Remark("unused_column", message), position)
    file = Path(table.file).name
    notices = [(r.code, f"{file}: {r.message}", r.rank) for r in table.remarks.made.values()]
    return evolve(
        case,
        operating_case=(*case.operating_case, *added),
        typed={**case.typed, "operating_case": [*case.typed.get("operating_case", ()), *typed]},
        origins=origins,
        notices=(*case.notices, *notices),
    )


def _refuse_fixed_keys(table: CaseTable) -> None:
    problems = [
        Problem(
            table.file,
            table.header.describe(heading.position),
            f"{heading.key} cannot differ between the cases of one vessel; only the keys of"
            f" {', '.join(FLUID_TABLES)} can. Put it in the case file, or use sepcore batch.",
        )
        for heading in table.headings
        if heading.key.partition(".")[0] not in FLUID_TABLES
    ]
    if problems:
        raise InputError(*problems)


def _names_columns(table: CaseTable, dated_by: list[int]) -> list[int]:
    """The columns that name the cases: one, or all the parts of a date."""
    header = table.header
    if header.name is not None:
        return [header.name]
    titles = {folded(name_and_unit(header.titles[at])[0]): at for at in reversed(header.unused)}
    first = next((titles[title] for title in NAME_TITLES if title in titles), None)
    return dated_by if first is None or first in dated_by else [first]


def _label(block: Block, positions: Sequence[int], row: int) -> str:
    cells = (block.cells[at][row].strip().removesuffix("T00:00:00") for at in positions)
    return "-".join(filter(None, cells))


def _remark_on_repeated_dates(table: CaseTable, blocks: list[Block], dated_by: list[int]) -> None:
    """A table with a row for each well and day understates what a shared separator gets."""
    places: dict[str, str] = {}
    for block in blocks:
        for row, number in enumerate(block.numbers):
            date, place = _label(block, dated_by, row), table.place(number)
            if date and places.setdefault(date, place) != place:
                message = (
                    f"The date {date!r} is in {places[date]} and again in {place}. Each row is a"
                    " case of its own. If they are wells that share this vessel, add them up for"
                    " each date: otherwise the vessel is too small."
                )
                table.remarks.add(Remark("repeated_date", message, CAUTION))
                return


def _free_name(label: str, place: str, taken: set[str]) -> str:
    name = " ".join(label.split()) or place
    while name.lower() in taken:
        name = f"{name} ({place})"
    taken.add(name.lower())
    return name


def _cell_problems(table: CaseTable, block: Block) -> Iterator[Problem]:
    for row, number in enumerate(block.numbers):
        if row in block.errors:
            yield Problem(table.file, table.place(number), block.errors[row])
        for column in block.columns:
            if row in column.errors:
                yield Problem(
                    table.file, f"{table.place(number)}: {column.key}", column.errors[row]
                )


def _typed_row(case: Case, table: CaseTable, block: Block, row: int) -> dict[str, Any]:
    """A row as the tables of an [[operating_case]]."""
    tables: dict[str, dict[str, Any]] = {}
    for reader, column in zip(table.readers, block.columns, strict=True):
        if column.codes[row] and not column.key.startswith(COMPOSITIONS):
            part, name = column.key.split(".")
            cell = block.raw[reader.heading.position][row]
            tables.setdefault(part, {})[name] = reader.typed(cell)
    for key, composition in compositions_in(case, block.columns, np.array([row])).items():
        amounts = {name: np.asarray(amount).item() for name, amount in composition.items()}
        tables.setdefault(key.partition(".")[0], {})["composition"] = amounts
    return tables


def _remark_on_empty_cells(table: CaseTable, block: Block) -> None:
    """In a forecast an empty cell may be meant as zero, so the user is told what it became."""
    for column in block.columns:
        rows = zip(block.numbers, column.codes, strict=True)
        if empty := [table.place(number) for number, code in rows if not code]:
            places = ", ".join(empty[:5]) + (f" and {len(empty) - 5} more" if empty[5:] else "")
            message = f"{column.key} is empty in {places}, so the base case's value is used."
            table.remarks.add(Remark("empty_cell", message))
