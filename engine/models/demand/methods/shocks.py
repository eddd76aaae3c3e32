"""Finding the years that break with their series. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import outliers, timeline, trends

JUMPS_OF_A_SHOCK = 2  # One into it and one out of it. They are no part of the usual scatter.
FEWEST_YEARS = 3  # Two that agree, and one that does not.


class Shocks(NamedTuple):
    odd: Mask  # One or two years that stand apart: the series then returns, or ends.
    step: Mask  # The first year at a new height that lasts.


def expected_counts(counts: Array, population: Array) -> Array:
    """Give the count that each year would have at the latest share before it."""
    return timeline.last_year(timeline.carried_forward(ratio(counts, population))) * population


def find(counts: Array, expected: Array) -> Shocks:
    """Find the shocks in counts, given what the year before each would lead one to expect.

    A series that rises from nothing has opened, which is no shock.
    """
    change = np.log1p(counts) - np.log1p(np.where(expected > 0, expected, np.nan))
    jump = _jumps(change, size=np.fmax(counts, expected))
    ended = ~timeline.up_to(known(counts))

    starts = (np.abs(jump) > 0) & (timeline.last_year(timeline.carried_forward(jump)) == 0)
    returns_next = timeline.next_year(jump) == -jump
    returns_later = ~returns_next & (timeline.next_year(timeline.next_year(jump)) == -jump)
    starts[2:] &= ~(starts & returns_later)[:-2]  # The way back is no new shock.
    one_year = starts & (_ahead(ended, 1) | returns_next)
    two_years = starts & ~one_year & (_ahead(ended, 2) | returns_later)
    odd = one_year | two_years
    odd[1:] |= two_years[:-1]
    return Shocks(odd & known(counts), step=starts & ~odd)


def _jumps(change: Array, size: Array) -> Array:
    """Give 1 or -1 where a change in logarithms is far from the usual one, and 0 elsewhere."""
    count = known(change).sum(axis=0, keepdims=True)
    usual = np.where(count >= outliers.FEWEST_FOR_MEDIAN, trends.median(change), 0)
    distance = np.abs(change - usual)
    middle = np.maximum(count - JUMPS_OF_A_SHOCK - 1, 0) // 2
    scatter = np.take_along_axis(np.sort(distance, axis=0), middle, axis=0)
    spread = outliers.MEDIAN_TO_SPREAD * fill_missing(scatter, 0)
    least = np.maximum(outliers.LEAST_JUMP, outliers.JUMP_SPREADS * spread)
    is_far = np.minimum(distance, np.abs(change)) > np.maximum(least, outliers.chance_scatter(size))
    jumps: Array = np.sign(change) * is_far
    return jumps


def _ahead(ended: Mask, years: int) -> Mask:
    """Mark the years from which a series has ended so many years later."""
    ahead = np.ones_like(ended)
    ahead[:-years] = ended[years:]
    return ahead
