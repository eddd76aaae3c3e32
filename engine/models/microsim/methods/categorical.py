"""Drawing one of several outcomes, such as a district to move to."""

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.cells import cell_of
from engine.models.microsim.methods.people import Column


class Categorical:
    """Outcomes along the last axis, with weights that differ by the axes before it."""

    def __init__(self, weights: Array) -> None:
        self._shape = weights.shape[:-1]
        self._outcomes = weights.shape[-1]
        cumulative = weights.reshape(-1, self._outcomes).cumsum(axis=1)
        totals = cumulative[:, -1:]
        shares = cumulative / np.where(totals > 0, totals, 1)
        shares[:, -1] = 1
        # Row r rises from r to r + 1, so one search serves all rows.
        self._bounds = (shares + np.arange(len(shares))[:, None]).ravel()

    def choose(self, uniform: Array, *positions: Column) -> Column:
        """Find each person's outcome, from a uniform draw and a position on each other axis."""
        row = cell_of(self._shape, *positions)
        return np.asarray(self._bounds.searchsorted(row + uniform, "right") - row * self._outcomes)
