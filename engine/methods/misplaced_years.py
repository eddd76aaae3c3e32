"""Years whose counts were entered in the wrong place: copied, or under the other sex.

Counts are by year, series, sex and grade. Each result is by year and series.
"""

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.methods import outliers, timeline, trends

FEWEST_CELLS, FEWEST_PUPILS = 3, 20  # Fewer or smaller counts may all recur by chance.
CHANGES_FOR_A_COPY = 3  # So many years must change for each that does not.
LEAST_GAP = 0.03  # Between the sexes, for a swap to be seen.
CELLS = (2, 3)


def copied(counts: Array) -> Mask:
    """Mark the years that repeat every count of the year before, in a series that else changes."""
    before = timeline.last_year(counts)
    is_same = counts == before
    compared = known(counts + before).sum(axis=CELLS)
    same = is_same.sum(axis=CELLS)
    is_copy = (same == compared) & (same > 0)
    has_changed = 2 * same < compared
    is_rare = CHANGES_FOR_A_COPY * is_copy.sum(axis=0) <= has_changed.sum(axis=0)
    # A school that fills each class to one limit has the same counts by design.
    is_telling = (counts >= FEWEST_PUPILS) & (counts != outliers.shifted(counts, 0, 1))
    is_beyond_chance = (is_same & is_telling).sum(axis=CELLS) >= FEWEST_CELLS
    marks: Mask = is_copy & is_rare & is_beyond_chance
    return marks


def sexes_swapped(counts: Array) -> Mask:
    """Mark the years in which the gap between the sexes suddenly turns round."""
    if counts.shape[2] != 2 or counts.shape[3] < FEWEST_CELLS:
        return np.zeros(counts.shape[:2], bool)
    boys, girls = np.moveaxis(counts, 2, 0)
    # That of the median grade, so that one mistyped count does not turn it.
    gap = trends.median(np.moveaxis(ratio(boys - girls, (boys + girls) / 2), -1, 0))
    usual = trends.median(gap)
    yearly_change = trends.median(np.abs(np.diff(gap, axis=0, prepend=np.nan)))
    least = np.fmax(LEAST_GAP, outliers.JUMP_SPREADS * yearly_change)
    is_clear = np.abs(usual) > np.maximum(
        least, outliers.chance_scatter(np.nansum(counts, axis=CELLS))
    )
    has_usual = known(gap).sum(axis=0) >= outliers.FEWEST_FOR_MEDIAN
    is_mirrored = np.abs(gap + usual) < np.abs(usual) / 2
    is_sudden = np.abs(gap - timeline.last_year(gap)) > np.abs(usual)
    marks: Mask = has_usual & is_clear & is_mirrored & is_sudden
    return marks
