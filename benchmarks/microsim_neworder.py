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


class Country(neworder.Model):  # type: ignore[misc, unused-ignore]
    def __init__(self, rates: Any, persons: int, joins: bool) -> None:
        self.rates, self.joins, self.year = dict(rates), joins, 0
        years = len(self.rates["dying"])
        super().__init__(
            neworder.LinearTimeline(0, years, years),
            neworder.MonteCarlo.deterministic_identical_stream,
        )
        self.weight = self.rates["start"].sum() / persons
        self.people = self.drawn(self.rates["start"], persons)
        self.census = np.zeros((years, *self.rates["start"].shape))

    def drawn(self, weights: Any, count: int) -> pd.DataFrame:
        cells = self.mc.sample(count, weights.ravel() / weights.sum())
        district, sex, age = np.unravel_index(cells, weights.shape)
        return pd.DataFrame({"district": district, "sex": sex, "age": age})

    def happens(self, people: pd.DataFrame, table: Any, *columns: str) -> Any:
        if self.joins:
            index = pd.MultiIndex.from_product([range(n) for n in table.shape], names=columns)
            rates = pd.Series(table.ravel(), index, name="rate")
            on = [*columns] if len(columns) > 1 else columns[0]
            rates = rates if len(columns) > 1 else rates.reset_index(drop=True)
            chances = people.join(rates, on=on)["rate"].to_numpy()
        else:
            chances = table[tuple(people[name].to_numpy() for name in columns)]
        return self.mc.hazard(chances) == 1

    def step(self) -> None:
        people, rates, year = self.people, self.rates, self.year
        cell, shape = ("district", "sex", "age"), self.census.shape[1:]
        cells = np.ravel_multi_index([people[name].to_numpy() for name in cell], shape)
        self.census[year] = np.bincount(cells, minlength=np.prod(shape)).reshape(shape)

        women = people[people["sex"] == FEMALE]
        babies = women[self.happens(women, rates["bearing"][year], "age")].copy()
        babies["sex"] = self.mc.hazard(1 - rates["boys"][year], len(babies)).astype(int)
        babies["age"] = 0
        babies = babies[~self.happens(babies, rates["newborn_dying"][year], "sex")]

        dies = self.happens(people, rates["dying"][year], "sex", "age")
        people = people[~(dies | self.happens(people, rates["emigrating"], *cell))].copy()
        movers = np.flatnonzero(self.happens(people, rates["moving"], *cell))
        bounds = rates["destinations"][tuple(people[name].to_numpy()[movers] for name in cell)]
        goals = (self.mc.ustream(len(movers))[:, None] > bounds).sum(axis=1)
        people.iloc[movers, 0] = goals
        people["age"] = np.minimum(people["age"] + 1, shape[-1] - 1)

        arriving = rates["arriving"][year]
        immigrants = self.drawn(arriving, round(arriving.sum() / self.weight))
        self.people = pd.concat([people, babies, immigrants], ignore_index=True)
        self.year += 1


def main(path: str, persons: int, joins: bool) -> None:
    start = time.process_time()
    country = Country(np.load(path), persons, joins)
    neworder.run(country)
    print(country.census.sum(), time.process_time() - start)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3] == "joins")
