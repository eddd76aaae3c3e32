"""The cohort-component method, in single years of age and time.

People are by region, sex (male, female) and age, of which the last is open. A year's rates govern
the step from the year before.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, ratio, share_of
from engine.methods.life_tables import between

FEMALE = 1
FERTILE = slice(15, 50)
PEOPLE = (-2, -1)  # The axes of sex and age.
# Births depend on the women who migrate, and the ages of migrants on the births. Each round brings
# the two about a thousand times closer.
ROUNDS = 3


class Destinations(NamedTuple):
    """Where those who leave a region go. A row of zeros spreads them by population."""

    regions: Integers
    shares: Array  # By origin and each of `regions`.


class Assumptions(NamedTuple):
    """For one step. Each is by region first."""

    survival: Array  # By sex and the age reached; the first is from birth.
    fertility: Array  # Births per woman, by five-year group from 15-19 to 45-49.
    boys_per_girl: Array
    from_abroad: Array  # Net persons.
    leaving: Array  # The share of survivors who go to another region.


class Step(NamedTuple):
    population: Array
    births: Array  # By region and sex, as the next two are.
    deaths: Array
    arrivals: Array
    leavers: Array  # By age too.


def age_pattern(total: Array, patterns: Array) -> Array:
    """Births per woman and year, by age group. A row of `patterns` is a TFR, then its shares."""
    shares = between(total, patterns[:, 0], patterns[:, 1:])
    rates: Array = total[..., None] * shares / shares.sum(axis=-1, keepdims=True) / 5
    return rates


def migration_schedule(
    ages: Integers,
    a1: Array,
    alpha1: Array,
    a2: Array,
    alpha2: Array,
    mu2: Array,
    lambda2: Array,
    c: Array,
) -> Array:
    """The propensity to move by sex and age: children with their parents, and young adults."""
    age = ages[:, None]
    working = a2 * np.exp(-alpha2 * (age - mu2) - np.exp(-lambda2 * (age - mu2)))
    schedule: Array = (a1 * np.exp(-alpha1 * age) + working + c).T
    return schedule


def advance(
    start: Array, given: Assumptions, schedule: Array, to: Destinations, *, mean_women: bool
) -> Step:
    """A year on. Births come from the women at its start, or the mean of those and its end.

    A cell is negative only if more were to leave than there are: the caller must refuse that.
    """
    survivors = np.zeros_like(start)
    survivors[..., 1:] = start[..., :-1]
    survivors[..., -1] += start[..., -1]
    survivors *= given.survival
    by_sex = np.stack([given.boys_per_girl, np.ones(len(start))], axis=-1)
    by_sex /= by_sex.sum(axis=-1, keepdims=True)
    fertility = np.repeat(given.fertility, 5, axis=-1)
    migrates = given.leaving.any() or given.from_abroad.any()

    end = survivors
    leavers = arrivals = np.zeros_like(start)
    for _ in range(ROUNDS if mean_women and migrates else 1):
        women = start[:, FEMALE, FERTILE]
        if mean_women:
            women = (women + np.maximum(end[:, FEMALE, FERTILE], 0)) / 2
        births = (fertility * women).sum(axis=-1)[:, None] * by_sex
        survivors[..., 0] = births * given.survival[..., 0]
        end = survivors
        if given.leaving.any():
            leavers = _spread(given.leaving * survivors.sum(PEOPLE), schedule * survivors)
            arrivals = _arrivals(leavers, start.sum(PEOPLE), to)
            end = survivors - leavers + arrivals
        if given.from_abroad.any():
            end = _with_external(end, start, given.from_abroad)
    deaths = start.sum(axis=-1) + births - survivors.sum(axis=-1)
    return Step(end, births, deaths, arrivals.sum(axis=-1), leavers)


def too_many_leave(step: Step, start: Array, survival: Array) -> Mask:
    """By region: whether the schedule takes more internal migrants from an age than it has."""
    there = np.concatenate([step.births[..., None], start[..., :-1]], axis=-1)
    there[..., -1] += start[..., -1]
    return np.asarray((step.leavers > there * survival).any(axis=PEOPLE))


def _spread(totals: Array, like: Array) -> Array:
    """Each region's total, over sex and age in proportion to `like`."""
    scale = share_of(totals, ratio(1.0, like.sum(PEOPLE)))[:, None, None]
    return share_of(scale, like)


def _arrivals(leavers: Array, sizes: Array, to: Destinations) -> Array:
    flat = leavers.reshape(len(leavers), -1)
    sizes = np.maximum(sizes, 1e-6)  # An empty region is still somewhere to go.
    before, after = _before(sizes), _before(sizes[::-1])[::-1]
    undirected = flat * (~to.shares.any(axis=1) / (before + after))[:, None]
    arriving = sizes[:, None] * (_before(undirected) + _before(undirected[::-1])[::-1])
    arriving[to.regions] += to.shares.T @ flat
    return np.reshape(arriving, leavers.shape)


def _before(values: Array) -> Array:
    """The sum over the earlier regions. Taking a region from the whole would lose small ones."""
    sums = np.zeros_like(values)
    np.cumsum(values[:-1], axis=0, out=sums[1:])
    return sums


def _with_external(present: Array, start: Array, net: Array) -> Array:
    """Migrants resemble last year's people, or this year's where a cohort is too small for that."""
    end = present + _spread(net, start)
    short = (end < 0).any(axis=PEOPLE) | (start.sum(PEOPLE) == 0)
    growth = share_of(net[short], ratio(1.0, present[short].sum(PEOPLE)))
    end[short] = present[short] * (1 + growth[:, None, None])
    return end
