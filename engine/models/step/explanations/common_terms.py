"""The terms and equations that more than one of STEP's modules has."""

import math

from engine.evidence.explain.explained_cell import Equation, ExplainedCell
from engine.evidence.explain.terms import Term
from engine.models.step.school_ages import ages_in
from engine.store.contents import ENTERED, LINKED


def use_entrance_age(cell: ExplainedCell) -> Term:
    """Use the population of the entrance age: ENTPOP if that was given, or else POP."""
    if cell.peek("ENTPOP").layer in (ENTERED, LINKED):
        return cell.use("ENTPOP")
    return cell.use("POP", AGE=ages_in(cell.file).start)


def or_zero(term: Term) -> str:
    """Show a term, or 0 if it is empty: a result was possible, so it counted for nothing."""
    return "0" if math.isnan(term.value) else str(term)


def show_remainder(cell: ExplainedCell, first: Term, second: Term) -> None:
    """Show a rate as what two others leave of 100%."""
    cell.show(
        f"100% - {first.variable.name} - {second.variable.name}", f"100% - {first} - {second}"
    )


def _entrance_age_population(cell: ExplainedCell) -> None:
    children = cell.use("POP", AGE=ages_in(cell.file).start)
    cell.show("the population of the entrance age", str(children))


def _school_age_population(cell: ExplainedCell) -> None:
    cell.use("ENTAGE")
    cell.use("ENDAGE")
    by_age = [cell.use("POP", AGE=age) for age in ages_in(cell.file)]
    cell.show_sum("the sum of the school ages", by_age)


POPULATION_EQUATIONS: dict[str, Equation] = {
    "SCHLPOP": _school_age_population,
    "ENTPOP": _entrance_age_population,
}
