"""Up to two years of pre-school, for those who go on to enter primary school."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import year_of_first_step
from engine.models.microsim.methods.people import UNSCHOOLED, Column, People
from engine.models.microsim.methods.random_streams import RandomStreams


@dataclass(frozen=True)
class Preschool:
    """The chances of attending, by year of entry to primary school, region and sex."""

    first_year: Array
    second_year: Array  # Among those who had a first.

    def years(
        self, children: People, region: Column, opening: float, streams: RandomStreams
    ) -> Column:
        """Draw each child's years of pre-school: 0, 1 or 2."""
        entry_step = (children.career > 0).argmax(axis=1)
        entry_year = year_of_first_step(children.born, opening) + entry_step
        cell = np.minimum(entry_year, len(self.first_year) - 1), region, children.sex
        first = streams.uniform(children.id, "pre-school", 0) < self.first_year[cell]
        second = streams.uniform(children.id, "pre-school", 1) < self.second_year[cell]
        attends = first & (children.education != UNSCHOOLED)
        return np.where(attends, 1 + second, 0)
