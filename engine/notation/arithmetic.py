"""Sums typed into a cell, such as 1200*1.03. They are parsed and never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable

from engine.notation.numbers import parse_number
from labels.messages import say
from labels.text import excerpt

LONGEST_SUM = 200

_ALLOWED_CHARACTERS = re.compile(r"[0-9.,%+\-*/^() ]+")
_NUMBER = re.compile(r"[0-9.][0-9.,]*%?")
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


def calculate(expression: str) -> float:
    """Work out numbers joined by + - * / ^ and brackets, or raise ValueError."""
    try:
        value = _evaluate_or_nan(_parse(expression))
    except SyntaxError:
        raise ValueError(
            say(
                "{text!r} is not a sum of numbers with + - * / ^ and brackets",
                text=excerpt(expression),
            )
        ) from None
    except ZeroDivisionError:
        raise ValueError(say("{text!r} divides by zero", text=expression)) from None
    if not math.isfinite(value):
        raise ValueError(say("{text!r} has no answer that can be stored", text=expression))
    return value


def _parse(expression: str) -> ast.expr:
    """Parse a sum as Python, once its numbers and powers are written as Python writes them."""
    if len(expression) > LONGEST_SUM or not _ALLOWED_CHARACTERS.fullmatch(expression):
        raise SyntaxError
    source = _NUMBER.sub(lambda number: f" {parse_number(number[0])!r} ", expression)
    return ast.parse(source.replace("^", "**").strip(), mode="eval").body


def _evaluate_or_nan(tree: ast.expr) -> float:
    try:
        return _evaluate(tree)
    except (OverflowError, ValueError):  # A power that is too large, or is no real number.
        return math.nan


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(number)):
            return number
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluate(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _evaluate(operand)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_evaluate(left), _evaluate(right))
    raise SyntaxError
