"""Projections from past years beside what then happened, and the ranges that follow from them.

Enrolment is by year, region, sex and grade. An origin is the position of a base year.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, known, ratio

COVERAGE = 0.8
LEAST_MOVES = 2  # From one year to the next, before a year can be an origin.
LEAST_ORIGINS = 3  # With fewer, a range rests on the general figures alone.
RANGE_ORIGINS, RANGE_HORIZON = 10, 5  # The past projections that a range learns from.
PRIOR_WEIGHT = 4.0  # What was believed before counts as this many past projections.
MOST_PER_ORIGIN = 8  # No more series count, since those of one origin share that year's events.
LEAST_SCALE = 0.25  # A calm past is no promise.
SIZE_CLASSES = (50, 150, 400, 1000, 3000, 10_000)  # Pupils.
WIDEST = 2.0  # As a logarithm. Beyond it a range says nothing.

# From an origin, this many years ahead. It must use nothing that came to be known later.
Forecast = Callable[[int, int], Array]


class PastRecord(NamedTuple):
    """A model's history, as a back-test needs it."""

    actual: Array  # Missing outside the history.
    origins: Mask  # By year and region.


class Trial(NamedTuple):
    """One projection from the past, and what then happened."""

    origin: int
    projected: Array
    outcome: Array


class GeneralMargin(NamedTuple):
    """Half the width of an 80% range, as a logarithm, where nothing else is known."""

    least: float  # One year ahead, however many the pupils.
    chance: float  # With this over a power of their number, added in squares.
    size_power: float
    growth: float  # The power of the horizon by which it widens.

    def margin(self, horizon: Array, size: Array) -> Array:
        """Find the half width so many years ahead, for so many pupils."""
        width = np.hypot(self.least, self.chance / np.maximum(size, 1) ** self.size_power)
        margin: Array = np.minimum(width * horizon**self.growth, WIDEST)
        return margin


class PastTotals(NamedTuple):
    """Total enrolment by origin, horizon, region and sex. `base` has one horizon."""

    base: Array
    projected: Array
    outcome: Array

    def scaled_errors(self, general: GeneralMargin) -> Array:
        """Measure each error as a multiple of the general margin."""
        horizons = np.arange(1.0, RANGE_HORIZON + 1)[:, None, None]
        quotient = ratio(self.outcome, self.projected)
        errors = np.log(np.where(quotient > 0, quotient, np.nan))
        return ratio(np.abs(errors), general.margin(horizons, self.base))

    def summed(self) -> "PastTotals":
        """Sum all the series into one, in which a region that opens or closes is an error."""
        return PastTotals(*(np.nansum(each, axis=(2, 3), keepdims=True) for each in self))


# Fitted to the errors of auto in half of 61 countries, and in half of New Hampshire.
COUNTRIES = GeneralMargin(least=0.008, chance=0.24, size_power=0.2, growth=1.0)
SCHOOLS = GeneralMargin(least=0.018, chance=1.2, size_power=0.5, growth=0.55)


def origins_of(has_data: Mask, most: int | None = None) -> Mask:
    """Mark the years with data that have enough history before them, and an outcome after."""
    moves = np.zeros(has_data.shape, int)
    moves[1:] = np.cumsum(has_data[1:] & has_data[:-1], axis=0)
    origins: Mask = has_data & (moves >= LEAST_MOVES) & (_marks_to_come(has_data) > 1)
    return origins & (_marks_to_come(origins) <= most) if most else origins


def trials(record: PastRecord, forecast: Forecast, horizon: int) -> Iterator[Trial]:
    """Project from each origin in turn. The horizon is cut short where the history ends."""
    end = np.flatnonzero(known(record.actual).any(axis=(1, 2, 3))).max(initial=0) + 1
    for origin in np.flatnonzero(record.origins.any(axis=1)).tolist():
        outcome = record.actual[origin + 1 : min(origin + 1 + horizon, end)]
        taking_part = record.origins[origin, :, None, None]
        projected = np.where(taking_part, forecast(origin, len(outcome)), np.nan)
        yield Trial(origin, projected, outcome)


def past_totals(record: PastRecord, forecast: Forecast) -> PastTotals:
    """Project from every origin, and sum the grades."""
    bases, projected, outcomes = [], [], []
    for trial in trials(record, forecast, RANGE_HORIZON):
        bases.append(record.actual[trial.origin].sum(axis=-1))
        projected.append(_padded_totals(trial.projected))
        outcomes.append(_padded_totals(trial.outcome))
    series = record.actual.shape[1:3]
    return PastTotals(
        base=np.reshape(bases, (-1, 1, *series)),
        projected=np.reshape(projected, (-1, RANGE_HORIZON, *series)),
        outcome=np.reshape(outcomes, (-1, RANGE_HORIZON, *series)),
    )


def own_error_scale(past: PastTotals, general: GeneralMargin) -> Array:
    """Measure each series' own past errors, by horizon, as a multiple of the general figures."""
    scaled = past.scaled_errors(general)
    counts = known(scaled).sum(axis=0)
    return _weighed_by_horizon(_quantile(scaled), counts, counts[0] >= LEAST_ORIGINS)


def shared_error_scale(past: PastTotals, general: GeneralMargin, size_now: Array) -> Array:
    """Measure as `own_error_scale` does, from the errors of all series of about the same size."""
    scaled = past.scaled_errors(general)
    classes = np.digitize(past.base, SIZE_CLASSES)
    enough = known(scaled[:, 0]).any(axis=(1, 2)).sum() >= LEAST_ORIGINS
    scales = []
    for size_class in range(len(SIZE_CLASSES) + 1):
        alike = np.where(classes == size_class, scaled, np.nan)
        counts = np.minimum(known(alike).sum(axis=(2, 3)), MOST_PER_ORIGIN).sum(axis=0)
        pooled = np.moveaxis(alike, 1, -1).reshape(-1, RANGE_HORIZON)
        scales.append(_weighed_by_horizon(_quantile(pooled), counts, enough))
    return np.transpose(scales)[:, np.digitize(size_now, SIZE_CLASSES)]


def margins(scale: Array, horizon: Integers, size: Array, general: GeneralMargin) -> Array:
    """Find half the range's width, as a logarithm, in years that lie `horizon` after the base year.

    It widens at least half as fast as the general figures do. It is missing where the scale is,
    and in the history.
    """
    ahead = np.broadcast_to(horizon, (len(horizon), *size.shape))
    slowest = np.arange(1, len(scale) + 1)[:, None, None] ** (general.growth / 2)
    steady = np.maximum.accumulate(scale * slowest, axis=0) / slowest
    factor = np.take_along_axis(steady, np.clip(ahead, 1, len(scale)) - 1, axis=0)
    width = factor * general.margin(np.maximum(ahead, 0.0), size)
    return np.where(ahead > 0, np.minimum(width, WIDEST), np.nan)


def bounds(total: Array, margin: Array) -> tuple[Array, Array]:
    """Find the low and the high end of a range."""
    return total * np.exp(-margin), total * np.exp(margin)


def _marks_to_come(marks: Mask) -> Integers:
    """Count the marks in this year and after."""
    count: Integers = np.cumsum(marks[::-1].astype(int), axis=0)[::-1]
    return count


def _padded_totals(enrolment: Array) -> Array:
    """Sum the grades, over RANGE_HORIZON years. Those past the end are missing."""
    totals = np.full((RANGE_HORIZON, *enrolment.shape[1:-1]), np.nan)
    totals[: len(enrolment)] = enrolment.sum(axis=-1)
    return totals


def _quantile(values: Array) -> Array:
    """Find, along the first axis, the value below which the next falls with chance COVERAGE."""
    if not len(values):
        return np.full(values.shape[1:], np.nan)
    ordered, count = np.sort(values, axis=0), known(values).sum(axis=0, keepdims=True)
    rank = np.clip(COVERAGE * (count + 1) - 1, 0, np.maximum(count - 1, 0))
    below = np.take_along_axis(ordered, np.floor(rank).astype(int), axis=0)
    above = np.take_along_axis(ordered, np.ceil(rank).astype(int), axis=0)
    between: Array = (below + rank % 1 * (above - below))[0]
    return between


def _weighed_by_horizon(seen: Array, counts: Integers, enough: Mask | np.bool_) -> Array:
    """Weigh each horizon's evidence against what the horizon before it came to."""
    scales = [np.ones(seen.shape[1:])]
    for horizon, quantile in enumerate(fill_missing(seen, 0), 1):
        count = counts[horizon - 1] / horizon  # Longer projections overlap, and say less.
        scales.append((count * quantile + PRIOR_WEIGHT * scales[-1]) / (count + PRIOR_WEIGHT))
    return np.where(enough, np.maximum(scales[1:], LEAST_SCALE), np.nan)
