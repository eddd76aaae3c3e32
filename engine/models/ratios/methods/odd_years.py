"""Years that stand apart from the others. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known
from engine.methods import trends
from engine.methods.outliers import MEDIAN_TO_SPREAD
from engine.models.ratios.methods.progression import Moves

FEWEST_YEARS = 3  # With fewer, no year is the usual one.
SPREADS = 5.0  # How many times the usual scatter is odd.


class Leeway(NamedTuple):
    """How far any year may stray, as a share, however calm the others are."""

    least: float
    chance: float  # Over the root of the pupils.


def departures(moves: Moves, leeway: Leeway) -> Array:
    """Find the share by which each odd year's ratio differs from the median. It is 0 if not odd."""
    ratios = moves.ratios
    departure = ratios - trends.median(ratios)
    years = known(ratios).sum(axis=0, keepdims=True)
    # The lower median, since a fall and its rebound may be half of a short history.
    scatter = np.take_along_axis(np.sort(np.abs(departure), axis=0), (years - 1) // 2, axis=0)
    limit = np.maximum(leeway.least, leeway.chance / np.sqrt(moves.feeder))
    limit = np.maximum(limit, SPREADS * MEDIAN_TO_SPREAD * scatter)
    return np.where((years >= FEWEST_YEARS) & (np.abs(departure) > limit), departure, 0)


def without_rebounds(departure: Array) -> Mask:
    """Mark the odd years, but not one that only makes up for the year before."""
    is_odd: Mask = departure != 0
    is_odd[1:] &= departure[1:] * departure[:-1] >= 0
    return is_odd


def spikes(departure: Array) -> Mask:
    """Mark the odd changes of a level that the next year takes back, or that are the last."""
    is_spike = without_rebounds(departure)
    is_spike[:-1] &= departure[:-1] * departure[1:] < 0
    return is_spike
