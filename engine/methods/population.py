"""The cohort-component method, in single years of age and time.

People are by region, sex (male, female) and age, of which the last is open. A year's rates govern
the step from the year before.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, ratio, times_rate
from engine.methods.interpolation import between

FERTILE = slice(15, 50)
SEX_AND_AGE = (-2, -1)  # The axes of sex and age.
FEMALE = 1  # Its position along the axis of sex.
WOMEN = (slice(None), FEMALE, FERTILE)  # Those who give birth.
LEAST_PULL = 1e-7  # Even an empty region draws some migrants.


class Destinations(NamedTuple):
    """Where those who leave a region go. A row of zeros spreads them by population."""

    regions: Integers
    shares: Array  # By origin and each of `regions`.


class Assumptions(NamedTuple):
    """The rates of one step. Each is by region first."""

    survival: Array  # By sex and the age reached; the first is from birth.
    fertility: Array  # Births per woman, by five-year group from 15-19 to 45-49.
    boys_per_girl: Array
    from_abroad: Array  # Net persons.
    leaving: Array  # The share of survivors who go to another region.


class ProjectedYear(NamedTuple):
    """The population after one year, and the events in it."""

    population: Array
    births: Array  # By region and sex, as the next two are.
    deaths: Array
    arrivals: Array
    leavers: Array  # By age too.
    overdrawn: Mask  # By region: more were to leave some age than it has.


def age_pattern(total: Array, patterns: Array) -> Array:
    """Share a TFR among the age groups, per woman and year.

    A row of `patterns` is a TFR, then its shares.
    """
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
    """Find the propensity to move by sex and age: children with their parents, and young adults.

    The arguments have the names of Rogers and Castro's model schedule.
    """
    age = ages[:, None]
    working = a2 * np.exp(-alpha2 * (age - mu2) - np.exp(-lambda2 * (age - mu2)))
    schedule: Array = (a1 * np.exp(-alpha1 * age) + working + c).T
    return schedule


def advance(
    start: Array, given: Assumptions, schedule: Array, to: Destinations, *, mean_women: bool
) -> ProjectedYear:
    """Move a year on. Births come from the women at its start, or their mean over the year.

    A cell is negative only if more were to leave than there are: the caller must refuse that.
    """
    survivors = np.zeros_like(start)
    survivors[..., 1:] = start[..., :-1]
    survivors[..., -1] += start[..., -1]
    survivors *= given.survival
    by_sex = np.stack([given.boys_per_girl, np.ones(len(start))], axis=-1)
    by_sex /= by_sex.sum(axis=-1, keepdims=True)
    fertility = np.repeat(given.fertility, 5, axis=-1)

    def add_births(women_at_end: Array) -> Array:
        """Count the births, and put those who survive at age 0."""
        women = (start[WOMEN] + women_at_end) / 2
        births: Array = (fertility * women).sum(axis=-1)[:, None] * by_sex
        survivors[..., 0] = births * given.survival[..., 0]
        return births

    sizes = start.sum(SEX_AND_AGE)
    is_internal = given.leaving.any()
    inflow = times_rate(given.from_abroad, ratio(1.0, sizes))
    women = start[WOMEN]
    if mean_women:
        women = survivors[WOMEN] + times_rate(inflow[:, None], women)
    births = add_births(np.maximum(women, 0))
    if mean_women and is_internal:
        # The newborn share in the migration that moves their mothers, so it takes a second round.
        moving = _moving(survivors, given.leaving, schedule)[WOMEN] * survivors[WOMEN]
        births = add_births(np.maximum(women - moving + _arrivals(moving, sizes, to), 0))

    end = survivors
    leavers, arrivals = np.zeros_like(start), np.zeros_like(start)
    if is_internal:
        leavers = _moving(survivors, given.leaving, schedule) * survivors
        arrivals = _arrivals(leavers, sizes, to)
        end = survivors - leavers + arrivals
    if given.from_abroad.any():
        end = _with_external(end, times_rate(inflow[:, None, None], start), given.from_abroad)
    deaths = start.sum(axis=-1) + births - survivors.sum(axis=-1)
    overdrawn = np.asarray((leavers > survivors).any(axis=SEX_AND_AGE))
    return ProjectedYear(end, births, deaths, arrivals.sum(axis=-1), leavers, overdrawn)


def _moving(survivors: Array, leaving: Array, schedule: Array) -> Array:
    """Find the share of each sex and age who move: the schedule, scaled to each region's total."""
    likely = np.einsum("rsa,sa->r", survivors, schedule)
    scale = times_rate(leaving * survivors.sum(SEX_AND_AGE), ratio(1.0, likely))
    return scale[:, None, None] * schedule


def _arrivals(leavers: Array, sizes: Array, to: Destinations) -> Array:
    """Send the leavers to their destinations, or to the other regions by population."""
    flat = leavers.reshape(len(leavers), -1)
    arriving = np.zeros_like(flat)
    if (undirected := ~to.shares.any(axis=1)).any():
        pull = np.maximum(sizes / max(sizes.sum(), 1), LEAST_PULL)
        offered = flat * (undirected / (pull.sum() - pull))[:, None]
        arriving = pull[:, None] * (offered.sum(axis=0) - offered)
    arriving[to.regions] += to.shares.T @ flat
    return np.reshape(arriving, leavers.shape)


def _with_external(present: Array, migrants: Array, net: Array) -> Array:
    """Add net migrants. Where a cohort is too small for its emigrants, all lose the same share."""
    end = present + migrants
    short = ~(end >= 0).all(axis=SEX_AND_AGE)
    growth = times_rate(net[short], ratio(1.0, present[short].sum(SEX_AND_AGE)))
    end[short] = present[short] * (1 + growth[:, None, None])
    return end
