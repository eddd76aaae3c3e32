"""Through secondary school: pass or fail, then go on at once, after a year out, or never."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import LAST_STEP, Careers
from engine.models.microsim.methods.cells import values_at
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.random_streams import RandomStreams


class SecondaryStart(NamedTuple):
    """Where each person's secondary career starts."""

    step: Column  # LAST_STEP for those who have none.
    passed: Column  # The secondary grades passed so far.
    enrolled: Column  # These attend at that step for certain.


@dataclass(frozen=True)
class Secondary:
    success: Array  # The chance of passing, by year and grade.
    direct_intake: Array  # The chance of going on at once: by repeating or moving up, year, grade.
    delayed_intake: Array  # The same, for those who were out for a year.
    most_delays: int  # Years repeated or out, once the first grade has been entered.

    @property
    def grades(self) -> int:
        return int(self.success.shape[1])

    def attend(
        self, careers: Careers, start: SecondaryStart, primary_grades: int, streams: RandomStreams
    ) -> None:
        """Write the secondary years."""
        rows: Column = np.flatnonzero(start.step < LAST_STEP)
        step = start.step[rows]
        passed = start.passed[rows]
        moving_up: Column = np.ones(len(rows), bool)
        delays: Column = np.zeros(len(rows), np.int64)
        for attempt in range(LAST_STEP):
            if len(rows) == 0:
                break
            ids = careers.people.id[rows]
            year = careers.rate_year(rows, step)
            direct_intake = values_at(self.direct_intake, moving_up, year, passed)
            waits = streams.uniform(ids, "secondary intake", attempt) >= direct_intake
            if attempt == 0:
                waits &= ~start.enrolled[rows]
            else:
                delays += waits
                delays += ~moving_up

            step = step + waits
            year = careers.rate_year(rows, step)
            delayed_intake = values_at(self.delayed_intake, moving_up, year, passed)
            returns = streams.uniform(ids, "secondary return", attempt) < delayed_intake
            attends = (~waits | returns) & (delays <= self.most_delays) & (step < LAST_STEP)

            success = values_at(self.success, year, passed)
            passes = streams.uniform(ids, "secondary pass", attempt) < success
            careers.attend(
                rows[attends], step[attends], primary_grades + passed[attends], passes[attends]
            )
            passed = passed + passes

            going_on = np.flatnonzero(attends & (passed < self.grades))
            rows = rows[going_on]
            step = step[going_on] + 1
            passed = passed[going_on]
            moving_up = passes[going_on]
            delays = delays[going_on]
