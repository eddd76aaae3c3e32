"""What follows from a variable's formula: its dimensions, and how it is totalled."""

from dataclasses import replace
from typing import Literal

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
from engine.store.ratio_totals import has_ratio_total
from engine.store.variable import Variable

USUAL_DECIMALS = 2  # For a result that is no count.


def with_formula(file: Projection, draft: Variable, formula: str) -> Variable:
    """Set a formula, the dimensions that follow from it, and the totals that usually do."""
    term = parse_formula(formula)
    draft = replace(
        draft, formula=formula, type="real", weight=(), numerator="", denominator="", no_total=()
    )
    # Refuses a cycle or an unknown name.
    variables_behind(draft, {**file.variables, draft.name: draft})
    draft = replace(draft, dimensions=_dimensions(file, term))
    if _is_count(file, term):
        first_variable = file.variables[names_in(term)[0]]
        return replace(draft, aggregate="sum", unit=draft.unit or first_variable.unit)

    # A limit on each cell need not be meant for their total, unless the user says so.
    is_ratio = has_ratio_total(term, file.variables, through_limits=False)
    aggregate: Literal["ratio", "none"] = "ratio" if is_ratio else "none"
    return replace(draft, aggregate=aggregate, decimals=draft.decimals or USUAL_DECIMALS)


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
