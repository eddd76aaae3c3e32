"""The school structure: each grade's official age, and the grades that make up each level."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, first_marked, known
from engine.models.demand.methods import places
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.store.contents import ENTERED
from labels.messages import say

INPUTS = ("ENTAGE", "GRADEAGE", "FIRSTGR")


class SchoolStructure(NamedTuple):
    grade_ages: Integers
    first_grades: Integers  # By level, the position of its first grade.

    def by_level(self, by_grade: Array) -> Array:
        """Sum the last axis, of grades, into levels."""
        return places.by_level(by_grade, self.first_grades)

    def official_ages(self, ages: Integers, years_over: int = 0) -> Mask:
        """Mark, by level and age, the level's official ages and those up to `years_over` above."""
        years_late = ages - self.grade_ages[:, None]
        suits_grade = (years_late >= 0) & (years_late <= years_over)
        return np.logical_or.reduceat(suits_grade, self.first_grades, axis=0)


def read_structure(run: Run) -> SchoolStructure:
    """Read and check the grades' ages and the levels' first grades."""
    return SchoolStructure(_grade_ages(run), _first_grades(run))


def _grade_ages(run: Run) -> Integers:
    """Read GRADEAGE. Where it is empty, count on from ENTAGE."""
    from_entry_age = run.read("ENTAGE") + run.levels("GRADE") - 1
    entered = run.read("GRADEAGE")
    if known(entered).all() and (entered != from_entry_age).any():
        run.pass_over("ENTAGE", "GRADEAGE gives the age of every grade.")
    ages = fill_missing(entered, from_entry_age).astype(int)
    if (position := first_marked(np.diff(ages) <= 0)) is not None:
        grades = run.dimensions["GRADE"]
        raise Refusal(
            say(
                "GRADEAGE must rise from grade to grade, and it is {age} for {grade} and "
                "{next_age} for {next_grade}. Correct GRADEAGE or ENTAGE.",
                age=ages[position],
                grade=grades.mention(grades.levels[position]),
                next_age=ages[position + 1],
                next_grade=grades.mention(grades.levels[position + 1]),
            )
        )
    current_ages = run.dimensions["AGE"]
    if ages[0] < current_ages.start or ages[-1] > current_ages.last:
        raise Refusal(
            say(
                "The grades (GRADEAGE, ENTAGE) need POP at ages {youngest} to {oldest}, and AGE "
                "is {ages}. Widen the dimension AGE, or correct the ages.",
                youngest=ages[0],
                oldest=ages[-1],
                ages=current_ages.outline(),
            )
        )
    return ages


def _first_grades(run: Run) -> Integers:
    """Read FIRSTGR, and give the position of each of its grades."""
    grades, levels = run.dimensions["GRADE"], run.dimensions["LEVEL"]
    first = run.read("FIRSTGR")
    _warn_of_partial_levels(run, starts_lower=first[0] < grades.start)
    first[0] = np.fmax(first[0], grades.start)  # If empty or lower, it is the lowest grade.
    run.refuse_at(np.isnan(first), "FIRSTGR", "FIRSTGR is empty", "Give each level's first grade.")
    if first[0] > grades.start or first[-1] > grades.last or (np.diff(first) <= 0).any():
        entries = [
            say("{grade:.0f} for {level}", grade=grade, level=levels.label(level))
            for level, grade in zip(levels.levels, first, strict=True)
        ]
        raise Refusal(
            say(
                "FIRSTGR must start at grade {lowest} and rise from level to level, up to "
                "{highest} at most. It is {entries}. Correct it, or the order of the dimension "
                "LEVEL.",
                lowest=grades.start,
                highest=grades.last,
                entries=", ".join(entries),
            )
        )
    return np.searchsorted(run.levels("GRADE"), first)


def _warn_of_partial_levels(run: Run, *, starts_lower: bool) -> None:
    """Name the lowest or the highest level, if it has grades that GRADE leaves out."""
    grades = run.dimensions["GRADE"]
    window = {"PERIOD": run.dimensions["PERIOD"].levels, "GRADE": [grades.last + 1]}
    pupils_above = run.file.read(run.file.variables["PUBENROL"], window, [ENTERED])
    is_partial = np.zeros(run.dimensions["LEVEL"].count, bool)
    is_partial[0] = starts_lower
    is_partial[-1] |= (pupils_above > 0).any()
    run.warn_at(
        is_partial,
        ["LEVEL"],
        say("A level is only partly counted, as GRADE is {grades}", grades=grades.outline()),
        "FIRSTGR or PUBENROL has grades beyond those. Widen the dimension GRADE to count them.",
        harm=Harm.MISSING,
        grid="FIRSTGR",
    )
