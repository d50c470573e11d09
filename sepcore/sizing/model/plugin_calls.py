"""Calls a plugin's function: adapts a scalar one to columns, and refuses bad values by name."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

import attrs
import numpy as np

from sepcore.arrays import Array, column
from sepcore.errors import CausedProblem, InputError, Problem, UnusableAnswerError
from sepcore.registry import faults
from sepcore.registry.registry import TITLES, Provided
from sepcore.registry.slots import Registered, Sizer
from sepcore.sizing.model.layout import Check, Layout

if TYPE_CHECKING:
    from sepcore.sizing.duty.duty import Duty

Shape: TypeAlias = tuple[int, ...]
Function: TypeAlias = Callable[..., object]
"""A plugin's function. Its answer is checked before it is used."""

_NUMBERS = (np.ndarray, float, int, np.number)
_BUILT_ON = ("k_factor", "sizer")
"""The kinds that a plugin can ask by id, and so in a circle."""
_ASKED_ONCE = ("k_factor_of", "layout_of")
"""The duty's methods that run a plugin on all cases. A scalar plugin's cases share one answer."""
_WRITTEN_FOR_FLOATS = ("converted to Python scalars", "truth value of an array", "define __round__")
"""What NumPy says where an array is taken for one number."""


class PluginError(InputError):
    """A plugin failed, perhaps for only some of the cases."""


def plugin_error(kind: str, provided: Provided[Registered], message: str) -> InputError:
    """An error that names the plugin at fault. `kind` is its slot, or "rule"."""
    return PluginError(Problem(provided.owner, _name(kind, provided), message))


def _name(kind: str, provided: Provided[Registered]) -> str:
    return f"{TITLES[kind]} '{provided.registered.id}'"


class _PluginCall(NamedTuple):
    kind: str
    provided: Provided[Registered]
    function: Function


_RUNNING: ContextVar[tuple[_PluginCall, ...]] = ContextVar("running_plugins", default=())
"""The plugins' functions that have not yet returned, the innermost last."""
_BETWEEN_CALLS: ContextVar[Callable[[], None] | None] = ContextVar("between_calls", default=None)


@contextmanager
def between_calls(action: Callable[[], None]) -> Iterator[None]:
    """Inside, `action` runs before each call to a plugin, unless another plugin is still at work.

    Every study passes here many times a second, so this is where the page's server interrupts one.
    """
    token = _BETWEEN_CALLS.set(action)
    try:
        yield
    finally:
        _BETWEEN_CALLS.reset(token)


def running_sizer() -> str | None:
    """The id of the sizer that is at work. It is not the method's where one builds on another."""
    calls = reversed(_RUNNING.get())
    return next((call.provided.registered.id for call in calls if call.kind == "sizer"), None)


def company_is_asking() -> bool:
    """Whether the plugin at work is a company's. A name that both have then means the company's."""
    return any(not call.provided.built_in for call in _RUNNING.get()[-1:])


def _array_fix(call: _PluginCall, error: Exception) -> str:
    """What to add to the message, if code that is written for floats got arrays, or the reverse."""
    if isinstance(error, attrs.exceptions.NotAnAttrsClassError) and _OneCase.__name__ in str(error):
        return ". `shortest_layout`, and any other copy of the shell, needs arrays=True. Set it."
    if not any(words in str(error) for words in _WRITTEN_FOR_FLOATS):
        return ""
    fix = "Use NumPy, such as np.exp for math.exp and np.where for `if`"
    if call.function is getattr(call.provided.registered, "diameters", None):
        return f". `diameters` always gets arrays. {fix}."
    if call.provided.registered.arrays:
        return f". With arrays=True, it gets arrays. {fix}, or remove arrays=True."
    return ""


def _run(call: _PluginCall, work: Callable[[], object], opening: str = "raised") -> object:
    """`work()`, which makes that call. An exception becomes an error that names the plugin."""
    kind, provided, _ = call
    running = _RUNNING.get()
    if not running and (action := _BETWEEN_CALLS.get()):
        action()
    if kind in _BUILT_ON and call in running:
        circle = (*running[running.index(call) :], call)
        names = " -> ".join(part.provided.registered.id for part in circle)
        raise plugin_error(kind, provided, f"builds on itself ({names}). Build on another one.")
    token = _RUNNING.set((*running, call))
    try:
        return work()
    except InputError:
        raise
    except UnusableAnswerError as error:
        raise plugin_error(kind, provided, str(error)) from None
    except Exception as error:
        message = f"{opening} {faults.describe(error)}{_array_fix(call, error)}"
        problem = CausedProblem(provided.owner, _name(kind, provided), message, cause=error)
        raise PluginError(problem) from error
    finally:
        _RUNNING.reset(token)


def call(
    kind: str, provided: Provided[Registered], function: Function, shape: Shape, *args: object
) -> object:
    """`function(*args)` for cases of `shape`: at once, or one by one for a scalar plugin."""

    def work() -> object:
        if provided.registered.arrays:
            return function(*args)
        shared: dict[object, object] = {}
        places = (_Place(shape, index, shared) for index in np.ndindex(shape))
        return _stack([function(*(at.pick(arg) for arg in args)) for at in places], shape)

    return _run(_PluginCall(kind, provided, function), work)


def call_once(
    kind: str, provided: Provided[Registered], function: Function, *args: object
) -> object:
    """`function(*args)`, for a plugin that works on no cases, such as a reader of files."""
    return _run(_PluginCall(kind, provided, function), lambda: function(*args))


def diameters(provided: Provided[Registered], duty: "Duty") -> Array:
    """What a sizer's `diameters` gives, in rising order. It always gets the duty's arrays."""
    function = cast(Sizer, provided.registered).diameters

    def work() -> Array:
        return np.sort(np.asarray(function(duty), dtype=float), axis=None)

    call = _PluginCall("sizer", provided, function)
    return cast(Array, _run(call, work, "its `diameters` raised"))


def checked(
    kind: str,
    provided: Provided[Registered],
    what: str,
    value: object,
    shape: Shape,
    zero: bool = False,
) -> Array:
    """`value` as a column, if it is a finite number above zero, or also `zero`, for each case."""

    def refuse(found: str, fix: str) -> InputError:
        return plugin_error(kind, provided, f"returned {found} for {what}. {fix}")

    if isinstance(value, bool) or not isinstance(value, _NUMBERS):
        raise refuse(repr(value), "Return a number, in SI.")
    array: Array = np.asanyarray(value)
    if array.dtype.kind not in "fiu" or not fits(array.shape, shape):
        raise refuse(
            f"{array.dtype} values of shape {array.shape}", "Return a number for each case."
        )
    plain = np.asarray(array)
    least, most = (plain.item(),) * 2 if plain.size == 1 else (plain.min(), plain.max())
    if not ((least >= 0 if zero else least > 0) and most < np.inf):
        wrong = ~np.isfinite(plain) | (plain < 0 if zero else plain <= 0)
        raise refuse(f"{plain[wrong].flat[0]:g}", "Return a finite, positive number.")
    return array if array.ndim and array.dtype == float else np.atleast_1d(plain).astype(float)


def is_sound(array: Array, shape: Shape, lowest: float) -> bool:
    """Whether an array has a number from `lowest` up, infinity included, for each case."""
    if array.dtype.kind not in "fiu" or not fits(array.shape, shape):
        return False
    return bool((array.item() if array.size == 1 else array.min()) >= lowest)


def fits(shape: Shape, within: Shape) -> bool:
    """Whether `shape` broadcasts to `within`."""
    if shape in (within, (), (1,)):
        return True
    pairs = zip(reversed(shape), reversed(within), strict=False)
    return len(shape) <= len(within) and all(size in (1, full) for size, full in pairs)


class _Place(NamedTuple):
    """Where one case stands among cases of `shape`."""

    shape: Shape
    at: tuple[int, ...]
    shared: dict[object, object]
    """The answers of `_ASKED_ONCE`, for all the cases of one call."""

    def pick(self, value: object) -> object:
        """That case's part of a column, or of something that has columns in it."""
        if isinstance(value, np.ndarray):
            return np.broadcast_to(np.asarray(value), self.shape)[self.at].item()
        if isinstance(value, tuple):
            return _like(value, [self.pick(item) for item in value])
        if isinstance(value, Mapping):
            return _OneCaseMapping(value, self)
        if isinstance(value, Layout | Check):
            return self._pick_fields(value)
        if callable(value) or getattr(value, "_holds_columns", False):
            return _OneCase(value, self)
        return value

    def _pick_fields(self, whole: Layout | Check) -> object:
        """A real layout or check of floats, which a scalar sizer can change and return."""
        parts = {name: self.pick(getattr(whole, name)) for name in attrs.fields_dict(type(whole))}
        plain = {n: dict(part) if isinstance(part, Mapping) else part for n, part in parts.items()}
        return cast(Function, type(whole))(**plain)


class _OneCase:
    """One case's view of an object whose attributes and methods give columns."""

    def __init__(self, whole: object, place: _Place) -> None:
        self.__whole, self.__place = whole, place

    def __getattr__(self, name: str) -> object:
        return self.__place.pick(getattr(self.__whole, name))

    def __call__(self, *args: object, **kwargs: object) -> object:
        function = cast(Function, self.__whole)
        if getattr(function, "__name__", "") in _ASKED_ONCE:
            return self.__place.pick(self.__ask_once(function, args, kwargs))
        columns = (column(arg) if isinstance(arg, float) else arg for arg in args)
        return self.__place.pick(function(*columns, **kwargs))

    def __ask_once(
        self, function: Function, args: Sequence[object], kwargs: Mapping[str, object]
    ) -> object:
        """The answer for all cases. It is kept, unless an argument is this case's own."""

        def whole(arg: object) -> object:
            return arg.__whole if isinstance(arg, _OneCase) else arg

        def ask() -> object:
            return function(*map(whole, args), **{n: whole(arg) for n, arg in kwargs.items()})

        given, shared = (*args, *kwargs.values()), self.__place.shared
        if not all(isinstance(arg, str | _OneCase) for arg in given):
            return ask()
        key = (function, *(arg if isinstance(arg, str) else id(whole(arg)) for arg in given))
        if key not in shared:
            shared[key] = ask()
        return shared[key]


class _OneCaseMapping(Mapping[str, object]):
    def __init__(self, whole: Mapping[str, object], place: _Place) -> None:
        self._whole, self._place = whole, place

    def __getitem__(self, key: str) -> object:
        return self._place.pick(self._whole[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._whole)

    def __len__(self) -> int:
        return len(self._whole)


def _like(model: Sequence[object], items: Sequence[object]) -> object:
    """The items as a named tuple where `model` is one, and else as a plain tuple."""
    return cast(Function, type(model))(*items) if hasattr(model, "_fields") else tuple(items)


def _stack(answers: Sequence[object], shape: Shape) -> object:
    """Answers of one structure, one for each case, as that structure of columns."""
    first = answers[0]
    if all(isinstance(answer, int | float | np.generic | np.ndarray) for answer in answers):
        arrays = [np.asarray(answer) for answer in answers]
        if any(array.size != 1 for array in arrays):
            raise ValueError("it gave several numbers for one case")
        return np.array([array.item() for array in arrays]).reshape(shape)
    if any(type(answer) is not type(first) for answer in answers):
        raise ValueError("it gave different kinds of answer for different cases")
    if attrs.has(model := type(first)):
        names = attrs.fields_dict(model)
        fields = {name: _stack([getattr(a, name) for a in answers], shape) for name in names}
        return cast(Function, model)(**fields)
    if isinstance(first, Mapping):
        mappings = cast(Sequence[Mapping[str, object]], answers)
        if any(mapping.keys() != first.keys() for mapping in mappings):
            raise ValueError("it gave different keys for different cases")
        return {key: _stack([mapping[key] for mapping in mappings], shape) for key in first}
    if isinstance(first, tuple | list):
        parts = zip(*cast(Sequence[Sequence[object]], answers), strict=True)
        return _like(first, [_stack(part, shape) for part in parts])
    return first
