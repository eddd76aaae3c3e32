"""Filling rows of cells from the values that they have.

A row runs along the last axis. NaN in a result leaves a cell alone.
"""

from itertools import pairwise

import numpy as np

from engine.arrays import Array, Mask, known
from engine.methods import timeline
from engine.methods.interpolation import filled_in
from engine.store.variable import Variable


def grown(values: Array, start: int, growth: float) -> Array:
    """Fill every cell after `start`, each `growth` above the one before. Growth 0 copies."""
    first = values[..., start : start + 1]
    if not known(first).any():
        raise ValueError("this cell is empty, so there is nothing to carry to the right")
    if start == values.shape[-1] - 1:
        raise ValueError("there is no cell to the right of this one")
    if growth <= -1:
        raise ValueError("a fall must be less than 100%")
    steps = np.arange(values.shape[-1]) - start
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(steps > 0, first * (1 + growth) ** np.maximum(steps, 0), np.nan)


def lines_between(ends: Array) -> Array:
    """Fill each gap in a straight line between the values on its two sides."""
    along = np.moveaxis(ends, -1, 0)
    is_gap = np.isnan(along) & timeline.up_to(known(along))
    return np.moveaxis(np.where(is_gap, filled_in(along), np.nan), 0, -1)


def interpolated(entered: Array, shown: Array, at: int) -> Array:
    """Fill one row's gap between two entered cells: the gap that holds or touches `at`.

    With no entry to the left, the line starts from the first value shown.
    """
    anchors = sorted({*np.flatnonzero(known(entered)), *np.flatnonzero(known(shown))[:1]})
    for left, right in pairwise(anchors):
        if right - left > 1 and left <= at <= right:
            ends = np.full_like(shown, np.nan)
            ends[[left, right]] = shown[[left, right]]
            return lines_between(ends)
    raise ValueError("there is no gap here with an entered value on each side of it")


def as_entries(variable: Variable, values: Array) -> Array:
    """Round filled values if the variable takes only whole numbers."""
    return np.round(values) if variable.type == "integer" else values


def replaced(entered: Array, values: Array) -> Mask:
    """Mark the entries that filled values would change."""
    changed: Mask = known(values) & known(entered) & (values != entered)
    return changed
