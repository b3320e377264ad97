"""The expression tree behind an equation, and its evaluation."""

import ast
import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

import numpy as np


@dataclass(frozen=True, slots=True)
class Number:
    value: float


@dataclass(frozen=True, slots=True)
class Symbol:
    """A name. `index` picks one term where the name stands for a list."""

    name: str
    index: int | None = None


@dataclass(frozen=True, slots=True)
class Apply:
    """An operator (`+ - * / ** neg`) or a function, with its arguments. `+` takes any number of them."""

    function: str
    arguments: tuple["Expression", ...]


Expression: TypeAlias = Number | Symbol | Apply

PI = "pi"
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(operator.add, terms),
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "neg": operator.neg,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "ceil": np.ceil,
    "max": lambda *terms: reduce(np.maximum, terms),
    "min": lambda *terms: reduce(np.minimum, terms),
}
# With one argument these run over a list, and expand to the function on the right.
OVER_LISTS = {"sum": "+", "max": "max", "min": "min"}


def parse(formula: str) -> Expression:
    """The tree of a formula in Python's notation. Nothing is executed."""
    return _tree(ast.parse(formula.strip(), mode="eval").body)


def _tree(node: ast.expr) -> Expression:
    match node:
        case ast.Constant(value=int(value) | float(value)):
            return Number(float(value))
        case ast.Name(id=name):
            return Symbol(name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return Apply("neg", (_tree(operand),))
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return Apply(_OPERATORS[type(sign)], (_tree(left), _tree(right)))
        case ast.Call(func=ast.Name(id=name), args=arguments) if name in _FUNCTIONS or name in OVER_LISTS:
            return Apply(name, tuple(map(_tree, arguments)))
    raise ValueError(f"An equation cannot hold {ast.unparse(node)}.")


def symbols(expression: Expression) -> Iterator[Symbol]:
    """Every name in the expression but pi, in reading order."""
    if isinstance(expression, Apply):
        for argument in expression.arguments:
            yield from symbols(argument)
    elif isinstance(expression, Symbol) and expression.name != PI:
        yield expression


def expand(expression: Expression, lengths: Mapping[str, int], index: int | None = None) -> Expression:
    """Write out each sum, maximum or minimum over the lists whose lengths are given."""
    if isinstance(expression, Symbol) and expression.name in lengths:
        return Symbol(expression.name, index)
    if not isinstance(expression, Apply):
        return expression
    if expression.function in OVER_LISTS and len(expression.arguments) == 1:
        counts = {lengths[symbol.name] for symbol in symbols(expression) if symbol.name in lengths}
        if len(counts) != 1:
            raise ValueError(f"{expression.function}() needs lists of one length.")
        terms = tuple(expand(expression.arguments[0], lengths, term) for term in range(counts.pop()))
        if len(terms) < 2:
            return terms[0] if terms else Number(0.0)
        return Apply(OVER_LISTS[expression.function], terms)
    return Apply(expression.function, tuple(expand(part, lengths, index) for part in expression.arguments))


def evaluate(expression: Expression, look_up: Callable[[Symbol], Any]) -> Any:
    """The value of an expanded expression over floats, arrays or pint quantities."""
    if isinstance(expression, Number):
        return expression.value
    if isinstance(expression, Symbol):
        return math.pi if expression.name == PI else look_up(expression)
    return _FUNCTIONS[expression.function](*[evaluate(part, look_up) for part in expression.arguments])
