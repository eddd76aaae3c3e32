"""Death. A hazard holds from one birthday to the next, within one calendar year.

Nothing that happens in a life changes its hazards, so its length is drawn once, on arrival.
"""

import numpy as np

from engine.arrays import Array, ratio
from engine.models.microsim.methods.alignment import log_factor
from engine.models.microsim.methods.people import OLDEST, Column, People, Stay, look_up, time_of
from engine.models.microsim.methods.random_streams import Luck
from engine.models.microsim.methods.tally import Tally

CHILD_AGES = 5
FIRST_DAYS = 0.01  # Of a year.


def years_lived(hazards: Array) -> Array:
    """At each age of the last axis, by one newborn. The last age is open."""
    hazards = np.maximum(hazards, 1e-12)
    alive = np.exp(hazards - hazards.cumsum(axis=-1))
    dying = -np.expm1(-hazards)
    dying[..., -1] = 1
    return np.asarray(alive * dying / hazards)


def life_expectancy(hazards: Array) -> Array:
    return np.asarray(years_lived(hazards).sum(axis=-1))


def scaled(standard: Array, expectancy: Array) -> Array:
    """Hazards by year, sex and age: the standard's, times the factor that gives each expectancy."""

    def hazards(log: Array) -> Array:
        return standard * np.exp(-log)[..., None]

    return hazards(log_factor(lambda log: life_expectancy(hazards(log)), expectancy))


def hazards_of(lived: Array, ages: int) -> Array:
    """For so many ages, the last open, from a life table's L by single age."""
    lived = np.maximum(lived, 1e-12)
    alive = np.sqrt(lived[..., 1 : ages - 1] * lived[..., 2:ages])  # From the second birthday on.
    at_one = lived[..., 1:2] ** 2 / alive[..., :1]
    alive = np.concatenate([np.ones_like(at_one), at_one, alive], axis=-1)
    beyond = alive[..., -1:] / lived[..., ages - 1 :].sum(axis=-1, keepdims=True)
    return np.concatenate([-np.diff(np.log(alive)), beyond], axis=-1).clip(0)


def neonatal_share(lived: Array, hazards: Array) -> Array:
    """How much of the first year's hazard must fall at birth to give a life table's first L."""
    return np.nan_to_num(ratio(-2 * np.log(lived[..., 0]), hazards[..., 0]) - 1).clip(0, 1)


def split_at_birth(hazards: Array, neonatal: Array) -> tuple[Array, Array]:
    """The probability of dying in the first days, and the hazards that are left.

    The share `neonatal` is by year and sex, and the hazards by year, risk group, sex and age.
    """
    at_birth, later = neonatal[:, None] * hazards[..., 0], hazards.copy()
    later[..., 0] -= at_birth
    return -np.expm1(-at_birth), later


def observed_expectancy(deaths: Array, years: Array, open_from: int = 85) -> Array:
    """From counts by age. The oldest are pooled, since a sample holds few of them."""
    last = min(open_from, deaths.shape[-1] - 1)
    died, lived = (np.add.reduceat(each, np.arange(last + 1), axis=-1) for each in (deaths, years))
    return np.where(died[..., -1] > 0, life_expectancy(ratio(died, lived)), np.nan)


def times_of_death(
    hazards: Array, people: People, risk_group: Column | int, year: int, luck: Luck
) -> Array:
    """For those who arrive in `year`. Hazards are by year, risk group, sex and age.

    Each dies when the hazard gathered since arrival reaches an exponential draw.
    """
    years, groups, _, ages = hazards.shape
    keys = (people.born.astype(np.int32) * 2 + people.sex) * groups + risk_group
    kinds, kind = np.unique(keys, return_inverse=True)
    born, sex, group = (
        c[:, None] for c in (kinds // groups // 2, kinds // groups % 2, kinds % groups)
    )

    # Each calendar year is two spells, before and after the birthday.
    ahead, after_birthday = np.divmod(np.arange(2 * OLDEST, dtype=np.int32), 2)
    birthday = time_of(born % 12)
    age = np.clip(year - 1 - born // 12 + (ahead + after_birthday), 0, ages - 1)
    hazard = look_up(hazards, np.minimum(year + ahead, years - 1), group, sex, age)
    in_spell = hazard * np.where(after_birthday, 1 - birthday, birthday)
    before = in_spell.cumsum(axis=1) - in_spell

    since, birthday = people.arrival - year, birthday[kind, 0]
    spared = hazard[kind, 0] * np.minimum(since, birthday)
    spared += hazard[kind, 1] * np.maximum(since - birthday, 0)
    fatal = spared - np.log(luck.draw(people.id, "death"))
    apart = max(before.max(initial=0), fatal.max(initial=0)) + 1  # So one search serves all kinds.
    rising = (before + apart * np.arange(len(kinds))[:, None]).ravel()
    spell = rising.searchsorted(fatal + apart * kind) - 1
    within = (fatal - before.take(spell)) / np.maximum(hazard.take(spell), 1e-12)
    ahead, after_birthday = np.divmod(spell % (2 * OLDEST), 2)
    return np.asarray(year + ahead + after_birthday * birthday + within)


def count_deaths(tally: Tally, stay: Stay, rows: Column) -> None:
    people, year = stay.people, stay.year
    district, sex = people.district[rows], people.sex[rows]
    tally.add("deaths", year, district, sex)
    if "deaths_by_age" in tally:
        age = (people.death[rows] - time_of(people.born[rows])).astype(np.int32)
        tally.add("deaths_by_age", year, sex, tally.capped("deaths_by_age", 2, age))
        child = age < CHILD_AGES
        tally.add("child_deaths", year, district[child], age[child])
