"""Resources and what they cost. The axes are year, region, sex, resource and cost grade."""

import numpy as np

from engine.arrays import Array, Integers, fill_missing, ratio, times_rate

SEX, RESOURCE = 2, 3


def progress_to_target(years: Integers, base: int, target: int) -> Array:
    """Go from 0 in the base year to 1 in the target year and after. Earlier years are missing."""
    return np.where(years < base, np.nan, np.minimum((years - base) / max(target - base, 1), 1))


def on_the_way(ends: Array, progress: Array) -> Array:
    """Move from the base to the target, which are the first axis. `progress` takes its place."""
    base, target = ends
    values: Array = base + np.multiply.outer(progress, target - base)
    return values


def grow(prices: Array, increase: Array) -> None:
    """Fill each empty year from the one before, in place."""
    for year in range(1, len(prices)):
        prices[year] = fill_missing(prices[year], prices[year - 1] * (1 + increase))


def at_least(needed: Array, minimum: Array, pupils: Array) -> Array:
    """Raise needs to a minimum for the sexes together, which they share by their pupils."""
    shortfall = np.maximum(minimum - needed.sum(SEX, keepdims=True), 0)
    shares = fill_missing(ratio(pupils, pupils.sum(SEX, keepdims=True)), 1 / pupils.shape[SEX])
    return needed + np.where(minimum > 0, shortfall * shares, 0)


def among_sexes(total: Array, wants: Array) -> Array:
    """Charge what is bought for all to each sex, by what it wants. They share their slack."""
    wanted = np.maximum(wants, 0)
    return times_rate(total, ratio(wanted, wanted.sum(SEX, keepdims=True)))


def other_costs(spending: Array, proportions: Array) -> Array:
    """Cost the resources that are each a proportion of the total, they themselves included."""
    total = spending.sum(RESOURCE, keepdims=True) / (1 - proportions.sum(-1, keepdims=True))
    return times_rate(proportions, total)


def mean_ahead(values: Array, years: int) -> Array:
    """Average each year with those that follow it. Missing where too few follow."""
    means = np.full_like(values, np.nan)
    if years <= len(values):
        windows = np.lib.stride_tricks.sliding_window_view(values, years, axis=0)
        means[: len(windows)] = windows.mean(axis=-1)
    return means
