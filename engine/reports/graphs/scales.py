"""Scales with round ticks, for graphs in text."""

import math
from typing import NamedTuple

ROUND_DIGITS = (1, 2, 5)
TOLERANCE = 1e-9  # For the error in floating-point numbers.


class Scale(NamedTuple):
    """Round values, set along the rows or the columns of a graph."""

    ticks: list[float]  # Rising and evenly spaced.
    spacing: int  # Rows or columns from one to the next.
    decimals: int

    @property
    def size(self) -> int:
        """The number of rows or columns that it takes."""
        return (len(self.ticks) - 1) * self.spacing + 1

    def position(self, value: float) -> float:
        """Find the row or the column of a value, counted from the lowest tick."""
        step = self.ticks[1] - self.ticks[0]
        return (value - self.ticks[0]) / step * self.spacing


def round_scale(low: float, high: float, room: int, least_spacing: int, most_spacing: int) -> Scale:
    """Choose ticks at 1, 2 or 5 times a power of ten, so that the data fills the most room.

    The limits on the spacing give way if no scale can keep to them.
    """
    low, high = _widened_if_flat(low, high)

    def room_filled(scale: Scale) -> float:
        return round(scale.position(high) - scale.position(low), 6)

    scales = _scales_that_fit(low, high, room)
    scales = [scale for scale in scales if scale.spacing >= least_spacing] or scales
    scales = [scale for scale in scales if scale.spacing <= most_spacing] or scales
    return max(scales, key=room_filled)


def _widened_if_flat(low: float, high: float) -> tuple[float, float]:
    """Give data that does not vary a range of a tenth on each side, or of 1 if it is 0."""
    if high - low <= TOLERANCE * abs(high):
        margin = abs(high) / 10 or 1
        low = max(low - margin, 0) if low >= 0 else low - margin
        high += margin
    return low, max(high, low + TOLERANCE)


def _scales_that_fit(low: float, high: float, room: int) -> list[Scale]:
    """List the scales that cover the range, and have at least a row or a column for each tick."""
    magnitude = math.floor(math.log10(high - low))
    scales = []
    for exponent in (magnitude - 1, magnitude, magnitude + 1):
        for digit in ROUND_DIGITS:
            step = digit * 10.0**exponent
            first = math.floor(low / step + TOLERANCE)
            last = max(math.ceil(high / step - TOLERANCE), first + 1)
            if spacing := (room - 1) // (last - first):
                ticks = [number * step for number in range(first, last + 1)]
                scales.append(Scale(ticks, spacing, decimals=max(-exponent, 0)))
    return scales
