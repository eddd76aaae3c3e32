"""The grade-transition model. Year is the first axis and grade the last; rates are proportions.

A rate for year t describes the move from t to t+1.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio, times_rate
from engine.methods.timeline import next_year

_ROUNDING_DUST = 1e-14


class Rates(NamedTuple):
    repetition: Array
    dropout: Array
    promotion: Array


def standard_rates(enrolment: Array, repeaters: Array) -> Rates:
    """Estimate rates from reported repeaters. Nobody drops out of the last grade, by assumption."""
    repetition = ratio(next_year(repeaters), enrolment)
    promotion = 1 - repetition
    promotion[..., :-1] = ratio(next_year(enrolment - repeaters)[..., 1:], enrolment[..., :-1])
    return Rates(repetition, _remainder(repetition, promotion), promotion)


def without_negative_dropout(rates: Rates, sex_axis: int) -> Rates:
    """Scale repetition and promotion down until neither sex has a negative dropout rate."""
    staying = np.fmax.reduce(rates.repetition + rates.promotion, axis=sex_axis, keepdims=True)
    excess = np.fmax(staying, 1)
    excess[..., -1] = 1
    repetition, promotion = rates.repetition / excess, rates.promotion / excess
    return Rates(repetition, _remainder(repetition, promotion), promotion)


def settle(repetition: Array, dropout: Array, pinned: Rates) -> Rates:
    """Make three rates sum to 1, with no promotion below 0. A rate that is not pinned gives way."""
    room = np.clip(1 - fill_missing(pinned.dropout, 0) - fill_missing(pinned.promotion, 0), 0, 1)
    both_pinned = known(pinned.dropout + pinned.promotion)
    repetition = np.where(both_pinned, room, np.minimum(repetition, room))
    repetition = fill_missing(pinned.repetition, repetition)
    dropout = np.where(dropout > 1 - repetition, 1 - repetition, dropout)
    dropout = fill_missing(pinned.dropout, fill_missing(1 - repetition - pinned.promotion, dropout))
    return Rates(repetition, dropout, _remainder(repetition, dropout))


def advance(enrolment: Array, repetition: Array, promotion: Array, entrants: Array) -> Array:
    """Work out next year's enrolment. `entrants` has no grade axis."""
    following = times_rate(enrolment, repetition)
    following[..., 0] += entrants
    following[..., 1:] += times_rate(enrolment, promotion)[..., :-1]
    return following


def project(
    given: Array, repetition: Array, promotion: Array, entrants: Array, ahead: Mask
) -> Array:
    """Project enrolment: as given, and advanced from the year before where `ahead`.

    A system with no pupils, and no known entrants, has closed and stays empty.
    """
    enrolment = given.copy()
    for year in range(1, len(given)):
        entering = entrants[year]
        if (is_unknown := np.isnan(entering)).any():
            entering = np.where(is_unknown & ~enrolment[year - 1].any(axis=-1), 0, entering)
        moved = advance(enrolment[year - 1], repetition[year - 1], promotion[year - 1], entering)
        enrolment[year] = fill_missing(given[year], np.where(ahead[year], moved, np.nan))
    return enrolment


def _remainder(first: Array, second: Array) -> Array:
    """Find 1 - first - second, without the rounding dust that would show as a negative rate."""
    rest = 1 - first - second
    return np.where(np.abs(rest) < _ROUNDING_DUST, 0.0, rest)
