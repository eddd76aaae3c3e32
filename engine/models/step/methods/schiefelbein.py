"""Schiefelbein's method: flows between grades from two age-by-grade tables, with no repeater count.

E. Schiefelbein, Statistical Report on Repetition in Latin America (UNESCO, 1980), as set out in
chapter 4 of the STEP manual.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, fill_missing, known, ratio

OPEN_GROUP_AGES = 12  # An open group is spread over so many.
SLOWEST_DECLINE = 0.8  # There, each age has at most this share of the pupils of the one before.


class Flows(NamedTuple):
    """Pupils by grade: promoted into it, repeating it, dropping out of it, and new to school."""

    promoted: Array
    repeaters: Array
    dropouts: Array
    new: Array


def flows(
    before: Array, after: Array, last_grade_repetition: Array | float, dropout_share: Array | float
) -> Flows:
    """Follow one birth cohort over two years. Grade is the last axis; the options have none."""
    promoted, repeaters, dropouts = (np.zeros_like(after) for _ in range(3))
    last = after.shape[-1] - 1
    for grade in range(last, -1, -1):
        earlier, later = before[..., grade], after[..., grade]
        if grade == last:
            repeating = np.minimum(last_grade_repetition * earlier, later)
        else:
            not_promoted = earlier - promoted[..., grade + 1]
            all_return = np.minimum(not_promoted, later)
            repeating = np.where(
                not_promoted <= later, (1 - dropout_share) * all_return, all_return
            )
            dropouts[..., grade] = not_promoted - repeating
        repeaters[..., grade] = repeating
        if grade:
            promoted[..., grade] = np.minimum(later - repeating, before[..., grade - 1])
    return Flows(promoted, repeaters, dropouts, after - repeaters - promoted)


def flows_of_all_ages(
    before: Array, after: Array, last_grade_repetition: Array | float, dropout_share: Array | float
) -> Flows:
    """Sum the flows of two whole tables, whose last axes are grade and then age.

    The youngest age of the later year is all new, and the oldest of the earlier year all leave.
    """
    nobody = np.zeros_like(before[..., :1])
    cohorts_before = np.moveaxis(np.concatenate([nobody, before], axis=-1), -1, 0)
    cohorts_after = np.moveaxis(np.concatenate([after, nobody], axis=-1), -1, 0)
    by_cohort = flows(cohorts_before, cohorts_after, last_grade_repetition, dropout_share)
    return Flows(*(pupils.sum(axis=0) for pupils in by_cohort))


def close_blank_edges(by_age: Array) -> Array:
    """Put 0 at the ages below a grade's youngest figure and above its oldest. Age is last."""
    present = known(by_age)
    begun = np.logical_or.accumulate(present, axis=-1)
    more_to_come = np.logical_or.accumulate(present[..., ::-1], axis=-1)[..., ::-1]
    return np.where(begun ^ more_to_come, 0.0, by_age)


def spread_open_group(by_age: Array, group: Array, start: Integers) -> Array:
    """Put a group's pupils at OPEN_GROUP_AGES ages from position `start`, in place of any there.

    They continue the last closed age E as E q, E q^2, ..., and q = group / (group + E) is the one
    ratio whose series adds up to the group. Age is last, and must have room. `group` and `start`
    have no age axis. Where the group is missing nothing changes.
    """
    years_in = np.arange(by_age.shape[-1]) - start[..., None]
    last_closed = np.where(years_in == -1, fill_missing(by_age, 0), 0).sum(axis=-1)
    decline = np.fmin(ratio(group, group + last_closed), SLOWEST_DECLINE)[..., None]
    within = (years_in >= 0) & (years_in < OPEN_GROUP_AGES)
    weights = np.where(within, decline ** np.clip(years_in, 0, OPEN_GROUP_AGES), 0)
    spread = group[..., None] * ratio(weights, weights.sum(axis=-1, keepdims=True))
    return np.where(known(group)[..., None] & (years_in >= 0), spread, by_age)
