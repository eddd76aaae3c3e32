"""Through secondary school: pass or fail, then go on at once, after a year out, or never."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import LAST, Careers
from engine.models.microsim.methods.people import Column, look_up
from engine.models.microsim.methods.random_streams import Luck


@dataclass(frozen=True)
class Secondary:
    success: Array  # By year and grade.
    direct: Array  # Intake by repeating or moving up, year and grade.
    delayed: Array  # The same, for those who are out for a year.
    most_delays: int  # Years repeated or out, once the first grade has been entered.

    @property
    def grades(self) -> int:
        return int(self.success.shape[1])

    def attend(
        self,
        careers: Careers,
        below: int,
        step: Column,
        passed: Column,
        enrolled: Column,
        luck: Luck,
    ) -> None:
        """Write the years from each person's `step` on.

        `below` is the number of primary grades, and `passed` of secondary ones so far. Those
        `enrolled` attend in the first year for certain.
        """
        rows: Column = np.flatnonzero(step < LAST)
        step, passed, enrolled = step[rows], passed[rows], enrolled[rows]
        moving_up: Column = np.ones(len(rows), bool)
        delays: Column = np.zeros(len(rows), np.int64)
        for turn in range(LAST):
            if not len(rows):
                break
            ids = careers.people.id[rows]
            direct = look_up(self.direct, moving_up, careers.year(rows, step), passed)
            waits = luck.draw(ids, "secondary intake", turn) >= direct
            if turn == 0:
                waits &= ~enrolled
            else:
                delays += waits.astype(int) + ~moving_up
            step = step + waits
            year = careers.year(rows, step)
            returns = luck.draw(ids, "secondary return", turn) < look_up(
                self.delayed, moving_up, year, passed
            )
            attends = (~waits | returns) & (delays <= self.most_delays) & (step < LAST)
            moving_up = luck.draw(ids, "secondary pass", turn) < look_up(self.success, year, passed)
            careers.attend(*(each[attends] for each in (rows, step, below + passed, moving_up)))
            step, passed = step + 1, passed + moving_up
            going_on = np.flatnonzero(attends & (passed < self.grades))
            rows, step, passed, moving_up, delays = (
                each[going_on] for each in (rows, step, passed, moving_up, delays)
            )
