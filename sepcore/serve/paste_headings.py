"""Proposes the key and the unit of each pasted column, and says where that is only a guess."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from sepcore.inputs import schema
from sepcore.inputs.tables.column_map import NAME, KnownHeadings, target_of
from sepcore.inputs.tables.forecast import NAME_TITLES
from sepcore.inputs.tables.header import ACTUAL, MULTIPLIER, STANDARD, bare_unit
from sepcore.inputs.tables.plain_names import certain_key, guessed_key, well_test_key
from sepcore.inputs.tables.production import date_columns
from sepcore.inputs.tables.titles import (
    NO_UNIT,
    folded,
    is_unit,
    is_value,
    key_and_unit,
    name_and_unit,
    plain_label,
    unit_after_number,
    unit_kind,
)
from sepcore.inputs.variation import ALTERNATIVES
from sepcore.serve.grids import AMOUNT, COMPONENT

Column: TypeAlias = tuple[Sequence[str], Sequence[str]]
"""The cells of a column's heading, and those of its values."""

NOT_USED = ""
_OTHER_NAMES = {
    AMOUNT: r"mol(e|ar)?(%|percent|frac(tion)?s?)?|%mol",
    COMPONENT: r"name|components?|compound",
    "name": r"cut|component",
    "pressure": r"p|press(ure)?",
    "temperature": r"t|temp(erature)?",
    "molar_mass": r"mw|mol(ecular)?(weight|wt)",
    "specific_gravity": r"sg|gravity",
}
"""What else a grid's column may be called, as `plain_label` writes it."""
_BY_PLACE = "It has no heading, so this follows from its place."
_GUESSED = "This is a guess. Check it."


class Destination(NamedTuple):
    """The grid that is pasted into.

    Attributes
    ----------
    readers, labels : mapping
        By key, what a column may be read as.
    in_order : sequence of str
        The keys for columns that have no headings, from the cell that was pasted into.
    is_cases : bool
        Whether it is the grid of operating cases.
    base_units : mapping
        By key, the unit of the base case's value.
    known : KnownHeadings
        The case keys, and the headings of the config.
    """

    readers: Mapping[str, schema.Reader]
    labels: Mapping[str, str]
    in_order: Sequence[str]
    is_cases: bool
    base_units: Mapping[str, str]
    known: KnownHeadings

    def kinds(self, key: str | None) -> tuple[str, ...]:
        """The kinds of unit that a key takes. There are none for text and for plain numbers."""
        reader = self.readers.get(key or "")
        return reader.kinds if isinstance(reader, schema.Numeric) else ()

    def is_numeric(self, key: str) -> bool:
        """Whether a key takes a number."""
        return isinstance(self.readers.get(key), schema.Numeric)


class Use(NamedTuple):
    """How a column is read. With no `key`, the user must say. `doubt` asks the user to check."""

    key: str | None
    unit: str = ""
    doubt: str = ""


def _in_grid(cell: str, to: Destination) -> str | None:
    names = (plain_label(text) for text in (cell, name_and_unit(cell)[0]))
    matches = (k for n in names for k in to.readers if re.fullmatch(_OTHER_NAMES.get(k, k), n))
    return next(matches, None)


def _in_cases(name: str, key: str | None, to: Destination) -> str | None:
    key = well_test_key(name, key) if to.known.for_well_test else key
    return key if key in to.readers else None


def heading_of(cell: str, to: Destination) -> Use | None:
    """What a heading can only mean, with the unit if the config gives one. None for any other."""
    if not cell or is_value(cell):
        return None
    name, unit = name_and_unit(cell)
    if to.is_cases and (target := target_of(cell, to.known.targets)):
        return Use(target.key, target.unit) if target.key in (NOT_USED, *to.readers) else None
    stated = (key_and_unit(cell, to.known.keys) or (name,))[0]
    own = (k for k, label in to.labels.items() if folded(stated) in (folded(k), folded(label)))
    key = next(own, None)
    if to.is_cases:
        names_cases = folded(name) in NAME_TITLES or date_columns({0: name})
        key = key or (NAME if names_cases else _in_cases(name, certain_key(name, unit), to))
    else:
        key = key or _in_grid(cell, to)
    return Use(key) if key else None


def written_unit(heading: Sequence[str]) -> str:
    """The unit in a heading: in a cell of its own, or after the name. Empty if there is none."""
    own = [unit for cell in heading[1:] if is_unit(unit := bare_unit(cell))]
    units = own or [cell if is_unit(cell) else name_and_unit(cell)[1] for cell in heading]
    return next((unit for unit in reversed(units) if unit not in NO_UNIT), "")


def _guess(column: Column, to: Destination) -> str | None:
    heading, cells = column
    unit = written_unit(heading) or unit_after_number(next(filter(None, cells), "")) or ""
    for name in (name_and_unit(cell)[0] for cell in reversed(heading) if cell):
        key = guessed_key(name, unit, to.known.keys)
        if key and key.startswith("feed.") and key not in to.readers:
            # "Inlet pressure" is a key of one feed model. Without that, it is just a pressure.
            key = guessed_key(name.rpartition(" ")[2], unit)
        if key := _in_cases(name, key, to) if to.is_cases else (key or "").partition(".")[2]:
            return key if key in to.readers else None
    return None


def _with_unit(use: Use, column: Column, to: Destination) -> Use:
    """The use with the heading's unit, or else the base case's. One that is unclear is left out."""
    (heading, cells), kinds = column, to.kinds(use.key)
    if use.unit or not kinds:
        return use
    unit = written_unit(heading)
    words = " ".join(name_and_unit(cell)[0] for cell in heading if bare_unit(cell) != unit)
    if MULTIPLIER.search(words):
        return use._replace(doubt="The heading has words that may change the unit.")
    if "standard flow" in kinds and unit_kind(unit, ["volume flow"]):
        is_stated = f"{use.key}" in words or ACTUAL.search(f"{words} {unit}")
        if STANDARD.search(words) or not is_stated:
            return use._replace(doubt=f"{unit} may be standard, as in Sm3/d, or actual, Am3/h.")
    base_unit = to.base_units.get(use.key or "")
    if not unit and base_unit and any(unit_after_number(cell) == "" for cell in cells):
        return Use(use.key, base_unit, f"{use.doubt} The unit is that of the base case.".strip())
    return use._replace(unit=unit)


def _is_free(key: str, uses: Sequence[Use | None]) -> bool:
    """Whether no column has this key yet, or another that gives the same thing."""
    ways = {key}.union(*(group for group in ALTERNATIVES if key in group))
    return not any(use and use.key in ways for use in uses)


def _unknown_column(column: Column, uses: Sequence[Use | None], to: Destination) -> Use:
    """A column of numbers is never dropped unless the user says so."""
    heading, cells = column
    if not any(cells):
        return Use(NOT_USED)
    free = [key for key in to.readers if _is_free(key, uses)]
    has_numbers = any(is_value(cell) or cell[:1].isdigit() for cell in cells)
    if has_numbers and (key := _guess(column, to)) in free:
        return Use(key, doubt=_GUESSED)
    first = next(iter(to.readers))
    names_entries = first in free and not to.is_numeric(first)
    if names_entries and (not has_numbers or (not any(heading) and uses[0] is None)):
        return Use(first)
    if has_numbers and not to.is_cases and len(left := list(filter(to.is_numeric, free))) == 1:
        return Use(left[0], doubt=_GUESSED)
    is_only_a_note = not has_numbers and (to.is_cases or not free)
    return Use(NOT_USED if is_only_a_note else None)


def _by_headings(columns: Sequence[Column], uses: list[Use | None], to: Destination) -> list[Use]:
    """Completes `uses`: first the columns whose headings are certain, and then the others."""
    has_water = any("water" in cell.lower() for heading, _ in columns for cell in heading)
    for at, (heading, _) in enumerate(columns):
        known = next(filter(None, (heading_of(cell, to) for cell in reversed(heading))), None)
        if known and not uses[at]:
            is_free = known.key in (NOT_USED, NAME) or _is_free(known.key or "", uses)
            uses[at] = known if is_free else Use(None, doubt="Another column gives this too.")
            if is_free and has_water and re.search(r"(?i)^liquid(?!\.)", " ".join(heading)):
                uses[at] = known._replace(doubt="Check that this does not include the water.")
    for at, column in enumerate(columns):
        uses[at] = uses[at] or _unknown_column(column, uses, to)
    return [use for use in uses if use]


def proposed_uses(
    columns: Sequence[Column], to: Destination, chosen: Mapping[int, tuple[str, str | None]]
) -> list[Use]:
    """The use of each column. `chosen` has the user's own key and unit for some of them."""
    own = [Use(chosen[at][0]) if at in chosen else None for at in range(len(columns))]
    if any(cell for heading, _ in columns for cell in heading):
        uses = _by_headings(columns, own, to)
    else:
        doubt = _BY_PLACE if to.is_cases and len(columns) > 1 else ""
        by_place = {at: Use(key, doubt=doubt) for at, key in enumerate(to.in_order)}
        uses = [use or by_place.get(at, Use(None)) for at, use in enumerate(own)]
    return [
        Use(use.key, unit)
        if (unit := chosen.get(at, ("", None))[1]) is not None
        else _with_unit(use, columns[at], to)
        for at, use in enumerate(uses)
    ]
