"""Counting everybody: on 1 January, and by the time that they spend here."""

import numpy as np

from engine.models.microsim.methods.people import ABROAD, People, Stay
from engine.models.microsim.methods.tally import Tally


def count_people(tally: Tally, people: People, year: int) -> None:
    if "population" not in tally:
        return
    age, district, sex = people.age_on_1_january(year), people.district, people.sex
    tally.add("population", year, district, sex, tally.capped("population", 3, age))
    if "by_ethnicity" in tally:
        tally.add(
            "by_ethnicity", year, sex, tally.capped("by_ethnicity", 2, age // 5), people.ethnicity
        )
    if "by_education" in tally:
        group = tally.capped("by_education", 3, age // 5)
        tally.add("by_education", year, district, sex, group, people.education)
        rows = np.flatnonzero(age == 15)
        sex, education, birthplace = sex[rows], people.education[rows], people.birthplace[rows]
        native = birthplace != ABROAD
        tally.add("aged_15", year, district[rows], sex, education)
        tally.add("aged_15_native", year, birthplace[native], sex[native], education[native])
        tally.add("aged_15_foreign", year, sex[~native], education[~native])


def count_years(tally: Tally, stay: Stay) -> None:
    if "years" in tally:
        people, age = stay.people, tally.capped("years", 3, stay.age)
        tally.add(
            "years", stay.year, people.district, people.sex, age, each=stay.until - stay.since
        )
