"""Births: by age alone (macro), or by parity, spacing, marriage, education and region (micro).

A woman has at most one birth in a calendar year.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.alignment import hazard_factors
from engine.models.microsim.methods.cells import cell_of, values_at
from engine.models.microsim.methods.people import FEMALE, JUNE, OLDEST, Column, People
from engine.models.microsim.methods.random_streams import RandomStreams

YOUNGEST_MOTHER = 10
FERTILE_AGES = 40  # How many there are. An axis of age here starts at YOUNGEST_MOTHER.
BIRTH_ORDERS = 15  # Later births have the rates of the fifteenth.
SPACINGS = (1, 3, 6, 9, 12)  # Years since the last birth at which the baseline changes.
LONGEST_GAP = 12 * SPACINGS[-1] + 1  # In months. The baseline is level from there on.
LEAST_HAZARD = 1e-6  # So that alignment can reach a target at an age with no hazards of its own.


class Women(NamedTuple):
    """Women of childbearing age, each in one year."""

    rows: Column
    age: Column  # Years over YOUNGEST_MOTHER.
    year: Column | int  # One for each, or one for all.

    @classmethod
    def among(cls, people: People, year: int) -> "Women":
        age = people.age_at_midyear(year) - YOUNGEST_MOTHER
        rows = np.flatnonzero((age >= 0) & (age < FERTILE_AGES) & (people.sex == FEMALE))
        return cls(rows, age[rows], year)

    def only(self, chosen: Column) -> "Women":
        year = self.year[chosen] if isinstance(self.year, np.ndarray) else self.year
        return Women(self.rows[chosen], self.age[chosen], year)

    @property
    def rate_year(self) -> Column:
        """The year whose rates hold. Years before the first have the first's."""
        return np.maximum(self.year, 0)


@dataclass(frozen=True)
class MicroFertility:
    """The hazards of the micro model. A later birth's is baseline * relative risk * trend."""

    first_birth: Array  # Hazards by single or married, education, age and district.
    baseline: Array  # Hazards by birth order from the second, and spacing.
    relative_risks: Array  # By birth order from the second, age and education.
    trend: Array  # Factors by year, and birth order from the first.

    def cumulative_hazard(self, people: People, women: Women, months: Column | int = 12) -> Array:
        """Add up each woman's hazard over the first so many months of her year.

        Women are the last axis. Several numbers of months may be given, on an axis before it.
        """
        parity = np.minimum(people.parity[women.rows], BIRTH_ORDERS - 1)
        childless = np.flatnonzero(parity == 0)
        mothers = np.flatnonzero(parity)
        order = parity[mothers] - 1
        hazard = np.empty((*np.shape(months)[:-1], len(parity)))
        hazard[..., childless] = self._of_first_birth(people, women.only(childless), months)
        hazard[..., mothers] = self._of_later_birth(people, women.only(mothers), order, months)
        hazard *= values_at(self.trend, women.rate_year, parity)
        hazard += LEAST_HAZARD * months / 12
        return hazard

    def _of_first_birth(self, people: People, women: Women, months: Column | int) -> Array:
        rows, age, year = women
        if_single, if_married = self.first_birth
        cell = cell_of(if_single.shape, people.education[rows], age, people.district[rows])
        single, married = if_single.take(cell), if_married.take(cell)
        months_single = np.maximum(people.married[rows] - 12 * year + 1, 0)
        months_married = np.maximum(months - months_single, 0)
        return np.asarray((single * months + (married - single) * months_married) / 12)

    def _of_later_birth(
        self, people: People, women: Women, order: Column, months: Column | int
    ) -> Array:
        rows, age, year = women
        cumulative = self._cumulative_baseline
        gap = np.minimum(12 * year - people.last_birth[rows], LONGEST_GAP)
        in_january = cell_of(cumulative.shape, order, gap)
        months_later: Column = in_january + months
        baseline = cumulative.take(months_later) - cumulative.take(in_january)
        relative_risk = values_at(self.relative_risks, order, age, people.education[rows])
        return np.asarray(baseline * relative_risk)

    @cached_property
    def _cumulative_baseline(self) -> Array:
        """The baseline added up, by birth order and months since the last birth's month began."""
        # That birth was in mid-month, so the baseline changes in mid-month too.
        half_months = np.arange(2 * (LONGEST_GAP + 12))
        years_since_birth = (half_months - 0.5) / 24
        spacing = np.searchsorted(SPACINGS, years_since_birth, "right")
        by_half_month = self.baseline[:, spacing] / 24
        by_month = by_half_month[:, ::2] + by_half_month[:, 1::2]
        return np.pad(by_month.cumsum(axis=1), ((0, 0), (1, 0)))


@dataclass(frozen=True)
class Fertility:
    """The macro model, the micro model, or the micro model aligned to the macro one's births."""

    mode: Literal["macro", "micro", "aligned", "aligned-age"]
    rates: Array  # Births a woman, by year and age. The micro mode does not read them.
    micro: MicroFertility | None  # None in the macro mode.
    share_of_boys: Array  # Among births, by year.

    def alignment_factors(self, people: People, year: int) -> Array:
        """Find the year's factor on the micro hazards, by age."""
        if self.micro is None or self.mode == "micro":
            return np.ones(FERTILE_AGES)
        blocks = [(block, Women.among(block, year)) for block in people.blocks()]
        hazards = np.concatenate(
            [self.micro.cumulative_hazard(block, women) for block, women in blocks]
        )
        ages = np.concatenate([women.age for _, women in blocks]).astype(np.intp)
        births = np.bincount(ages, minlength=FERTILE_AGES) * self.rates[year]
        if self.mode == "aligned-age":
            return hazard_factors(hazards, ages, births)
        one_group = np.zeros_like(ages)
        return hazard_factors(hazards, one_group, births.sum(keepdims=True)).repeat(FERTILE_AGES)

    def chances(self, people: People, women: Women, factors: Array) -> Array:
        """Find each woman's chance of a birth in her year. `factors` are those of alignment."""
        if self.micro is None:
            return values_at(self.rates, women.rate_year, women.age)
        hazard = self.micro.cumulative_hazard(people, women)
        return np.asarray(-np.expm1(-factors[women.age] * hazard))

    def births(
        self, people: People, women: Women, factors: Array, streams: RandomStreams
    ) -> tuple[Column, Column]:
        """Draw who gives birth, if she is here then. Return the rows and the months."""
        # Adding OLDEST keeps a year before the first from being negative.
        uniform = streams.uniform(people.id[women.rows], "birth", women.year + OLDEST)
        chances = self.chances(people, women, factors)
        chosen = np.flatnonzero(uniform < chances)
        mothers = women.only(chosen)

        # The same draw says when: the lower it is, the earlier.
        uniform = uniform[chosen]
        if self.micro is None:
            month = (12 * uniform / chances[chosen]).astype(np.int16)
        else:
            month_ends = np.arange(1, 12)[:, None]
            hazard = factors[mothers.age] * self.micro.cumulative_hazard(
                people, mothers, month_ends
            )
            month = (hazard < -np.log1p(-uniform)).sum(axis=0)
        return mothers.rows, 12 * mothers.year + month

    def give_past_births(self, people: People, rows: Column, streams: RandomStreams) -> None:
        """Take women through their years before they arrive, for a parity and a last birth."""
        rows = rows[people.sex[rows] == FEMALE]
        unaligned = np.ones(FERTILE_AGES)
        # The year in which each is YOUNGEST_MOTHER at midyear.
        year = YOUNGEST_MOTHER - (JUNE - people.born[rows].astype(np.int32)) // 12
        for age in range(FERTILE_AGES):
            before_arrival = year < np.floor(people.arrival[rows])
            rows, year = rows[before_arrival], year[before_arrival]
            if len(rows) == 0:
                break
            women = Women(rows, np.full(len(rows), age), year)
            mothers, months = self.births(people, women, unaligned, streams)
            record_births(people, mothers, months)
            year = year + 1


def record_births(people: People, mothers: Column, months: Column) -> None:
    """Raise the parity of the women in these rows, and note the month of their last birth."""
    people.parity[mothers] += 1
    people.last_birth[mothers] = months
