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

    def symbols(self) -> Iterator[tuple[str, float]]:
        """Each symbol in the term, with its value."""
        if self.name and not self.operands:
            yield self.name, self.value
        for operand in self.operands:
            yield from operand.symbols()

    def rank(self) -> int:
        """How tightly the term binds."""
        if self.operands:
            return _INFIX.get(self.name, _ATOM)
        return _SUM if self.value < 0 and not self.name else _ATOM

    def text(self) -> str:
        """The term as a formula, with the brackets that it needs and no more."""
        if not self.operands:
            return self.name or CONSTANTS.get(self.value) or f"{self.value:.9g}"
        if self.name not in _INFIX:
            return f"{self.name}({', '.join(operand.text() for operand in self._flat())})"
        left, right = self.operands
        rank = self.rank()
        first = left._bracketed(_ATOM if self.name == "^" else rank)
        second = right._bracketed(rank if self.name in "+*" and right.operands else rank + 1)
        return f"{first}^{second}" if self.name == "^" else f"{first} {self.name} {second}"

    def _bracketed(self, rank: int) -> str:
        return self.text() if self.rank() >= rank else f"({self.text()})"

    def _flat(self) -> Iterator["Term"]:
        for operand in self.operands:
            nested = operand.operands and operand.name == self.name and self.name in ("max", "min")
            yield from operand._flat() if nested else (operand,)


class Traced(np.ndarray[Any, np.dtype[np.float64]]):
    """A column of one, with the term that gave its value."""

    term: Term | None = None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        options.pop("out", None)  # `x += y` makes a new array, and leaves the named one alone
        value = getattr(ufunc, method)(*map(_plain, inputs), **options)
        if method != "__call__":
            return value
        if ufunc.__name__ == "square":
            return _apply("^", value, (*inputs, 2.0))
        if ufunc.__name__ == "negative":
            return _apply("*", value, (-1.0, *inputs))
        if ufunc.__name__ == "reciprocal":
            return _apply("/", value, (1.0, *inputs))
        operator = _OPERATORS.get(ufunc.__name__)
        return _apply(operator, value, inputs) if operator else value

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        value = function(*map(_plain, args), **{key: _plain(v) for key, v in kwargs.items()})
        if function is np.where and len(args) == 3:
            return traced(value, term_of(args[1] if np.all(args[0]) else args[2]))
        if function is np.clip and len(args) == 3 and not any(a is None for a in args):
            return np.minimum(np.maximum(args[0], args[1]), args[2])
        return value


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(_plain, value))
    return value.view(np.ndarray) if isinstance(value, Traced) else value


def _apply(name: str, value: Any, operands: tuple[Any, ...]) -> Any:
    if value.size != 1:
        return value
    return traced(value, Term(value.item(), name, tuple(map(term_of, operands))))


def traced(value: Any, term: Term) -> Any:
    """`value`, carrying `term`."""
    if value.size != 1 or value.dtype != np.float64:
        return value
    result = value.view(Traced)
    result.term = term
    return result


def term_of(value: Any) -> Term:
    """The term behind a value; a bare number where nothing was traced."""
    if isinstance(value, Traced) and value.term:
        return value.term
    first = np.asarray(value).flat[0]
    return Term(float(first) if isinstance(first, np.number) else math.nan)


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
