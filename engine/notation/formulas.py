"""Formulas over variables, such as sum(ENROL, GRADE) / SCHLPOP. Parsed, and never executed."""

import ast
import re
from dataclasses import dataclass
from typing import TypeAlias

LONGEST = 500
FUNCTIONS = {
    "sum": "sum(ENROL, GRADE, SEX)",
    "mean": "mean(REPEATRT, GRADE)",
    "at": "at(POP, AGE=6), at(POP, AGE=(6, 11)) or at(ENROL, SEX='Female')",
    "lag": "lag(ENROL) or lag(ENROL, 5)",
    "growth": "growth(TOTENROL)",
    "min": "min(GER, 1)",
    "max": "max(DROPRT, 0)",
}
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}

Term: TypeAlias = "float | Name | Operation | Total | Part | Lag"


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Operation:
    operator: str  # + - * / ^ min max
    left: Term
    right: Term


@dataclass(frozen=True)
class Total:
    term: Term
    dimensions: tuple[str, ...]
    mean: bool = False


@dataclass(frozen=True)
class Part:
    """The sum over a run of levels, as they were written. The run may be of one level."""

    term: Term
    dimension: str
    first: str
    last: str


@dataclass(frozen=True)
class Lag:
    term: Term
    periods: int


def parse_formula(text: str) -> Term:
    """Raises ValueError."""
    if len(text) > LONGEST:
        raise ValueError(f"the formula is longer than {LONGEST} characters")
    source = re.sub(r"([0-9.]+)%", r"(\1/100)", text.strip().removeprefix("=")).replace("^", "**")
    try:
        return _term(ast.parse(source.strip(), mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError, OverflowError):
        raise ValueError(
            f"{text[:60]!r} is not a formula. Join variables and numbers with + - * / ^, brackets "
            f"and the functions {', '.join(FUNCTIONS)}"
        ) from None


def names_in(term: Term) -> list[str]:
    match term:
        case Name(name):
            return [name]
        case Operation(_, left, right):
            return names_in(left) + names_in(right)
        case Total(inner) | Part(inner) | Lag(inner):
            return names_in(inner)
    return []


def _term(node: ast.expr) -> Term:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Name(name):
            return Name(name.upper())
        case ast.UnaryOp(ast.USub(), operand):
            return Operation("*", -1.0, _term(operand))
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return Operation(_OPERATORS[type(operator)], _term(left), _term(right))
        case ast.Call(ast.Name(function), [first, *others], keywords) if (
            function.lower() in FUNCTIONS
        ):
            return _call(function.lower(), _term(first), others, keywords)
    raise SyntaxError


def _call(function: str, term: Term, others: list[ast.expr], keywords: list[ast.keyword]) -> Term:
    names = tuple(other.id.upper() for other in others if isinstance(other, ast.Name))
    match function, others, keywords:
        case "sum" | "mean", [_, *_], [] if len(names) == len(others):
            return Total(term, names, function == "mean")
        case "min" | "max", [other], []:
            return Operation(function, term, _term(other))
        case "growth", [], []:
            return Operation("-", Operation("/", term, Lag(term, 1)), 1.0)
        case "lag", [] | [ast.Constant(int())], []:
            return Lag(term, ast.literal_eval(others[0]) if others else 1)
        case "at", [], [_, *_]:
            for keyword in keywords:
                ends = (
                    keyword.value.elts
                    if isinstance(keyword.value, ast.Tuple)
                    else [keyword.value] * 2
                )
                if len(ends) != 2 or keyword.arg is None:
                    break
                term = Part(term, keyword.arg.upper(), *(ast.unparse(e).strip("'\"") for e in ends))
            else:
                return term
    raise ValueError(f"write {function} as in {FUNCTIONS[function]}")
