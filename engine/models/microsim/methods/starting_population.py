"""The starting population: persons of one weight, sampled from weighted records."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, fill_missing
from engine.models.microsim.methods.alignment import solve_log_factor
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.death_hazards import years_lived
from engine.models.microsim.methods.people import (
    FEMALE,
    OLDEST,
    Column,
    People,
    five_year_group,
    in_blocks,
    month_of,
    time_of,
)
from engine.models.microsim.methods.random_streams import RandomStreams

# A last birth with no date falls between the ages of 14 + 2 * parity and 45.
AGE_BEFORE_BIRTHS = 14
YEARS_A_BIRTH = 2
LATEST_AGE_AT_BIRTH = 45

YOUNGEST_ADULT = 15  # The shares by education begin with this age group.


@dataclass(frozen=True)
class WeightedRecords:
    """Columns of one length. Any but weight, birth, sex and district may be absent, or hold NaN.

    The others are birthplace, ethnicity, education, secondary_grade, attending, parity, and the
    times married and last_birth. One who is single at the start has `married` at 0 or later.
    """

    columns: Mapping[str, Array]

    def __getitem__(self, name: str) -> Array:
        if name in self.columns:
            return self.columns[name]
        return np.full(len(self.columns["weight"]), np.nan)

    def only(self, rows: Column) -> Self:
        return type(self)({name: column[rows] for name, column in self.columns.items()})

    @classmethod
    def of_counts(cls, persons: Array) -> Self:
        """Make a record of each cell of persons by district, sex and age."""
        district, sex, age = np.indices(persons.shape, float).reshape(3, -1)
        return cls({"weight": persons.ravel(), "birth": -1 - age, "sex": sex, "district": district})


@dataclass(frozen=True)
class StartingPopulation:
    """The records, and the shares from which what they lack is drawn."""

    records: WeightedRecords
    ethnicities: Categorical  # By district.
    educations: Categorical | None  # Of adults, by district, sex and five-year age group.

    def sample(self, size: int, streams: RandomStreams) -> Iterator[tuple[People, WeightedRecords]]:
        """Draw so many persons, in blocks, each with the record that they come from.

        One is drawn from each equal part of the sorted records' weight, which keeps the sample
        balanced by district, sex and age.
        """
        records = self.records
        order = np.lexsort([records["birth"], records["sex"], records["district"]])
        cumulative_weight = records["weight"][order].cumsum()
        for block in in_blocks(size):
            parts = np.arange(block.start, block.stop)
            ids = streams.ids(parts, "founder")
            points = (parts + streams.uniform(ids, "sample")) / size * cumulative_weight[-1]
            chosen = records.only(order[cumulative_weight.searchsorted(points)])
            yield self._people_of(chosen, ids, streams), chosen

    def _people_of(self, records: WeightedRecords, ids: Column, streams: RandomStreams) -> People:
        born = _past_month(records["birth"], streams.uniform(ids, "birthday"))
        people = People.new(ids, born, records["sex"], records["district"], arrival=0)
        people.birthplace[:] = fill_missing(records["birthplace"], records["district"])
        drawn = self.ethnicities.choose(streams.uniform(ids, "ethnicity"), people.district)
        people.ethnicity[:] = fill_missing(records["ethnicity"], drawn)
        return people

    def education_so_far(
        self, people: People, records: WeightedRecords, adult_from: int, streams: RandomStreams
    ) -> Array:
        """Take each person's education from the record, else draw an adult's. The rest is NaN."""
        if self.educations is None:
            return records["education"]
        age = people.age_on_1_january(0)
        uniform = streams.uniform(people.id, "education")
        drawn = self.educations.choose(uniform, people.district, people.sex, five_year_group(age))
        is_adult = age >= max(adult_from, YOUNGEST_ADULT)
        return fill_missing(records["education"], np.where(is_adult, drawn, np.nan))


def give_recorded_marriages(
    people: People, records: WeightedRecords, streams: RandomStreams
) -> None:
    """Set the month of marriage of the women who are recorded as married before the start."""
    rows = np.flatnonzero((records["married"] < 0) & (people.sex == FEMALE))
    uniform = streams.uniform(people.id[rows], "wedding")
    people.married[rows] = _past_month(records["married"][rows], uniform)


def give_recorded_births(people: People, records: WeightedRecords, streams: RandomStreams) -> None:
    """Set the parity and last birth of recorded mothers. A missing date is drawn evenly."""
    rows = np.flatnonzero((records["parity"] > 0) & (people.sex == FEMALE))
    parity = records["parity"][rows]
    own_birth = time_of(people.born[rows])
    latest = np.minimum(own_birth + LATEST_AGE_AT_BIRTH, 0)
    earliest = np.minimum(own_birth + AGE_BEFORE_BIRTHS + YEARS_A_BIRTH * parity, latest)
    uniform = streams.uniform(people.id[rows], "last birth")
    time = fill_missing(records["last_birth"][rows], earliest + (latest - earliest) * uniform)
    people.parity[rows] = parity
    people.last_birth[rows] = _past_month(time, uniform)


def _past_month(time: Array, uniform: Array) -> Column:
    """Find the month of a time before the start. A whole number is a year, whose month is drawn."""
    is_year_alone = time == np.floor(time)
    month = month_of(np.where(is_year_alone, time + uniform, time))
    return np.asarray(np.minimum(month, -1))


def with_open_age_spread(persons: Array, hazards: Array) -> Array:
    """Spread the persons of the last age over older ages, as they die out. Age is the last axis."""
    open_age = persons.shape[-1] - 1
    older_hazards = hazards.take(np.arange(open_age, OLDEST - 1), axis=-1, mode="clip")
    alive_at_mid_age = np.exp(older_hazards / 2 - older_hazards.cumsum(axis=-1))
    total = alive_at_mid_age.sum(axis=-1, keepdims=True)
    spread = persons[..., open_age:] * alive_at_mid_age / total
    return np.concatenate([persons[..., :open_age], spread], axis=-1)


def stable_population(hazards: Array, rates: Array, youngest: int, share_of_boys: float) -> Array:
    """Find the shares by sex and age that unchanging rates lead to, by Lotka's equation.

    The hazards of death are by sex and age, and the birth rates by age from `youngest`.
    """
    lived = years_lived(hazards) * np.array([[share_of_boys], [1 - share_of_boys]])
    mid_ages = np.arange(hazards.shape[1]) + 0.5
    fertile = slice(youngest, youngest + len(rates))
    daughters = lived[FEMALE, fertile] * rates

    def renewal(decline: Array) -> Array:
        """Sum the equation, given the logarithm of the population's fall over a century."""
        return np.asarray((daughters * np.exp(decline * mid_ages[fertile] / 100)).sum())

    decline = solve_log_factor(renewal, target=np.ones(()))
    persons = lived * np.exp(decline * mid_ages / 100)
    return np.asarray(persons / persons.sum())
