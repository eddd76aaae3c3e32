"""The total of a ratio, which is the ratio of the totals.

A variable whose totals are "ratio" has a numerator and a denominator, or a formula. The counts in
those are totalled first, and the arithmetic is then done on their totals.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Array, known, times_rate, with_axes
from engine.notation.formulas import (
    FormulaTerm,
    Lag,
    LevelRangeSum,
    Operation,
    Total,
    VariableName,
    parse_formula,
)
from engine.store.blocks import Window
from engine.store.contents import ENTERED, LINKED
from engine.store.derived import levels_of, operate, value_of
from engine.store.projection import Projection
from engine.store.runs import Runs, add_up, any_in_run
from engine.store.variable import Variable

TotalsOf = Callable[[Projection, Variable, Window, Runs], Array]


def ratio_term(variable: Variable) -> FormulaTerm:
    """Give the term that is worked out on totals."""
    if not variable.numerator:
        return parse_formula(variable.formula)
    return Operation("/", parse_formula(variable.numerator), parse_formula(variable.denominator))


def is_additive(term: FormulaTerm, variables: Mapping[str, Variable]) -> bool:
    """Tell whether a term's cells add up: it is made of counts, or is a count times a mean."""
    match term:
        case VariableName(name):
            return variables[name].is_count
        case Total(inner, mean=False) | LevelRangeSum(inner) | Lag(inner):
            return is_additive(inner, variables)
        case Operation("/", scaled, float()):
            return is_additive(scaled, variables)
        case Operation("*", left, right):
            return any(
                is_additive(count, variables) and _is_factor(factor, variables)
                for count, factor in ((left, right), (right, left))
            )
        case Operation("+" | "-", left, right):
            return is_additive(left, variables) and is_additive(right, variables)
    return False


def has_ratio_total(
    term: FormulaTerm, variables: Mapping[str, Variable], through_limits: bool = True
) -> bool:
    """Tell whether a term can be worked out on totals, and then means the same as in one cell."""
    match term:
        case VariableName(name):
            return variables[name].is_average
        case LevelRangeSum(inner) | Lag(inner):
            return has_ratio_total(inner, variables, through_limits)
        case Operation("min" | "max") if not through_limits:
            return False
        case Operation("/", left, right) if is_additive(right, variables):
            return is_additive(left, variables)
        case Operation("+" | "-" | "*" | "/" | "^" | "either" | "min" | "max", left, right):
            sides = [side for side in (left, right) if not _is_constant(side, variables)]
            return bool(sides) and all(
                has_ratio_total(side, variables, through_limits) for side in sides
            )
    return False


def ratio_totals(
    file: Projection, variable: Variable, window: Window, runs: Runs, totals_of: TotalsOf
) -> Array:
    """Work out a ratio for each run of cells. `totals_of` totals the variables that it uses."""
    levels = dict(zip(variable.dimensions, file.axes(variable, window), strict=True))
    groups = _Groups(file, levels, dict(zip(variable.dimensions, runs, strict=True)), totals_of)
    term = ratio_term(variable)
    try:
        with np.errstate(all="ignore"):
            totals = groups.total(term)
            if isinstance(term, Operation) and term.operator == "/":
                totals = totals + groups.effect_of_entries(variable, term)
    except ValueError:  # It names a level that the file lacks, such as one sex.
        totals = np.array(np.nan)
    return np.broadcast_to(totals, [len(along) for along in runs])


def _is_constant(term: FormulaTerm, variables: Mapping[str, Variable]) -> bool:
    """Tell whether a term is a number, or a single value that has no totals of its own."""
    if isinstance(term, VariableName):
        variable = variables[term.name]
        return not variable.dimensions and variable.aggregate == "none"
    return isinstance(term, float)


def _is_factor(term: FormulaTerm, variables: Mapping[str, Variable]) -> bool:
    is_rate = isinstance(term, VariableName) and variables[term.name].is_rate
    return isinstance(term, float) or is_rate or has_ratio_total(term, variables)


@dataclass(frozen=True)
class _Groups:
    """The levels that are read, and their runs, by dimension. Arrays have an axis for each."""

    file: Projection
    window: Window
    runs: Mapping[str, Sequence[range]]
    totals_of: TotalsOf

    def total(self, term: FormulaTerm) -> Array:
        variables = self.file.variables
        match term:
            case VariableName(name) if variables[name].aggregate != "none":
                return self._total_of_variable(variables[name])
            case _ if not has_ratio_total(term, variables) and not _is_quotient(term):
                return self._add_up(self._cells(term))
            case Operation(operator, left, right):
                totals = operate(operator, self.total(left), self.total(right))
                if not is_additive(right, variables):
                    return totals
                # A sparse denominator would leave out a cell that the numerator counts.
                has_no_match = known(self._cells(left)) & np.isnan(self._cells(right))
                return np.where(any_in_run(has_no_match, self._runs()), np.nan, totals)
            case LevelRangeSum(inner, dimension):
                levels = levels_of(term, self.file.dimensions[dimension])
                return self._total_at(inner, dimension, levels)
            case Lag(inner, periods):
                step = self.file.dimensions["PERIOD"].increment
                earlier = [level - periods * step for level in self.window["PERIOD"]]
                return replace(self, window={**self.window, "PERIOD": earlier}).total(inner)
        raise AssertionError(term)

    def effect_of_entries(self, variable: Variable, quotient: Operation) -> Array:
        """Find how far the cells that were typed over the ratio move its totals."""
        layers = [layer for layer in self.file.layers(variable) if layer in (LINKED, ENTERED)]
        if not layers or not is_additive(quotient.right, self.file.variables):
            return np.array(0.0)
        typed = self.file.read(variable, self.window, layers)
        added = typed * self._cells(quotient.right) - self._cells(quotient.left)
        effect = self._add_up(np.where(known(added), added, 0))
        return operate("/", effect, self.total(quotient.right))

    def _total_of_variable(self, variable: Variable) -> Array:
        runs = [self.runs[name] for name in variable.dimensions]
        totals = self.totals_of(self.file, variable, self.window, runs)
        return with_axes(totals, variable.dimensions, list(self.runs))

    def _total_at(self, term: FormulaTerm, dimension: str, levels: range) -> Array:
        """Total a term over some levels of a dimension that the result does not vary along."""
        window = {**self.window, dimension: levels}
        runs = {**self.runs, dimension: [range(len(levels))]}
        totals = replace(self, window=window, runs=runs).total(term)
        return totals.reshape(totals.shape[: len(self.runs)])

    def _cells(self, term: FormulaTerm) -> Array:
        """Work out a term cell by cell. None of nobody is nobody, even at an unknown rate."""
        if isinstance(term, Operation) and term.operator == "*":
            left, right = self._cells(term.left), self._cells(term.right)
            return np.where(right == 0, 0, times_rate(left, right))
        return value_of(self.file, term, self.window, list(self.runs))

    def _add_up(self, cells: Array) -> Array:
        return add_up(cells, self._runs())

    def _runs(self) -> Runs:
        return list(self.runs.values())


def _is_quotient(term: FormulaTerm) -> bool:
    return isinstance(term, Operation) and term.operator == "/"
