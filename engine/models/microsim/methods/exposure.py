"""The time for which persons are at risk of a year's events."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.models.microsim.methods.people import Column, People

EVERYBODY = slice(None)


@dataclass(frozen=True)
class Exposure:
    """The part of one year that each of some persons spends in the country."""

    people: People
    year: int
    age: Column  # At midyear.
    since: Column  # A share of the year, from 0 to 1, as is `until`.
    until: Column

    @classmethod
    def of(cls, people: People, year: int) -> Self:
        """Take the part of the year between each person's arrival and death."""
        return cls(
            people=people,
            year=year,
            age=people.age_at_midyear(year),
            since=np.maximum(people.arrival - year, 0),
            until=np.minimum(people.death - year, 1),
        )

    def covers(self, moment: Column | float, rows: Column | slice = EVERYBODY) -> Column:
        """Tell who is here at a moment, which is a share of the year."""
        return (self.since[rows] <= moment) & (moment < self.until[rows])
