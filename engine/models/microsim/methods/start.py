"""The starting population: persons of one weight, sampled from weighted records."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, fill_missing
from engine.models.microsim.methods.alignment import log_factor
from engine.models.microsim.methods.mortality import years_lived
from engine.models.microsim.methods.people import (
    FEMALE,
    Column,
    People,
    in_blocks,
    month_of,
    time_of,
)
from engine.models.microsim.methods.random_streams import Lottery, Luck

AGE_GROUPS = 21  # Of five years, in the shares by education.


@dataclass(frozen=True)
class Records:
    """Columns of one length. Any but weight, birth, sex and district may be absent, or hold NaN.

    The others are birthplace, ethnicity, education, secondary_grade, attending, parity, and the
    times married and last_birth. One who is single at the start has `married` at 0 or later.
    """

    columns: Mapping[str, Array]

    def __getitem__(self, name: str) -> Array:
        held = self.columns.get(name)
        return np.full(len(self.columns["weight"]), np.nan) if held is None else held

    def only(self, rows: Column) -> Self:
        return type(self)({name: column[rows] for name, column in self.columns.items()})

    @classmethod
    def of_counts(cls, persons: Array) -> Self:
        """From persons by district, sex and age."""
        district, sex, age = np.indices(persons.shape, float).reshape(3, -1)
        return cls({"weight": persons.ravel(), "birth": -1 - age, "sex": sex, "district": district})


@dataclass(frozen=True)
class Start:
    records: Records
    ethnicities: Lottery  # By district, for those with none recorded.
    educations: Lottery | None  # By district, sex and age group. It serves adults.

    def sample(self, size: int, luck: Luck) -> Iterator[tuple[People, Records]]:
        """In blocks. Taking every so-manyth of the sorted weight keeps the sample balanced."""
        records = self.records
        order = np.lexsort([records[name] for name in ("birth", "sex", "district")])
        running = records["weight"][order].cumsum()
        for block in in_blocks(size):
            places = np.arange(block.start, block.stop)
            ids = luck.ids(places, "founder")
            points = (places + luck.draw(ids, "sample")) / size * running[-1]
            chosen = records.only(order[running.searchsorted(points)])
            born = past_month(chosen["birth"], luck.draw(ids, "birthday"))
            people = People.new(ids, born, chosen["sex"], chosen["district"], 0)
            people.birthplace[:] = fill_missing(chosen["birthplace"], chosen["district"])
            drawn = self.ethnicities.choose(luck.draw(ids, "ethnicity"), people.district)
            people.ethnicity[:] = fill_missing(chosen["ethnicity"], drawn)
            yield people, chosen

    def education(self, people: People, records: Records, adult_from: int, luck: Luck) -> Array:
        """As recorded, else for adults by the shares, else NaN."""
        if self.educations is None:
            return records["education"]
        age = people.age_on_1_january(0)
        cell = people.district, people.sex, np.minimum(age // 5, AGE_GROUPS - 1)
        drawn = self.educations.choose(luck.draw(people.id, "education"), *cell)
        return fill_missing(records["education"], np.where(age >= adult_from, drawn, np.nan))


def past_month(time: Array, uniform: Array) -> Column:
    """The month of a time before the start. A whole number gives only the year."""
    return np.asarray(np.minimum(month_of(time + (time == np.floor(time)) * uniform), -1))


def give_recorded_marriages(people: People, records: Records, luck: Luck) -> None:
    rows = np.flatnonzero((records["married"] < 0) & (people.sex == FEMALE))
    uniform = luck.draw(people.id[rows], "wedding")
    people.married[rows] = past_month(records["married"][rows], uniform)


def give_recorded_births(people: People, records: Records, luck: Luck) -> None:
    """A last birth with no date falls evenly in the years that her parity leaves, up to age 45."""
    rows = np.flatnonzero((records["parity"] > 0) & (people.sex == FEMALE))
    parity, birth = records["parity"][rows], time_of(people.born[rows])
    latest = np.minimum(birth + 45, 0)
    earliest = np.minimum(birth + 14 + 2 * parity, latest)
    uniform = luck.draw(people.id[rows], "last birth")
    time = fill_missing(records["last_birth"][rows], earliest + (latest - earliest) * uniform)
    people.parity[rows], people.last_birth[rows] = parity, past_month(time, uniform)


def stable_population(hazards: Array, rates: Array, youngest: int, boys: float) -> Array:
    """The shares by sex and age that unchanging rates lead to. Hazards are by sex and age."""
    lived = years_lived(hazards) * np.array([[boys], [1 - boys]])
    middles = np.arange(hazards.shape[1]) + 0.5
    fertile = slice(youngest, youngest + len(rates))
    daughters = lived[FEMALE, fertile] * rates
    # The factor is the population's fall over a century.
    fall = log_factor(lambda x: (daughters * np.exp(x * middles[fertile] / 100)).sum(), np.ones(()))
    persons = lived * np.exp(fall * middles / 100)
    return np.asarray(persons / persons.sum())
