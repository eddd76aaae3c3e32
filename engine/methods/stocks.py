"""Stocks of teachers or rooms, of which a share is lost each year. Year is the first axis."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, fill_missing


class Stock(NamedTuple):
    held: Array
    added: Array  # Missing where nothing is known to have been kept.


def keep_up(needed: Array, loss: Array, counted: Array | float = np.nan) -> Stock:
    """Add what each year needs beyond what is kept from the last. A surplus stays.

    The stock is as `counted` where it was, and as needed where the year before or the loss is
    unknown.
    """
    loss, counted = (np.broadcast_to(each, needed.shape) for each in (loss, counted))
    held, kept = fill_missing(counted, needed), np.full_like(needed, np.nan)
    for year in range(1, len(needed)):
        kept[year] = held[year - 1] * (1 - loss[year])
        enough = fill_missing(np.maximum(needed[year], kept[year]), needed[year])
        held[year] = fill_missing(counted[year], enough)
    return Stock(held, np.maximum(held - kept, 0))
