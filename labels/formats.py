"""Label formats: rows that name the levels of a dimension, or gather them into groups."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple, Self


class Band(NamedTuple):
    """Levels `lower` to `upper`, under one label or cut into intervals of a size."""

    lower: int
    upper: int
    label_or_size: str | int


class Group(NamedTuple):
    """Neighbouring levels that are shown as one."""

    label: str
    levels: tuple[int, ...]


@dataclass(frozen=True)
class LabelFormat:
    name: str
    bands: tuple[Band, ...] = ()
    description: str = ""

    def __post_init__(self) -> None:
        for band in self.bands:
            if band.lower > band.upper:
                raise ValueError(f"{self.name}: the row {band.lower}-{band.upper} runs backwards")
            if isinstance(band.label_or_size, int) and band.label_or_size < 1:
                raise ValueError(f"{self.name}: an interval size must be 1 or more")
        for before, after in pairwise(self.bands):
            if after.lower <= before.upper:
                raise ValueError(f"{self.name}: the rows overlap or are unsorted at {after.lower}")

    @classmethod
    def naming(cls, name: str, names: Iterable[str]) -> Self:
        """A format that gives levels 1, 2, ... the names in order."""
        return cls(name, tuple(Band(level, level, text) for level, text in enumerate(names, 1)))

    def name_of(self, level: int) -> str:
        """The label of one level alone: its number, unless a row names just that level."""
        lower, upper, label = self._interval(level)
        return label if label and lower == upper else str(level)

    def groups(self, levels: Sequence[int]) -> list[Group]:
        """Gather rising levels. An interval has no label of its own."""
        return [
            Group(label, tuple(held)) for (_, _, label), held in groupby(levels, self._interval)
        ]

    def _interval(self, level: int) -> tuple[int, int, str]:
        position = bisect_right(self.bands, level, key=lambda band: band.lower) - 1
        if position < 0 or level > self.bands[position].upper:
            return level, level, ""
        lower, upper, label_or_size = self.bands[position]
        if isinstance(label_or_size, str):
            return lower, upper, label_or_size
        first = level - (level - lower) % label_or_size
        return first, min(first + label_or_size - 1, upper), ""
