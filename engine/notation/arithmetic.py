"""Sums typed into a cell, such as 1200*1.03. They are parsed and never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal

from engine.notation.numbers import is_doubtful, parse_number
from labels.messages import say
from labels.text import excerpt

LONGEST_SUM = 200

_ALLOWED_CHARACTERS = re.compile(r"[0-9.,%+\-*/^() ]+")
_NUMBER = re.compile(r"[0-9.][0-9.,]*%?")
_FACTOR = re.compile(r"1\.(?!.00)[0-9]{3}")  # Such as 1.025. Nobody writes 1.2 as 1.200.
_SCALES_WHAT_IS_BEFORE = re.compile(r"[*/][ (]*$")
_SCALES_WHAT_FOLLOWS = re.compile(r"[ )]*(\^|\* *[0-9][0-9,]{2})")
_OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}


class UnclearSum(ValueError):
    """A sum can be meant in two ways."""


def calculate(expression: str, *, percent: bool = False) -> float:
    """Work out numbers joined by + - * / ^ and brackets, or raise ValueError.

    With `percent` the % may be left out: 1.8/2 is 0.9%, and 5%+1 is 6%.
    """
    try:
        value = _evaluate_or_nan(_parse(expression), percent=percent)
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


def is_factor(number: str) -> bool:
    """Tell whether a number such as 1.025 looks like a factor of growth."""
    return _FACTOR.fullmatch(number) is not None


def doubtful_amounts(expression: str) -> list[str]:
    """List the numbers of a sum whose point could mark thousands. In 1200*1.025 there is none."""
    amounts = []
    for match in _NUMBER.finditer(expression[:LONGEST_SUM]):
        number, before, after = match[0], expression[: match.start()], expression[match.end() :]
        scales = _SCALES_WHAT_IS_BEFORE.search(before) or _SCALES_WHAT_FOLLOWS.match(after)
        if "." in number and is_doubtful(number) and not (scales and is_factor(number)):
            amounts.append(number)
    return amounts


def _parse(expression: str) -> ast.expr:
    """Parse a sum as Python, once its numbers and powers are written as Python writes them."""
    if len(expression) > LONGEST_SUM or not _ALLOWED_CHARACTERS.fullmatch(expression):
        raise SyntaxError
    source = _NUMBER.sub(_as_python, expression)
    return ast.parse(source.replace("^", "**").strip(), mode="eval").body


def _as_python(number: re.Match[str]) -> str:
    """Write a number as Python does. One with % becomes a call, which keeps that mark."""
    value = parse_number(number[0])
    return f" percentage({value!r}) " if number[0].endswith("%") else f" {value!r} "


def _evaluate_or_nan(tree: ast.expr, *, percent: bool) -> float:
    try:
        return _proportion(tree) if percent else _evaluate(tree)
    except UnclearSum:
        raise
    except (OverflowError, ValueError):  # A power that is too large, or is no real number.
        return math.nan


def _proportion(node: ast.expr) -> float:
    """Work out a rate, in which a term that has no % is so many percent."""
    if not _has_percentage(node):
        return float(Decimal(repr(_evaluate(node))).scaleb(-2))
    match node:
        case ast.UnaryOp(ast.USub(), operand):
            return -_proportion(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _proportion(operand)
        case ast.BinOp(ast.Constant(1.0), ast.Sub()):
            raise UnclearSum("1 less a percentage is unclear: type 100% or 1% for the 1")
        case ast.BinOp(left, ast.Add() | ast.Sub() as operation, right):
            return _OPERATIONS[type(operation)](_proportion(left), _proportion(right))
        case ast.BinOp(left, ast.Mult() | ast.Div() as operation, right):
            scale = _OPERATIONS[type(operation)]
            if not _is_scaled(right):
                return scale(_proportion(left), _evaluate(right))
            if not _is_scaled(left):
                return scale(_evaluate(left), _proportion(right))
            return scale(_proportion(left), _proportion(right))
    return _evaluate(node)


def _has_percentage(node: ast.expr) -> bool:
    """Tell whether a term is written as a percentage."""
    match node:
        case ast.BinOp(left, ast.Mult() | ast.Div(), right):
            return _is_scaled(left) or _is_scaled(right)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return _has_percentage(left) or _has_percentage(right)
        case ast.BinOp(operand, ast.Pow()) | ast.UnaryOp(_, operand):
            return _has_percentage(operand)
    return isinstance(node, ast.Call)


def _is_scaled(side: ast.expr) -> bool:
    """Tell whether one side of a product is a percentage. There, (1+10%) is a plain 1.1."""
    return _has_percentage(side) and not _is_growth(side)


def _is_growth(node: ast.expr) -> bool:
    """Tell whether a term is 1 plus or minus something, perhaps to a power."""
    match node:
        case ast.BinOp(base, ast.Pow()):
            return _is_growth(base)
        case ast.BinOp(ast.Constant(1.0), ast.Add() | ast.Sub()):
            return True
    return False


def _evaluate(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(number)) | ast.Call(ast.Name(), [ast.Constant(float(number))]):
            return number
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluate(operand)
        case ast.UnaryOp(ast.UAdd(), operand):
            return _evaluate(operand)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_evaluate(left), _evaluate(right))
    raise SyntaxError
