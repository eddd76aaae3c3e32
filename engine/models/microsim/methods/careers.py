"""A school career: one mark for each age, which says how far a person is when that year begins.

A `step` is a position in the career: the age less FIRST_AGE. Secondary grades count on from the
primary ones.

    progress = 2 * grades passed, plus 1 if the next grade has been begun
    mark     = 2 * progress, plus 1 if that grade is being attended
"""

import math

import numpy as np

from engine.models.microsim.methods.people import Column, People

FIRST_AGE = 3
STEPS = 32  # Nobody attends at the first or the last.
LAST_STEP = STEPS - 1


class Careers:
    """The careers of some persons, while they are being written."""

    def __init__(self, people: People, opening: float, years: int) -> None:
        self.people = people
        self._first_year = year_of_first_step(people.born, opening)
        self._years = years
        self._progress = np.zeros((STEPS, len(people)), np.uint8)
        self._attending = np.zeros((STEPS, len(people)), np.uint8)

    def rate_year(self, rows: Column, step: Column) -> Column:
        """Find the year whose rates hold at a step: its own, or the nearest that has rates."""
        year = self._first_year[rows] + step
        return np.asarray(np.minimum(np.maximum(year, 0), self._years - 1))

    def step_in(self, year: int) -> Column:
        """Find each person's step in the school year that opens in `year`."""
        return np.asarray(np.clip(year - self._first_year, 0, LAST_STEP))

    def attend(self, rows: Column, step: Column, passed: Column, passes: Column) -> None:
        """Write a year in the grade after those `passed`, and whether each `passes` it."""
        cell = step * len(self.people) + rows
        a_year_later = cell + len(self.people)
        begun = 2 * passed + 1
        self._attending.put(cell, 1)
        self._progress.put(cell, begun)
        self._progress.put(a_year_later, begun + passes)

    def end_with(self, rows: Column, passed: int) -> None:
        """Let these careers end with so many grades passed, even if they ran out of time."""
        self._progress[LAST_STEP, rows] = 2 * passed

    def restart(self, rows: Column, passed: Column) -> None:
        """Forget all of these careers, but that so many grades were passed."""
        self._attending[:, rows] = 0
        self._progress[:, rows] = 2 * passed

    def marks(self) -> Column:
        """Carry progress through the years out of school. Return the marks by person and step."""
        for step in range(1, STEPS):
            self._progress[step] = np.maximum(self._progress[step - 1], self._progress[step])
        return np.ascontiguousarray((2 * self._progress + self._attending).T)


def year_of_first_step(born: Column, opening: float) -> Column:
    """Find the year in which school opens when a person is FIRST_AGE."""
    months_before = math.floor(12 * opening + 0.5)  # Those whose middle has passed by then.
    return np.asarray((born - months_before) // 12 + 1 + FIRST_AGE)


def passed(marks: Column) -> Column:
    """Read the number of grades passed."""
    return marks >> 2


def highest_attended(marks: Column) -> Column:
    """Read the highest grade that was begun, passed or not."""
    return passed(marks + 2)


def is_attending(marks: Column) -> Column:
    return np.asarray((marks & 1) == 1)
