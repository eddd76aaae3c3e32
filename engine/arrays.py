"""The array types of the engine, and a few operations on them. NaN is an empty cell."""

import math
from collections.abc import Sequence
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Kind = TypeVar("Kind", bound=np.generic)


def known(values: Array) -> Mask:
    return ~np.isnan(values)


def any_along(marks: Mask, axis: int | tuple[int, ...]) -> Mask:
    """Tell whether any is marked along the axes. The result is an array, even with no axis left."""
    return np.asarray(marks.any(axis=axis))


def first_marked(marks: Mask) -> int | None:
    """Find the position of the first mark, counting through all the axes. None if there is none."""
    return int(marks.argmax()) if marks.any() else None


def rows_at(values: Array, positions: Integers) -> Array:
    """Pick along the first axis, as np.take_along_axis does, and with less ado for small arrays."""
    count = math.prod(values.shape[1:])
    columns = values.reshape(len(values), count)
    picked = columns[positions.reshape(len(positions), count), np.arange(count)]
    return picked.reshape(positions.shape)


def fill_missing(values: Array | float, fallback: Array | float) -> Array:
    """Fill the empty cells of `values` from `fallback`."""
    return np.where(np.isnan(values), fallback, values)


def ratio(numerator: Array | float, denominator: Array) -> Array:
    """Divide. The quotient is missing, not infinite, where the denominator is zero."""
    with np.errstate(over="ignore"):
        quotient: Array = numerator / np.where(denominator == 0, np.nan, denominator)
    return np.where(np.isinf(quotient), np.nan, quotient)


def times_rate(count: Array, rate: Array) -> Array:
    """Multiply a count by a rate. None of nobody is nobody, even where the rate is unknown."""
    return np.where(count == 0, 0.0, count * rate)


def with_axes(values: NDArray[Kind], held: Sequence[str], wanted: Sequence[str]) -> NDArray[Kind]:
    """Put an array's axes in another order, adding one of length 1 for each name that it lacks."""
    sizes = dict(zip(held, values.shape, strict=True))
    in_order = values.transpose([held.index(name) for name in wanted if name in held])
    return in_order.reshape([sizes.get(name, 1) for name in wanted])
