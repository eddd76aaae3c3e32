"""Whether projected figures can be believed, to judge by their own history.

Year is the first axis. `is_history` marks the years of history, and broadcasts against the
figures. Each function marks only the first year in which a series is in doubt.
"""

import numpy as np

from engine.arrays import Array, Mask
from engine.methods import timeline, trends


def first_only(marks: Mask) -> Mask:
    """Keep the first mark of each series."""
    first = marks.copy()
    first[1:] &= ~timeline.since(marks)[:-1]
    return first


def base_of(values: Array, is_history: Mask) -> Array:
    """Find each series' last figure of the history."""
    return trends.last(np.where(is_history, values, np.nan))


def far_from_base(values: Array, is_history: Mask, share: float) -> Mask:
    """Mark where a figure has moved by more than a share of its last historic value."""
    base = base_of(values, is_history)
    return first_only(~is_history & (np.abs(values - base) > share * np.abs(base)))


def far_from_history(values: Array, is_history: Mask, share: float, leeway: float = 0) -> Mask:
    """Mark where a figure passes its historic lowest or highest by a share of it, and a leeway."""
    history = np.where(is_history, values, np.nan)
    lowest, highest = np.fmin.reduce(history), np.fmax.reduce(history)
    too_low = values < lowest - share * np.abs(lowest) - leeway
    too_high = values > highest + share * np.abs(highest) + leeway
    return first_only(~is_history & (too_low | too_high))


def collapsed(counts: Array, is_history: Mask, share_left: float, fewest: float) -> Mask:
    """Mark where a count of at least `fewest` has fallen below a share of its last historic one."""
    base = base_of(counts, is_history)
    return first_only(~is_history & (base >= fewest) & (counts < share_left * base))


def spread_dips(given: Array, least: float) -> Mask:
    """Mark a figure that is far below those on both sides, and has an empty year beside it.

    The straight lines to it spread what may be one bad year over several.
    """
    earlier = timeline.last_year(timeline.carried_forward(given))
    later = timeline.next_year(timeline.carried_forward(given[::-1])[::-1])
    has_gap = np.isnan(timeline.last_year(given) + timeline.next_year(given))
    dips: Mask = has_gap & (given < np.minimum(earlier, later) - least)
    return dips
