"""Calls a plugin's function: adapts a scalar one to columns, and stops bad values by name."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from sepcore.arrays import Array, column
from sepcore.errors import InputError, Problem
from sepcore.registry.registry import TITLES, Provided

_NUMBERS = (np.ndarray, float, int, np.number)


class PluginError(InputError):
    """A plugin failed, perhaps for only some of the cases."""


def blame(kind: str, provided: Provided, message: str) -> InputError:
    """An error that names the plugin at fault."""
    return PluginError(Problem(provided.owner, f"{TITLES[kind]} '{provided.thing.id}'", message))


def call(
    kind: str, provided: Provided, function: Callable[..., Any], shape: tuple[int, ...], *args: Any
) -> Any:
    """`function(*args)` for cases of `shape`: at once, or one by one for a scalar plugin."""
    try:
        if provided.thing.arrays:
            return function(*args)
        answers = [function(*_row(args, shape, index)) for index in np.ndindex(shape)]
        return _stack(answers, shape)
    except InputError:
        raise
    except Exception as error:
        raise blame(kind, provided, f"raised {type(error).__name__}: {error}") from error


def checked(
    kind: str, provided: Provided, what: str, value: Any, shape: tuple[int, ...], zero: bool = False
) -> Array:
    """`value` as a column, if it is a finite, positive number for each case."""
    if isinstance(value, bool) or not isinstance(value, _NUMBERS):
        raise blame(kind, provided, f"returned {value!r} for {what}. Return a number, in SI.")
    array: Array = np.asanyarray(value)
    if array.dtype.kind not in "fiu" or not fits(array.shape, shape):
        found = f"{array.dtype} values of shape {array.shape}"
        raise blame(kind, provided, f"returned {found} for {what}. Return a number for each case.")
    plain = np.asarray(array)
    least, most = (plain.item(),) * 2 if plain.size == 1 else (plain.min(), plain.max())
    if not ((least >= 0 if zero else least > 0) and most < np.inf):
        wrong = ~np.isfinite(plain) | (plain < 0 if zero else plain <= 0)
        fix = "Return a finite, positive number."
        raise blame(kind, provided, f"returned {plain[wrong].flat[0]:g} for {what}. {fix}")
    return array if array.ndim and array.dtype == float else np.atleast_1d(plain).astype(float)


def is_sound(array: Array, shape: tuple[int, ...], lowest: float) -> bool:
    """Whether an array has a number from `lowest` up, infinity included, for each case."""
    if array.dtype.kind not in "fiu" or not fits(array.shape, shape):
        return False
    return bool((array.item() if array.size == 1 else array.min()) >= lowest)


def fits(shape: tuple[int, ...], within: tuple[int, ...]) -> bool:
    """Whether `shape` broadcasts to `within`."""
    if shape in (within, (), (1,)):
        return True
    pairs = zip(reversed(shape), reversed(within), strict=False)
    return len(shape) <= len(within) and all(size in (1, full) for size, full in pairs)


class _Row:
    """One case's view of an object whose attributes, items and methods give columns."""

    def __init__(self, whole: Any, shape: tuple[int, ...], index: tuple[int, ...]) -> None:
        self.__whole, self.__at = whole, (shape, index)

    def __getattr__(self, name: str) -> Any:
        return _row(getattr(self.__whole, name), *self.__at)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        columns = (column(arg) if isinstance(arg, float) else arg for arg in args)
        return _row(self.__whole(*columns, **kwargs), *self.__at)


def _row(value: Any, shape: tuple[int, ...], index: tuple[int, ...]) -> Any:
    if isinstance(value, np.ndarray):
        return np.broadcast_to(np.asarray(value), shape)[index].item()
    if isinstance(value, tuple):
        items = [_row(item, shape, index) for item in value]
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    if isinstance(value, Mapping):
        return _RowMapping(value, shape, index)
    if callable(value) or getattr(value, "_holds_columns", False):
        return _Row(value, shape, index)
    return value


class _RowMapping(Mapping[str, Any]):
    def __init__(self, whole: Mapping[str, Any], *at: tuple[int, ...]) -> None:
        self._whole, self._at = whole, at

    def __getitem__(self, key: str) -> Any:
        return _row(self._whole[key], *self._at)

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)


def _stack(answers: list[Any], shape: tuple[int, ...]) -> Any:
    """Answers of one structure as that structure of columns."""
    first = answers[0]
    if all(isinstance(answer, int | float | np.generic | np.ndarray) for answer in answers):
        if any(np.size(answer) != 1 for answer in answers):
            raise ValueError("it gave several numbers for one case")
        return np.array([np.asarray(answer).item() for answer in answers]).reshape(shape)
    if any(type(answer) is not type(first) for answer in answers):
        raise ValueError("it gave different kinds of answer for different cases")
    if attrs.has(type(first)):
        return type(first)(**_stack([attrs.asdict(a, recurse=False) for a in answers], shape))
    if isinstance(first, Mapping):
        if any(answer.keys() != first.keys() for answer in answers):
            raise ValueError("it gave different keys for different cases")
        return {key: _stack([answer[key] for answer in answers], shape) for key in first}
    if isinstance(first, tuple | list):
        items = [_stack(list(parts), shape) for parts in zip(*answers, strict=True)]
        return type(first)(*items) if hasattr(first, "_fields") else tuple(items)
    return first
