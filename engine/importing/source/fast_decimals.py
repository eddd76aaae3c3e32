"""Turning many texts such as 189.2616121342493 into numbers at once, exactly as `float` would.

`float` is slow on seventeen digits. Here the digits make a whole number, which is divided by a
power of ten. Both are exact in extended precision, so the quotient is rounded only once there.
"""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Array

MOST_DIGITS = 19  # They fit in 64 bits.
HAS_EXTENDED_PRECISION = np.finfo(np.longdouble).nmant == 63  # So on x86, but not in Windows.

_POWERS_OF_TEN = np.array([10**power for power in range(MOST_DIGITS + 1)], np.uint64)


def read_decimals(texts: NDArray[np.bytes_]) -> Array:
    """Give the number in each text. Raise ValueError if one holds none."""
    if not HAS_EXTENDED_PRECISION:
        return _one_by_one(texts)
    whole = np.zeros(len(texts), np.uint64)
    digits, points, decimals = np.zeros((3, len(texts)), np.int16)
    lengths = np.char.str_len(texts)
    by_place = texts.view(np.uint8).reshape(len(texts), -1).T[: lengths.max()].copy()
    for characters in by_place:
        digit = characters - np.uint8(ord("0"))
        is_digit = digit < 10
        whole *= is_digit * np.uint8(9) + np.uint8(1)  # Ten for a digit, and otherwise one.
        whole += digit * is_digit
        digits += is_digit
        decimals += is_digit & (points > 0)
        points += characters == ord(".")
    quotients = whole.astype(np.longdouble) / _POWERS_OF_TEN.take(decimals, mode="clip")
    numbers = quotients.astype(float)
    # Rounding a second time can go the wrong way only from halfway between two floats.
    error, spacing = np.abs((quotients - numbers).astype(float)), np.spacing(numbers)
    is_halfway = (2 * error == spacing) | (4 * error == spacing)
    is_plain = (digits + points == lengths) & (points <= 1) & (digits > 0) & (digits <= MOST_DIGITS)
    others = np.flatnonzero(is_halfway | ~is_plain)
    numbers[others] = _one_by_one(texts[others])
    return numbers


def _one_by_one(texts: NDArray[np.bytes_]) -> Array:
    return np.fromiter(map(float, texts.tolist()), float, len(texts))
