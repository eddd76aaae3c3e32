"""A quick look for the series that could hold a grave slip. Year and series are the first axes."""

import numpy as np

from engine.arrays import Array, Integers, Mask, any_along, known

# A grave slip is at least 17%, and 8 standard deviations, from the years beside it once their
# trend is allowed for. These are lower, so that a slip against the trend is still seen.
SHARP_SHARE = 0.12
SHARP_SPREADS = 6.0


def has_sharp_change(counts: Array) -> Mask:
    """Mark the series in which a count changes sharply in a year, or has no year beside it."""
    counts = counts.reshape(*counts.shape[:2], -1)
    is_there = known(counts)
    filled_years = np.flatnonzero(is_there.any(axis=(1, 2)))
    if not filled_years.size:
        return np.zeros(counts.shape[1], bool)
    years = slice(filled_years[0], filled_years[-1] + 1)
    counts, is_alone = counts[years], is_there[years].copy()
    change, is_sharp = _changes(counts)
    is_alone[1:] &= np.isnan(change)
    is_alone[:-1] &= np.isnan(change)
    return any_along(is_sharp, (0, 2)) | any_along(is_alone, (0, 2))


def sharp_changes(counts: Array) -> Integers:
    """Count, by year and series, the cells that changed sharply from the year before."""
    _, is_sharp = _changes(counts.reshape(*counts.shape[:2], -1))
    return np.pad(is_sharp.sum(axis=-1), ((1, 0), (0, 0)))


def _changes(counts: Array) -> tuple[Array, Mask]:
    """Measure each change to the next year, as a logarithm, and mark the sharp ones."""
    larger = np.maximum(counts[1:], counts[:-1])
    change = np.abs(np.diff(np.log1p(counts), axis=0))
    return change, (change > SHARP_SHARE) & (change * change * larger > SHARP_SPREADS**2)
