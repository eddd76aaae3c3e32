"""The array types of the engine. NaN is an empty cell."""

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


def some(marks: Mask, axis: int | tuple[int, ...]) -> Mask:
    """Whether any is marked along the axes. An array even when no axis is left."""
    return np.asarray(marks.any(axis=axis))


def prefer(first: Array | float, second: Array | float) -> Array:
    """`first`, with its empty cells taken from `second`."""
    return np.where(np.isnan(first), second, first)


def ratio(numerator: Array | float, denominator: Array) -> Array:
    """A quotient that is missing, not infinite, where the denominator is zero."""
    with np.errstate(over="ignore"):
        quotient: Array = numerator / np.where(denominator == 0, np.nan, denominator)
    return np.where(np.isinf(quotient), np.nan, quotient)


def share_of(count: Array, rate: Array) -> Array:
    """count * rate. None of nobody is nobody, even where the rate is unknown."""
    return np.where(count == 0, 0.0, count * rate)


def aligned(values: NDArray[Kind], held: Sequence[str], wanted: Sequence[str]) -> NDArray[Kind]:
    """An array's axes in another order, with an axis of length one for each name that it lacks."""
    sizes = dict(zip(held, values.shape, strict=True))
    in_order = values.transpose([held.index(name) for name in wanted if name in held])
    return in_order.reshape([sizes.get(name, 1) for name in wanted])
