"""Women's first marriage, by the schedule of Coale and McNeil (1972). Its date is drawn once.

The share married by age a is ever * G((a - first age) / pace), where G is the standard schedule.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.people import FEMALE, Column, People, month_of, time_of
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.tally import Tally

# Coale and McNeil's standard, in years since marriages begin.
STANDARD_MEAN = 11.36
ALPHA, LAMBDA, MU = 0.174, 0.2881, 6.06

# G, as a table in steps of 0.05 years.
_YEARS = np.linspace(-6, 100, 2121)
_DENSITY = np.exp(-ALPHA * (_YEARS - MU) - np.exp(-LAMBDA * (_YEARS - MU)))
_SHARE_MARRIED = (_DENSITY.cumsum() - _DENSITY / 2) / _DENSITY.sum()

LEAST_SHARE = 1e-12  # Stands in for 0 in a divisor.


@dataclass(frozen=True)
class Marriage:
    """The schedule's three parameters, each by cohort and education."""

    first_age: Array
    mean_age: Array
    ever: Array  # The share who ever marry.

    def months(
        self, people: People, streams: RandomStreams, single_at_start: Column | bool = False
    ) -> Column:
        """Draw the month in which each marries. It is NEVER for men, and for women who do not."""
        cell = people.cohort, people.education
        begins = people.birth_time + self.first_age[cell]
        pace = (self.mean_age - self.first_age)[cell] / STANDARD_MEAN
        ever = self.ever[cell]

        # A woman marries when the share married in her cohort reaches her rank.
        rank = streams.uniform(people.id, "marriage")
        if np.any(single_at_start):
            married_by_start = ever * np.interp(-begins / pace, _YEARS, _SHARE_MARRIED)
            lowest_rank = np.where(single_at_start, married_by_start, 0)
            rank = lowest_rank + rank * (1 - lowest_rank)
        standard_years = np.interp(rank / np.maximum(ever, LEAST_SHARE), _SHARE_MARRIED, _YEARS)
        earliest = np.where(single_at_start, 0, people.birth_time)
        time = np.maximum(begins + pace * standard_years, earliest)
        marries = (people.sex == FEMALE) & (rank < ever)
        return month_of(np.where(marries, time, np.inf))


def count_marriages(tally: Tally, exposure: Exposure) -> None:
    """Count the years that women spend single, the brides, and the sum of the brides' ages."""
    people, year = exposure.people, exposure.year
    single = np.flatnonzero((people.married >= 12 * year) & (people.sex == FEMALE))
    wedding = time_of(people.married[single]) - year
    single_until = np.minimum(wedding, exposure.until[single])
    years_single = np.maximum(single_until - exposure.since[single], 0)
    age = tally.capped_age("single_years", exposure.age[single])
    tally.add("single_years", year, people.education[single], age, amounts=years_single)

    brides = single[exposure.covers(wedding, single)]
    education = people.education[brides]
    exact_age = (people.married[brides] - people.born[brides]) / 12
    tally.add("marriages", year, education, tally.capped_age("marriages", exposure.age[brides]))
    tally.add("brides_ages", year, education, amounts=exact_age)
