"""Ways to carry a rate forward. Year is the first axis, and NaN marks a year that is not used.

`years` holds the true year numbers, shaped to broadcast against the history.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, known, ratio, rows_at
from engine.methods.student import critical_t
from engine.methods.timeline import carried_forward

_ROUNDING_DUST = 1e-12
_NEAREST_TO_BOUND = 1e-15  # Keeps the log-odds finite.


class Trend(NamedTuple):
    """A least-squares line. Only `values` has a year axis."""

    values: Array
    slope: Array
    t_statistic: Array
    durbin_watson: Array
    points: Integers

    @property
    def is_weak(self) -> Mask:
        """Whether chance could well have made the slope, or it rests on only two points."""
        degrees_of_freedom = np.maximum(self.points - 2, 1)
        critical = critical_t(degrees_of_freedom)
        sloping = np.abs(self.slope) > _ROUNDING_DUST
        weak: Mask = sloping & ((self.points < 3) | (np.abs(self.t_statistic) < critical))
        return weak


def last(history: Array) -> Array:
    """Find each series' last value."""
    latest: Array = carried_forward(history)[-1]
    return latest


def mean(history: Array) -> Array:
    return ratio(np.nansum(history, axis=0), known(history).sum(axis=0).astype(float))


def weighted_mean(history: Array, weights: Array) -> Array:
    used = np.where(known(history), weights, 0.0)
    return ratio(np.nansum(history * used, axis=0), used.sum(axis=0))


def median(history: Array) -> Array:
    """Find the median. This is much quicker than np.nanmedian, and silent about an empty series."""
    ordered, count = np.sort(history, axis=0), known(history).sum(axis=0, keepdims=True)
    lower, upper = rows_at(ordered, (count - 1) // 2), rows_at(ordered, count // 2)
    halfway: Array = (lower + upper)[0] / 2
    return halfway


def smooth(history: Array, weight: float) -> Array:
    """Smooth exponentially: each year in turn counts for `weight`, and all before it the rest."""
    level: Array = history[0]
    for year in history[1:]:
        blended = weight * year + (1 - weight) * level
        is_lacking = np.isnan(blended)
        level = np.where(is_lacking, np.fmax(year, level), blended) if is_lacking.any() else blended
    return level


def latest(history: Array, count: int) -> Array:
    """Take each series' last values, with the gaps between them closed."""
    is_known = known(history)
    by_year = is_known.reshape(len(history), -1)
    if ((has_any := by_year.any(axis=1)) == by_year.all(axis=1)).all():
        # All the series have the same gaps, which spares sorting each.
        same_years: Array = history[np.argsort(has_any, kind="stable")[-count:]]
        return same_years
    order = np.argsort(is_known, axis=0, kind="stable")[-count:]
    return np.take_along_axis(history, order, axis=0)


def linear(years: Array, history: Array) -> Trend:
    """Fit a straight line by least squares.

    With one point the line is level. The statistics are missing where the fit is exact.
    """
    used = known(history)
    points = used.sum(axis=0)
    time = years - mean(np.where(used, years, np.nan))
    spread = np.where(used, time**2, 0).sum(axis=0)
    level = mean(history)
    slope = fill_missing(ratio(np.nansum(time * (history - level), axis=0), spread), 0)
    values = level + slope * time

    residuals = history - values
    squares = np.nansum(residuals**2, axis=0)
    squares = np.where((points > 2) & (squares > _ROUNDING_DUST**2), squares, np.nan)
    error = np.sqrt(ratio(squares, (points - 2) * spread))
    steps = residuals[1:] - carried_forward(residuals)[:-1]
    durbin_watson = ratio(np.nansum(steps**2, axis=0), squares)
    return Trend(values, slope, ratio(slope, error), durbin_watson, points)


def logistic(years: Array, history: Array, ceiling: Array | float = 1.0) -> Trend:
    """Fit a line through the log-odds, so the rate stays between 0 and the ceiling.

    A rate on or past a bound has no log-odds. It counts as halfway between that bound and the
    nearest rate inside. A series with no rate inside stays at its last bound.
    """
    share = history / ceiling
    inside = np.where((share > 0) & (share < 1), share, np.nan)
    lowest, highest = np.fmin.reduce(inside, axis=0), np.fmax.reduce(inside, axis=0)
    usable = np.where(share <= 0, lowest / 2, np.where(share >= 1, (1 + highest) / 2, share))
    usable = np.clip(usable, _NEAREST_TO_BOUND, 1 - _NEAREST_TO_BOUND)
    trend = linear(years, np.log(usable / (1 - usable)))
    curve = (1 + np.tanh(trend.values / 2)) / 2
    return trend._replace(values=ceiling * fill_missing(curve, np.clip(last(share), 0, 1)))


def to_target(years: Array, history: Array, target: Array, target_year: int) -> Array:
    """Go in a straight line from the last rate to the target, and hold that.

    With no target, hold the last rate.
    """
    start = last(history)
    start_year = last(np.where(known(history), years, np.nan))
    progress = np.clip((years - start_year) / np.maximum(target_year - start_year, 1), 0, 1)
    goal = fill_missing(target, start)
    return np.where(years >= target_year, goal, start + (goal - start) * progress)
