"""Counting a year's pupils from their careers."""

import numpy as np

from engine.models.microsim.methods.careers import (
    FIRST_AGE,
    LAST_STEP,
    STEPS,
    highest_attended,
    is_attending,
    passed,
    year_of_first_step,
)
from engine.models.microsim.methods.exposure import Exposure
from engine.models.microsim.methods.people import Column
from engine.models.microsim.methods.school import SchoolSystem
from engine.models.microsim.methods.tally import Tally


def count_pupils(tally: Tally, exposure: Exposure, school: SchoolSystem) -> None:
    """Count pupils as the school year opens, and graduates as one closes."""
    people, year = exposure.people, exposure.year
    primary_grades = school.primary.grades
    step = year - year_of_first_step(people.born, school.opening)
    rows = np.flatnonzero((step > 0) & (step <= LAST_STEP))

    def count(name: str, marked: Column, level: Column | None = None) -> None:
        """Count those marked among `rows`, by district, sex and perhaps a level such as grade."""
        chosen = np.flatnonzero(marked)
        who = rows[chosen]
        positions = [people.district[who], people.sex[who]]
        if level is not None:
            positions.append(level[chosen])
        tally.add(name, year, *positions)

    step = step[rows]
    age = step + FIRST_AGE
    cell = STEPS * rows + step
    last_year = people.career.take(cell - 1)
    this_year = people.career.take(cell)
    grades_passed = passed(this_year)
    here = exposure.covers(school.opening)[rows]
    attends = here & is_attending(this_year)
    before_graduation = grades_passed < primary_grades

    in_primary = attends & before_graduation
    count("pupils", in_primary, grades_passed)
    count("repeaters", in_primary & (highest_attended(last_year) > grades_passed), grades_passed)
    count("entrants", attends & (last_year == 0))
    count("secondary_pupils", attends & ~before_graduation, grades_passed - primary_grades)

    aged_9_to_11 = here & (age >= 9) & (age <= 11)
    count("aged_9_to_11", aged_9_to_11)
    count("out_of_school", aged_9_to_11 & ~attends & before_graduation)

    if school.secondary:
        entered = highest_attended(this_year) > primary_grades
        completed = grades_passed >= primary_grades + school.secondary.grades
        attainment = entered.astype(np.int8) + completed
        count("secondary_attainment", here & (age >= 20) & (age <= 24), attainment)

    # The marks before and after the school year that closes in this calendar year.
    if school.closes_by_new_year:
        next_year = people.career.take(np.where(step < LAST_STEP, cell + 1, cell))
        before, after = this_year, next_year
    else:
        before, after = last_year, this_year
    graduates = (passed(before) < primary_grades) & (passed(after) >= primary_grades)
    count("graduates", graduates & exposure.covers(school.closing)[rows])
