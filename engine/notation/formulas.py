"""Formulas over variables, such as sum(ENROL, GRADE) / SCHLPOP. Parsed, and never executed."""

import ast
import re
from dataclasses import dataclass
from typing import TypeAlias

from labels.messages import listing, say

LONGEST_FORMULA = 500
LONGEST_QUOTED = 60
EXAMPLES = {  # Of each function that a formula may use.
    "sum": ["sum(ENROL, GRADE, SEX)"],
    "mean": ["mean(REPEATRT, GRADE)"],
    "at": ["at(POP, AGE=6)", "at(POP, AGE=(6, 11))", "at(ENROL, SEX='Female')"],
    "lag": ["lag(ENROL)", "lag(ENROL, 5)"],
    "growth": ["growth(TOTENROL)"],
    "min": ["min(GER, 1)"],
    "max": ["max(DROPRT, 0)"],
    "either": ["either(NREPEAT, 0)"],
}
_PERCENTAGE = re.compile(r"([0-9.]+)%")
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}

FormulaTerm: TypeAlias = "float | VariableName | Operation | Total | LevelRangeSum | Lag"


@dataclass(frozen=True)
class VariableName:
    """A variable, by its name."""

    name: str


@dataclass(frozen=True)
class Operation:
    """Two terms, combined cell by cell."""

    operator: str  # + - * / ^ min max either
    left: FormulaTerm
    right: FormulaTerm


@dataclass(frozen=True)
class Total:
    """The sum or the mean over all levels of some dimensions."""

    term: FormulaTerm
    dimensions: tuple[str, ...]
    mean: bool = False


@dataclass(frozen=True)
class LevelRangeSum:
    """The sum over a run of levels, as they were written. The run may be of one level."""

    term: FormulaTerm
    dimension: str
    first: str
    last: str


@dataclass(frozen=True)
class Lag:
    """A term as it was some periods earlier."""

    term: FormulaTerm
    periods: int


def parse_formula(text: str) -> FormulaTerm:
    """Parse a formula into its terms, or raise ValueError."""
    if len(text) > LONGEST_FORMULA:
        raise ValueError(
            say("the formula is longer than {longest} characters", longest=LONGEST_FORMULA)
        )
    source = text.strip().removeprefix("=").replace("^", "**")
    source = _PERCENTAGE.sub(r"(\1/100)", source)
    try:
        return _term(ast.parse(source.strip(), mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError, OverflowError):
        raise ValueError(
            say(
                "{text!r} is not a formula. Join variables and numbers with + - * / ^, brackets "
                "and the functions {functions}",
                text=text[:LONGEST_QUOTED],
                functions=", ".join(EXAMPLES),
            )
        ) from None


def names_in(term: FormulaTerm) -> list[str]:
    """List the variables that a term uses, from left to right and with any repeats."""
    match term:
        case VariableName(name):
            return [name]
        case Operation(_, left, right):
            return names_in(left) + names_in(right)
        case Total(inner) | LevelRangeSum(inner) | Lag(inner):
            return names_in(inner)
    return []


def _term(node: ast.expr) -> FormulaTerm:
    """Turn Python's syntax tree into a term. Raise SyntaxError for what no formula may hold."""
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Name(name):
            return VariableName(name.upper())
        case ast.UnaryOp(ast.USub(), operand):
            return Operation("*", -1.0, _term(operand))
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return Operation(_OPERATORS[type(operator)], _term(left), _term(right))
        case ast.Call(ast.Name(function), [first, *others], keywords):
            if function.lower() in EXAMPLES:
                return _call(function.lower(), _term(first), others, keywords)
    raise SyntaxError


def _call(
    function: str, term: FormulaTerm, others: list[ast.expr], keywords: list[ast.keyword]
) -> FormulaTerm:
    """Make the term for a function. `term` is its first argument, and `others` are the rest."""
    dimensions = tuple(other.id.upper() for other in others if isinstance(other, ast.Name))
    match function, others, keywords:
        case "sum" | "mean", [_, *_], [] if len(dimensions) == len(others):
            return Total(term, dimensions, mean=function == "mean")
        case "min" | "max" | "either", [other], []:
            return Operation(function, term, _term(other))
        case "growth", [], []:
            return Operation("-", Operation("/", term, Lag(term, 1)), 1.0)
        case "lag", [], []:
            return Lag(term, 1)
        case "lag", [ast.Constant(int(periods))], []:
            return Lag(term, periods)
        case "at", [], [_, *_]:
            for keyword in keywords:
                term = _part(term, keyword)
            return term
    raise _wrong_arguments(function)


def _part(term: FormulaTerm, keyword: ast.keyword) -> LevelRangeSum:
    """Narrow a term to the levels of one keyword of `at`: AGE=6 or AGE=(6, 11)."""
    if isinstance(keyword.value, ast.Tuple):
        ends = keyword.value.elts
    else:
        ends = [keyword.value, keyword.value]
    if len(ends) != 2 or keyword.arg is None:
        raise _wrong_arguments("at")
    first, last = (ast.unparse(end).strip("'\"") for end in ends)
    return LevelRangeSum(term, keyword.arg.upper(), first, last)


def _wrong_arguments(function: str) -> ValueError:
    examples = listing(EXAMPLES[function], "or")
    return ValueError(
        say("write {function} as in {examples}", function=function, examples=examples)
    )
