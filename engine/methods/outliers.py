"""Counts that do not fit the ones around them. They are by year, series, sex and level, where a
level is a grade or an age. The work is in logarithms, so a difference is a proportion."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import trends

LEAST_SLIP, LEAST_JUMP, LEAST_HEAP = 0.08, 0.07, 0.08
SLIP_SPREADS, JUMP_SPREADS = 5.0, 5.0  # How many times the usual scatter is too far.
CHANCE_SPREADS = 4.0  # The same for the scatter that small numbers have by chance.
GRADE_LEEWAY = np.log(2.5)  # Grades of one year may differ so much.
MEDIAN_TO_SPREAD = 1.48
FEWEST_FOR_MEDIAN = 3
CELLS_AT_A_TIME = 200_000


class Slips(NamedTuple):
    expected: Array
    excess: Array  # The distance from it over the most that is let pass. Above 1 is a slip.


def slips(counts: Array, *, cohorts: bool, grades: bool) -> Slips:
    """`cohorts`: those at one level are at the next a year later. `grades`: levels are alike."""
    parts = np.array_split(counts, min(counts.size // CELLS_AT_A_TIME + 1, counts.shape[1]), axis=1)
    found = [_slips(np.log1p(part), cohorts, grades) for part in parts]
    return Slips(*(np.concatenate(each, axis=1) for each in zip(*found, strict=True)))


def jumps(change: Array, size: Array) -> Mask:
    """By year and series: changes, as logarithms, that are far from the series' usual change."""
    unusual = np.abs(change - fill_missing(_usual(change, 0), 0))
    spread = MEDIAN_TO_SPREAD * fill_missing(_usual(unusual, 0), 0)
    limit = np.maximum(np.maximum(LEAST_JUMP, JUMP_SPREADS * spread), chance(size))
    far: Mask = np.minimum(unusual, np.abs(change)) > limit
    return far


def chance(size: Array) -> Array:
    """The most, as a share, by which a count of this size is likely to stray."""
    share: Array = CHANCE_SPREADS / np.sqrt(np.maximum(size, 1))
    return share


def heaping(counts: Array, is_round: Mask) -> tuple[Array, Array]:
    """With no level axis: the usual excess of a round age over the ages on either side, where it
    is too large for chance; and the persons in that excess."""
    beside = ((shifted(counts, 0, 1) + shifted(counts, 0, -1)) / 2)[..., is_round]
    shares = ratio(counts[..., is_round], beside) - 1
    excess = trends.median(np.moveaxis(shares, -1, 0))
    size = np.nansum(beside, axis=-1)
    most = 2 * (shares > LEAST_HEAP / 2).sum(axis=-1) > known(shares).sum(axis=-1)
    heaped = most & (excess > np.maximum(LEAST_HEAP, chance(size)))
    return np.where(heaped, excess, np.nan), excess * size


def shifted(values: Array, years: int, levels: int = 0) -> Array:
    """At each cell, the value of so many years before and so many levels below."""
    moved = np.full_like(values, np.nan)
    (to_year, of_year), (to_level, of_level) = _overlap(years), _overlap(levels)
    moved[to_year, ..., to_level] = values[of_year, ..., of_level]
    return moved


def _overlap(shift: int) -> tuple[slice, slice]:
    later, earlier = slice(abs(shift), None), slice(None, -abs(shift) or None)
    return (later, earlier) if shift >= 0 else (earlier, later)


def _slips(logs: Array, cohorts: bool, grades: bool) -> Slips:
    """Each neighbour is a witness to what a count should be. A slip is far from what all say, or
    from all but one where there are many, since a witness may be a slip itself."""
    witnesses = _both_ways(logs - shifted(logs, 1), 1, 0)
    if cohorts:
        moves = logs - shifted(logs, 1, 1)
        witnesses += _both_ways(moves - _usual(moves, 0), 1, 1)
    if logs.shape[2] == 2:
        apart = logs - logs[:, :, ::-1]
        witnesses.append(apart - fill_missing(_usual(apart, 0), _usual(apart, 3)))
    few = known(np.array(witnesses)).sum(axis=0) < 3
    witnesses += [np.where(few, each, np.nan) for each in _both_ways(logs - shifted(logs, 2), 2, 0)]
    said = heard = np.array(witnesses)
    scatter = np.where(known(said).sum(axis=0) > 1, np.abs(trends.median(said)), np.nan)
    if grades:  # With a year or two of figures, only the other grades can speak.
        alone = known(said).sum(axis=0) < 2
        rough = np.where(alone, [logs - shifted(logs, 0, n) for n in (-2, -1, 1, 2)], np.nan)
        said = np.concatenate([said, rough])
        heard = np.concatenate([heard, rough - np.clip(rough, -GRADE_LEEWAY, GRADE_LEEWAY)])

    count, miss = known(heard).sum(axis=0), trends.median(said)
    ordered = np.sort(heard * np.sign(miss), axis=0)
    agreed = np.where(count >= 4, ordered[1], np.where(count >= 2, ordered[0], np.nan))
    of_series = _usual(np.moveaxis(scatter, 1, 0).reshape(logs.shape[1], -1), 1)[..., None]
    of_level = np.where(known(scatter).sum(axis=0) > 4, _usual(scatter, 0), np.nan)
    spread = MEDIAN_TO_SPREAD * fill_missing(np.fmax(of_series, of_level), 0)
    expected = np.maximum(np.expm1(logs - miss), 0)
    size = np.maximum(expected, np.expm1(logs))
    limit = np.maximum(np.maximum(LEAST_SLIP, SLIP_SPREADS * spread), chance(size))
    return Slips(expected, agreed / limit)


def _both_ways(change: Array, years: int, levels: int) -> list[Array]:
    """A change is evidence on both its ends, once that of the whole year is taken out."""
    cells = change.reshape(*change.shape[:2], -1)
    own = change - fill_missing(_usual(cells, 2), 0)[..., None]
    return [own, -shifted(own, -years, -levels)]


def _usual(values: Array, axis: int) -> Array:
    """The median, with its axis kept. It is missing where there are too few values for one."""
    first = np.moveaxis(values, axis, 0)
    enough = known(first).sum(axis=0) >= FEWEST_FOR_MEDIAN
    return np.expand_dims(np.where(enough, trends.median(first), np.nan), axis)
