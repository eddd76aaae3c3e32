"""Prenatal care, immunisation and stunting. All are drawn at birth."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import MALE, Column
from engine.models.microsim.methods.random_streams import Luck

YOUNG_UNDER = 18


@dataclass(frozen=True)
class Odds:
    """A logistic model. Each array is by year, prenatal care received, and what it is named for."""

    constant: Array
    boy: Array
    young_mother: Array
    mothers_education: Array
    mothers_cohort: Array
    region: Array
    ethnicity: Array

    def chances(self, newborn: Newborn, region: Column, care: Column) -> Array:
        children, mothers, year = newborn.children, newborn.mothers, newborn.year
        young = mothers.age_at_midyear(year) < YOUNG_UNDER
        odds = (
            self.constant[year, care]
            * np.where(children.sex == MALE, self.boy[year, care], 1)
            * np.where(young, self.young_mother[year, care], 1)
            * self.mothers_education[year, care, mothers.education]
            * self.mothers_cohort[year, care, mothers.cohort]
            * self.region[year, care, region]
            * self.ethnicity[year, care, children.ethnicity]
        )
        return np.asarray(odds / (1 + odds))


@dataclass(frozen=True)
class Immunisation:
    prenatal_care: Odds  # With one level of care.
    vaccination: Odds

    def draw(self, newborn: Newborn, region: Column, luck: Luck) -> tuple[Column, Column]:
        """Whether each mother had prenatal care, and whether her child gets every vaccine."""
        ids = newborn.children.id
        chances = self.prenatal_care.chances(newborn, region, np.zeros_like(region))
        care = (luck.draw(ids, "prenatal care") < chances).astype(np.int8)
        return care, luck.draw(ids, "vaccination") < self.vaccination.chances(newborn, region, care)


def stunted(shares: Array, newborn: Newborn, region: Column, luck: Luck) -> Column:
    """`shares` is by region, sex and mother's education."""
    chances = shares[region, newborn.children.sex, newborn.mothers.education]
    return np.asarray(luck.draw(newborn.children.id, "stunting") < chances)
