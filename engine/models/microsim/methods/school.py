"""The school system: whole careers, drawn on arrival, and the pupils that they make each year."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.models.microsim.methods.careers import (
    FIRST_AGE,
    LAST,
    SPAN,
    Careers,
    first_year,
    highest_attended,
    is_attending,
    passed,
)
from engine.models.microsim.methods.people import EVERYBODY, GRADUATE, Column, People, Stay, look_up
from engine.models.microsim.methods.primary import Primary
from engine.models.microsim.methods.random_streams import Luck
from engine.models.microsim.methods.secondary import Secondary
from engine.models.microsim.methods.tally import Tally

REDRAWS = 20


class Attained(NamedTuple):
    """What the starting population's records say. NaN is not known."""

    education: Array
    secondary_grade: Array  # The highest attended.
    attending: Array


@dataclass(frozen=True)
class School:
    opening: float  # The shares of the calendar year at which a school year opens and closes.
    closing: float
    primary: Primary
    secondary: Secondary | None
    graduates_before: int  # A graduate who is younger at the start may still go on.

    @property
    def closes_by_new_year(self) -> bool:
        return self.closing > self.opening

    def careers(self, people: People, luck: Luck, attained: Attained | None = None) -> Column:
        if attained is not None:
            people = self._with_later_graduation(people, attained, luck)
        careers = self._blank(people)
        step = self.primary.attend(careers, luck)
        done, enrolled = np.zeros(len(people), np.int64), np.zeros(len(people), bool)
        if attained is not None:  # What was recorded takes the place of what was drawn.
            now, stated = careers.step_in(-1), known(attained.secondary_grade)
            rows = np.flatnonzero((attained.education == GRADUATE) & (stated | (step > now)))
            grade = np.nan_to_num(attained.secondary_grade[rows]).astype(np.int64)
            enrolled[rows] = (attained.attending[rows] == 1) & (grade > 0)
            done[rows] = grade - enrolled[rows]
            careers.restart(rows, self.primary.grades + done[rows])
            may_enter = (grade == 0) & (now[rows] + FIRST_AGE < self.graduates_before)
            # One who is known not to have gone on has had the chance, unless school is yet to open.
            may_enter &= (step > now)[rows] & (self.closes_by_new_year | ~stated[rows])
            step[rows] = np.select([enrolled[rows], may_enter], [now[rows], now[rows] + 1], LAST)
        if self.secondary:
            self.secondary.attend(careers, self.primary.grades, step, done, enrolled, luck)
        return careers.marks()

    def _blank(self, people: People) -> Careers:
        return Careers(people, self.opening, len(self.primary.repetition))

    def _with_later_graduation(self, people: People, attained: Attained, luck: Luck) -> People:
        """Other luck for those who would have graduated by the start, and are recorded as not."""
        people = replace(people, id=people.id.copy())
        rows = np.flatnonzero((people.education == GRADUATE) & (attained.education < GRADUATE))
        for _ in range(REDRAWS):
            if not len(rows):
                break
            trial = self._blank(people[rows])
            closed = trial.step_in(-1) + self.closes_by_new_year
            rows = rows[self.primary.attend(trial, luck) <= closed]
            people.id[rows] = luck.ids(people.id[rows], "career")
        return people

    def marks_at(self, people: People, time: Column | float) -> Column:
        """Each person's mark for the school year that opened last before this time."""
        opened = np.ceil(time - self.opening).astype(np.int32) - 1
        step = np.clip(opened - first_year(people.born, self.opening), 0, LAST)
        return look_up(people.career, np.arange(len(people)), step)

    def count(self, tally: Tally, stay: Stay) -> None:
        """Pupils as the school year opens, and graduates as one closes."""
        people, grades = stay.people, self.primary.grades
        step = stay.year - first_year(people.born, self.opening)
        rows = np.flatnonzero((step > 0) & (step <= LAST))
        step = step[rows]
        cell = SPAN * rows + step
        before, now = people.career.take(cell - 1), people.career.take(cell)
        here, done = stay.covers(EVERYBODY, self.opening)[rows], passed(now)

        def add(name: str, marked: Column, *more: Column) -> None:
            chosen = np.flatnonzero(marked)
            who, levels = rows[chosen], (each[chosen] for each in more)
            tally.add(name, stay.year, people.district[who], people.sex[who], *levels)

        attends, in_primary = here & is_attending(now), done < grades
        add("pupils", attends & in_primary, done)
        add("repeaters", attends & in_primary & (highest_attended(before) > done), done)
        add("entrants", attends & (before == 0))
        add("secondary_pupils", attends & ~in_primary, done - grades)

        age = step + FIRST_AGE
        aged_9_to_11 = here & (age >= 9) & (age <= 11)
        add("aged_9_to_11", aged_9_to_11)
        add("out_of_school", aged_9_to_11 & ~attends & in_primary)
        if self.secondary:
            level = (highest_attended(now) > grades).astype(np.int8)
            level += done >= grades + self.secondary.grades
            add("secondary_attainment", here & (age >= 20) & (age <= 24), level)

        if self.closes_by_new_year:
            before, now = now, people.career.take(cell + (step < LAST))
        graduates = (passed(before) < grades) & (passed(now) >= grades)
        add("graduates", graduates & stay.covers(EVERYBODY, self.closing)[rows])
