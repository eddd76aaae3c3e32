"""The school system: whole careers through primary and secondary school, drawn on arrival."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.careers import FIRST_AGE, LAST_STEP, Careers, year_of_first_step
from engine.models.microsim.methods.cells import values_at
from engine.models.microsim.methods.people import GRADUATE, Column, People
from engine.models.microsim.methods.primary import Primary
from engine.models.microsim.methods.random_streams import RandomStreams
from engine.models.microsim.methods.secondary import Secondary, SecondaryStart

MOST_REDRAWS = 20
YEAR_BEFORE_START = -1


class RecordedSchooling(NamedTuple):
    """What the starting population's records say. NaN is not known."""

    education: Array
    secondary_grade: Array  # The highest attended.
    attending: Array  # 1 for those in secondary school.


@dataclass(frozen=True)
class SchoolSystem:
    opening: float  # The shares of the calendar year at which a school year opens and closes.
    closing: float
    primary: Primary
    secondary: Secondary | None
    graduates_before: int  # A graduate who is under this age at the start may still go on.

    @property
    def closes_by_new_year(self) -> bool:
        return self.closing > self.opening

    def careers(
        self, people: People, streams: RandomStreams, recorded: RecordedSchooling | None = None
    ) -> Column:
        """Draw whole careers, as marks by person and step. What was recorded holds."""
        if recorded is not None:
            people = self._with_later_graduation(people, recorded, streams)
        careers = self._blank_careers(people)
        start = SecondaryStart(
            step=self.primary.attend(careers, streams),
            passed=np.zeros(len(people), np.int64),
            enrolled=np.zeros(len(people), bool),
        )
        if recorded is not None:
            self._follow_records(careers, start, recorded)
        if self.secondary:
            self.secondary.attend(careers, start, self.primary.grades, streams)
        return careers.marks()

    def marks_at(self, people: People, time: Column | float) -> Column:
        """Find each person's mark for the school year that opened last before this time."""
        year_opened = np.ceil(time - self.opening).astype(np.int32) - 1
        step = np.clip(year_opened - year_of_first_step(people.born, self.opening), 0, LAST_STEP)
        return values_at(people.career, np.arange(len(people)), step)

    def _blank_careers(self, people: People) -> Careers:
        return Careers(people, self.opening, years=len(self.primary.repetition))

    def _with_later_graduation(
        self, people: People, recorded: RecordedSchooling, streams: RandomStreams
    ) -> People:
        """Redraw for those who would have graduated by the start, and are recorded as not.

        A career follows from an id, so they get another in a copy, which serves only for that.
        """
        people = replace(people, id=people.id.copy())
        rows = np.flatnonzero((people.education == GRADUATE) & (recorded.education < GRADUATE))
        for _ in range(MOST_REDRAWS):
            if len(rows) == 0:
                break
            trial = self._blank_careers(people[rows])
            first_unfinished_step = trial.step_in(YEAR_BEFORE_START)
            if self.closes_by_new_year:
                first_unfinished_step += 1
            after_graduation = self.primary.attend(trial, streams)
            rows = rows[after_graduation <= first_unfinished_step]
            people.id[rows] = streams.ids(people.id[rows], "career")
        return people

    def _follow_records(
        self, careers: Careers, start: SecondaryStart, recorded: RecordedSchooling
    ) -> None:
        """Put what is recorded of graduates in the place of what was drawn, in both arguments."""
        current_step = careers.step_in(YEAR_BEFORE_START)
        has_grade = known(recorded.secondary_grade)
        drawn_as_in_primary = start.step > current_step
        rows = np.flatnonzero((recorded.education == GRADUATE) & (has_grade | drawn_as_in_primary))

        grade = np.nan_to_num(recorded.secondary_grade[rows]).astype(np.int64)
        enrolled = (recorded.attending[rows] == 1) & (grade > 0)
        passed = grade - enrolled
        careers.restart(rows, self.primary.grades + passed)

        step = current_step[rows]
        young_enough = step + FIRST_AGE < self.graduates_before
        # One who is known not to have gone on has had the chance, unless school is yet to open.
        has_chance = self.closes_by_new_year | ~has_grade[rows]
        may_enter = (grade == 0) & young_enough & drawn_as_in_primary[rows] & has_chance
        start.step[rows] = np.select([enrolled, may_enter], [step, step + 1], LAST_STEP)
        start.passed[rows] = passed
        start.enrolled[rows] = enrolled
