"""Label formats: rows that name the levels of a dimension, or gather them into groups."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple, Self

from labels.messages import say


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
    """Rising bands of levels, which do not overlap. An impossible format raises ValueError."""

    name: str
    bands: tuple[Band, ...] = ()
    description: str = ""

    def __post_init__(self) -> None:
        for band in self.bands:
            if band.lower > band.upper:
                raise ValueError(
                    say(
                        "{format}: the row {lower}-{upper} runs backwards",
                        format=self.name,
                        lower=band.lower,
                        upper=band.upper,
                    )
                )
            if isinstance(band.label_or_size, int) and band.label_or_size < 1:
                raise ValueError(
                    say("{format}: an interval size must be 1 or more", format=self.name)
                )
        for before, after in pairwise(self.bands):
            if after.lower <= before.upper:
                raise ValueError(
                    say(
                        "{format}: the rows overlap or are unsorted at {level}",
                        format=self.name,
                        level=after.lower,
                    )
                )

    @classmethod
    def naming(cls, name: str, names: Iterable[str]) -> Self:
        """Make a format that gives levels 1, 2, ... the names in order."""
        return cls(name, tuple(Band(level, level, text) for level, text in enumerate(names, 1)))

    def name_of(self, level: int) -> str:
        """Label one level alone: its number, unless a row names just that level."""
        lower, upper, label = self._interval(level)
        return label if label and lower == upper else str(level)

    def groups(self, levels: Sequence[int]) -> list[Group]:
        """Gather rising levels into groups. An interval of a size has an empty label."""
        return [group for group, _bounds in self.groups_with_bounds(levels)]

    def groups_with_bounds(self, levels: Sequence[int]) -> list[tuple[Group, range]]:
        """Give each group with all the levels that its label stands for."""
        return [
            (Group(label, tuple(members)), range(lower, upper + 1))
            for (lower, upper, label), members in groupby(levels, self._interval)
        ]

    def _interval(self, level: int) -> tuple[int, int, str]:
        """Find the lower bound, upper bound and label of the group that holds a level.

        A level that is in no band is a group by itself.
        """
        position = bisect_right(self.bands, level, key=lambda band: band.lower) - 1
        if position < 0 or level > self.bands[position].upper:
            return level, level, ""
        lower, upper, label_or_size = self.bands[position]
        if isinstance(label_or_size, str):
            return lower, upper, label_or_size
        first = level - (level - lower) % label_or_size
        return first, min(first + label_or_size - 1, upper), ""
