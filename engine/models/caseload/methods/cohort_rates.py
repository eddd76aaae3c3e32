"""Which dropout rates may stand for other cohorts: not those of few clients or unusual periods.

Rates are by cohort, region, method and duration.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.models.caseload.methods import caseload

ENOUGH_CLIENTS = 100  # With fewer, chance alone may move a rate of 20% by a fifth or more.


class WeighedRates(NamedTuple):
    """The rates of the cohorts that were counted. They are missing for the others."""

    own: Array  # For the cohort itself.
    lasting: Array  # For the cohorts after it.
    clients: Array  # On whom the lasting rate rests.


def weighed(counted: Array, cohort_size: Array, is_sample: Mask, in_unusual: Mask) -> WeighedRates:
    """Put the rate of all usual cohorts, weighed by their size, in place of a small cohort's.

    A small cohort that was counted whole keeps its own rate for itself, since that is a fact.
    """
    is_usual = known(counted) & ~in_unusual
    clients = np.where(
        is_usual, cohort_size[..., None] * still_in(fill_missing(counted, 0)), np.nan
    )
    all_clients = np.nansum(clients, axis=0)
    pooled = fill_missing(ratio(np.nansum(clients * counted, axis=0), all_clients), counted)
    is_small = is_usual & (cohort_size[..., None] < ENOUGH_CLIENTS)
    return WeighedRates(
        own=np.where(is_small & is_sample[..., None], pooled, counted),
        lasting=np.where(is_small, pooled, np.where(is_usual, counted, np.nan)),
        clients=np.where(is_small, all_clients, clients),
    )


def still_in(rates: Array) -> Array:
    """Find the share of a cohort that is in at the start of each duration."""
    staying = np.cumprod(1 - rates[..., :-1], axis=-1)
    return np.concatenate([np.ones_like(rates[..., :1]), staying], axis=-1)


def falling_in(periods: Mask, durations: int) -> Mask:
    """Mark the rates that belong to the marked periods, which are by period and region."""
    padded = np.concatenate([periods, np.zeros((durations, periods.shape[1]), bool)])
    calendar = np.arange(len(periods))[:, None] + np.arange(durations)
    marks: Mask = np.moveaxis(padded[calendar], 1, -1)[:, :, None]
    return marks


def whole_stretches(marks: Mask, has_share: Mask) -> Mask:
    """Spread each mark over its stretch between two cumulative shares, which has one rate."""
    marks_so_far = np.where(has_share, np.cumsum(marks, axis=-1), np.nan)
    in_marked_stretch: Mask = caseload.from_cumulative(marks_so_far, exact=False) > 0
    return in_marked_stretch


def completed(given: Array, lasting: Array, in_unusual: Mask) -> Array:
    """Fill empty rates from the latest lasting one, or else the next, or else any that is given.

    With an unusual rate, one more duration holds the usual rate that follows the last.
    """
    usual = caseload.completed(lasting)
    if not in_unusual.any():
        return fill_missing(given, usual)
    of_any = caseload.completed(given)
    next_usual = np.where(known(of_any), caseload.completed(lasting[::-1])[::-1], np.nan)
    usual = fill_missing(usual, fill_missing(next_usual, of_any))
    rates = fill_missing(given, usual)
    ever_after = np.where(in_unusual, usual, rates)[..., -1:]
    return np.concatenate([rates, ever_after], axis=-1)
