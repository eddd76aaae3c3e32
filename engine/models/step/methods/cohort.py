"""The school life of one entrant, on average, by year of entry.

Year is the first axis and grade the last. Every figure is an exact sum over all the paths through
the grades, so there is no cap on repetition and nothing to iterate.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, ratio, times_rate
from engine.methods.flows import Rates


class Cohort(NamedTuple):
    """What becomes of one entrant. Only `survival` has a grade axis."""

    graduates: Array
    dropouts: Array
    on_time: Array
    years: Array
    graduate_years: Array
    survival: Array


def follow(rates: Rates, *, varying: bool) -> Cohort:
    """Follow the entrants of each year through the grades.

    With fixed rates a cohort keeps those of its entry year. With varying rates it meets each
    year's in turn, and the last year's from then on. Repetition of 1 or more gives NaN.
    """
    repetition = np.where(rates.repetition < 1, rates.repetition, np.nan)
    promotion = rates.promotion
    grades = repetition.shape[-1]

    def expected(reward: Array, repeating: Array = repetition) -> Array:
        """Solve v[t,g] = reward[t,g] + r v[t+1,g] + p v[t+1,g+1], over the grades of `reward`."""
        last = reward.shape[-1]
        return _expected(reward, repeating[..., :last], promotion[..., :last], varying)

    def on_passing(grade: int) -> Array:
        """Make a reward of 1 for passing one grade."""
        reward = np.zeros_like(promotion[..., : grade + 1])
        reward[..., grade] = promotion[..., grade]
        return reward

    graduating = expected(on_passing(grades - 1))
    survival = np.where(np.isnan(repetition[..., :1]), np.nan, np.ones_like(repetition))
    for grade in range(1, grades):
        survival[..., grade] = expected(on_passing(grade - 1))[..., 0]
    return Cohort(
        graduates=graduating[..., 0],
        dropouts=expected(rates.dropout)[..., 0],
        on_time=expected(on_passing(grades - 1), repetition * 0)[..., 0],
        years=expected(np.ones_like(repetition))[..., 0],
        graduate_years=expected(graduating)[..., 0],
        survival=survival,
    )


def _expected(reward: Array, repetition: Array, promotion: Array, varying: bool) -> Array:
    """Solve at each year's own rates. If they vary, then work back from the last year."""
    value = ratio(reward, 1 - repetition)
    for grade in reversed(range(reward.shape[-1] - 1)):
        onward = times_rate(promotion[..., grade], value[..., grade + 1])
        value[..., grade] += ratio(onward, 1 - repetition[..., grade])
    if varying:
        for year in reversed(range(len(reward) - 1)):
            value[year] = reward[year] + times_rate(repetition[year], value[year + 1])
            value[year, ..., :-1] += times_rate(promotion[year, ..., :-1], value[year + 1, ..., 1:])
    return value
