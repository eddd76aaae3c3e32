"""Leaving the country, and moving between districts.

Rates are by district, sex and age group, and `cells` holds each person's cell in them.
"""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.cells import cell_of
from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.people import SEXES, Column, five_year_group
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.tally import Tally

AGE_GROUPS = 13  # Of five years. The last is open.


def age_group(age: Column) -> Column:
    return five_year_group(age, AGE_GROUPS)


def sum_by_age_group(by_age: Array) -> Array:
    """Add up single ages, which are the last axis."""
    return np.add.reduceat(by_age, 5 * np.arange(AGE_GROUPS), axis=-1)


def cells_of(exposure: Exposure, districts: int) -> Column:
    people = exposure.people
    shape = (districts, SEXES, AGE_GROUPS)
    return cell_of(shape, people.district, people.sex, age_group(exposure.age))


def emigrate(
    hazards: Array, exposure: Exposure, cells: Column, streams: RandomStreams, tally: Tally
) -> Column:
    """Draw who leaves, and end their exposure. Return their rows."""
    hazard = hazards.take(cells)
    uniform = streams.uniform(exposure.people.id, "emigration", exposure.year)
    candidates = np.flatnonzero(uniform < hazard)  # Only these can: 1 - exp(-h) is less than h.
    wait = -np.log1p(-uniform[candidates]) / hazard[candidates]
    departure = (exposure.since[candidates] + wait).astype(exposure.until.dtype)
    in_time = departure < exposure.until[candidates]
    emigrants = candidates[in_time]
    exposure.until[emigrants] = departure[in_time]
    tally.add_at("emigrants", exposure.year, cells[emigrants])
    return emigrants


@dataclass(frozen=True)
class InternalMigration:
    """Moves, as a census has them: a mover ends the year in another district than it began in."""

    chances: Array
    destinations: Categorical

    def move(self, exposure: Exposure, cells: Column, streams: RandomStreams, tally: Tally) -> None:
        """Draw who moves, among those who are here at the year's end, and change their district."""
        people, year = exposure.people, exposure.year
        here_at_end = exposure.until >= 1
        years_at_risk = ((1 - exposure.since) * here_at_end).astype(float)
        tally.add_at("stayers_years", year, cells, amounts=years_at_risk)

        chances = self.chances.take(cells) * years_at_risk
        movers = np.flatnonzero(streams.uniform(people.id, "move", year) < chances)
        origin, sex, group = np.unravel_index(cells[movers], self.chances.shape)
        uniform = streams.uniform(people.id[movers], "destination", year)
        destination = self.destinations.choose(uniform, origin, sex, group)
        people.district[movers] = destination
        tally.add("moves_out", year, origin, sex, group)
        tally.add("moves_in", year, destination, sex, group)
