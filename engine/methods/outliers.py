"""Finding counts that do not fit the ones around them.

Counts are by year, series, sex and level, where a level is a grade or an age. The work is in
logarithms, so a difference is a proportion.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import trends

LEAST_SLIP, LEAST_JUMP, LEAST_HEAP = 0.08, 0.07, 0.08
SLIP_SPREADS, JUMP_SPREADS = 5.0, 5.0  # How many times the usual scatter is too far.
CHANCE_SPREADS = 4.0  # The same for the scatter that small numbers have by chance.
GRADE_LEEWAY = np.log(2.5)  # Grades of one year may differ so much.
MEDIAN_TO_SPREAD = 1.48  # A normal standard deviation over the median absolute deviation.
FEWEST_FOR_MEDIAN = 3
FEWEST_COMPARISONS = 2  # With fewer, a count is not judged.
ENOUGH_COMPARISONS = 3  # With fewer, the years two away are compared too.
MANY_COMPARISONS = 4  # With so many, one may disagree.
YEARS_FOR_OWN_SCATTER = 5  # With so many, a level's own scatter counts beside its series'.
CELLS_AT_A_TIME = 200_000
MOST_OF = 2 / 3  # A count bears out another's change if it shows this part of it.
MILD_EXCESS = 1.5  # The most for a change that is odd, but no likely slip of the fingers.


class Slips(NamedTuple):
    """What each count should be, to judge by its neighbours, and how far it is from that."""

    expected: Array
    excess: Array  # The distance from it over the most that is let pass. Above 1 is a slip.


def slips(counts: Array, *, cohorts: bool, grades: bool) -> Slips:
    """Find the counts that look mistyped.

    `cohorts`: those at one level are at the next a year later. `grades`: levels are alike.
    """
    parts = np.array_split(counts, min(counts.size // CELLS_AT_A_TIME + 1, counts.shape[1]), axis=1)
    found = [_slips(np.log1p(part), cohorts, grades) for part in parts]
    return Slips(*(np.concatenate(each, axis=1) for each in zip(*found, strict=True)))


def jumps(change: Array, size: Array) -> Mask:
    """Mark, by year and series, the changes in logarithms that are far from a series' usual one."""
    unusual = np.abs(change - fill_missing(_usual(change, 0), 0))
    spread = MEDIAN_TO_SPREAD * fill_missing(_usual(unusual, 0), 0)
    limit = np.maximum(np.maximum(LEAST_JUMP, JUMP_SPREADS * spread), chance_scatter(size))
    far: Mask = np.minimum(unusual, np.abs(change)) > limit
    return far


def chance_scatter(size: Array) -> Array:
    """Find the most, as a share, by which a count of this size is likely to stray."""
    share: Array = CHANCE_SPREADS / np.sqrt(np.maximum(size, 1))
    return share


def heaping(counts: Array, is_round: Mask) -> tuple[Array, Array]:
    """Measure how far round ages exceed the ages on either side. The result has no level axis.

    Return the usual excess, where it is too large for chance, and the persons in that excess.
    """
    beside = ((shifted(counts, 0, 1) + shifted(counts, 0, -1)) / 2)[..., is_round]
    shares = ratio(counts[..., is_round], beside) - 1
    excess = trends.median(np.moveaxis(shares, -1, 0))
    size = np.nansum(beside, axis=-1)
    is_widespread = 2 * (shares > LEAST_HEAP / 2).sum(axis=-1) > known(shares).sum(axis=-1)
    heaped = is_widespread & (excess > np.maximum(LEAST_HEAP, chance_scatter(size)))
    return np.where(heaped, excess, np.nan), excess * size


def shifted(values: Array, years: int, levels: int = 0) -> Array:
    """Put at each cell the value of so many years before and so many levels below."""
    moved = np.full_like(values, np.nan)
    (to_year, of_year), (to_level, of_level) = _overlap(years), _overlap(levels)
    moved[to_year, ..., to_level] = values[of_year, ..., of_level]
    return moved


def _overlap(shift: int) -> tuple[slice, slice]:
    """Find where values go to, and where they come from, in a shift along one axis."""
    later, earlier = slice(abs(shift), None), slice(None, -abs(shift) or None)
    return (later, earlier) if shift >= 0 else (earlier, later)


def _slips(logs: Array, cohorts: bool, grades: bool) -> Slips:
    """Compare each count with its neighbours, each of which says how far off it is.

    A slip is far from what all say, or from all but one where there are many, since a neighbour
    may be a slip itself.
    """
    misses = beyond_leeway = _misses(logs, cohorts)
    compared = known(misses).sum(axis=0)
    scatter = np.where(compared >= FEWEST_COMPARISONS, np.abs(trends.median(misses)), np.nan)
    if grades:  # With a year or two of figures, there are only the other grades to compare with.
        by_grade = [logs - shifted(logs, 0, apart) for apart in (-2, -1, 1, 2)]
        rough = np.where(compared < FEWEST_COMPARISONS, by_grade, np.nan)
        rough_beyond = rough - np.clip(rough, -GRADE_LEEWAY, GRADE_LEEWAY)
        beyond_leeway = np.concatenate([misses, rough_beyond])
        misses = np.concatenate([misses, rough])

    miss = trends.median(misses)
    expected = np.maximum(np.expm1(logs - miss), 0)
    size = np.maximum(expected, np.expm1(logs))
    limit = np.maximum(
        np.maximum(LEAST_SLIP, SLIP_SPREADS * _spread(scatter)), chance_scatter(size)
    )
    excess = _agreed(beyond_leeway * np.sign(miss)) / limit
    if (excess > 1).any():
        excess = _allowing_for_real_changes(excess, logs, miss, grades)
    return Slips(expected, excess)


def _allowing_for_real_changes(excess: Array, logs: Array, miss: Array, grades: bool) -> Array:
    """Let pass the changes of level that other counts bear out. A slip is in one cell alone."""
    is_real = _is_kept(logs, miss, 1) | _is_kept(logs, miss, -1)
    is_mild = np.zeros_like(is_real)
    is_latest = np.isnan(shifted(logs, -1))
    if logs.shape[2] == 2:
        in_both_sexes = miss[:, :, ::-1] * miss > (MOST_OF * miss) ** 2
        is_real |= in_both_sexes & is_latest
        is_mild |= in_both_sexes
    if grades:
        is_real |= _has_just_opened(logs)
        is_mild[..., 0] |= (is_latest & (logs == 0))[..., 0]  # The school takes no more entrants.
    most = np.where(is_real, 1, np.where(is_mild, MILD_EXCESS, np.inf))
    return np.minimum(excess, most)


def _is_kept(logs: Array, miss: Array, way: int) -> Mask:
    """Mark the counts that the two years on one side bear out: before them for 1, after for -1.

    Those years stay at the count's level, and keep its gap to the other sex. Or, at an end of the
    history, they move towards it by steps like its own.
    """
    near, far = shifted(logs, way), shifted(logs, 2 * way)
    step = _beyond_common_growth(logs - near) * np.sign(miss)
    step_before = _beyond_common_growth(near - far) * np.sign(miss)
    leeway = (1 - MOST_OF) * np.abs(miss)
    stays = (step < leeway) & ~(step + step_before > leeway)
    between_sexes = logs - logs[:, :, ::-1]
    stays &= ~((between_sexes - shifted(between_sexes, way)) * np.sign(miss) > np.abs(miss))
    has_other_side = known(shifted(logs, -way))
    goes_on = ~has_other_side & (step_before > step / 2) & (step_before > 0)
    is_kept: Mask = stays | goes_on
    return is_kept


def _beyond_common_growth(change: Array) -> Array:
    """Take from each change the one that is usual in its year and series."""
    by_cell = change.reshape(*change.shape[:2], -1)
    return change - fill_missing(_usual(by_cell, -1), 0)[..., None]


def _has_just_opened(logs: Array) -> Mask:
    """Mark a grade's first pupils, in a series that had others before, if they fit their cohort."""
    has_pupils = logs > 0
    is_first = has_pupils & (np.cumsum(has_pupils, axis=0) == 1)
    had_others = shifted(has_pupils.sum(axis=-1, keepdims=True).astype(float), 1) > 0
    cohort = shifted(logs, 1, 1)
    misfits_cohort = (cohort > 0) & (np.abs(logs - cohort) > GRADE_LEEWAY)
    falls_back = logs - shifted(logs, -1) > GRADE_LEEWAY
    has_opened: Mask = is_first & had_others & ~misfits_cohort & ~falls_back
    return has_opened


def _misses(logs: Array, cohorts: bool) -> Array:
    """Measure each count against each neighbour: by year, by cohort and by sex.

    The result has the neighbour as one more axis, in front.
    """
    misses = _both_ways(logs - shifted(logs, 1), 1, 0)
    if cohorts:
        moves = logs - shifted(logs, 1, 1)
        misses += _both_ways(moves - _usual(moves, 0), 1, 1)
    if logs.shape[2] == 2:
        apart = logs - logs[:, :, ::-1]
        misses.append(apart - fill_missing(_usual(apart, 0), _usual(apart, 3)))
    too_few = known(np.array(misses)).sum(axis=0) < ENOUGH_COMPARISONS
    for two_years_away in _both_ways(logs - shifted(logs, 2), 2, 0):
        misses.append(np.where(too_few, two_years_away, np.nan))
    return np.array(misses)


def _agreed(misses: Array) -> Array:
    """Find the miss that all neighbours bear out, or all but one of many."""
    count = known(misses).sum(axis=0)
    least, next_least = np.sort(misses, axis=0)[:2]
    agreed = np.where(count >= MANY_COMPARISONS, next_least, least)
    return np.where(count >= FEWEST_COMPARISONS, agreed, np.nan)


def _spread(scatter: Array) -> Array:
    """Estimate the standard deviation of the misses: a series' own, or a level's if larger."""
    of_series = _usual(np.moveaxis(scatter, 1, 0).reshape(scatter.shape[1], -1), 1)[..., None]
    has_own = known(scatter).sum(axis=0) >= YEARS_FOR_OWN_SCATTER
    of_level = np.where(has_own, _usual(scatter, 0), np.nan)
    return MEDIAN_TO_SPREAD * fill_missing(np.fmax(of_series, of_level), 0)


def _both_ways(change: Array, years: int, levels: int) -> list[Array]:
    """Count a change against both its ends, once the whole year's change is taken out."""
    cells = change.reshape(*change.shape[:2], -1)
    own = change - fill_missing(_usual(cells, 2), 0)[..., None]
    return [own, -shifted(own, -years, -levels)]


def _usual(values: Array, axis: int) -> Array:
    """Find the median, with its axis kept. It is missing where there are too few values."""
    first = np.moveaxis(values, axis, 0)
    enough = known(first).sum(axis=0) >= FEWEST_FOR_MEDIAN
    return np.expand_dims(np.where(enough, trends.median(first), np.nan), axis)
