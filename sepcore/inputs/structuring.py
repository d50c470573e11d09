"""Structures TOML tables into attrs models, and collects every problem on the way.

Each field is converted by its reader from `schema`.
"""

import copy
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from types import GenericAlias
from typing import Annotated, Any, NamedTuple, TypeAlias, TypeVar, get_origin

import attrs
import cattrs
from cattrs.cols import list_structure_factory
from cattrs.gen import make_dict_structure_fn

from sepcore.errors import nearest, unknown
from sepcore.inputs.schema import InContext, table

Model = TypeVar("Model")
KeyPath: TypeAlias = tuple[str | int, ...]


class Fault(NamedTuple):
    """A value that cannot be used. `meant` is the key that a misspelt one probably stands for."""

    path: KeyPath
    message: str
    meant: KeyPath | None = None
    is_unknown_key: bool = False


def dotted(path: KeyPath) -> str:
    """A path as users write it. Entries of a list count from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).lstrip(".")


def tidy_keys(raw: Any, model: Any) -> Any:
    """The tables with each of the model's keys, in any letter case, spelt as the model has it."""
    if _is(tuple)(model) and isinstance(raw, list):
        return [tidy_keys(entry, model.__args__[0]) for entry in raw]
    if not (isinstance(raw, dict) and attrs.has(model)):
        return raw
    fields, tidy = attrs.fields_dict(model), {}
    for key, value in raw.items():
        name = key.strip().lower()
        known = name in fields and name not in tidy and (name == key or name not in raw)
        tidy[name if known else key] = tidy_keys(value, fields[name].type) if known else value
    return tidy


def _is(origin: object) -> Callable[[Any], bool]:
    return lambda annotation: get_origin(annotation) is origin


@lru_cache(maxsize=16)
def _converter(context: Hashable, detailed: bool = False) -> cattrs.Converter:
    """The `detailed` one finds every fault, and takes longer to set up."""
    converter = cattrs.Converter(forbid_extra_keys=True, detailed_validation=detailed)

    def model_hook(model: Any) -> Callable[[Any, Any], Any]:
        generated = make_dict_structure_fn(model, converter)
        return lambda raw, _: generated(table(raw), model)

    def list_hook(listed: Any) -> Callable[[Any, Any], Any]:
        generated = list_structure_factory(GenericAlias(list, listed.__args__[:1]), converter)  # type: ignore[arg-type]

        def structure_list(raw: Any, _: Any) -> tuple[Any, ...]:
            if not isinstance(raw, list):
                raise ValueError("is not a list. Head each entry with double brackets, [[...]].")
            return tuple(generated(raw, list))

        return structure_list

    def read(raw: Any, annotation: Any) -> Any:
        reader = annotation.__metadata__[0]
        return reader.read(raw, context) if isinstance(reader, InContext) else reader(raw)

    converter.register_structure_hook_factory(attrs.has, model_hook)
    converter.register_structure_hook_factory(_is(tuple), list_hook)
    converter.register_structure_hook_func(_is(Annotated), read)
    return converter


def _faults(error: BaseException, path: KeyPath) -> Iterator[Fault]:
    if isinstance(error, cattrs.ClassValidationError):
        of_fields, others = error.group_exceptions()
        for inner, field in of_fields:
            yield from _faults(inner, (*path, field.name))
        for inner in others:
            yield from _faults(inner, path)
    elif isinstance(error, cattrs.IterableValidationError):
        for inner, entry in error.group_exceptions()[0]:
            yield from _faults(inner, (*path, entry.index))
    elif isinstance(error, cattrs.ForbiddenExtraKeysError):
        known = [field.name for field in attrs.fields(error.cl) if field.init]
        for key in sorted(error.extra_fields):
            guess = nearest(key, known)
            meant = (*path, guess) if guess else None
            yield Fault((*path, key), unknown("key", key, known), meant, is_unknown_key=True)
    elif isinstance(error, KeyError):
        yield Fault(path, "is missing. Add it.")
    elif isinstance(error, ValueError):
        yield Fault(path, str(error))
    else:
        raise error


def structure(
    raw: Mapping[str, Any], model: type[Model], context: Hashable = None
) -> tuple[Model | None, list[Fault]]:
    """The model, or every fault that stands in its way. `InContext` readers get `context`."""
    with suppress(ValueError, KeyError, cattrs.ForbiddenExtraKeysError):
        return _converter(context).structure(raw, model), []
    try:
        return _converter(context, detailed=True).structure(raw, model), []
    except cattrs.BaseValidationError as error:
        return None, list(_faults(error, ()))


def structure_rest(raw: Mapping[str, Any], model: type[Model]) -> tuple[Model, list[Fault]]:
    """The model less its faulty values, so that checks across keys can still look at the rest.

    Every field of `model` needs a default, but for those of list entries.
    """
    built, faults = structure(raw, model)
    if built is not None:
        return built, []
    rest = copy.deepcopy(dict(raw))
    for path, *_ in faults:
        names = [str(part) for part in path]
        if lists := [index for index, part in enumerate(path) if isinstance(part, int)]:
            names = names[: lists[0]]
        parent = rest
        for name in names[:-1]:
            parent = parent[name]
        parent.pop(names[-1], None)
    return _converter(None).structure(rest, model), faults
