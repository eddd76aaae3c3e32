"""The World Bank's Human Capital Index, of a cohort and of each child in it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.careers import LAST_STEP, passed
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.preschool import Preschool
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.school import SchoolSystem
from engine.models.microsim.methods.tally import Tally

FULL_SCHOOLING = 14  # Years.
ADULT_FROM, ADULT_UNTIL = 15, 60
AFTER_ALL_SCHOOLING = 1000  # A time. A later one might not fit in an integer.


@dataclass(frozen=True)
class Returns:
    """What a year of school, adult survival and not being stunted add to log productivity."""

    schooling: float
    adult_survival: float
    not_stunted: float

    def index(
        self,
        survival: Column,
        years: Column,
        quality: Array,
        adult_survival: Column,
        stunted: Array,
    ) -> Array:
        """Work out the index. Where stunting is not known, adult survival alone stands for health.

        `survival` is to age 5, and `years` are of school.
        """
        schooling = self.schooling * (years * quality - FULL_SCHOOLING)
        by_survival = self.adult_survival * (adult_survival - 1)
        by_both = (by_survival - self.not_stunted * stunted) / 2
        health = np.where(known(stunted), by_both, by_survival)
        return np.asarray(survival * np.exp(schooling + health))


@dataclass(frozen=True)
class HumanCapital:
    """What the index needs, beside each child's life, school career and stunting."""

    returns: Returns
    mean_quality: Array  # Of schooling, by region.
    quality_deviation: Array  # Its standard deviation among children, by region.
    preschool: Preschool

    def count(
        self,
        tally: Tally,
        newborn: Newborn,
        region: Column,
        stunted: Array,
        school: SchoolSystem,
        streams: RandomStreams,
    ) -> None:
        """Add up the parts of the index over a year's newborn.

        Lives and careers are drawn at birth, so a cohort's index is known in its first year.
        """
        children = newborn.children
        lifespan = children.death - children.birth_time
        reaches_60 = lifespan >= ADULT_UNTIL
        deviation = self.quality_deviation[region] * streams.normal(children.id, "quality")
        quality = np.maximum(self.mean_quality[region] + deviation, 0)

        preschool_years = self.preschool.years(children, region, school.opening, streams)
        marks_at_death = school.marks_at(children, np.minimum(children.death, AFTER_ALL_SCHOOLING))
        years_by_death = preschool_years + passed(marks_at_death)
        years_if_alive = preschool_years + passed(children.career[:, LAST_STEP])

        own_index = self.returns.index(
            survival=lifespan >= CHILD_AGES,
            years=np.minimum(years_by_death, FULL_SCHOOLING),
            quality=quality,
            adult_survival=reaches_60.astype(float),
            stunted=stunted,
        )
        parts = {
            "reach_15": lifespan >= ADULT_FROM,
            "reach_60": reaches_60,
            "preschool_years": preschool_years,
            "school_years": np.minimum(years_if_alive, FULL_SCHOOLING),
            "school_quality": quality,
            "own_capital": own_index,
        }
        for name, amounts in parts.items():
            tally.add(name, newborn.year, children.district, children.sex, amounts=amounts)
