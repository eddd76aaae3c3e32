"""Prenatal care, immunisation and stunting. All are drawn at birth."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.newborn import Newborn
from engine.models.microsim.methods.people import MALE, Column
from engine.models.microsim.methods.random_streams import RandomStreams

YOUNG_MOTHER_UNDER = 18


@dataclass(frozen=True)
class LogisticModel:
    """Odds = constant * odds ratios. Each array is first by year and prenatal care received."""

    constant: Array
    boy: Array
    young_mother: Array
    # These have one more axis, which they are named for.
    mothers_education: Array
    mothers_cohort: Array
    region: Array
    ethnicity: Array

    def chances(self, newborn: Newborn, region: Column, care: Column) -> Array:
        children, mothers, year = newborn.children, newborn.mothers, newborn.year
        young = mothers.age_at_midyear(year) < YOUNG_MOTHER_UNDER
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
    """Prenatal care, and then vaccination, whose odds depend on it."""

    prenatal_care: LogisticModel  # Its axis of care has one level.
    vaccination: LogisticModel

    def draw(
        self, newborn: Newborn, region: Column, streams: RandomStreams
    ) -> tuple[Column, Column]:
        """Draw whether each mother had prenatal care, and whether her child gets every vaccine."""
        ids = newborn.children.id
        chance_of_care = self.prenatal_care.chances(newborn, region, care=np.zeros_like(region))
        care = (streams.uniform(ids, "prenatal care") < chance_of_care).astype(np.int8)
        chance_of_vaccines = self.vaccination.chances(newborn, region, care)
        immunised = streams.uniform(ids, "vaccination") < chance_of_vaccines
        return care, immunised


def draw_stunting(
    shares: Array, newborn: Newborn, region: Column, streams: RandomStreams
) -> Column:
    """Draw whether each child is stunted. `shares` is by region, sex and mother's education."""
    chances = shares[region, newborn.children.sex, newborn.mothers.education]
    return np.asarray(streams.uniform(newborn.children.id, "stunting") < chances)
