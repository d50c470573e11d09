"""Arrays that remember the arithmetic that made them.

While a calculation sheet is being recorded, each named value is a `Traced` array. NumPy
operations on it give another one that carries the formula, so an equation is written once, as
code, and the sheet shows exactly what ran. Otherwise values are plain arrays, at no cost.
"""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, ParamSpec

import numpy as np

from sepcore.arrays import Array
from sepcore.units.table import GAS_CONSTANT, GRAVITY

Arguments = ParamSpec("Arguments")

CONSTANTS = {math.pi: "pi", GRAVITY: "g", GAS_CONSTANT: "R"}

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_INFIX = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_OPERATORS = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "power": "^",
    "maximum": "max",
    "minimum": "min",
    "log": "ln",
    "exp": "exp",
    "sqrt": "sqrt",
    "absolute": "abs",
}


class Term(NamedTuple):
    """A number, a symbol with its value, or an operator on other terms."""

    value: float
    name: str = ""
    operands: tuple["Term", ...] = ()

    def text(self, symbols: dict[str, float | None], rank: int = _SUM) -> str:
        """The term as a formula, in brackets if it binds less tightly than `rank`.

        Each symbol in it is put into `symbols` with its value.
        """
        value, name, operands = self
        if not operands and name:
            symbols[name] = value if math.isfinite(value) else None
            return name
        if not operands:
            number = CONSTANTS.get(value) or f"{value:.9g}"
            return f"({number})" if value < 0 and rank > _SUM else number
        if name not in _INFIX:
            return f"{name}({', '.join(operand.text(symbols) for operand in self._flat())})"
        own, (left, right) = _INFIX[name], operands
        first = left.text(symbols, _ATOM if name == "^" else own)
        second = right.text(symbols, own if name in "+*" and right.operands else own + 1)
        text = f"{first}^{second}" if name == "^" else f"{first} {name} {second}"
        return text if own >= rank else f"({text})"

    def _flat(self) -> Iterator["Term"]:
        for operand in self.operands:
            nested = operand.operands and operand.name == self.name and self.name in ("max", "min")
            yield from operand._flat() if nested else (operand,)


class Traced(np.ndarray[Any, np.dtype[np.float64]]):
    """A column of one, with the term that gave its value."""

    term: Term | None = None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        options.pop("out", None)  # `x += y` makes a new array, and leaves the named one alone
        plain = [x.view(np.ndarray) if type(x) is Traced else x for x in inputs]
        if method != "__call__":
            return getattr(ufunc, method)(*plain, **options)
        value, name = ufunc(*plain, **options), ufunc.__name__
        if name in _OPERATORS:
            return _apply(_OPERATORS[name], value, inputs)
        if name == "square":
            return _apply("^", value, (*inputs, 2.0))
        if name in ("negative", "reciprocal"):
            operator, first = ("*", -1.0) if name == "negative" else ("/", 1.0)
            return _apply(operator, value, (first, *inputs))
        return value

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        value = function(*map(_plain, args), **{key: _plain(v) for key, v in kwargs.items()})
        if function is np.where and len(args) == 3:
            return traced(value, term_of(args[1] if np.asarray(args[0]).all() else args[2]))
        if function is np.clip and len(args) == 3 and not any(a is None for a in args):
            return np.minimum(np.maximum(args[0], args[1]), args[2])
        return value


def _plain(value: Any) -> Any:
    kind = type(value)
    if kind is Traced:
        return value.view(np.ndarray)
    return kind(map(_plain, value)) if kind in (list, tuple) else value


def _apply(name: str, value: Any, operands: tuple[Any, ...]) -> Any:
    if value.size != 1:
        return value
    return traced(value, Term(value.item(), name, tuple(map(term_of, operands))))


def traced(value: Any, term: Term) -> Any:
    """`value`, carrying `term`."""
    if value.size != 1 or value.dtype.char != "d":
        return value
    result = value.view(Traced)
    result.term = term
    return result


def term_of(value: Any) -> Term:
    """The term behind a value; a bare number where nothing was traced."""
    if type(value) is Traced and value.term:
        return value.term
    if type(value) in (float, int):
        return Term(float(value))
    array = np.asarray(value)
    return Term(float(array.item(0)) if array.dtype.kind in "fiu" else math.nan)


def formula(name: str) -> Callable[[Callable[Arguments, Array]], Callable[Arguments, Array]]:
    """Makes a function show in formulas as `name(...)`, instead of as its inner arithmetic."""

    def decorate(function: Callable[Arguments, Array]) -> Callable[Arguments, Array]:
        @functools.wraps(function)
        def call(*args: Any, **kwargs: Any) -> Any:
            operands = (*args, *kwargs.values()) if kwargs else args
            if Traced not in map(type, operands):
                return function(*args, **kwargs)
            plain = {key: _plain(value) for key, value in kwargs.items()}
            return _apply(name, function(*map(_plain, args), **plain), operands)

        return call

    return decorate
