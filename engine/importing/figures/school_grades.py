"""Placing a source's grades within the levels of school, where they count from 1 in each.

A source may number them right through, or name them as secondary schools do. Until they are
placed, the word library numbers such names from SECONDARY or UPPER on.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, first_marked, known
from engine.importing.source.cells import Codes
from engine.refusal import BadItem
from engine.store.projection import Projection
from engine.store.school_levels import LEVEL, SCHOOL, USUAL_YEARS, Usual, usual_levels
from labels import Dimension, LabelFormat
from labels.messages import say

SECONDARY, UPPER = 100, 200  # Form 1 is 101, and 1º medio is 201.
NO_LEVEL = 0


class PlacedGrades(NamedTuple):
    levels: Codes
    grades: Codes
    notes: list[str]


def as_sources_number_them(grades: Dimension) -> Dimension:
    """Make the dimension in which a source's grades are looked for."""
    labels = LabelFormat("SCHOOL", grades.labels.bands)
    return replace(grades, labels=labels, start=-1, count=300, maximum=300, lowest=-1, highest=298)


def place_grades(file: Projection, levels: Dimension, given: Codes, numbers: Codes) -> PlacedGrades:
    """Find each figure's level, where none is `given`, and its grade there. Or raise BadItem."""
    durations = np.full(levels.count, np.nan)
    durations[: file.dimensions[LEVEL].count] = file.durations()
    usual = usual_levels(file.model, levels)
    school = _School(usual, durations, numbers[given == NO_LEVEL])
    pairs, positions = np.unique(np.stack([given, numbers], axis=1), axis=0, return_inverse=True)
    positions = positions.ravel()
    placed = []
    for number, (level, grade) in enumerate(pairs.tolist()):
        its_numbers = pairs[pairs[:, 0] == level, 1]
        if level == NO_LEVEL:
            found = school.place(grade)
        else:
            found = level, school.within(level, grade, its_numbers)
        if found is None or found[1] < 1:
            cause = "that grade is in no level. Name the level in a column, or with --at LEVEL=NAME"
            raise BadItem(first_marked(positions == number) or 0, cause)
        placed.append(found)
    new = np.array(placed, np.int32)
    notes = _how_placed(levels, new) if (new != pairs).any() else []
    return PlacedGrades(new[positions, 0], new[positions, 1], notes)


def could_be_any_level(file: Projection, numbers: Codes) -> bool:
    """Tell whether grades with no level are too few to be numbered right through."""
    primary = usual_levels(file.model, file.dimensions[LEVEL]).get(Usual.PRIMARY)
    years = np.nan if primary is None else file.durations()[primary]
    fewest = years if known(np.array(years)) else USUAL_YEARS[Usual.LOWER_SECONDARY] + 1
    return bool(numbers.size and numbers.min() > 0 and numbers.max() < fewest)


class _School:
    """The levels through which grades are counted. `numbers` are those of figures with no level."""

    def __init__(self, usual: dict[Usual, int], durations: Array, numbers: Codes) -> None:
        self._usual, self._durations, self._numbers = usual, durations, np.unique(numbers)
        present = [each for each in SCHOOL if each in usual]
        is_entered: Mask = known(durations[[usual[each] for each in present]])
        # A level with no DURATION, before one that has, is not part of this system.
        self._years = {
            usual[each] + 1: int(durations[usual[each]]) if is_entered[at] else USUAL_YEARS[each]
            for at, each in enumerate(present)
            if is_entered[at] or at == 0 or not is_entered[at:].any()
        }

    def place(self, number: int) -> tuple[int, int] | None:
        """Find the level and the grade of a number."""
        if number < 1:
            if Usual.PRE_PRIMARY not in self._usual:
                return None
            level = self._usual[Usual.PRE_PRIMARY] + 1
            return level, self.within(level, number, self._numbers)
        levels = list(self._years)
        if number > SECONDARY:
            levels = self._levels_of_series(number - number % SECONDARY)
        grade = number % SECONDARY
        for level in levels:
            is_open = np.isnan(self._durations[level - 1]) and number > UPPER
            if grade <= self._years[level] or level == levels[-1] or is_open:
                return level, grade
            grade -= self._years[level]
        return None

    def within(self, level: int, number: int, its_numbers: Integers | Codes) -> int:
        """Find a number's grade in a level that is named. It may count on from earlier levels."""
        if number < 1:  # Kindergarten is the last year of pre-primary.
            years = self._durations[level - 1]
            is_pre_primary = level - 1 == self._usual.get(Usual.PRE_PRIMARY)
            last = int(years) if known(np.array(years)) else 1 - int(its_numbers.min())
            return last + number if is_pre_primary else 0
        series = number - number % SECONDARY
        first = int(its_numbers[its_numbers > series].min()) - series
        if first == 1:
            return number - series
        counted = [each for each in self._years if each != min(self._years) or not series]
        before = sum(self._years[each] for each in counted if each < level)
        if level not in self._years or (
            first > before > 0 and np.isnan(self._durations[level - 1])
        ):
            before = first - 1
        return number - series - (before if first > before else 0)

    def _levels_of_series(self, series: int) -> list[int]:
        """A series of names starts in the level after that of the last grade before it."""
        levels = list(self._years)
        earlier = self._numbers[(self._numbers > 0) & (self._numbers < series)]
        if earlier.size and (last := self.place(int(earlier.max()))):
            return levels[levels.index(last[0]) + 1 :]
        return levels[1:] if series == SECONDARY else levels[1:][-1:]


def _how_placed(levels: Dimension, new: Codes) -> list[str]:
    parts = []
    for level in np.unique(new[:, 0]).tolist():
        grades = new[new[:, 0] == level, 1]
        parts.append(f"{levels.label(level)} {grades.min()}-{grades.max()}")
    return [say("Grades are counted within their levels: {levels}.", levels=", ".join(parts))]
