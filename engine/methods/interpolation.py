"""Straight lines between known values."""

import numpy as np

from engine.arrays import Array, fill_missing, known, ratio
from engine.methods.timeline import carried_forward, positions


def filled_in(values: Array) -> Array:
    """Fill the gaps along the first axis, and hold the last value. Nothing precedes the first."""
    years = positions(values).astype(float)
    dated = np.where(known(values), years, np.nan)
    earlier, since = carried_forward(values), carried_forward(dated)
    later, until = carried_forward(values[::-1])[::-1], carried_forward(dated[::-1])[::-1]
    return fill_missing(earlier + (later - earlier) * ratio(years - since, until - since), earlier)


def between(wanted: Array, knots: Array, rows: Array) -> Array:
    """Interpolate rows in a straight line between rising knots, and hold them beyond the ends."""
    position = np.interp(wanted, knots, np.arange(len(knots)))
    below = np.nan_to_num(position).astype(int)
    onward = np.where(np.isnan(wanted), np.nan, position - below)[..., None]
    mixed: Array = (1 - onward) * rows[below] + onward * rows[np.minimum(below + 1, len(knots) - 1)]
    return mixed
