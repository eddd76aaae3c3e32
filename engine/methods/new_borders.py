"""Finding the regions that split or merge. Counts are by year and region."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import outliers, timeline

MISMATCH = 1 / 3  # By this share of the larger, what some regions gain may differ from the loss.


def with_absent_regions(counts: Array, has_data: Mask) -> Array:
    """Keep the counts that are data, with 0 before a region's first and after its last."""
    exists = timeline.since(has_data) & timeline.up_to(has_data)
    absent = np.where(any_along(has_data, 1)[:, None], 0, np.nan)
    return np.where(has_data, counts, np.where(exists, np.nan, absent))


def changed(
    counts: Array, said_to_change: Mask | bool = False, said_to_stay: Mask | bool = False
) -> Mask:
    """Mark the regions that split or merge, in the first year with the new borders.

    One starts or ends, and others lose or gain about as many, for good and by more than chance.
    """
    before = timeline.last_year(counts)
    change = np.where(said_to_stay, np.nan, counts - before)
    least = before * np.maximum(outliers.LEAST_JUMP, outliers.chance_scatter(before))
    # Against the year before that too, and in the year after: one odd year is no new border.
    wider = fill_missing(timeline.next_year(counts) - timeline.last_year(before), change)
    is_sharp = (np.abs(change) > least) & (wider * np.sign(change) > np.abs(change) / 2)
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


def has_ended(counts: Array, is_changed: Mask) -> Mask:
    """Mark the years with data in which a region that was split or merged is no more."""
    return timeline.since(is_changed & ~timeline.up_to(counts > 0)) & known(counts)
