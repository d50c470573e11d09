"""Finds the field that each problem belongs to, and words the problem for the page."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from attrs import evolve

from sepcore.errors import Problem
from sepcore.inputs.case_keys import LABELS
from sepcore.serve.grids import GRIDS
from sepcore.serve.labels import EXAMPLES, full_label, in_words
from sepcore.serve.typed_case import ORIGIN, Fields, TypedCase, case_field, text_of
from sepcore.serve.wording import for_the_page

_IN_A_CASE = re.compile(r"operating_case\[([0-9]+)\]\.(.+)")
_IN_A_ROW = re.compile(r"\[([0-9]+)\]\.(.+)")
_OF_AN_ENTRY = re.compile(r"(?:^| )entry ([0-9]+), (\w+): ")


class Mistake(NamedTuple):
    """One problem, as the page shows it.

    Attributes
    ----------
    field : str or None
        Such as "gas.flow" or "operating_case[2].gas.flow". None where no field is at fault.
    where, message : str
        The field's label, or the file and the key; and what is wrong there.
    related : list of str
        The other keys that the message names, whose fields the user may need.
    cell : str or None
        Where the field is a grid, the cell that is at fault, such as "feed.cut[2].amount".
    """

    field: str | None
    where: str
    message: str
    related: list[str]
    cell: str | None = None


def _field_of(key: str, fields: Collection[str]) -> str | None:
    """The field of a key, or of a place inside its value, such as gas.composition.C1."""
    inside = (f for f in fields if key == f or key.startswith((f"{f}.", f"{f}[")))
    return max(inside, key=len, default=None)


def _related(problem: Problem, keys: Collection[str]) -> list[str]:
    """A message names a key in full, or by its name alone if it is of the same table."""
    table = problem.key.partition(".")[0]
    words = re.findall(r"[a-z_]+\.[a-z_]+|[a-z]+_[a-z_]+", problem.message)
    return [key for word in words for key in (word, f"{table}.{word}") if key in keys]


def _case_number(problem: Problem, typed: TypedCase) -> int:
    """The operating case that a check across keys names in place of a file; 0 for none."""
    for number, case in enumerate(typed.cases, 1):
        if problem.file.endswith(f", operating_case {text_of(case, 'name')!r}"):
            return number
    return 0


def _by_entry(problem: Problem) -> Iterator[Problem]:
    """A problem with several entries of a list, as one problem for each."""
    before, *parts = _OF_AN_ENTRY.split(problem.message)
    if before:
        yield problem
        return
    for number, name, message in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield evolve(problem, key=f"{problem.key}[{number}].{name}", message=message)


def _row_and_column(key: str, field: str, typed: Fields) -> tuple[int, str] | None:
    """The cell of a grid that `key` names. The case has no entry for a row that is blank."""
    rows, place = typed.get(field, ""), _IN_A_ROW.fullmatch(key.removeprefix(field))
    if isinstance(rows, str) or not place:
        return None
    filled = [number for number, row in enumerate(rows, 1) if row]
    return (filled[int(place[1]) - 1], place[2]) if int(place[1]) <= len(filled) else None


def _mistake(problem: Problem, typed: TypedCase, keys: Collection[str]) -> Mistake:
    number, key = _case_number(problem, typed), problem.key
    if in_a_case := _IN_A_CASE.fullmatch(key):
        number, key = int(in_a_case[1]), in_a_case[2]
    typed_here = typed.cases[number - 1] if number else typed.values
    listed = {*LABELS, *GRIDS, *keys}
    field, related = _field_of(key, {*listed, *typed_here}), _related(problem, keys)
    field_id = case_field(number, field) if field and number else field
    if problem.file and not problem.file.startswith(ORIGIN):  # it is corrected in that file
        where = ": ".join(filter(None, (problem.file, problem.key)))
        return Mistake(field_id, where, problem.message, related)

    example = text_of(typed.values, key) if number else ""
    message = for_the_page(problem.message, keys, example or EXAMPLES.get(key, ""))
    where, cell = full_label(field) if field and field in listed else key, None
    if number:
        where = f"{text_of(typed_here, 'name') or f'Operating case {number}'}, {where}"
    if field and (place := _row_and_column(key, field, typed_here)):
        cell = f"{field_id}[{place[0]}].{place[1]}"
        message = f"row {place[0]}, {in_words(place[1]).lower()}: {message}"
    return Mistake(field_id, where, message, related, cell)


def mistakes(problems: Sequence[Problem], typed: TypedCase, keys: Collection[str]) -> list[Mistake]:
    """Each problem with its field. `keys` are the registry's case keys."""
    return [_mistake(one, typed, keys) for problem in problems for one in _by_entry(problem)]
