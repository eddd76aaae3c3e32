"""Persons, as columns of small numbers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Column: TypeAlias = NDArray[Any]

# These are positions on an axis, so they are plain numbers.
MALE, FEMALE = 0, 1
SEXES = 2
UNSCHOOLED, DROPOUT, GRADUATE = 0, 1, 2
EDUCATION_LEVELS = 3
ABROAD = -1  # In place of a district.

JUNE = 5
NEVER = 30_000  # A month that no run reaches.
OLDEST = 121
FIVE_YEAR_GROUPS = 21  # The last is 100 and over.
BLOCK = 65_536  # So many persons' columns stay in the processor's cache.


@dataclass
class People:
    """Some persons. A slice shares its columns with the whole, and a choice of rows is a copy."""

    id: Column
    born: Column  # A month, as are `married` and `last_birth`.
    sex: Column
    district: Column
    birthplace: Column
    ethnicity: Column
    education: Column  # The outcome of primary school, which for a child is still to come.
    married: Column
    parity: Column
    last_birth: Column
    arrival: Column  # The time of joining the simulation.
    death: Column  # A time.
    career: Column  # A row of `careers` marks for each person, empty if grades are not tracked.

    @classmethod
    def new(
        cls, ids: Column, born: Column, sex: Column, district: Column, arrival: Column | float
    ) -> Self:
        """Make persons who were born in their district, and have nothing else drawn yet."""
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
        """Copy one or more groups into one."""
        columns = {
            name: np.concatenate([getattr(group, name) for group in groups])
            for name in vars(groups[0])
        }
        return cls(**columns)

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
        """Go through them in slices of at most BLOCK persons."""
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
        """Find the age whose rates hold for the whole year. Those born after midyear are 0."""
        return np.asarray(np.maximum((12 * year + JUNE - self.born) // 12, 0))


class Population:
    """Those who are here. Newcomers take the rows of those who left, so a year copies few."""

    def __init__(self, people: People) -> None:
        self._storage = people  # Everybody, and then spare rows.
        self.people = people[:]

    def exchange(self, gone: Column, newcomers: People) -> None:
        """Take out the rows `gone`, which must be in rising order, and put the newcomers in."""
        old_size = len(self.people)
        new_size = old_size - len(gone) + len(newcomers)
        if new_size > len(self._storage):
            self._enlarge_storage(new_size + new_size // 4)
        vacant = np.concatenate([gone[gone < new_size], np.arange(old_size, new_size)])
        past_the_end = np.setdiff1d(np.arange(new_size, old_size), gone, assume_unique=True)
        self._storage[vacant] = People.joined([newcomers, self._storage[past_the_end]])
        self.people = self._storage[:new_size]

    def _enlarge_storage(self, capacity: int) -> None:
        size = len(self.people)
        for name, column in vars(self._storage).items():
            larger = np.empty((capacity, *column.shape[1:]), column.dtype)
            larger[:size] = column[:size]
            setattr(self._storage, name, larger)


def time_of(month: Column) -> Column:
    """Find the time of the middle of a month."""
    return (month + 0.5) / 12


def month_of(time: Column) -> Column:
    """Find the month in which a time falls. An infinite time gives NEVER."""
    return np.asarray(np.floor(np.clip(12 * time, -NEVER, NEVER)).astype(np.int16))


def five_year_group(age: Column, groups: int = FIVE_YEAR_GROUPS) -> Column:
    """Find each age's position among so many five-year groups, of which the last is open."""
    return np.asarray(np.minimum(age // 5, groups - 1))


def in_blocks(count: int) -> list[slice]:
    """Cut so many rows into blocks of about one size. No rows give one empty block."""
    if count == 0:
        return [slice(0, 0)]
    blocks = math.ceil(count / BLOCK)
    size = math.ceil(count / blocks)
    return [slice(first, min(first + size, count)) for first in range(0, count, size)]
