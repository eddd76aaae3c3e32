"""Historic rates from reported repeaters. Arrays are by year, region, sex and grade."""

import numpy as np

from engine.arrays import Array
from engine.methods import flows
from engine.methods.flows import Rates
from engine.methods.grades import grade_changes
from engine.methods.grades.boundaries import BoundaryChange


def with_none_in_new_grades(repeaters: Array, enrolment: Array) -> Array:
    """Put 0 in the empty cells of a grade's first year."""
    return np.where(grade_changes.find(enrolment).opens & np.isnan(repeaters), 0, repeaters)


def possible_repeaters(repeaters: Array, enrolment: Array) -> Array:
    """Drop repeaters who outnumber their grade. A grade with no pupils has none."""
    return np.where(enrolment == 0, 0, np.where(repeaters > enrolment, np.nan, repeaters))


def from_repeaters(enrolment: Array, repeaters: Array, changes: list[BoundaryChange]) -> Rates:
    """Estimate the rates of each move from one year to the next."""
    rates = flows.standard_rates(enrolment, repeaters)
    for change in changes:
        together = flows.standard_rates(change.together(enrolment), change.together(repeaters))
        put_rates_of_change(rates, change, together)
    return rates


def put_rates_of_change(rates: Rates, change: BoundaryChange, together: Rates) -> None:
    """Give each region of a split or a merger the rates of them all, for that one move."""
    for own, shared in zip(rates, together, strict=True):
        own[change.year - 1, change.regions] = shared[0]
