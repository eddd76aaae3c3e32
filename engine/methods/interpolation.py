"""Filling in the years that have no value. Year is the first axis."""

import numpy as np

from engine.arrays import Array, known, prefer, ratio
from engine.methods.timeline import carried_forward


def filled_in(values: Array) -> Array:
    """A straight line between two values, and the last held. Before the first, nothing."""
    years = np.arange(len(values), dtype=float).reshape(-1, *[1] * (values.ndim - 1))
    dated = np.where(known(values), years, np.nan)
    earlier, since = carried_forward(values), carried_forward(dated)
    later, until = carried_forward(values[::-1])[::-1], carried_forward(dated[::-1])[::-1]
    return prefer(earlier + (later - earlier) * ratio(years - since, until - since), earlier)
