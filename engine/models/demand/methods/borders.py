"""Moving children across new borders. Year is the first axis, and region the second."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array, Kind, Mask, any_along, fill_missing, known, ratio, times_rate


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
        is_new: Mask = (self.before == 0) & (self.after > 0)
        return is_new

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


def changes_of(births: Array, marks: Mask) -> list[BorderChange]:
    """List the changes that are marked, from the earliest."""
    return [
        BorderChange(year, *np.where(marks[year], births[year - 1 : year + 1], 0))
        for year in np.flatnonzero(any_along(marks, 1)).tolist()
    ]


def _by_region(values: NDArray[Kind], like: Array) -> NDArray[Kind]:
    return values.reshape(-1, *[1] * (like.ndim - 2))
