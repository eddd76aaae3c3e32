"""Which years are history. Year is the first axis of every array."""

import numpy as np

from engine.arrays import Array, Integers, Mask, known, rows_at


def years_with_data(values: Array) -> Mask:
    """Mark, by year and region (the first two axes), where most of the region's cells are filled.

    "Most" is of the region's fullest year, so one figure typed into the future is no history, and
    one figure missing from the past does not remove its year.
    """
    filled = known(values).reshape(*values.shape[:2], -1).sum(axis=-1)
    most: Mask = 2 * filled > filled.max(axis=0)
    return most


def historic_years(data: Mask, called_historic: Mask, called_projected: Mask) -> Mask:
    """Mark every year up to the last with data. A year called projected ends the history early."""
    ended = since(called_projected & since(data))
    return up_to((data & ~ended) | called_historic)


def since(marks: Mask) -> Mask:
    """Mark every year from the first mark on."""
    return np.logical_or.accumulate(marks, axis=0)


def up_to(marks: Mask) -> Mask:
    """Mark every year up to and including the last mark."""
    return since(marks[::-1])[::-1]


def next_year(values: Array) -> Array:
    """Put at each year the next year's value."""
    return np.concatenate([values[1:], np.full_like(values[:1], np.nan)])


def last_year(values: Array) -> Array:
    """Put at each year the value of the year before."""
    return np.concatenate([np.full_like(values[:1], np.nan), values[:-1]])


def and_next_year(marks: Mask) -> Mask:
    """Mark the years that are marked together with the next one."""
    both = np.zeros_like(marks)
    both[:-1] = marks[:-1] & marks[1:]
    return both


def last_position(marks: Mask) -> Integers:
    """Find the position of the last mark, or -1."""
    position: Integers = up_to(marks).sum(axis=0) - 1
    return position


def positions(values: Array) -> Integers:
    """Number the years from 0, shaped to broadcast against the values."""
    return np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))


def carried_forward(values: Array) -> Array:
    """Replace each missing value by the latest one before it."""
    latest = np.maximum.accumulate(np.where(known(values), positions(values), 0), axis=0)
    return rows_at(values, latest)
