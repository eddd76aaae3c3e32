"""Filling a row of cells from the values that it has. NaN in a result leaves a cell alone."""

from itertools import pairwise

import numpy as np

from engine.arrays import Array, known


def grown(values: Array, start: int, growth: float) -> Array:
    """Every cell after `start`, each `growth` above the one before. Growth 0 copies the value."""
    if np.isnan(values[start]):
        raise ValueError("this cell is empty, so there is nothing to carry to the right")
    if start == len(values) - 1:
        raise ValueError("there is no cell to the right of this one")
    if growth <= -1:
        raise ValueError("a fall must be less than 100%")
    steps = np.arange(len(values)) - start
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(steps > 0, values[start] * (1 + growth) ** np.maximum(steps, 0), np.nan)


def interpolated(entered: Array, shown: Array, at: int) -> Array:
    """A straight line across the gap between two entered cells that holds or touches `at`.

    With no entry to the left, the line starts from the first value shown.
    """
    anchors = np.flatnonzero(known(entered)).tolist()
    anchors = sorted({*anchors, *np.flatnonzero(known(shown))[:1].tolist()})
    gaps = [(a, b) for a, b in pairwise(anchors) if b - a > 1 and a <= at <= b]
    if not gaps:
        raise ValueError("there is no gap here with an entered value on each side of it")
    left, right = gaps[0]
    filled = np.full_like(shown, np.nan)
    filled[left + 1 : right] = np.linspace(shown[left], shown[right], right - left + 1)[1:-1]
    return filled
