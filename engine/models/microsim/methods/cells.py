"""Each person's cell in a table, such as one of rates by district, sex and age."""

import math
from collections.abc import Sequence

import numpy as np

from engine.models.microsim.methods.people import Column


def cell_of(shape: Sequence[int], *positions: Column | int) -> Column:
    """Find each person's cell in the flattened table, from a position on each axis."""
    narrowest_type = np.int16 if math.prod(shape) < 2**15 else np.int32
    cell = np.asarray(positions[0], narrowest_type)
    for size, position in zip(shape[1:], positions[1:], strict=True):
        cell = cell * size + position
    return cell.astype(np.intp, copy=False)


def values_at(table: Column, *positions: Column | int) -> Column:
    """Return `table[positions]`, several times faster."""
    return table.take(cell_of(table.shape, *positions))
