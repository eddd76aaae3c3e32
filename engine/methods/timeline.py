"""Which years are history. Year is the first axis of every array."""

import numpy as np

from engine.arrays import Array, Integers, Mask, known


def years_with_data(values: Array) -> Mask:
    """By year and region (the first two axes): whether most of the region's cells are filled.

    "Most" is of the region's fullest year, so one figure typed into the future is no history, and
    one figure missing from the past does not remove its year.
    """
    filled = known(values).reshape(*values.shape[:2], -1).sum(axis=-1)
    most: Mask = 2 * filled > filled.max(axis=0)
    return most


def historic_years(data: Mask, called_historic: Mask, called_projected: Mask) -> Mask:
    """Every year up to the last with data. A year called projected ends the history before it."""
    ended = since(called_projected & since(data))
    return up_to((data & ~ended) | called_historic)


def since(marks: Mask) -> Mask:
    """True from the first mark on."""
    return np.logical_or.accumulate(marks, axis=0)


def up_to(marks: Mask) -> Mask:
    """True up to and including the last mark."""
    return since(marks[::-1])[::-1]


def next_year(values: Array) -> Array:
    return np.concatenate([values[1:], np.full_like(values[:1], np.nan)])


def last_year(values: Array) -> Array:
    return np.concatenate([np.full_like(values[:1], np.nan), values[:-1]])


def and_next_year(marks: Mask) -> Mask:
    """True where this year and the next are both marked."""
    both = np.zeros_like(marks)
    both[:-1] = marks[:-1] & marks[1:]
    return both


def last_position(marks: Mask) -> Integers:
    """The position of the last mark, or -1."""
    position: Integers = up_to(marks).sum(axis=0) - 1
    return position


def carried_forward(values: Array) -> Array:
    """Each missing value replaced by the latest one before it."""
    positions = np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))
    latest = np.maximum.accumulate(np.where(known(values), positions, 0), axis=0)
    return np.take_along_axis(values, latest, axis=0)
