"""Through primary school grade by grade, towards a fate that is already drawn."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import FIRST_AGE, LAST, Careers
from engine.models.microsim.methods.people import GRADUATE, UNSCHOOLED, Column
from engine.models.microsim.methods.random_streams import Lottery, Luck


@dataclass(frozen=True)
class Primary:
    grades: int
    youngest: int  # The first of the entry ages.
    entry_ages: Lottery  # By cohort.
    last_grades: Lottery  # The highest that a dropout attends, by cohort.
    repetition: Array  # By year, as is `interruption`.
    interruption: Array

    def attend(self, careers: Careers, luck: Luck) -> Column:
        """Write the primary years. Returns the step after each graduation, and LAST for others."""
        people = careers.people
        free = np.full(len(people), LAST)
        rows: Column = np.flatnonzero(people.education != UNSCHOOLED)
        ids, cohort = people.id[rows], people.cohort[rows]
        step = (
            self.youngest - FIRST_AGE + self.entry_ages.choose(luck.draw(ids, "entry age"), cohort)
        )
        last = 1 + self.last_grades.choose(luck.draw(ids, "last grade"), cohort)
        last[people.education[rows] == GRADUATE] = self.grades + 1
        passed: Column = np.zeros(len(rows), np.int64)
        for turn in range(LAST):
            if not len(rows):
                break
            ids, year = people.id[rows], careers.year(rows, step)
            drops_out = passed + 1 == last
            passes = luck.draw(ids, "primary pass", turn) >= self.repetition[year]
            passes &= ~(drops_out & (last == self.grades))
            careers.attend(rows, step, passed, passes)
            passed += passes
            graduates = passed == self.grades
            free[rows[graduates]] = step[graduates] + 1
            step += 1 + (luck.draw(ids, "primary pause", turn) < self.interruption[year])
            going_on = np.flatnonzero(~drops_out & ~graduates & (step < LAST))
            rows, step, passed, last = (each[going_on] for each in (rows, step, passed, last))
        careers.award(np.flatnonzero(people.education == GRADUATE), self.grades)
        return free
