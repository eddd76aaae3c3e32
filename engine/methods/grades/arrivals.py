"""Grades that take in children from outside school, as first grade does beside a kindergarten.

Such a grade's new pupils follow the children of their age, and not the size of the grade below.
The arrivals are that grade's negative dropout. Arrays are by year, region, sex and grade.
"""

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio, times_rate
from engine.methods import flows, timeline, trends
from engine.methods.flows import Rates
from engine.methods.outliers import shifted

RECENT_YEARS = 3
LARGE_GAIN = -0.1  # As a dropout rate. Year after year, it is more than a miscount.


def feeds_in_part(dropout: Array, is_pre_primary: Mask) -> Mask:
    """Mark the grades that supply only a part of the next one's new pupils. There is no year axis.

    Those are pre-primary grades with a recent gain, and any grade with a large one every year.
    """
    limit = np.where(is_pre_primary, 0, LARGE_GAIN)
    may_be = (dropout < limit).any(axis=0)
    recent = trends.latest(dropout[:, may_be], RECENT_YEARS)
    always_large = ((recent < LARGE_GAIN) | np.isnan(recent)).all(axis=0)
    is_lasting = always_large & (known(recent).sum(axis=0) > 1)
    is_early = np.broadcast_to(is_pre_primary, may_be.shape)[may_be]
    marks: Mask = np.zeros_like(may_be)
    marks[may_be] = is_lasting | (is_early & (recent < 0).any(axis=0))
    return marks


def children_by_grade(of_each_age: Array) -> Array:
    """Fill in the children of each grade's age from their number at the entrance age."""
    children = of_each_age.copy()
    for grade in range(1, children.shape[-1]):
        a_year_younger = timeline.last_year(children[..., grade - 1])
        children[..., grade] = fill_missing(children[..., grade], a_year_younger)
    return children


def intake_of_next_grade(enrolment: Array, repetition: Array, children: Array) -> Array:
    """Find the share of each grade's children who are new in the grade above a year later."""
    new_next_year = timeline.next_year(enrolment) - times_rate(enrolment, repetition)
    return ratio(shifted(new_next_year, 0, -1), children)


def dropout_to_fill(
    wanted: Array, most: Array, given: Array, rates: Rates, entrants: Array
) -> Array:
    """Find the dropout, up to `most`, that gives the next grade the `wanted` new pupils.

    It is missing where they are. `given` is the enrolment that needs no projecting.
    """
    dropout = np.full_like(wanted, np.nan)
    first = int(known(wanted).any(axis=(1, 2, 3)).argmax())
    pupils = given[first]
    for year in range(first, len(given)):
        moving_on = 1 - rates.repetition[year]
        dropout[year] = np.minimum(moving_on - ratio(wanted[year], pupils), most)
        if year + 1 < len(given):
            promotion = fill_missing(moving_on - dropout[year], rates.promotion[year])
            moved = flows.advance(pupils, rates.repetition[year], promotion, entrants[year + 1])
            pupils = fill_missing(given[year + 1], moved)
    return dropout
