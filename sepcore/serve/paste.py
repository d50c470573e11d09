"""Reads cells that were copied from a spreadsheet, as `--cases` reads a table."""

from pathlib import Path

from sepcore.errors import InputError, Problem
from sepcore.inputs import forecast
from sepcore.inputs.column_map import read_map
from sepcore.inputs.find_table import _best_header, _found
from sepcore.inputs.grids import text_grids
from sepcore.inputs.remarks import Remark
from sepcore.inputs.table import CaseTable, Reading
from sepcore.inputs.variation import BASE, MAX_OPERATING_CASES, too_many_cases
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import TypedCase, as_case, as_fields

_SOURCE = Path("Pasted cells")
"""What messages call the table. It is never opened."""
_MOST_PROBLEMS = 20


def _table(text: str, setup: Setup) -> CaseTable:
    keys = setup.registry._keys.case
    known = read_map((), setup.config.targets(keys), keys)
    grids = text_grids(text.encode(), _SOURCE, "utf-8")
    scored = ((_best_header(grid, known), grid) for grid in grids)
    header, grid = max(scored, key=lambda pair: pair[0][:3])
    return CaseTable(_found(grid, header, _SOURCE), str(_SOURCE), Reading(known=known))


def pasted_cases(text: str, typed: TypedCase, setup: Setup) -> list[dict[str, str]]:
    """The fields of the operating cases to add to `typed`. They are the rows or columns of `text`.

    An `InputWarning` names whatever is not used. Raises `InputError` for a table with no headings,
    a bad cell, a key that one vessel cannot vary, and too many cases.
    """
    table = _table(text, setup)
    forecast._refuse_fixed_keys(table)
    named_by = forecast._names_column(table)
    table.header.unused.pop(-1 if named_by is None else named_by, None)
    # A row takes from the base only the components that it does not give.
    compositions = {key: v for key, v in typed.values.items() if key.endswith(".composition")}
    base = as_case(TypedCase(compositions), setup.config, setup.registry, whole=False)
    taken = {BASE, *(case.get("name", "").strip().lower() for case in typed.cases)}
    cases: list[dict[str, str]] = []
    for block in table.blocks():
        if len(typed.cases) + len(cases) + len(block.numbers) > MAX_OPERATING_CASES:
            raise too_many_cases(table.file, len(typed.cases))
        if problems := list(forecast._cell_problems(table, block)):
            more = len(problems) - _MOST_PROBLEMS
            last = [Problem(table.file, "", f"{more} more cells are wrong.")] if more > 0 else []
            raise InputError(*problems[:_MOST_PROBLEMS], *last)
        for row, number in enumerate(block.numbers):
            label = "" if named_by is None else block.cells[named_by][row]
            name = forecast._free_name(label, table.place(number), taken)
            tables = forecast._typed_row(base, table, block, row)
            cases.append(as_fields({"name": name, **tables}, _SOURCE))
        forecast._remark_on_empty_cells(table, block)
        for position in table.header.unused:
            if any(cell.strip() for cell in block.cells[position]):
                message = f"The {table.header.called(position)} is no case key, and is not used."
                table.remarks.add(Remark("unused_column", message), position)
    return cases
