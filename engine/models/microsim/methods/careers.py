"""A school career: one mark for each age, which says how far a person is when that year begins.

A mark is 4 * grades passed, plus 2 if the next grade has been begun, plus 1 if it is being
attended. Secondary grades count on from the primary ones.
"""

import math

import numpy as np

from engine.models.microsim.methods.people import Column, People

FIRST_AGE, SPAN = 3, 32  # Nobody attends at the first age or the last.
LAST = SPAN - 1


class Careers:
    """Those of some persons, while they are written. A `step` is an age less FIRST_AGE."""

    def __init__(self, people: People, opening: float, years: int) -> None:
        self.people = people
        self._first_year, self._years = first_year(people.born, opening), years
        self._progress = np.zeros((SPAN, len(people)), np.uint8)
        self._attending = np.zeros((SPAN, len(people)), np.uint8)

    def year(self, rows: Column, step: Column) -> Column:
        """The year whose rates hold."""
        return np.asarray(np.minimum(np.maximum(self._first_year[rows] + step, 0), self._years - 1))

    def step_in(self, year: int) -> Column:
        return np.asarray(np.clip(year - self._first_year, 0, LAST))

    def attend(self, rows: Column, step: Column, passed: Column, passes: Column) -> None:
        """A year in the grade after those `passed`."""
        cell = step * len(self.people) + rows
        self._attending.put(cell, 1)
        self._progress.put(cell, 2 * passed + 1)
        self._progress.put(cell + len(self.people), 2 * passed + 1 + passes)

    def award(self, rows: Column, passed: int) -> None:
        """For those who are out of time, and were to pass these grades."""
        self._progress[LAST, rows] = 2 * passed

    def restart(self, rows: Column, passed: Column) -> None:
        """Forget all, but that so many grades were passed."""
        self._attending[:, rows], self._progress[:, rows] = 0, 2 * passed

    def marks(self) -> Column:
        for step in range(1, SPAN):
            self._progress[step] = np.maximum(self._progress[step - 1], self._progress[step])
        return np.ascontiguousarray((2 * self._progress + self._attending).T)


def first_year(born: Column, opening: float) -> Column:
    """The year in which school opens when a person is FIRST_AGE."""
    months_before = math.floor(12 * opening + 0.5)  # Those whose middle has passed by then.
    return np.asarray((born - months_before) // 12 + 1 + FIRST_AGE)


def passed(marks: Column) -> Column:
    return marks >> 2


def highest_attended(marks: Column) -> Column:
    return passed(marks + 2)


def is_attending(marks: Column) -> Column:
    return np.asarray(marks & 1 == 1)
