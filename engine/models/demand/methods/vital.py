"""Population from births and deaths. Year is the first axis and age, from 0, the last."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio, times_rate
from engine.methods import timeline
from engine.methods.interpolation import filled_in


class Cohorts(NamedTuple):
    exposed: Array  # The year's births at age 0, and then last year's population a year younger.
    deaths: Array
    migrants: Array
    population: Array

    @property
    def death_rate(self) -> Array:
        return ratio(self.deaths, self.exposed)


def registered_years(births: Mask, deaths: Mask) -> Mask:
    """Mark the years whose births are history.

    They run up to the last that has deaths too, and on from there without a break. A figure that
    stands alone further ahead is an assumption.
    """
    anchored = timeline.up_to(births & deaths) | ~timeline.since(births)
    return births & ~timeline.since(~births & ~anchored)


def project_births(given: Array, trend: Array, growth: Array, ahead: Mask) -> Array:
    """Project births[t] = births[t-1] * (1 + n), where n is `growth`, or else that of the trend.

    So the years after a given figure or growth rate keep the trend's shape at the new height.
    """
    births, height = given.copy(), np.ones(given.shape[1:])
    for year in range(1, len(births)):
        expected = fill_missing(births[year - 1] * (1 + growth[year]), trend[year] * height)
        births[year] = np.where(ahead[year], fill_missing(given[year], expected), given[year])
        height = np.where(
            ahead[year], fill_missing(ratio(births[year], trend[year]), height), height
        )
    return births


def follow_cohorts(
    births: Array, deaths: Array, death_rate: Array, migration: Array, counted: Array
) -> Cohorts:
    """Age each cohort: population = (exposed - deaths) * (1 + migration).

    The rate stands in for missing deaths. A `counted` population, as from a census, replaces the
    result, and its cohort goes on from it.
    """
    cohorts = Cohorts(*(np.full(deaths.shape, np.nan) for _ in Cohorts._fields))
    for year in range(len(births)):
        exposed = cohorts.exposed[year]
        exposed[..., 0] = births[year]
        if year:
            exposed[..., 1:] = cohorts.population[year - 1, ..., :-1]
        dying = fill_missing(deaths[year], times_rate(exposed, death_rate[year]))
        migrants = (exposed - dying) * migration[year]
        cohorts.population[year] = fill_missing(counted[year], exposed - dying + migrants)
        cohorts.deaths[year], cohorts.migrants[year] = dying, migrants
        exposed[:] = fill_missing(exposed, counted[year] + deaths[year])
    return cohorts


def before_registration(rates: Array, deaths: Array, historic: Mask) -> Array:
    """Carry given death rates through the history, until an age's deaths are registered."""
    unregistered = historic[..., None] & ~timeline.since(known(deaths))
    carried = filled_in(np.where(unregistered, rates, np.nan))
    return np.where(unregistered, carried, rates)


def from_younger_ages(rates: Array) -> Array:
    """Give an age with no rate that of the nearest younger one, but never the infants' rate."""
    older = np.moveaxis(timeline.carried_forward(np.moveaxis(rates[..., 1:], -1, 0)), 0, -1)
    return np.concatenate([rates[..., :1], older], axis=-1) if known(older).any() else rates
