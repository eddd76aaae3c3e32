"""Women's first marriage, by the schedule of Coale and McNeil (1972). Its date is drawn once."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import FEMALE, Column, People, Stay, month_of, time_of
from engine.models.microsim.methods.random_streams import Luck
from engine.models.microsim.methods.tally import Tally

STANDARD_MEAN = 11.36

_YEARS = np.linspace(-6, 100, 2121)  # Since marriages begin, in the standard schedule.
_DENSITY = np.exp(-0.174 * (_YEARS - 6.06) - np.exp(-0.2881 * (_YEARS - 6.06)))
_MARRIED = (_DENSITY.cumsum() - _DENSITY / 2) / _DENSITY.sum()


@dataclass(frozen=True)
class Marriage:
    """Each is by cohort and education."""

    first_age: Array
    mean_age: Array
    ever: Array

    def months(self, people: People, luck: Luck, single_at_start: Column | bool = False) -> Column:
        """When each marries, or NEVER."""
        cell = people.cohort, people.education
        first, ever = people.birth_time + self.first_age[cell], self.ever[cell]
        pace = (self.mean_age - self.first_age)[cell] / STANDARD_MEAN
        rank = luck.draw(people.id, "marriage")
        if np.any(single_at_start):
            past = single_at_start * ever * np.interp(-first / pace, _YEARS, _MARRIED)
            rank = past + rank * (1 - past)
        time = first + pace * np.interp(rank / np.maximum(ever, 1e-12), _MARRIED, _YEARS)
        time = np.maximum(time, np.where(single_at_start, 0, people.birth_time))
        return month_of(np.where((people.sex == FEMALE) & (rank < ever), time, np.inf))


def count_marriages(tally: Tally, stay: Stay) -> None:
    people, year = stay.people, stay.year
    rows = np.flatnonzero((people.married >= 12 * year) & (people.sex == FEMALE))
    wedding, education = time_of(people.married[rows]) - year, people.education[rows]
    single = np.maximum(np.minimum(wedding, stay.until[rows]) - stay.since[rows], 0)
    age = tally.capped("single_years", 2, stay.age[rows])
    tally.add("single_years", year, education, age, each=single)

    brides = rows[stay.covers(rows, wedding)]
    education, exact = people.education[brides], (people.married[brides] - people.born[brides]) / 12
    tally.add("marriages", year, education, tally.capped("marriages", 2, stay.age[brides]))
    tally.add("brides_ages", year, education, each=exact)
