"""The functions that programs call. Each loads its study when called, for a quick start."""

from collections.abc import Iterable, Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from numpy.typing import NDArray

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs.case import SLOTS, VESSEL_TYPES, Case
from sepcore.inputs.config import read_config
from sepcore.inputs.schema import identifiers
from sepcore.registry.method import DEFAULT_METHOD, Method, choice_problems
from sepcore.registry.registry import Registry, load_registry
from sepcore.results.model import Result
from sepcore.sizing.duty.read_case import read_case
from sepcore.sizing.job import method_for
from sepcore.sizing.record.result import size_case

if TYPE_CHECKING:
    from sepcore.results.comparison import Comparison

_CaseOrPath: TypeAlias = Case | str | PathLike[str]


@cache
def installed_registry() -> Registry:
    """The registry for callers that pass none. It is frozen, so sharing it shares no state."""
    return load_registry()


def load_case(
    path: str | PathLike[str],
    overrides: Mapping[str, object] | None = None,
    *,
    config: str | PathLike[str] | None = None,
    registry: Registry | None = None,
) -> Case:
    """Reads and validates a case file. Raises `InputError` with every problem in it.

    `overrides` maps keys to values as a file would have them, `{"gas.flow": "1200 m3/h"}`; None
    removes a key. `config` is a file whose [method] and [design] lie under the case's. The ids in
    [method] are checked here if a `registry` is given, and else when the case is sized.
    """
    settings = read_config(None if config is None else Path(config))
    return read_case(
        Path(path),
        overrides or {},
        settings,
        registry or installed_registry(),
        check_ids=registry is not None,
    )


def _loaded(case: _CaseOrPath, registry: Registry | None) -> Case:
    if isinstance(case, str | PathLike):
        return load_case(case, registry=registry)
    if not isinstance(case, Case):
        message = f"is a {type(case).__name__}. Give a case file's path, or what load_case returns."
        raise InputError(Problem("", "case", message))
    return case


def size(
    case: _CaseOrPath, method: str | None = None, *, registry: Registry | None = None
) -> Result:
    """The vessel for a case or a case file, by `method` or else the case's own.

    Where no vessel passes every check, the result is the nearest miss and `feasible` is false.
    """
    case = _loaded(case, registry)
    return size_case(case, _method(case, method, registry))


def rate(
    case: _CaseOrPath, method: str | None = None, *, registry: Registry | None = None
) -> Result:
    """The checks, performance and capacity of a vessel whose diameter and length are pinned."""
    from sepcore.studies.rating import rate_case

    case = _loaded(case, registry)
    return rate_case(case, _method(case, method, registry))


def _method(case: Case, name: str | None, registry: Registry | None) -> Method:
    chosen = name or case.method.name or DEFAULT_METHOD
    return method_for(case, chosen.strip().lower(), registry or installed_registry())


def size_many(
    case: _CaseOrPath, columns: Any, method: str | None = None, *, registry: Registry | None = None
) -> Mapping[str, NDArray[Any]]:
    """Sizes a table of cases at once. Each row's answer is that of `size` for that case.

    `columns` is a mapping or a DataFrame from case keys, such as "gas.flow", to arrays: numbers in
    SI (actual m3/s, absolute Pa), or text as a case file has it. None takes the value of `case`.
    The answer maps each result key to an array, and has "status", "message" and "warnings" too.
    """
    from sepcore.inputs.columns import read_arrays
    from sepcore.studies.many import Answers

    case = _loaded(case, registry)
    registry = registry or installed_registry()
    if problems := method_problems([] if method is None else [method], registry, "method"):
        raise InputError(*problems)
    keyed, others, count = read_arrays(columns)
    return Answers(case, keyed, count, method and method.strip().lower(), registry, others)


def compare(
    case: _CaseOrPath,
    methods: Iterable[str] | None = None,
    *,
    types: Iterable[str] | None = None,
    slot: str | None = None,
    registry: Registry | None = None,
) -> "Comparison":
    """The vessel by each of `methods`, or by every method. The case's swaps apply to all.

    With `types`, a list of vessel types or "all", each is sized, and the lightest comes first.
    With `slot`, one method is held, and that slot's plugins are compared.
    """
    from sepcore.studies.comparison import compare_methods, compare_slot, compare_types

    case = _loaded(case, registry)
    registry = registry or installed_registry()
    names = registry.ids("method") if methods is None else _names(methods, "methods")
    kinds = () if types is None else _names(types, "types")
    problems = [
        *method_problems(names, registry),
        *type_problems(kinds),
        *choice_problems(case, registry),
    ]
    if problems:
        raise InputError(*problems)
    if slot is not None:
        if slot not in SLOTS:
            raise InputError(Problem("", "slot", unknown("slot", slot, SLOTS)))
        if kinds or (methods is not None and len(names) > 1):
            raise InputError(
                Problem(
                    "",
                    "slot",
                    "holds one method and one type. Name at most one method, and no types.",
                )
            )
        held = _method(case, None if methods is None else names[0], registry)
        return compare_slot(case, held.name, slot, registry)
    if kinds:
        return compare_types(case, names, None if "all" in kinds else kinds, registry)
    return compare_methods(case, names, registry)


def type_problems(names: Iterable[str], key: str = "types") -> list[Problem]:
    """A problem for each name that is no vessel type."""
    known = (*VESSEL_TYPES, "all")
    strangers = (name for name in names if name.strip().lower() not in known)
    return [Problem("", key, unknown("type", name, known)) for name in strangers]


def _names(names: Iterable[str], argument: str) -> tuple[str, ...]:
    try:
        listed = identifiers(names if isinstance(names, str) else list(names))
    except ValueError as error:
        raise InputError(Problem("", argument, str(error))) from None
    if not listed:
        raise InputError(Problem("", argument, "is empty. Name at least one."))
    return tuple(dict.fromkeys(listed))


def method_problems(
    names: Iterable[str], registry: Registry, key: str = "methods"
) -> list[Problem]:
    """A problem for each name that is no method."""
    problems: list[Problem] = []
    for name in names:
        try:
            registry._find("method", name.strip().lower(), key=key)
        except InputError as error:
            problems += error.problems
    return problems


def methods_with_type(case: Case | None, registry: Registry) -> list[str]:
    """The methods that have the case's vessel type; with no case, all of them."""
    return [
        name for name in registry.ids("method") if case is None or _has_type(case, name, registry)
    ]


def _has_type(case: Case, name: str, registry: Registry) -> bool:
    try:
        method_for(case, name, registry)
    except InputError as error:
        return error.problems[0].key != "vessel.type"
    return True
