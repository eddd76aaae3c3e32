"""Mortality, fertility and migration written for neworder, to set beside the microsimulation.

It reads the rates that benchmarks.microsim saves, and prints its person-years and CPU seconds.
The population is a pandas frame, as in neworder's own examples.
"""

import sys
import time
from typing import Any

import neworder
import numpy as np
import pandas as pd

FEMALE = 1
CELL = ("district", "sex", "age")  # The frame's columns, and the axes of most rates.


class Country(neworder.Model):  # type: ignore[misc, unused-ignore]
    """With `joins`, rates are looked up by joining frames, and otherwise by indexing arrays."""

    def __init__(self, rates: Any, persons: int, joins: bool) -> None:
        self.rates = dict(rates)
        self.joins = joins
        self.year = 0
        years = len(self.rates["dying"])
        super().__init__(
            neworder.LinearTimeline(0, years, years),
            neworder.MonteCarlo.deterministic_identical_stream,
        )
        self.weight = self.rates["start"].sum() / persons
        self.people = self.sample(self.rates["start"], persons)
        self.census = np.zeros((years, *self.rates["start"].shape))

    def step(self) -> None:
        rates, people = self.rates, self.people
        self.count(people)
        babies = self.surviving_babies(people)

        dies = self.happens(people, rates["dying"][self.year], "sex", "age")
        emigrates = self.happens(people, rates["emigrating"], *CELL)
        people = people[~(dies | emigrates)].copy()
        self.move(people)
        people["age"] = np.minimum(people["age"] + 1, self.census.shape[-1] - 1)

        arriving = rates["arriving"][self.year]
        immigrants = self.sample(arriving, round(arriving.sum() / self.weight))
        self.people = pd.concat([people, babies, immigrants], ignore_index=True)
        self.year += 1

    def count(self, people: pd.DataFrame) -> None:
        shape = self.census.shape[1:]
        cells = np.ravel_multi_index([people[name].to_numpy() for name in CELL], shape)
        self.census[self.year] = np.bincount(cells, minlength=np.prod(shape)).reshape(shape)

    def surviving_babies(self, people: pd.DataFrame) -> Any:
        """Draw the year's births, and keep the babies who live to its end."""
        rates, year = self.rates, self.year
        women = people[people["sex"] == FEMALE]
        babies = women[self.happens(women, rates["bearing"][year], "age")].copy()
        babies["sex"] = self.mc.hazard(1 - rates["boys"][year], len(babies)).astype(int)
        babies["age"] = 0
        return babies[~self.happens(babies, rates["newborn_dying"][year], "sex")]

    def move(self, people: pd.DataFrame) -> None:
        """Draw who moves, and change their district."""
        movers = np.flatnonzero(self.happens(people, self.rates["moving"], *CELL))
        bounds = self.rates["destinations"][tuple(people[name].to_numpy()[movers] for name in CELL)]
        destinations = (self.mc.ustream(len(movers))[:, None] > bounds).sum(axis=1)
        people.iloc[movers, CELL.index("district")] = destinations

    def sample(self, weights: Any, count: int) -> pd.DataFrame:
        """Draw so many persons from weights by district, sex and age."""
        cells = self.mc.sample(count, weights.ravel() / weights.sum())
        district, sex, age = np.unravel_index(cells, weights.shape)
        return pd.DataFrame({"district": district, "sex": sex, "age": age})

    def happens(self, people: pd.DataFrame, table: Any, *columns: str) -> Any:
        """Draw to whom an event happens, from a table of its chances by some columns."""
        if self.joins:
            chances = joined_chances(people, table, columns)
        else:
            chances = table[tuple(people[name].to_numpy() for name in columns)]
        return self.mc.hazard(chances) == 1


def joined_chances(people: pd.DataFrame, table: Any, columns: tuple[str, ...]) -> Any:
    """Look up each person's chance in a table, by a pandas join."""
    index = pd.MultiIndex.from_product([range(size) for size in table.shape], names=columns)
    rates = pd.Series(table.ravel(), index, name="rate")
    if len(columns) > 1:
        joined = people.join(rates, on=list(columns))
    else:
        joined = people.join(rates.reset_index(drop=True), on=columns[0])
    return joined["rate"].to_numpy()


def main(path: str, persons: int, joins: bool) -> None:
    start = time.process_time()
    country = Country(np.load(path), persons, joins)
    neworder.run(country)
    print(country.census.sum(), time.process_time() - start)


if __name__ == "__main__":
    rates_path, starting_persons, method = sys.argv[1:]
    main(rates_path, int(starting_persons), joins=method == "joins")
