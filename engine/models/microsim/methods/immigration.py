"""Arriving from abroad."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.migration import age_group
from engine.models.microsim.methods.people import ABROAD, SEXES, People, time_of
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.tally import Tally


@dataclass(frozen=True)
class Immigration:
    """How many arrive, and who they are."""

    numbers: Array  # Real persons, by year and sex.
    ages: Categorical  # On arrival, by sex.
    districts: Categorical  # By sex and age group.
    ethnicities: Categorical  # By district and sex.

    def arrivals(self, year: int, weight: float, streams: RandomStreams) -> People:
        """Draw a year's immigrants, each of whom stands for `weight` real persons."""
        sexes = np.arange(SEXES)
        random_rounding = streams.uniform(sexes, "immigrants", year)
        counts = (self.numbers[year] / weight + random_rounding).astype(np.int64)
        sex = sexes.repeat(counts)
        number_within_sex = np.concatenate([np.arange(count) for count in counts])
        ids = streams.ids(SEXES * number_within_sex + sex, "immigrant", year)

        age = self.ages.choose(streams.uniform(ids, "age"), sex)
        month = 12 * year + (12 * streams.uniform(ids, "arrival")).astype(np.int64)
        # Birth and arrival both fall in mid-month, so 0 and 12 are half as likely as the others.
        months_since_birthday = np.rint(12 * streams.uniform(ids, "birthday"))
        born = month - 12 * age - months_since_birthday
        district = self.districts.choose(streams.uniform(ids, "landing"), sex, age_group(age))
        ethnicity = self.ethnicities.choose(streams.uniform(ids, "ethnicity"), district, sex)

        people = People.new(ids, born, sex, district, arrival=time_of(month))
        people.birthplace[:] = ABROAD
        people.ethnicity[:] = ethnicity
        return people


def count_immigrants(tally: Tally, people: People, year: int) -> None:
    group = age_group(people.age_at_midyear(year))
    tally.add("immigrants", year, people.district, people.sex, group)
