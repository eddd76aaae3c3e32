"""Leaving the country, and moving between districts."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import Column, Stay, cell_of
from engine.models.microsim.methods.random_streams import Lottery, Luck
from engine.models.microsim.methods.tally import Tally

AGE_GROUPS = 13  # Of five years. The last is open.


def age_group(age: Column) -> Column:
    return np.asarray(np.minimum(age // 5, AGE_GROUPS - 1))


def cells_of(stay: Stay, districts: int) -> Column:
    """Each person's place in an array by district, sex and age group."""
    people = stay.people
    return cell_of((districts, 2, AGE_GROUPS), people.district, people.sex, age_group(stay.age))


def emigrate(hazards: Array, stay: Stay, cells: Column, luck: Luck, tally: Tally) -> Column:
    """End the stay of those who leave, and return their rows."""
    hazard, uniform = hazards.take(cells), luck.draw(stay.people.id, "emigration", stay.year)
    rows = np.flatnonzero(uniform < hazard)  # Only these can: 1 - exp(-h) is less than h.
    time = stay.since[rows] - np.log1p(-uniform[rows]) / hazard[rows]
    time = time.astype(stay.until.dtype)
    in_time = time < stay.until[rows]
    rows = rows[in_time]
    stay.until[rows] = time[in_time]
    tally.add_at("emigrants", stay.year, cells[rows])
    return rows


@dataclass(frozen=True)
class Moves:
    """Both are by district, sex and age group.

    As in a census, a mover is one who ends the year in another district than it began in.
    """

    chances: Array
    destinations: Lottery

    def move(self, stay: Stay, cells: Column, luck: Luck, tally: Tally) -> None:
        people, year = stay.people, stay.year
        at_risk = ((1 - stay.since) * (stay.until >= 1)).astype(float)
        tally.add_at("stayers_years", year, cells, each=at_risk)
        rows = np.flatnonzero(
            luck.draw(people.id, "move", year) < self.chances.take(cells) * at_risk
        )
        origin, sex, group = np.unravel_index(cells[rows], self.chances.shape)
        uniform = luck.draw(people.id[rows], "destination", year)
        people.district[rows] = goal = self.destinations.choose(uniform, origin, sex, group)
        tally.add("moves_out", year, origin, sex, group)
        tally.add("moves_in", year, goal, sex, group)
