"""Finds the field that each problem belongs to."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sepcore.errors import Problem
from sepcore.inputs.case_keys import LABELS
from sepcore.inputs.draft import OVERRIDE
from sepcore.serve.typed_case import TypedCase, case_field

_IN_A_CASE = re.compile(r"operating_case\[([0-9]+)\]\.(.+)")


class Mistake(NamedTuple):
    """One problem, as the page shows it.

    Attributes
    ----------
    field : str or None
        Such as "gas.flow" or "operating_case[2].gas.flow". None where no field is at fault.
    where, message : str
        What the command prints, in two parts. `where` lacks the name of the case file.
    related : list of str
        The other keys that the message names, whose fields the user may need.
    """

    field: str | None
    where: str
    message: str
    related: list[str]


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
        if problem.file.endswith(f", operating_case {case.get('name', '').strip()!r}"):
            return number
    return 0


def mistakes(problems: Sequence[Problem], typed: TypedCase, keys: Collection[str]) -> list[Mistake]:
    """Each problem with its field. `keys` are the registry's case keys."""
    own_file, found = f"{typed.file_stem}.toml", []
    for problem in problems:
        number, key = _case_number(problem, typed), problem.key
        source = problem.file.removeprefix(own_file).removeprefix(OVERRIDE).removeprefix(", ")
        if in_a_case := _IN_A_CASE.fullmatch(key):
            number, key = int(in_a_case[1]), in_a_case[2]
        typed_here = typed.cases[number - 1] if number else typed.values
        field = _field_of(key, {*LABELS, *keys, *typed_here})
        if field and number:
            field = case_field(number, field)
        where = ": ".join(filter(None, (source, problem.key)))
        found.append(Mistake(field, where, problem.message, _related(problem, keys)))
    return found
