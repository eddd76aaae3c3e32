"""Deaths under five, by the mother's age and education."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.mortality import CHILD_AGES
from engine.models.microsim.methods.people import Column

UNKNOWN_MOTHER = 0  # The risk group of those who were not born in the simulation.
MOTHERS_AGES = (15, 17)  # Where the second and third age groups begin.
GROUPS = 9


def age_group(mothers_age: Column) -> Column:
    return np.searchsorted(MOTHERS_AGES, mothers_age, "right")


def risk_group(mothers_age: Column, mothers_education: Column) -> Column:
    return np.asarray(1 + 3 * age_group(mothers_age) + mothers_education)


@dataclass(frozen=True)
class ChildMortality:
    mode: Literal["unaligned", "aligned", "aligned-trend"]
    baseline: Array  # By sex and age.
    relative: Array  # By mother's age group, her education, and age.
    trend: Array  # By year and age.

    def hazards(self, general: Array, births: Array) -> Array:
        """By year, risk group, sex and age, from the general hazards by year, sex and age.

        `births` are those expected in the first year, by risk group. They give the mix of mothers
        for alignment, and for the children whose mothers are not known.
        """
        young = general[:, None, :, :CHILD_AGES]
        relative = self.relative.reshape(GROUPS, 1, CHILD_AGES)
        trend = self.trend[:, None, None, :]
        if self.mode == "unaligned":
            level = self.baseline * trend
        else:
            level = young if self.mode == "aligned" else young[0] * trend / trend[0]

        mix = np.repeat(births[1:, None] + 1e-9, 2, axis=1)
        hazards = np.repeat(general[:, None], 1 + GROUPS, axis=1)
        for age in range(CHILD_AGES):  # Those at most risk die first, so the mix changes with age.
            mean = (mix * relative[..., age]).sum(axis=0) / mix.sum(axis=0)
            own = level[..., age] * relative[..., age] / (1 if self.mode == "unaligned" else mean)
            hazards[:, 1:, :, age] = own
            hazards[:, UNKNOWN_MOTHER, :, age] = (mix * own).sum(axis=1) / mix.sum(axis=0)
            mix = mix * np.exp(-np.minimum(own[0], 20))
        return hazards
