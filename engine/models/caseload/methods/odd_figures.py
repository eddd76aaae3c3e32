"""Last figures that stand apart from those before them. Period is the first axis."""

import numpy as np

from engine.arrays import Array, Mask, known
from engine.methods import timeline, trends

FEWEST_BEFORE = 2  # With fewer figures, none is the usual one.
LEAST_CHANGE = 0.25  # Of the figure before.
TIMES_USUAL = 2.0  # How many times the largest earlier change is odd.
CHANCE_SPREADS = 3.0


def odd_last(values: Array, chance: Array) -> Mask:
    """Mark each series' last figure, if it changed far more than any before it did.

    `chance` is the standard error of each figure.
    """
    is_last = known(values) & (timeline.positions(values) == timeline.last_position(known(values)))
    earlier = np.where(is_last, np.nan, values)
    before = timeline.last_year(timeline.carried_forward(earlier))
    change = np.abs(values - before)
    largest_change = np.fmax.reduce(np.where(is_last, np.nan, change))
    limit = np.maximum(LEAST_CHANGE * trends.last(earlier), TIMES_USUAL * largest_change)
    has_enough = known(earlier).sum(axis=0) >= FEWEST_BEFORE
    is_odd: Mask = is_last & has_enough & (change > np.fmax(limit, CHANCE_SPREADS * chance))
    return is_odd
