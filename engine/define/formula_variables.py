"""What follows from a variable's formula: its dimensions, and how it is totalled."""

from dataclasses import replace

from engine.notation.formulas import (
    FormulaTerm,
    Lag,
    LevelRangeSum,
    Operation,
    Total,
    VariableName,
    names_in,
    parse_formula,
)
from engine.store.derived import dimensions_in, variables_behind
from engine.store.projection import Projection
from engine.store.variable import Variable

USUAL_DECIMALS = 2  # For a result that is no count.


def with_formula(file: Projection, draft: Variable, formula: str) -> Variable:
    """Set a formula, the dimensions that follow from it, and the totals that usually do."""
    term = parse_formula(formula)
    draft = replace(draft, formula=formula, type="real")
    # Refuses a cycle or an unknown name.
    variables_behind(draft, {**file.variables, draft.name: draft})
    draft = replace(draft, dimensions=_dimensions(file, term))
    if _is_count(file, term):
        first_variable = file.variables[names_in(term)[0]]
        return replace(draft, aggregate="sum", weight=(), unit=draft.unit or first_variable.unit)

    draft = replace(draft, decimals=draft.decimals or USUAL_DECIMALS)
    match term:
        case Operation("/", numerator, VariableName(name)):
            denominator = file.variables[name]
            if _is_count(file, numerator) and denominator.is_count:
                return _as_weighted_mean(draft, _dimensions(file, numerator), denominator)
    return replace(draft, aggregate="none", weight=())


def _as_weighted_mean(
    draft: Variable, numerator_dimensions: tuple[str, ...], denominator: Variable
) -> Variable:
    """Weight a ratio of counts by its denominator. It has totals over the dimensions of both."""
    shared = set(numerator_dimensions) & set(denominator.dimensions)
    no_total = tuple(sorted(set(draft.dimensions) - shared))
    return replace(draft, aggregate="mean", weight=(denominator.name,), no_total=no_total)


def _is_count(file: Projection, term: FormulaTerm) -> bool:
    """Tell whether a term's levels can be added up."""
    match term:
        case VariableName(name):
            return file.variables[name].is_count
        case Total(inner, mean=False) | LevelRangeSum(inner) | Lag(inner):
            return _is_count(file, inner)
        case Operation("*" | "/", scaled, float()) | Operation("*", float(), scaled):
            return _is_count(file, scaled)
        case Operation("+" | "-", left, right):
            same_dimensions = _dimensions(file, left) == _dimensions(file, right)
            return same_dimensions and _is_count(file, left) and _is_count(file, right)
    return False


def _dimensions(file: Projection, term: FormulaTerm) -> tuple[str, ...]:
    return dimensions_in(term, file.variables, file.dimensions)
