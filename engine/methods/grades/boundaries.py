"""Regions that split, merge or exchange pupils. Year is the first axis, and region the second.

A region that begins or ends has split or merged if other regions lose or gain its pupils in the
same year. Pupils who only changed region have neither dropped out nor arrived.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio, times_rate
from engine.methods import outliers, timeline, trends

# The gains and losses must cancel to within these shares: of the pupils moved, and of all.
MISMATCH_OF_MOVED, MISMATCH_OF_ALL = 0.2, 0.05

# Between regions that all continue, more is asked: some gains and losses cancel by chance.
MISMATCH_BY_GRADE = 1 / 3  # Of the pupils moved.
MOST_EXCHANGING = 6  # Regions, in one year.
LEAST_OF_LARGEST = 0.1  # A smaller part of the largest gain or loss is not looked for.


class BoundaryChange(NamedTuple):
    """The regions that exchanged pupils in one year. Each mask is by region."""

    year: int  # The position of the first year with the new boundaries.
    begun: Mask
    ended: Mask
    continuing: Mask

    @property
    def regions(self) -> Mask:
        return self.begun | self.ended | self.continuing

    @property
    def is_exchange(self) -> bool:
        """Whether a boundary only moved, and every region continues."""
        return not (self.begun | self.ended).any()

    def together(self, counts: Array) -> Array:
        """Sum the regions into one, in the year before the change and in its own."""
        summed: Array = counts[self.year - 1 : self.year + 1, self.regions].sum(1, keepdims=True)
        return summed


def find_changes(enrolment: Array) -> list[BoundaryChange]:
    """Find the changes, earliest first, in enrolment that is missing after the history."""
    total = np.nansum(enrolment, axis=(2, 3))
    has_pupils = total > 0
    begins = has_pupils[1:] & ~timeline.since(has_pupils)[:-1]
    ends = has_pupils[:-1] & ~timeline.up_to(has_pupils)[1:]
    is_move = timeline.and_next_year(has_pupils.any(axis=1))[:-1]
    counted = np.where(has_pupils, total, np.nan)
    growth = np.log(counted[1:] / counted[:-1])
    may_jump = np.abs(growth) > np.maximum(outliers.LEAST_JUMP, outliers.chance_scatter(total[:-1]))
    moves = np.flatnonzero(is_move & (begins | ends | may_jump).any(axis=1)).tolist()
    if not moves or total.shape[1] == 1:
        return []
    gain = total[1:] - total[:-1] * np.exp(_usual(growth, otherwise=0))
    jumps = outliers.jumps(growth, total[:-1])
    class_gains = _gains_of_classes(enrolment.sum(axis=2))
    changes = []
    for move in moves:
        others = _partners(begins[move] | ends[move], jumps[move], gain[move], total[move])
        if others is not None:
            changes.append(BoundaryChange(move + 1, begins[move], ends[move], others))
        elif (exchanging := _exchanging(jumps[move], class_gains[move])).any():
            nowhere = np.zeros_like(exchanging)
            changes.append(BoundaryChange(move + 1, nowhere, nowhere, exchanging))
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
    if not changed.any():
        return None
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


def _exchanging(jumps: Mask, class_gains: Array) -> Mask:
    """Mark the few regions whose gains and losses cancel in each grade, if one of them jumps."""
    size = np.abs(class_gains.sum(axis=-1))
    group = size > LEAST_OF_LARGEST * size[jumps].max(initial=0)
    moved = np.abs(class_gains[group]).sum() / 2
    net = class_gains[group].sum(axis=0)
    cancels = abs(net.sum()) < MISMATCH_OF_MOVED * moved
    cancels &= np.abs(net).sum() < MISMATCH_BY_GRADE * moved
    is_safe = cancels and (group & jumps).any() and group.sum() <= MOST_EXCHANGING
    exchanging: Mask = group & is_safe
    return exchanging


def _gains_of_classes(pupils: Array) -> Array:
    """Find, by move, region and grade, what each class gains beyond the usual as it moves up.

    It is 0 where a region's classes together gain or lose no more than they often do.
    """
    before, after = pupils[:-1, :, :-1], pupils[1:, :, 1:]
    usual = _usual(ratio(after, before), otherwise=ratio(pupils[:-1, :, 1:], before))
    gains = after - times_rate(before, usual)
    share = np.abs(ratio(gains.sum(axis=-1), before.sum(axis=-1)))
    spread = outliers.MEDIAN_TO_SPREAD * _usual(share, otherwise=0)
    return np.where((share > outliers.JUMP_SPREADS * spread)[..., None], gains, 0)


def _usual(values: Array, otherwise: Array | float) -> Array:
    """Find each series' median over the years, where they are enough."""
    has_enough = known(values).sum(axis=0) >= outliers.FEWEST_FOR_MEDIAN
    return np.where(has_enough, trends.median(values), otherwise)
