"""One rule for targets: a straight path from the last known value, which then holds.

Year is the first axis. Entries may go on past the last year of the other arrays.
"""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods.interpolation import filled_in
from engine.methods.plausibility import first_only


def has_target(entries: Array, is_ahead: Mask) -> Mask:
    """Mark the series that have an entry after their history."""
    years = len(is_ahead)
    return any_along(known(entries[:years]) & is_ahead, 0) | any_along(known(entries[years:]), 0)


def toward_targets(history: Array, usual: Array, entries: Array, is_ahead: Mask) -> Array:
    """Follow the targets where a series has any, and otherwise its `usual` course.

    A series with no history starts from its usual value in the first year ahead.
    """
    if not (is_led := has_target(entries, is_ahead)).any():
        return usual
    years = len(is_ahead)
    start = np.where(first_only(is_ahead) & ~any_along(known(history), 0), usual, history)
    points = fill_missing(np.where(is_ahead, entries[:years], np.nan), start)
    path = filled_in(np.concatenate([points, entries[years:]]))[:years]
    return np.where(is_led, fill_missing(path, usual), usual)
