"""A year's births: the children, and what is known of their mothers."""

from dataclasses import dataclass
from typing import Self

from engine.models.microsim.methods import child_mortality
from engine.models.microsim.methods.fertility import YOUNGEST
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import People, time_of
from engine.models.microsim.methods.random_streams import Luck
from engine.models.microsim.methods.tally import Tally


@dataclass(frozen=True)
class Newborn:
    children: People
    mothers: People  # Row for row, as they are just after the birth.
    year: int

    @classmethod
    def to(cls, mothers: People, year: int, boys: float, luck: Luck) -> Self:
        ids, born = luck.ids(mothers.id, "child", mothers.parity), mothers.last_birth
        sex = luck.draw(ids, "sex") >= boys
        return cls(People.new(ids, born, sex, mothers.district, time_of(born)), mothers, year)

    def count(self, tally: Tally) -> None:
        children, mothers, year = self.children, self.mothers, self.year
        district, sex, education = children.district, children.sex, mothers.education
        tally.add("births", year, district, sex)
        tally.add("fates", year, district, sex, education, children.education)
        survives = children.death - children.birth_time >= CHILD_AGES
        tally.add("reach_5", year, district, sex, each=survives)
        if "births_by_age" in tally:
            age, exact = mothers.age_at_midyear(year), (children.born - mothers.born) / 12
            first = mothers.parity == 1
            tally.add("births_by_age", year, age - YOUNGEST)
            tally.add("births_by_education", year, district, education)
            tally.add("births_by_age_group", year, district, child_mortality.age_group(age))
            tally.add("mothers_ages", year, education, each=exact)
            tally.add("first_births", year, education, each=first)
            tally.add("first_mothers_ages", year, education, each=exact * first)
