"""Follow a NumPy function that has no branches, and have SymPy print it as JavaScript."""

import inspect
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp
from numpy.lib.mixins import NDArrayOperatorsMixin

from labynb.ranges import muted

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "negative": operator.neg,
    "absolute": sp.Abs,
    "less": sp.Lt,
    "less_equal": sp.Le,
    "greater": sp.Gt,
    "where": lambda condition, one, other: sp.Piecewise((one, condition), (other, True)),
    "expm1": sp.Function("expm1"),
    # Unlike NumPy's fmin and fmax, JavaScript's pass a NaN on. The page then gives no answer.
    **dict.fromkeys(["minimum", "fmin"], partial(sp.Min, evaluate=False)),
    **dict.fromkeys(["maximum", "fmax"], partial(sp.Max, evaluate=False)),
    **{name: getattr(sp, name) for name in ("exp", "log", "sqrt", "tanh")},
}


class _Traced(NDArrayOperatorsMixin):
    """Stands for a number, and adds to ``steps`` each thing that NumPy does to it."""

    def __init__(self, symbol: Any, steps: dict[Any, Any]) -> None:
        self.symbol, self.steps = symbol, steps

    def __array_ufunc__(self, operation: Any, _: Any, *operands: Any) -> "_Traced":
        step = _OPERATIONS[operation.__name__](*map(_formula, operands))
        return _Traced(self.steps.setdefault(step, sp.Symbol(f"x{len(self.steps)}")), self.steps)

    def __array_function__(self, operation: Any, _: Any, operands: Any, named: Any) -> "_Traced":
        return self.__array_ufunc__(operation, None, *operands, **named)

    def __bool__(self) -> bool:
        raise TypeError("a function that branches on its arguments cannot be printed")


def _formula(value: Any) -> Any:
    return value.symbol if isinstance(value, _Traced) else sp.sympify(value)


def _printed(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_printed(each)}" for key, each in value.items()) + "}"
    if isinstance(value, bool):
        return str(value).lower()
    return " ".join(sp.jscode(_formula(value), user_functions={"expm1": "Math.expm1"}).split())


def as_javascript(function: Callable[..., Any]) -> str:
    """Return a JavaScript function that takes the same arguments by name, in one object.

    Each operation has a line, so that SymPy rearranges nothing and the two languages round alike.
    Range checks are left out.

    >>> print(as_javascript(lambda a, b: {"y": a**0.5 - 2 * b}))
    ({a, b}) => {
    const x0 = Math.sqrt(a);
    const x1 = 2*b;
    const x2 = x0 - x1;
    return {y: x2}; }
    """
    names = list(inspect.signature(function).parameters)
    steps: dict[Any, Any] = {}
    with muted():
        result = function(*(_Traced(sp.Symbol(name), steps) for name in names))
    body = "".join(f"const {name} = {_printed(step)};\n" for step, name in steps.items())
    return f"({{{', '.join(names)}}}) => {{\n{body}return {_printed(result)}; }}"
