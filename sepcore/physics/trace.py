"""Arrays that remember the arithmetic that made them.

While a calculation sheet is being recorded, each named value is a `Traced` array. NumPy
operations on it give another one that carries the formula, so an equation is written once, as
code, and the sheet shows exactly what ran. Otherwise values are plain arrays, at no cost.
"""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, ParamSpec, TypeAlias

import numpy as np

from sepcore.arrays import Array
from sepcore.units.table import GAS_CONSTANT, GRAVITY

Arguments = ParamSpec("Arguments")

CONSTANTS = {math.pi: "pi", GRAVITY: "g", GAS_CONSTANT: "R"}

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_INFIX = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_OPERATORS: dict[np.ufunc, tuple[str, tuple[float, ...], tuple[float, ...]]] = {
    np.add: ("+", (), ()),
    np.subtract: ("-", (), ()),
    np.multiply: ("*", (), ()),
    np.divide: ("/", (), ()),
    np.power: ("^", (), ()),
    np.maximum: ("max", (), ()),
    np.minimum: ("min", (), ()),
    np.log: ("ln", (), ()),
    np.exp: ("exp", (), ()),
    np.sqrt: ("sqrt", (), ()),
    np.absolute: ("abs", (), ()),
    np.square: ("^", (), (2.0,)),
    np.negative: ("*", (-1.0,), ()),
    np.reciprocal: ("/", (1.0,), ()),
}
"""How each function is shown: an operator, and operands before and after the function's own."""
_NDARRAY = np.ndarray


class Symbol(NamedTuple):
    name: str
    value: float


Term: TypeAlias = float | Symbol | tuple[Any, ...]
"""A number, a symbol, or an operator's name followed by the terms that it works on."""


def text(term: Term, symbols: dict[str, float | None], rank: int = _SUM) -> str:
    """The term as a formula, in brackets if it binds less tightly than `rank`.

    Each symbol in it is put into `symbols` with its value.
    """
    if type(term) is Symbol:
        symbols[term.name] = term.value if math.isfinite(term.value) else None
        return term.name
    if not isinstance(term, tuple):
        number = CONSTANTS.get(term) or f"{term:.9g}"
        return f"({number})" if term < 0 and rank > _SUM else number
    if (name := term[0]) not in _INFIX:
        return f"{name}({', '.join([text(operand, symbols) for operand in _operands(term)])})"
    own, (_, left, right) = _INFIX[name], term
    first = text(left, symbols, _ATOM if name == "^" else own)
    second = text(right, symbols, own if name in "+*" and type(right) is tuple else own + 1)
    shown = f"{first}^{second}" if name == "^" else f"{first} {name} {second}"
    return shown if own >= rank else f"({shown})"


def _operands(term: tuple[Any, ...]) -> Iterator[Term]:
    """A maximum of maxima is shown as one."""
    for operand in term[1:]:
        if type(operand) is tuple and operand[0] == term[0] and term[0] in ("max", "min"):
            yield from _operands(operand)
        else:
            yield operand


def _arithmetic(ufunc: np.ufunc, reflected: bool = False) -> Any:
    """An operator that does what `__array_ufunc__` would, in half the time."""
    name = _OPERATORS[ufunc][0]

    def operate(self: "Traced", other: Any) -> Any:
        mine, theirs = self.view(_NDARRAY), other.view(_NDARRAY) if type(other) is Traced else other
        if reflected:
            return traced(ufunc(theirs, mine), (name, term_of(other), term_of(self)))
        return traced(ufunc(mine, theirs), (name, term_of(self), term_of(other)))

    return operate


class Traced(np.ndarray[Any, np.dtype[np.float64]]):
    """A column of one, with the term that gave its value."""

    term: Term | None = None

    __add__, __radd__ = _arithmetic(np.add), _arithmetic(np.add, True)
    __sub__, __rsub__ = _arithmetic(np.subtract), _arithmetic(np.subtract, True)
    __mul__, __rmul__ = _arithmetic(np.multiply), _arithmetic(np.multiply, True)
    __truediv__, __rtruediv__ = _arithmetic(np.divide), _arithmetic(np.divide, True)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        options.pop("out", None)  # `x += y` makes a new array, and leaves the named one alone
        plain = [x.view(_NDARRAY) if type(x) is Traced else x for x in inputs]
        if method != "__call__":
            return getattr(ufunc, method)(*plain, **options)
        value = ufunc(*plain, **options)
        if ufunc not in _OPERATORS:
            return value
        name, before, after = _OPERATORS[ufunc]
        return traced(value, (name, *before, *map(term_of, inputs), *after))

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        if function is np.clip and len(args) == 3 and not any(a is None for a in args):
            return np.minimum(np.maximum(args[0], args[1]), args[2])
        value = function(*map(_plain, args), **_plain(kwargs))
        if function is np.where and len(args) == 3:
            return traced(value, term_of(args[1] if np.count_nonzero(_plain(args[0])) else args[2]))
        return value


def _plain(value: Any) -> Any:
    kind = type(value)
    if kind is Traced:
        return value.view(_NDARRAY)
    if kind is dict:
        return {key: _plain(item) for key, item in value.items()} if value else value
    return kind(map(_plain, value)) if kind is list or kind is tuple else value


def traced(value: Any, term: Term) -> Any:
    """`value`, carrying `term` if it is one number."""
    if value.size != 1 or value.dtype.char != "d":
        return value
    result = value.view(Traced)
    result.term = term
    return result


def term_of(value: Any) -> Term:
    """The term behind a value; a bare number where nothing was traced."""
    if type(value) is Traced and value.term is not None:
        return value.term
    if isinstance(value, float) or type(value) is int:
        return float(value)
    array = np.asarray(value)
    return float(array.item(0)) if array.size and array.dtype.kind in "fiu" else math.nan


def formula(name: str) -> Callable[[Callable[Arguments, Array]], Callable[Arguments, Array]]:
    """Makes a function show in formulas as `name(...)`, instead of as its inner arithmetic."""

    def decorate(function: Callable[Arguments, Array]) -> Callable[Arguments, Array]:
        @functools.wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            operands = (*args, *kwargs.values()) if kwargs else args
            if Traced not in map(type, operands):
                return function(*args, **kwargs)
            value = function(*map(_plain, args), **_plain(kwargs))
            return traced(value, (name, *map(term_of, operands)))

        return call

    return decorate
