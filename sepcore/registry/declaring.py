"""Validates the keys that plugins and standards declare, and makes one list of them."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from sepcore.errors import Problem, unknown
from sepcore.inputs import schema
from sepcore.inputs.case import FLUID_TABLES, TABLES
from sepcore.inputs.case_keys import BUILT_IN_KEYS, CaseKey, is_newer
from sepcore.inputs.case_tables import HEIGHTS
from sepcore.registry.declarations import InputKey, KeyEntry, ResultEntry, ResultKey
from sepcore.registry.first_release import came_later
from sepcore.registry.keys import LEVEL_PREFIX, DeclaredInput, DeclaredResult, Keys
from sepcore.registry.levels import STACKS, AddedLevel, stacked
from sepcore.results.keys import RESULT_KEYS, result_key
from sepcore.results.levels import TAGS
from sepcore.results.titles import in_sentence
from sepcore.units.display import MEASURES, OWN_EXAMPLES
from sepcore.units.parse import parse_number, parse_quantity

Declaration: TypeAlias = InputKey | ResultKey | KeyEntry | ResultEntry | AddedLevel

_NAME = r"[a-z][a-z0-9_]{0,59}"
_LEVEL_NAME = r"[a-z][a-z0-9_]{0,49}"
_BAND = ("height", "volume", "time")
_INPUT_TABLES = tuple(table for table in TABLES if table not in ("outlets", "method"))
_RESULT_PARTS = ("vessel", "vessel.levels", "separation", "performance")
_MEASURES = {"number": "", "volume flow": "liquid flow"} | {
    name: name for name in MEASURES if name != "standard flow"
}
"""Each `kind`, and the measure that it is shown in."""


def _parts(name: str, allowed: tuple[str, ...]) -> tuple[str, str]:
    table, _, last = name.rpartition(".")
    if table not in allowed or not re.fullmatch(_NAME, last):
        raise ValueError(
            "is no name for a key. Start it with one of these and a dot, and then use letters,"
            f" digits and _: {', '.join(allowed)}."
        )
    return table, last


def _measure(kind: str) -> str:
    if kind not in _MEASURES:
        raise ValueError(unknown("kind", kind, _MEASURES, in_full=True))
    return _MEASURES[kind]


def _in_words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _result(declared: ResultKey | ResultEntry) -> DeclaredResult:
    part, name = _parts(declared.name, _RESULT_PARTS)
    if part != "vessel.levels":
        measure = _measure(declared.kind)
        return DeclaredResult(declared.name, measure, declared.title or _in_words(name))
    if declared.kind not in ("number", "length", "height"):
        raise ValueError("is a level, which is a height. Remove its `kind`.")
    return DeclaredResult(declared.name, "height", declared.title or f"{_in_words(name)} level")


def _refuse_units(declared: InputKey | KeyEntry) -> None:
    """A key with no `kind` is a plain number. If one of its values has a unit, names the kinds."""
    for field in ("default", "min", "max"):
        try:
            kind = parse_quantity(raw := getattr(declared, field)).kind
        except ValueError:
            continue
        fitting = (name for name, of in _MEASURES.items() if of and MEASURES[of].kind == kind)
        if kinds := " or ".join(f'"{name}"' for name in fitting):
            raise ValueError(
                f"{field}: {raw!r} has a unit, but the key has no kind. Add kind = {kinds}."
            )


def _number_reader(declared: InputKey | KeyEntry, measure: str) -> tuple[schema.Numeric, object]:
    """The key's reader, and its default as a case file would have it."""
    kind, unit = MEASURES[measure][:2] if measure else ("", "")
    example = OWN_EXAMPLES.get(measure, "")
    if not measure:
        _refuse_units(declared)

    def as_typed(value: object) -> object:
        """Python gives a float in SI. A standard, like a case, must give the unit."""
        in_si = isinstance(declared, InputKey) and isinstance(value, int | float) and unit
        return f"{value!r} {unit}{'a' * (kind == 'pressure')}" if in_si else value

    def bound(field: str, otherwise: float) -> float:
        if (raw := as_typed(getattr(declared, field))) is None:
            return otherwise
        try:
            if not kind:
                return parse_number(raw)
            return float(parse_quantity(raw, kind, example=example).value)
        except ValueError as error:
            raise ValueError(f"{field}: {error}") from None

    lowest, highest = bound("min", 0.0), bound("max", math.inf)
    if lowest > highest:
        raise ValueError("its min is above its max. Swap them.")
    words = "zero" if declared.min is None else str(as_typed(declared.min))
    words += " or more" if declared.max is None else f" to {as_typed(declared.max)}"
    kinds = (kind,) if kind else ()
    reader = schema.Ranged(kinds, lowest, highest, True, kind, words, example=example)
    return reader, as_typed(declared.default)


def _input(declared: InputKey | KeyEntry, owner: str, built_in: bool) -> DeclaredInput:
    table, _ = _parts(declared.name, _INPUT_TABLES)
    if not declared.description.strip():
        raise ValueError("has an empty description. Say what the key is.")
    reader: schema.Reader
    if declared.choices:
        if declared.kind != "number" or (declared.min, declared.max) != (None, None):
            raise ValueError("has choices, so it can have no kind, min or max. Remove those.")
        if table in FLUID_TABLES:
            raise ValueError("has choices, but a key of the fluids is a number. Put it in design.")
        options = map(schema.entry_name, schema.identifiers(declared.choices))
        measure, reader = None, schema.choice(*dict.fromkeys(options))
        default: object = declared.default
    else:
        measure = _measure(declared.kind)
        reader, default = _number_reader(declared, measure)
    try:
        value = None if default is None else reader(default)
    except ValueError as error:
        raise ValueError(f"default: {error}") from None
    shown = result_key(declared.name)
    return DeclaredInput(
        CaseKey(declared.name, reader, declared.description.strip(), value, owner),
        DeclaredResult(shown, measure, declared.title or _in_words(shown.partition(".")[2])),
        declared.if_unused,
        declared.method,
        built_in,
    )


def _level_pin(level: DeclaredResult, owner: str) -> CaseKey:
    name = f"vessel.{level.name.rpartition('.')[2]}_level"
    return CaseKey(name, schema.height(), f"Pins this level: {level.label}.", owner=owner)


def _level_keys(
    level: AddedLevel, all_levels: Sequence[AddedLevel]
) -> tuple[InputKey, list[DeclaredResult]]:
    """The key of an added level's time; and the results for its height and then for its band."""
    if not re.fullmatch(_LEVEL_NAME, level.id):
        raise ValueError("has an id that cannot be part of a key. Use letters, digits and _.")
    if level.id in TAGS:
        raise ValueError("has the id of a built-in level. Rename it.")
    others = [each for each in all_levels if each.id != level.id and each.id not in TAGS]
    others = list({each.id: each for each in others}.values())
    if level.above not in (names := [*TAGS, *(each.id for each in others), level.id]):
        raise ValueError(f"above: {unknown('level', level.above, names[:-1], in_full=True)}")
    found = [s[level.id] for stack in STACKS if level.id in (s := stacked(stack, [*others, level]))]
    if not found:
        raise ValueError("above: leads to no built-in level. Name one, such as low.")
    if level.label.upper() in TAGS.values():
        raise ValueError(f"label: {level.label} is the name of a built-in level. Give another.")
    time = InputKey(
        f"design.{found[0].time}",
        "time",
        description=f"The time of the band under {level.label}: {in_sentence(level.full_title)}.",
        default=str(level.time),
        title=f"Time under {level.label}",
    )
    band = f"performance.bands.{level.id}"
    return time, [
        DeclaredResult(found[0].result_key, "height", level.full_title),
        *(
            DeclaredResult(f"{band}.{part}", part, f"{part.title()} under {level.label}")
            for part in _BAND
        ),
    ]


class Declared(NamedTuple):
    """A declaration, with the file or the plugin that has it, and whether that is sepcore's."""

    key: Declaration
    owner: str
    built_in: bool


def _gives_way(name: str) -> bool:
    """Whether a company may take a built-in case key or result key.

    The levels and their pins never do: the core reads them by name, and no release let a company
    declare one.
    """
    is_level = name.startswith(LEVEL_PREFIX) or name.removeprefix("vessel.") in HEIGHTS
    is_old_input = name in BUILT_IN_KEYS and not is_newer(name)
    return came_later("result", name) and not (is_level or is_old_input)


def gather(declarations: Iterable[Declared]) -> tuple[Keys, list[Problem]]:
    """The keys of the declarations that are sound, and a problem for each other one."""
    parts = {key.rpartition(".")[0] for key in RESULT_KEYS}
    ours = dict.fromkeys((*BUILT_IN_KEYS, *RESULT_KEYS, *parts), "sepcore")
    theirs: dict[str, str] = {}
    inputs, results, pins, problems, taken = [], [], [], [], set()

    def claim(declared: Declared, *names: str) -> None:
        for name in names:
            may_take = not declared.built_in and name not in parts and _gives_way(name)
            if owner := theirs.get(name) or (None if may_take else ours.get(name)):
                raise ValueError(f"duplicate key: {owner} has {name} too. Rename one of them.")
        (ours if declared.built_in else theirs).update(dict.fromkeys(names, declared.owner))

    in_order = sorted(declarations, key=lambda declared: not declared.built_in)
    by_file = sorted(in_order, key=lambda declared: declared.owner)
    levels = [declared.key for declared in by_file if isinstance(declared.key, AddedLevel)]
    for declared in in_order:
        key, owner, built_in = declared
        try:
            if isinstance(key, AddedLevel):
                time, figures = _level_keys(key, levels)
                pin = _level_pin(figures[0], owner)
                if owned := [name for name in (time.name, pin.name) if name in ours]:
                    raise ValueError(f"has an id that gives {owned[0]}, as sepcore has. Rename it.")
                claim(declared, pin.name, time.name, *(figure.name for figure in figures))
                inputs.append(_input(time, owner, built_in))
                results += figures
                pins.append(pin)
                continue
            if isinstance(key, InputKey | KeyEntry):
                new = _input(key, owner, built_in)
                claim(declared, new.key.name, new.result.name)
                inputs.append(new)
                if not built_in and ours.keys() & {new.key.name, new.result.name}:
                    taken.add(new.key.name)
                continue
            result = _result(key)
            own = [_level_pin(result, owner)] if result.name.startswith(LEVEL_PREFIX) else []
            claim(declared, result.name, *(pin.name for pin in own))
            results.append(result)
            pins += own
        except ValueError as error:
            kind = "key" if isinstance(key, InputKey | KeyEntry) else "result"
            if isinstance(key, AddedLevel):
                kind, levels = "level", [level for level in levels if level is not key]
            problems.append(Problem(owner, f"{kind} '{key.name}'", str(error)))
    displaced = tuple(new for new in inputs if new.built_in and new.key.name in taken)
    kept = tuple(new for new in inputs if new not in displaced)
    keys = Keys(kept, tuple(results), tuple(pins), frozenset(taken), displaced, tuple(levels))
    return keys, problems
