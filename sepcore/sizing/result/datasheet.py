"""Completes a result from the standards' `[[connection]]` and `[datasheet]` entries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from string import ascii_uppercase
from typing import Any

import attrs
from attrs import evolve

from sepcore.arrays import exceeds
from sepcore.registry.conditions import When, all_hold
from sepcore.registry.datasheet import PLACEHOLDER, ConnectionEntry
from sepcore.registry.registry import BUILT_IN_PREFIX
from sepcore.registry.standards import Item
from sepcore.results.connections import Connection
from sepcore.results.datasheet import Datasheet, Logo
from sepcore.results.model import Result
from sepcore.results.vessel import Nozzles
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.equations.flanges import flange_table
from sepcore.sizing.model.calculation_sheet import finite
from sepcore.units.table import INCH

_OF_EACH_CASE = ("feed", "fluids", "design", "separation", "checks", "performance")


def _items(context: Context, kind: str) -> list[Item]:
    return [provided.registered for provided in context.method.registry.provided[kind].values()]


def count_conditions(context: Context) -> None:
    """Counts a company's key as used if the `when` of one of these entries reads it."""
    keys = context.method.registry.keys
    for item in (*_items(context, "connection"), *_items(context, "datasheet")):
        for key in (keys.case_key_of(condition.key) for condition in item.entry.when):
            if key in keys.inputs and not keys.inputs[key].built_in:
                context.usage.count(key)


def _value(result: Result, key: str) -> Any:
    try:
        return result[key]
    except KeyError:  # a check that this vessel does not have
        return None


def _in_each_case(result: Result) -> list[Result]:
    return [result] + [
        evolve(
            result,
            declared={**result.declared, **case.declared},
            **{part: getattr(case, part) for part in _OF_EACH_CASE},
        )
        for case in (result.operating_cases or {}).values()
    ]


def holds_in_any_case(when: When, result: Result) -> bool:
    """Whether an entry's conditions hold in one of the result's operating cases."""
    return any(all_hold(when, partial(_value, case)) for case in _in_each_case(result))


def _applying(context: Context, kind: str, cases: Sequence[Result]) -> list[Item]:
    """The entries whose `when` holds in any of the operating cases."""
    return [
        item
        for item in _items(context, kind)
        if any(all_hold(item.entry.when, partial(_value, case)) for case in cases)
    ]


def completed(result: Result, context: Context) -> Result:
    """The result with its `connections` and its `datasheet`."""
    cases = _in_each_case(result)
    nozzles, sheets = (_applying(context, kind, cases) for kind in ("connection", "datasheet"))
    for item in (*nozzles, *sheets):
        if not item.standard.built_in:
            context.usage.cite(item)
    return evolve(
        result,
        connections=tuple(_connections(context, nozzles)),
        datasheet=_datasheet(context, result, sheets),
    )


def _connections(context: Context, items: Sequence[Item]) -> Iterator[Connection]:
    """Those that no other replaces, each with its mark. A company's id replaces the built-in."""
    replaced = {id for item in items for id in item.entry.replaces}
    replaced |= {BUILT_IN_PREFIX + id for id in (*replaced, *(item.id for item in items))}
    flanges = flange_table(context)
    rated = None if context.flange_class is None else finite(context.flange_class.item())
    marks = Counter({"N": len(attrs.fields(Nozzles))})
    for item in items:
        entry: ConnectionEntry = item.entry
        if item.id in replaced or not entry.count:
            continue
        marks[entry.mark] += 1
        too_wide = flanges and exceeds((entry.nps or 0) * INCH, flanges.entry.largest_pipe)
        yield Connection(
            service=entry.service or entry.title or item.id.replace("-", " "),
            place=entry.place or None,
            count=entry.count,
            nps=entry.nps,
            flange_class=None if too_wide else rated,
            mark=f"{entry.mark}{marks[entry.mark]}{_letters(entry.count)}",
            remark=entry.remark or None,
            position=entry.position,
            section=entry.section,
            built_in=item.standard.built_in,
        )


def _letters(count: int) -> str:
    """What tells several nozzles under one mark apart: "A/B" for two, "A-C" for three."""
    return {1: "", 2: "A/B"}.get(count, f"A-{ascii_uppercase[count - 1]}")


def _datasheet(context: Context, result: Result, items: Sequence[Item]) -> Datasheet:
    codes = dict.fromkeys(item.entry.design_code for item in items if item.entry.design_code)
    fields: dict[str, str] = {}
    for label, text in (field for item in items for field in item.entry.fields.items()):
        filled = PLACEHOLDER.sub(lambda name: getattr(result, name[1]) or "", text)
        fields[label] = "; ".join(dict.fromkeys(filter(None, (fields.get(label), filled))))
    return Datasheet(
        fields=fields,
        design_code="; ".join(codes) or None,
        notes=tuple(dict.fromkeys(note for item in items for note in item.entry.notes)),
        logos=tuple(
            Logo(str(file.absolute().parent / item.entry.logo), str(file))
            for item in items
            if item.entry.logo and (file := item.standard.path)
        ),
        company_defaults=tuple(key for key in result.defaults if _set_by_company(context, key)),
    )


def _set_by_company(context: Context, key: str) -> bool:
    """Whether the default of a case key comes from a company's standard or plugin."""
    method = context.method
    if key == "vessel.pipe_schedule":
        return not method.pipe_table.built_in
    if key in method.registry.keys.inputs and not method.registry.keys.inputs[key].built_in:
        return True
    table, _, name = key.partition(".")
    if table == "mechanical" and name in method.mechanical:
        return not method.mechanical[name].item.standard.built_in
    return table == "design" and context.design_values.default_is_companys(name)
