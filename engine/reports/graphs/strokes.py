"""The pieces that graphs in text are made of."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple


class Stroke(NamedTuple):
    """A piece of a line of text, and the series that it draws, if any."""

    text: str
    series: int | None = None


BLANK = Stroke(" ")
DIVIDER = Stroke(":")  # Between history and projection.


def joined(cells: Sequence[Stroke]) -> list[Stroke]:
    """Join the neighbouring strokes of each series into one."""
    runs = groupby(cells, lambda stroke: stroke.series)
    return [Stroke("".join(stroke.text for stroke in run), series) for series, run in runs]
