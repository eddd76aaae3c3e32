"""The World Bank's Human Capital Index, of a cohort and of each child in it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.careers import LAST, passed
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.preschool import Preschool
from engine.models.microsim.methods.random_streams import Luck
from engine.models.microsim.methods.school import School
from engine.models.microsim.methods.tally import Tally

FULL_SCHOOLING = 14
ADULT_FROM, ADULT_UNTIL = 15, 60


@dataclass(frozen=True)
class Returns:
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
        """Where stunting is not known, adult survival alone stands for health."""
        health = self.adult_survival * (adult_survival - 1)
        health = np.where(known(stunted), (health - self.not_stunted * stunted) / 2, health)
        return np.asarray(
            survival * np.exp(self.schooling * (years * quality - FULL_SCHOOLING) + health)
        )


@dataclass(frozen=True)
class Capital:
    returns: Returns
    quality: Array  # By region, as is its standard deviation.
    spread: Array
    preschool: Preschool

    def count(
        self,
        tally: Tally,
        newborn: Newborn,
        region: Column,
        stunted: Array,
        school: School,
        luck: Luck,
    ) -> None:
        """Lives and careers are drawn at birth, so a cohort's index is known in its first year."""
        children = newborn.children
        life = children.death - children.birth_time
        early = self.preschool.years(children, region, school.opening, luck)
        expected = np.minimum(early + passed(children.career[:, LAST]), FULL_SCHOOLING)
        lived = early + passed(school.marks_at(children, np.minimum(children.death, 1000)))
        quality = self.quality[region] + self.spread[region] * luck.normal(children.id, "quality")
        quality = np.maximum(quality, 0)
        own = self.returns.index(
            life >= CHILD_AGES,
            np.minimum(lived, FULL_SCHOOLING),
            quality,
            1.0 * (life >= ADULT_UNTIL),
            stunted,
        )
        sums = {
            "reach_15": life >= ADULT_FROM,
            "reach_60": life >= ADULT_UNTIL,
            "preschool_years": early,
            "school_years": expected,
            "school_quality": quality,
            "own_capital": own,
        }
        for name, each in sums.items():
            tally.add(name, newborn.year, children.district, children.sex, each=each)
