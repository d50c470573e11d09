"""A table's header and its units row: which column is which case key, and in which unit."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs.schema import Numeric, Reader
from sepcore.inputs.tables.column_map import NAME, OPTION, KnownHeadings, Target, target_of
from sepcore.inputs.tables.find_table import NO_HEADER, Found
from sepcore.inputs.tables.grids import MAX_COLUMNS, as_text, is_blank
from sepcore.inputs.tables.plain_names import certain_key, well_test_key
from sepcore.inputs.tables.remarks import Remark, Remarks
from sepcore.inputs.tables.titles import (
    DASHES,
    NO_UNIT,
    adds_basis,
    folded,
    is_unit,
    is_units_title,
    key_and_unit,
    name_and_unit,
    total_by_label,
    unit_after_number,
    unit_kind,
)
from sepcore.units.parse import find_unit

_POWER_OF_TEN = re.compile(r"10(?:\^|\*\*|[³⁶⁹])")
MULTIPLIER = re.compile(r"000|10[\^*³⁶]|\b(?:thousands?|millions?|mio|k|mm?|e[36])\b", re.I)
STANDARD = re.compile(r"\b(?:std|standard|normal|stp|ntp)\b", re.IGNORECASE)
ACTUAL = re.compile(r"\b(?:actual|am3|am³|acf)", re.IGNORECASE)
_CORNER_TITLES = ("", "property", "properties", "parameter", "quantity", "variable", "key", "item")
_RATE_OF_RATIO = {"feed.gas_oil_ratio": "feed.gas_flow", "feed.water_cut": "feed.water_flow"}
"""A forecast often has both. The rate is then read, and the ratio follows from it."""


class ColumnHeading(NamedTuple):
    """A column that is a case key. `kind` and `unit` are empty where it names no unit."""

    position: int
    key: str
    kind: str = ""
    unit: str = ""
    total: float = 0.0
    """What a composition adds up to by this column's label: 100, 1, or 0 where it does not say."""
    is_mapped: bool = False
    """Whether the user stated the unit in a mapping. Its basis then holds for the cells too."""


def bare_unit(cell: Any) -> str:
    """A cell of a units row, without its brackets."""
    unit = as_text(cell).strip()
    return unit[1:-1].strip() if unit[:1] + unit[-1:] in ("[]", "()") else unit


class Header:
    """What each column is. Raises `InputError` with every heading that is wrong.

    Columns are known by their position, from 0. `headings` are the case keys, and `unused` has
    the unit of each other column. `copied` are the columns that a batch copies to its output,
    `name` is the one that was named as giving the cases' names, and `first` counts the rows
    that come before the first case.
    """

    def __init__(self, found: Found, file: str, known: KnownHeadings, remarks: Remarks) -> None:
        self._grid, self._file, self._remarks = found.grid, file, remarks
        rows = islice(enumerate(self._grid.rows()), found.header, None)
        self.titles = [as_text(cell).strip() for cell in next(rows)[1]]
        if len(self.titles) > MAX_COLUMNS:
            raise InputError(Problem(file, "", f"has over {MAX_COLUMNS} columns. Remove some."))
        self.copied = self._without_old_results()
        self.case_keys, self._targets = known.keys, self._match(known.targets)
        self._for_well_test = known.for_well_test
        self._refuse_lists()
        self._keys = {at: key for at in self.copied if (key := self._stated_key(at))}
        by_name = not any(key_and_unit(self.titles[at], known.keys) for at in self.copied)

        below = list(islice(((at, row) for at, row in rows if not is_blank(row)), 2))
        cells = [self._padded(at, row) for at, row in below] + [[""] * len(self.titles)] * 2
        self.has_units_row = self._is_units_row(cells[0], cells[1], by_name)
        self.first = (below[0][0] if self.has_units_row else found.header) + 1
        self._units_row = [bare_unit(cell) if self.has_units_row else "" for cell in cells[0]]
        if by_name:
            self._keys |= self._plain_keys(cells[self.has_units_row])
        if not self._keys:
            raise InputError(Problem(file, "", NO_HEADER + found.hint))
        self.unused = {
            at: self._unit_text(at)
            for at in self.copied
            if at not in self._keys and at not in self._targets
        }
        self.name = next((at for at, t in self._targets.items() if t.key == NAME), None)
        self.headings = self._read_headings()
        if self._grid.transposed_from and self.name is None:
            self._find_names_row(cells[self.has_units_row])

    def reader(self, key: str) -> Reader:
        """How the cells under a case key are read."""
        reader = self.case_keys.cell_reader(key)
        assert reader, "a heading is a case key"
        return reader

    def key_in_base(self, name: str, key: str | None) -> str | None:
        """The key for a column of that plain name: `key`, unless the base is a well test."""
        if not self._for_well_test:
            return key
        key = well_test_key(name, key)
        return None if any(key == own.name for own in self.case_keys.declared) else key

    def describe(self, position: int) -> str:
        """How a message names a column: by its title, or by its place if the title will not do."""
        title, place = self.titles[position], self._grid.column_name(position)
        if title and self.titles.count(title) == 1:
            return f"{place.split()[0]} {title!r}"
        return f"{place} ({title!r})" if title else place

    def _padded(self, at: int, row: Sequence[Any]) -> list[Any]:
        cells = [*row, *[""] * len(self.titles)][: len(self.titles)]
        for merge in self._grid.merges:  # one unit may stand under several headings
            for position in merge.columns if merge.rows[0] == at else ():
                if position < len(cells) and merge.columns[0] in self._keys:
                    cells[position] = cells[merge.columns[0]]
        return cells

    def _without_old_results(self) -> list[int]:
        """The positions of the columns, less the results where the table is a batch's output.

        Some results have titles that are case keys too, and must not be read as input.
        """
        titles, every = self.titles, range(len(self.titles))
        for start in every:
            if titles[start : start + 3] == ["method", "status", "message"] and (
                "warnings" in titles[start:]
            ):
                end = titles.index("warnings", start)
                message = (
                    "The columns from 'method' to 'warnings' are the results of an earlier run."
                    " They are not used."
                )
                self._remarks.add(Remark("old_results", message))
                return [at for at in every if not start <= at <= end]
        return list(every)

    def _match(self, targets: Mapping[str, Target]) -> dict[int, Target]:
        matched = {
            at: target
            for at in self.copied
            if (target := target_of(self.titles[at], targets, self._grid.column_name(at)))
        }
        titles = [self.titles[at] for at in self.copied if self.titles[at]]
        missing = [t for t in targets.values() if t.required and t not in matched.values()]
        if missing:
            raise InputError(
                *(
                    Problem(self._file, OPTION, unknown("heading", t.heading, titles))
                    for t in missing
                )
            )
        return matched

    def _refuse_lists(self) -> None:
        """Sizing without such a column would give each row the base case's list."""
        names = {at: name_and_unit(self.titles[at])[0] for at in self.copied}
        problems = [
            Problem(self._file, self.describe(at), reason)
            for at, name in names.items()
            if at not in self._targets and (reason := self.case_keys.why_no_column(name))
        ]
        if problems:
            raise InputError(*problems)

    def _stated_key(self, at: int) -> str:
        if target := self._targets.get(at):
            return "" if target.key == NAME else target.key
        return (key_and_unit(self.titles[at], self.case_keys) or ("",))[0]

    def _unit_text(self, at: int) -> str:
        own = name_and_unit(self.titles[at])[1]
        return own if own not in NO_UNIT else self._units_row[at]

    def _is_units_row(self, row: Sequence[Any], after: Sequence[Any], by_name: bool) -> bool:
        """A units row has no number under a key. It has a unit, "Unit", or only dashes."""
        keys = dict(self._keys)
        for at in self.copied if by_name else ():
            if key := certain_key(*name_and_unit(self.titles[at])):
                keys.setdefault(at, key)
        has_unit = False
        for at, key in keys.items():
            unit, reader = bare_unit(row[at]), self.reader(key)
            if not isinstance(reader, Numeric) or unit in ("", *DASHES):
                continue
            if unit_after_number(unit) is None:
                has_unit = has_unit or _is_unit_or_amount(unit) or _is_label(key, unit)
            elif _POWER_OF_TEN.match(unit) and unit_after_number(as_text(after[at])) == "":
                has_unit = has_unit or is_unit(unit)
            else:
                return False
        texts = {at: text for at, cell in enumerate(row) if (text := bare_unit(cell))}
        if has_unit or any(is_units_title(texts[at]) for at in texts.keys() - keys.keys()):
            return True
        return any(at in keys for at in texts) and all(
            text in DASHES or (at not in keys and len(text) > 1 and is_unit(text))
            for at, text in texts.items()
        )

    def _plain_keys(self, first_case: Sequence[Any]) -> dict[int, str]:
        """The columns whose everyday name and unit leave no doubt about their key."""
        keys, names = {}, {}
        for at in self.copied:
            names[at] = name_and_unit(self.titles[at])[0]
            unit = self._unit_text(at) or unit_after_number(as_text(first_case[at])) or ""
            key = self.key_in_base(names[at], certain_key(names[at], unit))
            if key and at not in self._targets:
                keys[at] = key, unit
        claims = Counter([*(key for key, _ in keys.values()), *self._keys.values()])
        certain = {}
        for at, (key, unit) in keys.items():
            reader = self.reader(key)
            no_unit = isinstance(reader, Numeric) and reader.kinds and not unit
            # A gas rate in m3/d is as often standard as actual.
            no_basis = (
                key in ("gas.flow", "feed.gas_flow")
                and unit_kind(unit, ["volume flow"])
                and not ACTUAL.search(f"{names[at]} {unit}")
            )
            # Water with no oil may be the only liquid, and "liquid" beside water may include it.
            water_alone = key.startswith("heavy_liquid.") and not claims["liquid.flow"]
            with_water = (
                key == "liquid.flow"
                and folded(names[at]).startswith("liquid")
                and claims["heavy_liquid.flow"]
            )
            follows = claims[_RATE_OF_RATIO.get(key, "")]
            if claims[key] == 1 and not any((no_unit, no_basis, water_alone, with_water, follows)):
                certain[at] = key
        return certain

    def _read_headings(self) -> list[ColumnHeading]:
        headings: list[ColumnHeading] = []
        problems, read_as, given = [], [], list(self.titles)
        for at, key in sorted(self._keys.items()):
            try:
                if twin := next((h for h in headings if h.key == key), None):
                    other = self._grid.column_name(twin.position)
                    raise ValueError(f"gives {key} twice: {other} has it too. Keep one.")
                headings.append(self._heading(at, key))
            except ValueError as error:
                problems.append(Problem(self._file, self.describe(at), str(error)))
                continue
            own, unit = key_and_unit(given[at], self.case_keys), headings[-1].unit
            if not own or at in self._targets:
                read_as.append(f"{given[at]!r} as {key}" + (f" [{unit}]" if unit else ""))
            if self._units_row[at] not in NO_UNIT and name_and_unit(given[at])[1] in NO_UNIT:
                self.titles[at] = f"{own[0] if own else given[at]} [{self._units_row[at]}]"
        if problems:
            raise InputError(*problems)
        if read_as:
            self._remarks.add(Remark("mapped_columns", f"Read {', '.join(read_as)}."))
        if left := [self.describe(at) for at, target in self._targets.items() if not target.key]:
            self._remarks.add(Remark("unused_column", f"Not used, as asked: {', '.join(left)}."))
        return headings

    def _heading(self, at: int, key: str) -> ColumnHeading:
        title, target, reader = self.titles[at], self._targets.get(at), self.reader(key)
        name, own = key_and_unit(title, self.case_keys) or name_and_unit(title)
        stated = target.unit if target else ""
        if target and folded(target.heading) == folded(title) and (stated or not is_unit(own)):
            # The mapping names the whole title, so the text in its brackets need not be a unit.
            own = own if not stated and not self._units_row[at] else ""
        under = self._units_row[at]
        if stated and not _is_unit_or_amount(under):
            under = ""
        texts = [t for t in (stated, own, under) if t not in NO_UNIT and not adds_basis(stated, t)]
        if not (isinstance(reader, Numeric) and reader.kinds):
            totals = {total_by_label(key, text) for text in texts}
            found = {ColumnHeading(at, key, total=total) for total in totals}
        else:
            if "pressure" in reader.kinds and not stated:
                _refuse_no_basis(texts, f"{title}={key}")
            if key.endswith("flow"):
                _refuse_no_period(texts, f"{title}={key}")
            units = (find_unit(text, reader.kinds) for text in texts)
            found = {ColumnHeading(at, key, *unit, is_mapped=bool(stated)) for unit in units}
        if len(found) > 1:
            where = "in its mapping" if stated else "in its header"
            raise ValueError(f"has {texts[0]!r} {where}, and {texts[-1]!r} as well. Keep one.")
        heading = found.pop() if found else ColumnHeading(at, key)
        is_actual_gas = (key, heading.kind) == ("gas.flow", "volume flow")
        if not stated and (MULTIPLIER.search(name) or (is_actual_gas and STANDARD.search(name))):
            raise ValueError(
                f'has words that may change its unit. State the unit: --map "{title}={key} [UNIT]".'
            )
        return heading

    def _find_names_row(self, first_case: Sequence[Any]) -> None:
        """With cases in columns, the line over the first quantity names them."""
        for at in reversed(range(min(self._keys))):
            if folded(self.titles[at]) in _CORNER_TITLES and not is_blank([first_case[at]]):
                self.name, self.titles[at] = at, "case"
                self.unused.pop(at, None)
                return


def _refuse_no_basis(units: Sequence[str], mapping: str) -> None:
    """A simulator's export is seldom edited, so the message offers --map as well."""
    for unit in units:
        if adds_basis(f"{unit}a", unit) and not unit_kind(unit, ["pressure"]):
            raise ValueError(
                f"'{unit}' has no basis. Write {unit}g for gauge or {unit}a for absolute, in the"
                f' table or with --map "{mapping} [{unit}a]".'
            )


def _refuse_no_period(units: Sequence[str], mapping: str) -> None:
    for unit in units:
        if "/" not in unit and unit_kind(f"{unit}/d"):
            raise ValueError(
                f"'{unit}' is an amount, and not a rate. State it with its period, such as --map"
                f' "{mapping} [{unit}/month]".'
            )


def _is_unit_or_amount(text: str) -> bool:
    """A table of volumes for each month says only "Sm3", and a mapping gives the period."""
    return is_unit(text) or is_unit(f"{text}/d")


def _is_label(key: str, text: str) -> bool:
    try:
        total_by_label(key, text)
    except ValueError:
        return False
    return text.lower() != "none"
