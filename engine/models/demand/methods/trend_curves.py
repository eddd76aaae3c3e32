"""The trend curves of a spreadsheet, fitted to a series' last years. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, known
from engine.methods import timeline, trends

NAMES = ("constant", "linear", "logarithmic", "exponential", "power")
BEST = "best"

_NO_BETTER = 1e-9  # Errors this close, as a share of the series' level, are a tie.


class Curves(NamedTuple):
    """The fitted curves. The first axis is the curve, in the order of NAMES."""

    values: Array  # By year. Missing before the first year fitted.
    error: Array  # Root mean square, in the series' own unit.
    best: Integers  # No curve axis. On a tie, the earlier curve.

    def choice(self, name: str) -> Integers:
        """Choose each series' curve. One that a zero rules out gives way to the straight line."""
        if name == BEST:
            return self.best
        wanted = NAMES.index(name)
        return np.where(known(self.error[wanted]), wanted, NAMES.index("linear"))

    def along(self, choice: Integers) -> Array:
        """Take the values of each series' chosen curve."""
        chosen: Array = np.take_along_axis(self.values, choice[None, None], axis=0)[0]
        return chosen


def fit(history: Array, years: int, left_out: Mask | None = None) -> Curves:
    """Fit each curve by least squares to a series' last `years`, counted k = 1, 2, ...

    constant: the last value    linear: a + b k    logarithmic: a + b ln k
    exponential: a exp(b k)     power: a k^b       (these two through the logarithms)

    For each year that was `left_out` of the history, an earlier one is fitted.
    """
    position = timeline.positions(history)
    rank = position if left_out is None else position - left_out.cumsum(axis=0)
    used = known(history) & (rank > np.where(known(history), rank, -1).max(axis=0) - years)
    recent = np.where(used, history, np.nan)
    k = np.where(timeline.since(used), position - used.argmax(axis=0) + 1.0, np.nan)
    logarithm = np.log(np.where((recent <= 0).any(axis=0), np.nan, recent))
    with np.errstate(over="ignore"):
        values = np.stack(
            [
                np.where(known(k), trends.last(recent), np.nan),
                trends.linear(k, recent).values,
                trends.linear(np.log(k), recent).values,
                np.exp(trends.linear(k, logarithm).values),
                np.exp(trends.linear(np.log(k), logarithm).values),
            ]
        )
    is_nothing = known(k) & ~(recent > 0).any(axis=0)
    values[:, is_nothing] = 0  # Every curve through zeros alone stays at zero.
    error = np.sqrt(trends.mean(np.moveaxis((values - recent) ** 2, 1, 0)))
    close = error <= np.fmin.reduce(error, axis=0) + _NO_BETTER * trends.mean(recent)
    return Curves(values, error, close.argmax(axis=0))
