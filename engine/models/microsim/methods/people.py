"""Persons, as columns of small numbers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Column: TypeAlias = NDArray[Any]

MALE, FEMALE = 0, 1
UNSCHOOLED, DROPOUT, GRADUATE = 0, 1, 2
ABROAD = -1
NEVER = 30_000  # A month that no run reaches.
OLDEST = 121
EVERYBODY = slice(None)
BLOCK = 65_536  # So many persons' columns stay in the processor's cache.


@dataclass
class People:
    """A slice shares its columns with the whole, and a selection of row numbers is a copy."""

    id: Column
    born: Column  # A month, as are `married` and `last_birth`. Events fall in its middle.
    sex: Column
    district: Column
    birthplace: Column
    ethnicity: Column
    education: Column  # The outcome of primary school, which for a child is still to come.
    married: Column
    parity: Column
    last_birth: Column
    arrival: Column  # In years, as is `death`.
    death: Column
    career: Column  # A row of `careers` marks for each person, empty if grades are not tracked.

    @classmethod
    def new(cls, ids: Column, born: Column, sex: Column, district: Column, arrival: Any) -> Self:
        count = len(ids)
        return cls(
            id=ids,
            born=born.astype(np.int16),
            sex=sex.astype(np.int8),
            district=district.astype(np.int16),
            birthplace=district.astype(np.int16),
            ethnicity=np.zeros(count, np.int8),
            education=np.zeros(count, np.int8),
            married=np.full(count, NEVER, np.int16),
            parity=np.zeros(count, np.int8),
            last_birth=np.full(count, NEVER, np.int16),
            arrival=np.full(count, arrival, np.float32),
            death=np.full(count, np.inf, np.float32),
            career=np.zeros((count, 0), np.uint8),
        )

    @classmethod
    def joined(cls, groups: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(g).values() for g in groups), strict=True)))

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, rows: Column | slice) -> Self:
        columns = vars(self).values()
        if isinstance(rows, slice):
            return type(self)(*(column[rows] for column in columns))
        return type(self)(*(column.take(rows, axis=0) for column in columns))

    def __setitem__(self, rows: Column | slice, others: Self) -> None:
        for name, column in vars(self).items():
            column[rows] = getattr(others, name)

    def blocks(self) -> Iterator[Self]:
        return (self[rows] for rows in in_blocks(len(self)))

    @property
    def birth_time(self) -> Column:
        return time_of(self.born)

    @property
    def cohort(self) -> Column:
        """The position of the year of birth in an array by cohort."""
        return np.asarray(np.maximum(self.born // 12 + OLDEST, 0))

    def age_on_1_january(self, year: int) -> Column:
        return np.asarray((12 * year - 1 - self.born) // 12)

    def age_at_midyear(self, year: int) -> Column:
        """The age whose rates hold for the whole year. Those born after midyear are 0."""
        return np.asarray(np.maximum((12 * year + 5 - self.born) // 12, 0))


class Population:
    """Those who are here. Newcomers take the rows of those who left, so a year copies few."""

    def __init__(self, people: People) -> None:
        self._room, self.people = people, people[:]

    def exchange(self, gone: Column, newcomers: People) -> None:
        """`gone` holds rising row numbers."""
        before = len(self.people)
        after = before - len(gone) + len(newcomers)
        if after > len(self._room):
            for name, column in vars(self._room).items():
                larger = np.empty((after + after // 4, *column.shape[1:]), column.dtype)
                larger[:before] = column[:before]
                setattr(self._room, name, larger)
        free = np.concatenate([gone[gone < after], np.arange(before, after)])
        beyond = np.setdiff1d(np.arange(after, before), gone, assume_unique=True)
        self._room[free] = People.joined([newcomers, self._room[beyond]])
        self.people = self._room[:after]


@dataclass(frozen=True)
class Stay:
    """The part of one year that each of some persons spends in the country."""

    people: People
    year: int
    age: Column  # At midyear.
    since: Column  # From 0 to 1, as is `until`.
    until: Column

    @classmethod
    def of(cls, people: People, year: int) -> Self:
        since, until = np.maximum(people.arrival - year, 0), np.minimum(people.death - year, 1)
        return cls(people, year, people.age_at_midyear(year), since, until)

    def covers(self, rows: Column | slice, moment: Column | float) -> Column:
        return (self.since[rows] <= moment) & (moment < self.until[rows])


def time_of(month: Column) -> Column:
    return (month + 0.5) / 12


def month_of(time: Column) -> Column:
    return np.asarray(np.floor(np.clip(12 * time, -NEVER, NEVER)).astype(np.int16))


def in_blocks(count: int) -> list[slice]:
    """Blocks of about one size, and one even for nobody."""
    size = -(-count // max(1, -(-count // BLOCK))) or 1
    return [slice(first, min(first + size, count)) for first in range(0, count or 1, size)]


def cell_of(shape: Sequence[int], *positions: Any) -> Column:
    """Each person's cell in a flattened array."""
    cell = np.asarray(positions[0], np.int16 if math.prod(shape) < 2**15 else np.int32)
    for size, position in zip(shape[1:], positions[1:], strict=True):
        cell = cell * size + position
    return cell.astype(np.intp, copy=False)


def look_up(table: Column, *positions: Any) -> Column:
    """`table[positions]`, several times faster."""
    return table.take(cell_of(table.shape, *positions))
