"""Regions that split or merge. Year is the first axis, and region the second.

A region that begins or ends has split or merged if other regions lose or gain its pupils in the
same year. Pupils who only changed region have neither dropped out nor arrived.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import outliers, timeline, trends

# The gains and losses must cancel to within these shares: of the pupils moved, and of all.
MISMATCH_OF_MOVED, MISMATCH_OF_ALL = 0.2, 0.05


class BoundaryChange(NamedTuple):
    """The regions that exchanged pupils in one year. Each mask is by region."""

    year: int  # The position of the first year with the new boundaries.
    begun: Mask
    ended: Mask
    continuing: Mask

    @property
    def regions(self) -> Mask:
        return self.begun | self.ended | self.continuing

    def together(self, counts: Array) -> Array:
        """Sum the regions into one, in the year before the change and in its own."""
        summed: Array = counts[self.year - 1 : self.year + 1, self.regions].sum(1, keepdims=True)
        return summed


def find_changes(enrolment: Array) -> list[BoundaryChange]:
    """Find the splits and mergers, earliest first, in enrolment that is missing after history."""
    total = np.nansum(enrolment, axis=(2, 3))
    has_pupils = total > 0
    begins = has_pupils[1:] & ~timeline.since(has_pupils)[:-1]
    ends = has_pupils[:-1] & ~timeline.up_to(has_pupils)[1:]
    is_move = timeline.and_next_year(has_pupils.any(axis=1))[:-1]
    moves = np.flatnonzero(is_move & (begins | ends).any(axis=1)).tolist()
    if not moves:
        return []
    counted = np.where(has_pupils, total, np.nan)
    growth = np.log(counted[1:] / counted[:-1])
    has_usual = known(growth).sum(axis=0) >= outliers.FEWEST_FOR_MEDIAN
    gain = total[1:] - total[:-1] * np.exp(np.where(has_usual, trends.median(growth), 0))
    jumps = outliers.jumps(growth, total[:-1])
    changes = []
    for move in moves:
        others = _partners(begins[move] | ends[move], jumps[move], gain[move], total[move])
        if others is not None:
            changes.append(BoundaryChange(move + 1, begins[move], ends[move], others))
    return changes


def absent(changes: list[BoundaryChange], shape: tuple[int, ...]) -> Mask:
    """Mark, by year and region, the years before a region began and after it ended."""
    marks = np.zeros(shape[:2], bool)
    for change in changes:
        marks[: change.year, change.begun] = True
        marks[change.year :, change.ended] = True
    return marks


def inherited(change: BoundaryChange, rates: Array, counts: Array, bases: Array) -> Array:
    """Give the regions the earlier rates of them all together: their `counts` over their `bases`.

    Where several continue, it is not known which gave to which, and those keep their own.
    """
    earlier = np.s_[: change.year, change.regions]
    is_used = known(rates[earlier]).any(axis=1, keepdims=True)
    is_counted = known(counts[earlier])
    pooled = ratio(
        np.nansum(counts[earlier], axis=1, keepdims=True),
        np.where(is_counted, fill_missing(bases[earlier], 0), 0).sum(axis=1, keepdims=True),
    )
    heirs = change.begun if change.continuing.sum() > 1 else change.begun | change.continuing
    result = rates.copy()
    result[: change.year, heirs] = np.where(is_used, pooled, np.nan)
    return result


def _partners(changed: Mask, jumps: Mask, gain: Array, before: Array) -> Mask | None:
    """Find the regions whose jumps make up for those that began or ended. None if none do."""
    balance = gain[changed].sum()
    opposite = jumps & (gain * balance < 0)
    nearest = np.arange(len(gain)) == np.where(opposite, np.abs(gain + balance), np.inf).argmin()
    for others in (opposite, opposite & nearest, np.zeros_like(jumps)):
        group = changed | others
        moved = np.abs(gain[group]).sum() / 2
        leeway = min(MISMATCH_OF_MOVED * moved, MISMATCH_OF_ALL * before[group].sum())
        if abs(gain[group].sum()) < leeway:
            return others
    return None
