"""School places from coverage. Year is the first axis of every array, and region the second."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, known, ratio, times_rate
from engine.methods import timeline


class HeldShare(NamedTuple):
    """A share of the population, and the number that it makes."""

    share: Array
    number: Array


def held_share(
    count: Array, population: Array, usable: Mask, pinned: Array | None = None
) -> HeldShare:
    """Find a count as a share of the population, and hold that share where there is no count.

    Such a year takes the latest share of a `usable` year. A `pinned` share wins, in its own cell.
    """
    observed = ratio(count, population)
    share = fill_missing(observed, timeline.carried_forward(np.where(usable, observed, np.nan)))
    held = HeldShare(share, fill_missing(count, times_rate(population, share)))
    if pinned is None:
        return held
    return HeldShare(fill_missing(pinned, share), fill_missing(pinned * population, held.number))


def by_level(by_grade: Array, starts: Integers) -> Array:
    """Sum over the last axis, in runs that begin at these positions."""
    return np.add.reduceat(by_grade, starts, axis=-1)


def of_ages(by_level_and_age: Array, belongs: Mask) -> Array:
    """Sum, for each level, the ages that `belongs` (by level and age) marks."""
    total: Array = np.where(belongs, by_level_and_age, 0).sum(axis=-1)
    return total


def recent_years(historic: Mask, years: int) -> Mask:
    """Mark the last so many years of each region's history."""
    position = np.arange(len(historic))[:, None]
    return historic & (position > timeline.last_position(historic) - years)


def highest(values: Array, years: Mask) -> Array:
    """Find the largest value in the marked years, with no year axis."""
    largest: Array = np.fmax.reduce(np.where(years, values, np.nan), axis=0)
    return largest


def shares(parts: Array, axis: int) -> Array:
    return ratio(parts, parts.sum(axis=axis, keepdims=True))


def latest_shares(key: Array, members: Mask) -> Array:
    """Find each commune's share (the third axis), in the latest year that has any figure.

    A commune that is no member of the region has none. An empty cell of a member makes all the
    shares of its year missing, since each depends on it.
    """
    has_figures = known(key).any(axis=2, keepdims=True)
    latest = np.maximum.accumulate(np.where(has_figures, timeline.positions(key), 0), axis=0)
    return np.take_along_axis(shares(np.where(members, key, 0), axis=2), latest, axis=0)
