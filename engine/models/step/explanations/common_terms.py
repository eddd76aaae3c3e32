"""The terms and equations that more than one of STEP's modules has."""

import math

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import Term


def use_entrance_age(cell: ExplainedCell) -> Term:
    """Use the population of the entrance age."""
    return cell.use("POP", AGE=int(cell.peek("ENTAGE").value))


def or_zero(term: Term) -> str:
    """Show a term, or 0 if it is empty: a result was possible, so it counted for nothing."""
    return "0" if math.isnan(term.value) else str(term)


def show_remainder(cell: ExplainedCell, first: Term, second: Term) -> None:
    """Show a rate as what two others leave of 100%."""
    cell.show(
        f"100% - {first.variable.name} - {second.variable.name}", f"100% - {first} - {second}"
    )


def _entrance_age_population(cell: ExplainedCell) -> None:
    cell.show("the population of the entrance age", str(use_entrance_age(cell)))


def _school_age_population(cell: ExplainedCell) -> None:
    first = int(cell.use("ENTAGE").value)
    last = int(cell.use("ENDAGE").value)
    by_age = [cell.use("POP", AGE=age) for age in range(first, last + 1)]
    cell.show_sum("the sum of the school ages", by_age)


POPULATION_EQUATIONS: dict[str, Equation] = {
    "SCHLPOP": _school_age_population,
    "ENTPOP": _entrance_age_population,
}
