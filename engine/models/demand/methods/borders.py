"""Regions that split or merge. Year is the first axis of every array, and region the second."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Kind, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import outliers, timeline

MISMATCH = 1 / 3  # By this share of the larger, what some regions gain may differ from the loss.


class Move(NamedTuple):
    """The children whom a change of borders moves. Each is by region."""

    leaving: Array  # The share of the region's own who go to another.
    arriving: Array  # The region's part of all who move.

    @classmethod
    def between(cls, before: Array, after: Array) -> "Move":
        """Find the move that turns one year's shares of the births into another's."""
        before, after = before / before.sum(), after / after.sum()
        lost, gained = np.maximum(before - after, 0), np.maximum(after - before, 0)
        return cls(fill_missing(ratio(lost, before), 0), gained / gained.sum())

    def of(self, counts: Array) -> Array:
        """Move the children of a count."""
        leaving, arriving = (_by_region(shares, counts) for shares in self)
        movers = times_rate(leaving, counts)
        return counts - movers + times_rate(arriving, movers.sum(axis=1, keepdims=True))


class BorderChange(NamedTuple):
    """A split or a merger. It changes only the years before it."""

    year: int  # The position of the first year with the new borders.
    before: Array  # The births of the year before, in the regions that take part, and else 0.
    after: Array  # Those of the year itself.

    @property
    def is_new(self) -> Mask:
        return np.logical_and(self.before == 0, self.after > 0)

    def on_new_borders(self, counts: Array) -> Array:
        """Share out the earlier years' counts, but for those that a new region has already."""
        earlier, is_new = counts[: self.year], _by_region(self.is_new, counts)
        is_shared = (is_new & (earlier > 0)).any(axis=1, keepdims=True)
        shared = Move.between(self.before, self.after).of(np.where(is_new, 0, earlier))
        return np.concatenate([np.where(is_shared, earlier, shared), counts[self.year :]])

    def on_old_borders(self, counts: Array) -> Array:
        """Put the earlier years' children back in the regions that they then belonged to."""
        earlier = Move.between(self.after, self.before).of(counts[: self.year])
        return np.concatenate([earlier, counts[self.year :]])

    def inherited(self, rates: Array) -> Array:
        """Give a new region the earlier rates of those that it came from."""
        sources = _by_region(Move.between(self.after, self.before).arriving, rates)
        earlier = rates[: self.year]
        theirs = times_rate(sources, earlier).sum(axis=1, keepdims=True)
        earlier = np.where(_by_region(self.is_new, rates) & known(theirs), theirs, earlier)
        return np.concatenate([earlier, rates[self.year :]])


def with_absent_regions(counts: Array, has_data: Mask) -> Array:
    """Keep the counts that are data, with 0 before a region's first and after its last."""
    exists = timeline.since(has_data) & timeline.up_to(has_data)
    absent = np.where(any_along(has_data, 1)[:, None], 0, np.nan)
    return np.where(has_data, counts, np.where(exists, np.nan, absent))


def changed(counts: Array, said_to_change: Mask, said_to_stay: Mask) -> Mask:
    """Mark the regions that split or merge, in the first year with the new borders.

    One starts or ends, and others lose or gain about as many, by more than chance.
    """
    before = timeline.last_year(counts)
    change = np.where(said_to_stay, np.nan, counts - before)
    is_sharp = np.abs(change) > before * np.maximum(
        outliers.LEAST_JUMP, outliers.chance_scatter(before)
    )
    starts = is_sharp & (before == 0) & (np.cumsum(counts > 0, axis=0) == 1)
    ends = is_sharp & ~timeline.up_to(counts > 0)
    gives_to_new = is_sharp & (change < 0) & any_along(starts, 1)[:, None]
    takes_from_old = is_sharp & (change > 0) & any_along(ends, 1)[:, None]
    is_said = said_to_change & known(change)
    takes_part = starts | ends | gives_to_new | takes_from_old | is_said

    gained = np.sum(change, axis=1, where=takes_part & (change > 0))
    lost = -np.sum(change, axis=1, where=takes_part & (change < 0))
    matches = np.abs(gained - lost) < MISMATCH * np.maximum(gained, lost)
    is_change = (gained > 0) & (lost > 0) & (matches | any_along(is_said, 1))
    marks: Mask = takes_part & is_change[:, None]
    return marks


def changes_of(births: Array, marks: Mask) -> list[BorderChange]:
    """List the changes that are marked, from the earliest."""
    return [
        BorderChange(year, *np.where(marks[year], births[year - 1 : year + 1], 0))
        for year in np.flatnonzero(any_along(marks, 1)).tolist()
    ]


def _by_region(values: NDArray[Kind], like: Array) -> NDArray[Kind]:
    return values.reshape(-1, *[1] * (like.ndim - 2))
