"""Arriving from abroad."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.migration import age_group
from engine.models.microsim.methods.people import ABROAD, People, time_of
from engine.models.microsim.methods.random_streams import Lottery, Luck
from engine.models.microsim.methods.tally import Tally


@dataclass(frozen=True)
class Immigration:
    numbers: Array  # Real persons, by year and sex.
    ages: Lottery  # On arrival, by sex.
    districts: Lottery  # By sex and age group.
    ethnicities: Lottery  # By district and sex.

    def arrivals(self, year: int, weight: float, luck: Luck) -> People:
        """`weight` is the number of real persons that each stands for."""
        rounding = luck.draw(np.arange(2), "immigrants", year)
        counts = (self.numbers[year] / weight + rounding).astype(np.int64)
        sex = np.arange(2).repeat(counts)
        ids = luck.ids(2 * np.concatenate([*map(np.arange, counts)]) + sex, "immigrant", year)
        age = self.ages.choose(luck.draw(ids, "age"), sex)
        month = 12 * year + (12 * luck.draw(ids, "arrival")).astype(np.int64)
        # Both events fall in mid-month, so this share rounds to 0 months or 12 half as often.
        born = month - 12 * age - np.rint(12 * luck.draw(ids, "birthday"))
        district = self.districts.choose(luck.draw(ids, "landing"), sex, age_group(age))
        people = People.new(ids, born, sex, district, time_of(month))
        people.birthplace[:] = ABROAD
        people.ethnicity[:] = self.ethnicities.choose(luck.draw(ids, "ethnicity"), district, sex)
        return people


def count_immigrants(tally: Tally, people: People, year: int) -> None:
    tally.add(
        "immigrants", year, people.district, people.sex, age_group(people.age_at_midyear(year))
    )
