"""Births, by age alone or by parity, spacing, marriage, education and region.

A woman has at most one birth in a calendar year.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.alignment import hazard_factors
from engine.models.microsim.methods.people import FEMALE, OLDEST, Column, People, cell_of, look_up
from engine.models.microsim.methods.random_streams import Luck

YOUNGEST, AGES = 10, 40
ORDERS = 15  # Later births have the rates of the fifteenth.
SPACINGS = (1, 3, 6, 9, 12)  # Years since the last birth at which the baseline changes.
LONGEST_GAP = 12 * SPACINGS[-1] + 1  # In months. The baseline is level from there on.
LEAST_HAZARD = 1e-6  # So that alignment can reach a target at an age with no hazards of its own.


class Women(NamedTuple):
    """Those of childbearing age, each in one year."""

    rows: Column
    age: Column  # Years over YOUNGEST.
    year: Any  # One for all, or a column.

    @classmethod
    def among(cls, people: People, year: int) -> "Women":
        age = people.age_at_midyear(year) - YOUNGEST
        rows = np.flatnonzero((age >= 0) & (age < AGES) & (people.sex == FEMALE))
        return cls(rows, age[rows], year)

    def only(self, chosen: Column) -> "Women":
        year = self.year[chosen] if np.ndim(self.year) else self.year
        return Women(self.rows[chosen], self.age[chosen], year)


@dataclass(frozen=True)
class Refined:
    """Hazards a year. Birth order counts from the first birth in `trend`, else from the second."""

    first: Array  # By single or married, education, age and district.
    baseline: Array  # By order and spacing.
    relative: Array  # By order, age and education.
    trend: Array  # By year and order.

    @cached_property
    def _gathered(self) -> Array:
        """By parity: the baseline summed over the months since the one of the last birth."""
        halves = (np.arange(2 * (LONGEST_GAP + 12)) - 0.5) / 24  # That birth was in mid-month.
        by_halves = self.baseline[:, np.searchsorted(SPACINGS, halves, "right")] / 24
        monthly = by_halves[:, ::2] + by_halves[:, 1::2]
        return np.pad(monthly.cumsum(axis=1), ((0, 0), (1, 0)))

    def hazard(self, people: People, women: Women, months: Any = 12) -> Array:
        """What each gathers in the first so many months of her year. She is on the last axis."""
        parity = np.minimum(people.parity[women.rows], ORDERS - 1)
        childless, mothers = np.flatnonzero(parity == 0), np.flatnonzero(parity)
        hazard = np.empty((*np.shape(months)[:-1], len(parity)))
        hazard[..., childless] = self._first(people, women.only(childless), months)
        hazard[..., mothers] = self._later(people, women.only(mothers), parity[mothers] - 1, months)
        hazard *= look_up(self.trend, np.maximum(women.year, 0), parity)
        hazard += LEAST_HAZARD * months / 12
        return hazard

    def _first(self, people: People, women: Women, months: Any) -> Array:
        rows, age, year = women
        cell = cell_of(self.first.shape[1:], people.education[rows], age, people.district[rows])
        single, married = (each.take(cell) for each in self.first)
        months_married = np.maximum(months - np.maximum(people.married[rows] - 12 * year + 1, 0), 0)
        return np.asarray((single * months + (married - single) * months_married) / 12)

    def _later(self, people: People, women: Women, order: Column, months: Any) -> Array:
        rows, age, year = women
        gap = np.minimum(12 * year - people.last_birth[rows], LONGEST_GAP)
        cell = cell_of(self._gathered.shape, order, gap)
        baseline = self._gathered.take(cell + months) - self._gathered.take(cell)
        return np.asarray(baseline * look_up(self.relative, order, age, people.education[rows]))


@dataclass(frozen=True)
class Fertility:
    mode: Literal["macro", "micro", "aligned", "aligned-age"]
    rates: Array  # Births a woman, by year and age. The micro mode does not read them.
    refined: Refined | None
    boys: Array  # Their share of births, by year.

    def alignment(self, people: People, year: int) -> Array:
        """The year's factor on the refined hazards, by age."""
        if self.refined is None or self.mode == "micro":
            return np.ones(AGES)
        blocks = [(block, Women.among(block, year)) for block in people.blocks()]
        hazards = np.concatenate([self.refined.hazard(*each) for each in blocks])
        ages = np.concatenate([women.age for _, women in blocks]).astype(np.intp)
        births = np.bincount(ages, minlength=AGES) * self.rates[year]
        if self.mode == "aligned-age":
            return hazard_factors(hazards, ages, births)
        return hazard_factors(hazards, np.zeros_like(ages), births.sum(keepdims=True)).repeat(AGES)

    def chances(self, people: People, women: Women, factors: Array) -> Array:
        if self.refined is None:
            return look_up(self.rates, np.maximum(women.year, 0), women.age)
        return np.asarray(-np.expm1(-factors[women.age] * self.refined.hazard(people, women)))

    def births(
        self, people: People, women: Women, factors: Array, luck: Luck
    ) -> tuple[Column, Column]:
        """The rows of those who give birth if they are there, and in which month."""
        uniform = luck.draw(people.id[women.rows], "birth", women.year + OLDEST)
        chances = self.chances(people, women, factors)
        chosen = np.flatnonzero(uniform < chances)
        mothers, uniform = women.only(chosen), uniform[chosen]
        if self.refined is None:
            month = (12 * uniform / chances[chosen]).astype(np.int16)
        else:
            gathered = self.refined.hazard(people, mothers, np.arange(1, 12)[:, None])
            month = (factors[mothers.age] * gathered < -np.log1p(-uniform)).sum(axis=0)
        return mothers.rows, 12 * mothers.year + month

    def give_past(self, people: People, rows: Column, luck: Luck) -> None:
        """Take women through their years before they arrive, for a parity and a last birth."""
        rows = rows[people.sex[rows] == FEMALE]
        year = YOUNGEST - (5 - people.born[rows].astype(np.int32)) // 12
        for age in range(AGES):
            past = year < np.floor(people.arrival[rows])
            rows, year = rows[past], year[past]
            if not len(rows):
                break
            women = Women(rows, np.full(len(rows), age), year)
            mothers, months = self.births(people, women, np.ones(AGES), luck)
            people.parity[mothers] += 1
            people.last_birth[mothers] = months
            year = year + 1
