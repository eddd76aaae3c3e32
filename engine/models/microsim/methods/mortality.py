"""Death. A hazard holds from one birthday to the next, within one calendar year.

Nothing that happens in a life changes its hazards, so its length is drawn once, on arrival.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.cells import values_at
from engine.models.microsim.methods.death_hazards import NEAR_ZERO
from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.people import OLDEST, SEXES, Column, People, time_of
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.tally import Tally

CHILD_AGES = 5
FIRST_DAYS = 0.01  # The years lived by one who dies at birth.
SPELLS = 2 * OLDEST  # Each calendar year is two spells: before the birthday, and after it.


class DeathRisks(NamedTuple):
    at_birth: Array  # The chance of dying in the first days, by year, risk group and sex.
    hazards: Array  # Those that are left, by year, risk group, sex and age.


class _Spells(NamedTuple):
    """The spells ahead of each profile: a month of birth, a sex and a risk group."""

    birthday: Array  # As a share of the calendar year, by profile.
    hazard: Array  # By profile and spell.
    cumulative: Array  # The cumulative hazard as the spell begins, by profile and spell.


def split_at_birth(hazards: Array, neonatal_share: Array) -> DeathRisks:
    """Move a share of the hazard at age 0 to the first days. The share is by year and sex."""
    at_birth = neonatal_share[:, None] * hazards[..., 0]
    later = hazards.copy()
    later[..., 0] -= at_birth
    return DeathRisks(at_birth=-np.expm1(-at_birth), hazards=later)


def times_of_death(
    hazards: Array, people: People, risk_group: Column | int, year: int, streams: RandomStreams
) -> Array:
    """Draw the deaths of those who arrive in `year`. Hazards are by year, risk group, sex and age.

    Each dies when the cumulative hazard since arrival reaches an exponential draw.
    """
    spells, profile = _spells_ahead(hazards, people, risk_group, year)
    birthday = spells.birthday[profile]
    arrival = people.arrival - year
    before_arrival = spells.hazard[profile, 0] * np.minimum(arrival, birthday)
    before_arrival += spells.hazard[profile, 1] * np.maximum(arrival - birthday, 0)
    fatal = before_arrival - np.log(streams.uniform(people.id, "death"))

    cell = _last_cell_below(spells.cumulative, profile, fatal)
    hazard = np.maximum(spells.hazard.take(cell), NEAR_ZERO)
    within_spell = (fatal - spells.cumulative.take(cell)) / hazard
    years_ahead, after_birthday = np.divmod(cell % SPELLS, 2)
    spell_begins = year + years_ahead + after_birthday * birthday
    return np.asarray(spell_begins + within_spell)


def _spells_ahead(
    hazards: Array, people: People, risk_group: Column | int, year: int
) -> tuple[_Spells, Column]:
    """Lay out the spells from 1 January of `year` on. Return them and each person's profile."""
    years, groups, _, ages = hazards.shape
    keys = (people.born.astype(np.int32) * SEXES + people.sex) * groups + risk_group
    distinct_keys, profile = np.unique(keys, return_inverse=True)
    born_and_sex, group = np.divmod(distinct_keys[:, None], groups)
    born, sex = np.divmod(born_and_sex, SEXES)

    years_ahead, after_birthday = np.divmod(np.arange(SPELLS, dtype=np.int32), 2)
    age_on_1_january = year - 1 - born // 12
    age = np.clip(age_on_1_january + (years_ahead + after_birthday), 0, ages - 1)
    hazard = values_at(hazards, np.minimum(year + years_ahead, years - 1), group, sex, age)
    birthday = time_of(born % 12)
    over_spell = hazard * np.where(after_birthday, 1 - birthday, birthday)
    cumulative = over_spell.cumsum(axis=1) - over_spell
    return _Spells(birthday[:, 0], hazard, cumulative), profile


def _last_cell_below(rising_rows: Array, row: Column, limit: Array) -> Column:
    """Find the last cell in each person's row that is below their limit, in the flattened table."""
    # Each row is lifted clear of the one before, so one search serves all.
    lift = max(rising_rows.max(initial=0), limit.max(initial=0)) + 1
    rising = (rising_rows + lift * np.arange(len(rising_rows))[:, None]).ravel()
    return np.asarray(rising.searchsorted(limit + lift * row) - 1)


def count_deaths(tally: Tally, exposure: Exposure, rows: Column) -> None:
    people, year = exposure.people, exposure.year
    district, sex = people.district[rows], people.sex[rows]
    tally.add("deaths", year, district, sex)
    if "deaths_by_age" in tally:
        age = (people.death[rows] - time_of(people.born[rows])).astype(np.int32)
        tally.add("deaths_by_age", year, sex, tally.capped_age("deaths_by_age", age))
        is_child = age < CHILD_AGES
        tally.add("child_deaths", year, district[is_child], age[is_child])
