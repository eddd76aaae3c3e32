"""Rates that stand out from the years around them. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, any_along, fill_missing, known
from engine.methods import outliers, timeline, trends

YEARS_JUDGED = 10
YEARS_COMPARED = 3  # On each side of a year.
USUAL_CHANGES = 5.0  # An odd rate is further from its neighbours than so many yearly changes.
LEAST_RATE_FOR_CHANCE = 0.05  # A lower rate is taken to vary by chance as this one does.


class RecentRates(NamedTuple):
    """Each series' latest rates, with the gaps closed, and how far one must stray to be odd."""

    rates: Array
    positions: Integers
    limit: Array
    years: int  # In the whole series.

    def odd(self, count: int) -> Mask:
        """Mark, among the last `count` rates, those far from the years both before and after.

        The latest has no year after. It is odd unless a usual one before it bears it out.
        """
        marks = np.zeros(self.rates.shape, bool)
        last = len(self.rates) - 1
        for at in range(max(last + 1 - count, 1), last + 1):
            after = self.rates[at + 1 : at + 1 + YEARS_COMPARED]
            other_side = trends.median(after) if at < last else self.rates[at - 1]
            side = self._side(at, self._usual_before(at))
            marks[at] = (side != 0) & (side == self._side(at, other_side))
            if at == last:
                marks[at] |= (
                    marks[at - 1]
                    & (side != 0)
                    & (side == self._side(at - 1, self._usual_before(at)))
                )
        return self._by_year(marks)

    def new_level(self) -> Mask:
        """Mark the last two rates, where they agree and are far from those before."""
        marks = np.zeros(self.rates.shape, bool)
        if (at := len(self.rates) - 2) > 0:
            usual = self._usual_before(at)
            side = self._side(at, usual)
            is_step = (side != 0) & (side == self._side(at, self.rates[at - 1]))
            is_held = (side == self._side(-1, usual)) & (self._side(-1, self.rates[at]) == 0)
            marks[at:] = is_step & is_held
        return self._by_year(marks)

    def _usual_before(self, at: int) -> Array:
        return trends.median(self.rates[max(at - YEARS_COMPARED, 0) : at])

    def _side(self, at: int, level: Array) -> Array:
        """Give 1 where a rate is far above a level, -1 where it is far below, and otherwise 0."""
        gap = self.rates[at] - level
        return np.where(np.abs(gap) > self.limit, np.sign(gap), 0)

    def _by_year(self, marks: Mask) -> Mask:
        by_year = np.zeros((self.years, *marks.shape[1:]), bool)
        np.put_along_axis(by_year, self.positions, marks, axis=0)
        return by_year


def recent_rates(history: Array, sizes: Array, least: float) -> RecentRates:
    """Set each series' limit by its yearly changes, by chance among so few, and by `least`."""
    has_rate = any_along(known(history), tuple(range(1, history.ndim)))
    end = max(int(timeline.last_position(has_rate)), 1) + 1
    positions = np.argsort(known(history[:end]), axis=0, kind="stable")[-YEARS_JUDGED:]
    rates = np.take_along_axis(history, positions, axis=0)
    earlier_changes = np.abs(np.diff(rates, axis=0, prepend=np.nan))[: max(len(rates) - 1, 1)]
    usual_change = fill_missing(trends.median(earlier_changes), least / 2)  # Two rates show none.
    size = fill_missing(np.take_along_axis(sizes, positions[-1:], axis=0)[0], np.inf)
    level = np.fmax(np.fmax.reduce(np.abs(rates[-2:])), LEAST_RATE_FOR_CHANCE)
    by_chance = outliers.chance_scatter(size) * np.sqrt(level)
    limit = np.maximum(USUAL_CHANGES * usual_change, np.fmax(by_chance, least))
    return RecentRates(rates, positions, limit, len(history))
