"""Between five-year age groups and single years. Age is the last axis."""

import math

import numpy as np

from engine.arrays import Array, Mask, any_along, known

FEWEST_GROUPS = 5


def single_years(groups: Array, open_age: int, multipliers: Array) -> tuple[Array, Mask]:
    """Split a census that ends in an open group. Also mark the groups that `split` marks."""
    has_figures = any_along(known(groups), -1)
    closed_count = max(math.ceil(open_age / 5), FEWEST_GROUPS)
    gathered = closed_at(groups[has_figures], closed_count)
    closed_groups, open_group = gathered[:, :-1], gathered[:, -1:]
    years, was_negative = split(closed_groups, multipliers)

    by_year = np.full((*has_figures.shape, open_age + 1), np.nan)
    by_year[has_figures] = closed_at(np.hstack([years, open_group]), open_age)
    uneven = np.zeros(groups.shape, bool)
    uneven[..., :closed_count][has_figures] = was_negative
    return by_year, uneven


def split(groups: Array, multipliers: Array) -> tuple[Array, Mask]:
    """Split closed groups into single years. Also mark those that gave a negative year.

    `multipliers` is by panel, year and neighbouring group. A negative year is raised to zero, and
    the others of its group give way, so that every total is kept.
    """
    count = groups.shape[-1]
    first = np.clip(np.arange(count) - 2, 0, count - FEWEST_GROUPS)
    neighbours = groups[..., first[:, None] + np.arange(FEWEST_GROUPS)]
    years = np.einsum("...gn,gyn->...gy", neighbours, multipliers[np.arange(count) - first])
    was_negative = np.asarray((years < 0).any(axis=-1))
    years = np.maximum(years, 0)
    total = years.sum(axis=-1)
    years *= np.divide(groups, total, out=np.zeros_like(total), where=total != 0)[..., None]
    return years.reshape(*groups.shape[:-1], 5 * count), was_negative


def closed_at(values: Array, position: int) -> Array:
    """Gather everything from one position on into an open group."""
    rest = values[..., position:].sum(axis=-1, keepdims=True)
    return np.concatenate([values[..., :position], rest], axis=-1)
