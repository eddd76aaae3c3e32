"""Model life tables, and their person-years by single year of age. The radix is 1.

A family is built once, as a stack of tables from high mortality to low. Any life expectancy between
two of them is met exactly by interpolating, because it is the sum of the person-years.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, ratio, times_rate
from engine.methods.interpolation import between

OLDEST = 120  # Nobody reaches it.
ABRIDGED_AGES: Integers = np.array([0, 1, *range(5, OLDEST + 1, 5)])
TABLES = 400  # In a family.

# Coale and Demeny, Regional Model Life Tables and Stable Populations, 2nd edition (1983).
# Their regressions are on an index of the life expectancy at age 10.
INDEX_RANGE = (15, 140)  # Wide enough for life expectancies at birth from 20 to 90.
LIVED_AT_5, LIVED_AT_10_TO_70, LIVED_AT_75 = 2.25, 2.6, 2.5  # Years, by those who die in a group.
HIGH_INFANT_MORTALITY = 0.1  # From this q0 on, the separation factors are constant.
RATE_AT_105_PER_Q75 = 1.75
YEARS_FROM_77_TO_105 = 27.5  # From the middle of the group 75-79.

# United Nations, Model Life Tables for Developing Countries (1982).
LEVEL_RANGE = (5.5, -14)  # Of the first component's weight. It spans the same life expectancies.
GREVILLE_ROUNDS = 5
AT_15, AT_85 = 4, 18  # Positions among the abridged age groups.

# Most deaths under five come early, so l5 lies much nearer the second group than the first.
EARLY_DEATHS_LEAD = 0.6


class Abridged(NamedTuple):
    """Tables in age groups. The first axis of the last two is the table."""

    ages: Integers  # The bounds of the groups.
    survivors: Array  # l, at each bound.
    person_years: Array  # L, in each group.


class Family(NamedTuple):
    """One sex's tables, by rising life expectancy."""

    expectancies: Array
    person_years: Array  # By table and single age, from 0 to OLDEST - 1.

    def at(self, expectancy: Array) -> Array:
        """Interpolate L for each life expectancy, with age as one more axis."""
        return between(expectancy, self.expectancies, self.person_years)


def coale_demeny(regressions: Array, separation: Array, rate_at_105: float) -> Abridged:
    """Build one family of Coale and Demeny's tables.

    `regressions` has A, B, C and D for the ages 0, 1, 5, ... 75.
    """
    index = np.linspace(*INDEX_RANGE, TABLES)[:, None]
    a, b, c, d = regressions.T
    linear = a + b * index
    curved = 10 ** (c + d * index) / 10_000
    # The two cross twice. Between the crossings take their mean, and outside them one or the other.
    is_high_mortality = np.log(10) * np.abs(d) * curved > np.abs(b)
    outside = np.where(is_high_mortality, linear, curved)
    dying = np.where(linear > curved, (linear + curved) / 2, outside)
    lived = np.tile([0, 0, LIVED_AT_5, *[LIVED_AT_10_TO_70] * 13, LIVED_AT_75], (TABLES, 1))
    lived[:, :2] = _early_years(dying[:, :1], separation)
    old_dying, old_lived = _gompertz_from_80(dying[:, -1:], rate_at_105)
    return _table(np.hstack([dying, old_dying]), np.hstack([lived, old_lived]))


def united_nations(pattern: Array, component: Array, separation: Array) -> Abridged:
    """Build one family of the United Nations' tables.

    `pattern` and `component` are half-logits of q for the ages 0, 1, 5, ... 80.
    """
    logits = pattern + np.linspace(*LEVEL_RANGE, TABLES)[:, None] * component
    # Past 80, each group rises by half as much as the two groups before 80 did together.
    rise = (logits[:, -1:] - logits[:, -3:-2]) / 2
    logits = np.hstack([logits, logits[:, -1:] + rise * np.arange(1, 8)])
    dying = 1 / (1 + np.exp(-2 * logits))
    lived = np.full_like(dying, 2.5)
    lived[:, :2] = _early_years(dying[:, :1], separation)
    oldest = dying[:, AT_85:]
    lived[:, AT_85:] = 5 - 5 / oldest - 5 / np.log1p(-oldest)  # A constant rate within each group.
    for _ in range(GREVILLE_ROUNDS):  # His formula for 15-19 to 80-84 needs the rates it yields.
        rate = dying / (5 - (5 - lived) * dying)
        slope = 0.1 * np.log(rate[:, AT_15 + 1 : AT_85 + 1] / rate[:, AT_15 - 1 : AT_85 - 1])
        lived[:, AT_15:AT_85] = 2.5 - 25 / 12 * (rate[:, AT_15:AT_85] - slope)
    return _table(dying, lived)


def from_person_years(groups: Array) -> Abridged:
    """Complete tables of which only L is known, by table and five-year group. The last is open."""
    alive, beyond = groups[:, :-1] / 5, groups[:, -1:]
    bounds = (alive[:, :-1] + alive[:, 1:]) / 2
    at_five = alive[:, 1] + EARLY_DEATHS_LEAD * (alive[:, 1] - alive[:, 2])
    bounds[:, 0] = np.minimum(bounds[:, 0], at_five)
    entering = alive[:, -1:] * np.sqrt(alive[:, -1:] / alive[:, -2:-1])
    ages = np.arange(0, OLDEST + 1, 5)
    onward = np.exp(-entering / beyond * ages[: len(ages) - alive.shape[1]])
    onward[:, -1] = 0
    survivors = np.hstack([np.ones_like(beyond), bounds, entering * onward])
    return Abridged(ages, survivors, np.hstack([groups[:, :-1], -beyond * np.diff(onward)]))


def single_years(tables: Abridged) -> Array:
    """Split L into single ages. It never rises with age, and keeps the total of each group.

    Within a group, deaths grow or shrink exponentially at the pace that gives its total.
    """
    years = []
    for group, width in enumerate(np.diff(tables.ages)):
        entering, leaving = tables.survivors[:, [group]], tables.survivors[:, [group + 1]]
        extra = tables.person_years[:, [group]] / width - leaving
        deaths = entering - leaving
        share = np.divide(extra, deaths, out=np.zeros_like(extra), where=deaths > 0)
        shapes = _still_alive(width)
        years.append(leaving + deaths * between(share[:, 0], shapes.mean(axis=1), shapes))
    return np.hstack(years)


def five_year_groups(tables: Abridged) -> Array:
    """Sum L by table and five-year group, with ages 0 and 1-4 together."""
    return np.add.reduceat(tables.person_years, np.flatnonzero(tables.ages[:-1] % 5 == 0), axis=1)


def survival_ratios(person_years: Array, open_age: int, *, pooled: bool = True) -> Array:
    """Find the share who live to be counted at each age up to the open one, from L by single age.

    The first is from birth. The last holds for the open group and the age below it: it is a ratio
    of all the years still to be lived if `pooled`, and otherwise of two single years.
    """
    reaching = person_years[..., : open_age + 1].copy()
    starting = np.concatenate([np.ones_like(reaching[..., :1]), reaching[..., :-1]], axis=-1)
    if pooled:
        reaching[..., -1] = person_years[..., open_age:].sum(axis=-1)
        starting[..., -1] += reaching[..., -1]
    return times_rate(reaching, ratio(1.0, starting))


def _early_years(infant_deaths: Array, separation: Array) -> Array:
    """Find the years lived by those who die at 0 and at 1-4, from a constant or from a line."""
    constant, intercept, slope = separation.T
    years: Array = np.where(
        infant_deaths >= HIGH_INFANT_MORTALITY, constant, intercept + slope * infant_deaths
    )
    return years


def _gompertz_from_80(dying_at_75: Array, rate_at_105: float) -> tuple[Array, Array]:
    """Find q, and the years lived by those who die, for the groups from 80-84 on."""
    first = dying_at_75 / (5 - LIVED_AT_75 * dying_at_75)
    last = rate_at_105 + RATE_AT_105_PER_Q75 * dying_at_75
    growth = (np.log(last / first) / YEARS_FROM_77_TO_105)[..., None]
    rate = first[..., None] * np.exp(growth * np.arange(2.5, OLDEST - 80, 5)[:, None])
    steps = np.linspace(0, 5, 21)  # Quarters of a year, for the trapezoid rule.
    alive = np.exp(-rate / growth * np.expm1(growth * steps))
    dying = 1 - alive[..., -1]
    years = (alive[..., 1:] + alive[..., :-1]).sum(axis=-1) * steps[1] / 2
    return dying, (years - 5 * alive[..., -1]) / dying


def _table(dying: Array, lived: Array) -> Abridged:
    """Build tables from q, and the years lived in a group by those who die in it."""
    survivors = np.hstack([np.ones_like(dying[:, :1]), (1 - dying).cumprod(axis=1)])
    years = np.diff(ABRIDGED_AGES) * survivors[:, 1:] - lived * np.diff(survivors)
    return Abridged(ABRIDGED_AGES, survivors, years)


@cache
def _still_alive(width: int) -> Array:
    """Find, at many paces, the mean share alive in each year of those who die in a group."""
    # From nearly all dying at once to nearly all at the end, and closest around an even pace.
    pace = np.sinh(np.linspace(-5, 5, 200))[:, None]
    risen = np.exp(pace * np.linspace(0, 1, width + 1))
    shapes = (risen[:, -1:] - np.diff(risen) * width / pace) / np.expm1(pace)
    return np.vstack([np.zeros(width), shapes, np.ones(width)])
