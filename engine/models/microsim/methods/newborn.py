"""A year's births: the children, and what is known of their mothers."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.models.microsim.methods.child_mortality import mothers_age_group
from engine.models.microsim.methods.fertility import YOUNGEST_MOTHER
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import FEMALE, MALE, People, time_of
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.tally import Tally


@dataclass(frozen=True)
class Newborn:
    children: People
    mothers: People  # Row for row, as they are just after the birth.
    year: int

    @classmethod
    def of(cls, mothers: People, year: int, share_of_boys: float, streams: RandomStreams) -> Self:
        """Make the child of each mother's last birth, and draw its sex."""
        ids = streams.ids(mothers.id, "child", mothers.parity)
        born = mothers.last_birth
        sex = np.where(streams.uniform(ids, "sex") < share_of_boys, MALE, FEMALE)
        children = People.new(ids, born, sex, mothers.district, arrival=time_of(born))
        return cls(children, mothers, year)


def count_births(tally: Tally, newborn: Newborn) -> None:
    """Count the births, once the children's fates and deaths are drawn."""
    children, mothers, year = newborn.children, newborn.mothers, newborn.year
    district, sex = children.district, children.sex
    reaches_5 = children.death - children.birth_time >= CHILD_AGES
    tally.add("births", year, district, sex)
    tally.add("fates", year, district, sex, mothers.education, children.education)
    tally.add("reach_5", year, district, sex, amounts=reaches_5)
    if "births_by_age" in tally:
        age = mothers.age_at_midyear(year)
        exact_age = (children.born - mothers.born) / 12
        is_first = mothers.parity == 1
        tally.add("births_by_age", year, age - YOUNGEST_MOTHER)
        tally.add("births_by_education", year, district, mothers.education)
        tally.add("births_by_age_group", year, district, mothers_age_group(age))
        tally.add("mothers_ages", year, mothers.education, amounts=exact_age)
        tally.add("first_births", year, mothers.education, amounts=is_first)
        tally.add("first_mothers_ages", year, mothers.education, amounts=exact_age * is_first)
