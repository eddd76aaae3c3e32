"""Up to two years of pre-school, for those who go on to enter primary school."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import first_year
from engine.models.microsim.methods.people import UNSCHOOLED, Column, People
from engine.models.microsim.methods.random_streams import Luck


@dataclass(frozen=True)
class Preschool:
    """Both are by year of entry to primary school, region and sex."""

    attended: Array
    second_year: Array  # Among those who attended.

    def years(self, children: People, region: Column, opening: float, luck: Luck) -> Column:
        entry = first_year(children.born, opening) + (children.career > 0).argmax(axis=1)
        cell = np.minimum(entry, len(self.attended) - 1), region, children.sex
        attends = luck.draw(children.id, "pre-school") < self.attended[cell]
        twice = luck.draw(children.id, "pre-school", 1) < self.second_year[cell]
        return np.asarray((attends & (children.education != UNSCHOOLED)) * (1 + twice))
