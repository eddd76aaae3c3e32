"""Sums typed into a cell, such as 1200*1.03. They are parsed and never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable

from engine.notation.numbers import parse_number

LONGEST = 200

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
    unreadable = f"{expression[:40]!r} is not a sum of numbers with + - * / ^ and brackets"
    if len(expression) > LONGEST or not re.fullmatch(r"[0-9.,%+\-*/^() ]+", expression):
        raise ValueError(unreadable)
    source = _NUMBER.sub(lambda number: f" {parse_number(number[0])!r} ", expression)
    try:
        value = _value(ast.parse(source.replace("^", "**").strip(), mode="eval").body)
    except SyntaxError:
        raise ValueError(unreadable) from None
    except ZeroDivisionError:
        raise ValueError(f"{expression!r} divides by zero") from None
    except (OverflowError, ValueError):
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"{expression!r} has no answer that can be stored")
    return value


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(number)):
            return number
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _value(operand)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_value(left), _value(right))
    raise SyntaxError
