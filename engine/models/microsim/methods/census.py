"""Counting everybody: on 1 January, and by the time that they spend here."""

import numpy as np

from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.people import ABROAD, Column, People, five_year_group
from engine.models.microsim.methods.tally import Tally


def count_on_1_january(tally: Tally, people: People, year: int) -> None:
    if "population" not in tally:
        return
    district, sex = people.district, people.sex
    age = people.age_on_1_january(year)
    tally.add("population", year, district, sex, tally.capped_age("population", age))
    if "by_ethnicity" in tally:
        tally.add("by_ethnicity", year, sex, five_year_group(age), people.ethnicity)
    if "by_education" in tally:
        tally.add("by_education", year, district, sex, five_year_group(age), people.education)
        _count_aged_15(tally, people, np.flatnonzero(age == 15), year)


def _count_aged_15(tally: Tally, people: People, rows: Column, year: int) -> None:
    sex, education, birthplace = people.sex[rows], people.education[rows], people.birthplace[rows]
    native = birthplace != ABROAD
    tally.add("aged_15", year, people.district[rows], sex, education)
    tally.add("aged_15_native", year, birthplace[native], sex[native], education[native])
    tally.add("aged_15_foreign", year, sex[~native], education[~native])


def count_years_lived(tally: Tally, exposure: Exposure) -> None:
    if "years" not in tally:
        return
    people = exposure.people
    age = tally.capped_age("years", exposure.age)
    lived = exposure.until - exposure.since
    tally.add("years", exposure.year, people.district, people.sex, age, amounts=lived)
