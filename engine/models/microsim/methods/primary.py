"""Through primary school grade by grade, towards a fate that is already drawn."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.careers import FIRST_AGE, LAST_STEP, Careers
from engine.models.microsim.methods.categorical import Categorical
from engine.models.microsim.methods.people import GRADUATE, UNSCHOOLED, Column, People
from engine.models.microsim.methods.random_streams import RandomStreams


@dataclass(frozen=True)
class Primary:
    grades: int
    youngest_entry_age: int
    entry_ages: Categorical  # From the youngest, by cohort.
    dropout_grades: Categorical  # The highest that a dropout attends, by cohort.
    repetition: Array  # The chance of failing a grade, by year.
    interruption: Array  # The chance of a year out of school, by year.

    def attend(self, careers: Careers, streams: RandomStreams) -> Column:
        """Write the primary years. Return the step after graduation, or LAST_STEP with none."""
        people = careers.people
        after_graduation = np.full(len(people), LAST_STEP)
        rows: Column = np.flatnonzero(people.education != UNSCHOOLED)
        step, dropout_grade = self._entry_and_exit(people, rows, streams)
        passed: Column = np.zeros(len(rows), np.int64)
        for attempt in range(LAST_STEP):
            if len(rows) == 0:
                break
            ids = people.id[rows]
            year = careers.rate_year(rows, step)
            drops_out = passed + 1 == dropout_grade
            passes = streams.uniform(ids, "primary pass", attempt) >= self.repetition[year]
            passes &= ~(drops_out & (dropout_grade == self.grades))  # That would be to graduate.
            careers.attend(rows, step, passed, passes)

            passed += passes
            graduates = passed == self.grades
            after_graduation[rows[graduates]] = step[graduates] + 1
            pauses = streams.uniform(ids, "primary pause", attempt) < self.interruption[year]
            step += 1 + pauses

            going_on = np.flatnonzero(~drops_out & ~graduates & (step < LAST_STEP))
            rows = rows[going_on]
            step = step[going_on]
            passed = passed[going_on]
            dropout_grade = dropout_grade[going_on]
        careers.end_with(np.flatnonzero(people.education == GRADUATE), self.grades)
        return after_graduation

    def _entry_and_exit(
        self, people: People, rows: Column, streams: RandomStreams
    ) -> tuple[Column, Column]:
        """Draw the step of entry and the grade of dropping out. A graduate's is beyond the last."""
        ids, cohort = people.id[rows], people.cohort[rows]
        years_late = self.entry_ages.choose(streams.uniform(ids, "entry age"), cohort)
        entry_step = self.youngest_entry_age - FIRST_AGE + years_late
        dropout_grade = 1 + self.dropout_grades.choose(streams.uniform(ids, "last grade"), cohort)
        dropout_grade[people.education[rows] == GRADUATE] = self.grades + 1
        return entry_step, dropout_grade
