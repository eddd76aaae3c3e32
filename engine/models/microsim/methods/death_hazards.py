"""Hazards of death, and the life table that goes with them.

Age is the last axis, and the last age is open.
"""

import numpy as np

from engine.arrays import Array, ratio
from engine.models.microsim.methods.alignment import solve_log_factor

NEAR_ZERO = 1e-12  # Stands in for 0 in a divisor or a logarithm.
POOLED_FROM_AGE = 85  # A sample holds few who are older.


def years_lived(hazards: Array) -> Array:
    """Find the life table's L: the years that one newborn lives at each age."""
    hazards = np.maximum(hazards, NEAR_ZERO)
    alive = np.exp(hazards - hazards.cumsum(axis=-1))
    dying = -np.expm1(-hazards)
    dying[..., -1] = 1
    return np.asarray(alive * dying / hazards)


def life_expectancy(hazards: Array) -> Array:
    return np.asarray(years_lived(hazards).sum(axis=-1))


def scaled_to_expectancy(standard: Array, expectancy: Array) -> Array:
    """Multiply the standard hazards by the factor that gives each life expectancy."""

    def lowered(log_factor: Array) -> Array:
        return standard * np.exp(-log_factor)[..., None]

    def expectancy_at(log_factor: Array) -> Array:
        return life_expectancy(lowered(log_factor))

    return lowered(solve_log_factor(expectancy_at, expectancy))


def hazards_of_life_table(lived: Array, ages: int) -> Array:
    """Find the hazards at so many ages, from a life table's L by single age."""
    lived = np.maximum(lived, NEAR_ZERO)
    # Survivors on a birthday are the geometric mean of L before and after it. That fails at the
    # first birthday, since infants die early.
    alive_from_two = np.sqrt(lived[..., 1 : ages - 1] * lived[..., 2:ages])
    alive_at_one = lived[..., 1:2] ** 2 / alive_from_two[..., :1]
    alive = np.concatenate([np.ones_like(alive_at_one), alive_at_one, alive_from_two], axis=-1)
    at_closed_ages = -np.diff(np.log(alive))
    at_open_age = alive[..., -1:] / lived[..., ages - 1 :].sum(axis=-1, keepdims=True)
    return np.concatenate([at_closed_ages, at_open_age], axis=-1).clip(0)


def neonatal_share(lived: Array, hazards: Array) -> Array:
    """Find the share of the hazard at age 0 that must fall at birth to give a life table's L.

    It solves L = exp(-hazard * (1 + share) / 2).
    """
    share = ratio(-2 * np.log(lived[..., 0]), hazards[..., 0]) - 1
    return np.nan_to_num(share).clip(0, 1)


def observed_expectancy(deaths: Array, years: Array) -> Array:
    """Find life expectancy from deaths and years lived. It is NaN if none of the oldest died."""
    open_age = min(POOLED_FROM_AGE, deaths.shape[-1] - 1)
    ages = np.arange(open_age + 1)
    deaths = np.add.reduceat(deaths, ages, axis=-1)
    years = np.add.reduceat(years, ages, axis=-1)
    return np.where(deaths[..., -1] > 0, life_expectancy(ratio(deaths, years)), np.nan)
