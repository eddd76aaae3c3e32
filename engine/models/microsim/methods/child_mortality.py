"""Deaths under five, by the mother's age and education."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import EDUCATION_LEVELS, SEXES, Column

MOTHERS_AGE_BOUNDS = (15, 17)  # Where the second and third age groups begin.
MOTHER_GROUPS = (len(MOTHERS_AGE_BOUNDS) + 1) * EDUCATION_LEVELS

# The first risk group is of those who were not born in the simulation. The others are by mother.
UNKNOWN_MOTHER = 0
KNOWN_MOTHERS = slice(1, None)
RISK_GROUPS = 1 + MOTHER_GROUPS

# These two keep the mix of mothers from having nobody in it.
LEAST_BIRTHS = 1e-9
HIGHEST_HAZARD = 20


def mothers_age_group(mothers_age: Column) -> Column:
    return np.searchsorted(MOTHERS_AGE_BOUNDS, mothers_age, "right")


def risk_group(mothers_age: Column, mothers_education: Column) -> Column:
    return np.asarray(1 + EDUCATION_LEVELS * mothers_age_group(mothers_age) + mothers_education)


@dataclass(frozen=True)
class ChildMortality:
    """Hazard = level * relative risk. Aligned, the risks are scaled to have a mean of 1."""

    mode: Literal["unaligned", "aligned", "aligned-trend"]
    baseline: Array  # Hazards by sex and age.
    relative_risks: Array  # By mother's age group, her education, and age.
    trend: Array  # Factors by year and age.

    def hazards(self, general: Array, births: Array) -> Array:
        """Find hazards by year, risk group, sex and age, from general ones by year, sex and age.

        `births` are those expected in the first year, by risk group. They give the mix of mothers
        for alignment, and for the children whose mothers are not known.
        """
        level = self._level(general)
        relative_risks = self.relative_risks.reshape(MOTHER_GROUPS, 1, CHILD_AGES)
        hazards = np.repeat(general[:, None], RISK_GROUPS, axis=1)
        # By mother and sex. Those at most risk die first, so the mix changes with age.
        alive = np.repeat(births[KNOWN_MOTHERS, None] + LEAST_BIRTHS, SEXES, axis=1)
        for age in range(CHILD_AGES):
            risk = relative_risks[..., age]
            by_mother = level[..., age] * risk
            if self.mode != "unaligned":
                mean_risk = (alive * risk).sum(axis=0) / alive.sum(axis=0)
                by_mother = by_mother / mean_risk
            hazards[:, KNOWN_MOTHERS, :, age] = by_mother
            hazards[:, UNKNOWN_MOTHER, :, age] = (alive * by_mother).sum(axis=1) / alive.sum(axis=0)
            alive = alive * np.exp(-np.minimum(by_mother[0], HIGHEST_HAZARD))
        return hazards

    def _level(self, general: Array) -> Array:
        """Find the hazards before relative risks: by year, one risk group, sex and child's age."""
        life_table = general[:, None, :, :CHILD_AGES]
        trend = self.trend[:, None, None, :]
        if self.mode == "unaligned":
            return self.baseline * trend
        if self.mode == "aligned":
            return life_table
        return np.asarray(life_table[0] * trend / trend[0])
