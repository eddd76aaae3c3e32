"""The school ladder: each grade's official age, and the grades that make up each level."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing
from engine.models.demand.methods import places
from engine.refusal import Refusal
from engine.running.run import Run

INPUTS = ("ENTAGE", "GRADEAGE", "FIRSTGR")


class Ladder(NamedTuple):
    ages: Integers  # By grade.
    starts: Integers  # By level, the position of its first grade.

    def by_level(self, by_grade: Array) -> Array:
        return places.by_level(by_grade, self.starts)

    def official(self, ages: Integers, years_over: int = 0) -> Mask:
        """By level and age: whether the age is one of the level's, or at most so much above."""
        late = ages - self.ages[:, None]
        return np.logical_or.reduceat((late >= 0) & (late <= years_over), self.starts, axis=0)


def ladder_of(run: Run) -> Ladder:
    return Ladder(_ages(run), _starts(run))


def check_ages(run: Run, youngest: int, oldest: int, whose: str) -> None:
    if youngest < (held := run.dimensions["AGE"]).start or oldest > held.last:
        raise Refusal(
            f"{whose} need POP at ages {youngest} to {oldest}, and AGE is {held.outline()}. "
            "Widen the dimension AGE, or correct the ages."
        )


def _ages(run: Run) -> Integers:
    grades = run.dimensions["GRADE"]
    ages = fill_missing(run.read("GRADEAGE"), run.read("ENTAGE") + run.levels("GRADE") - 1).astype(
        int
    )
    for at in np.flatnonzero(np.diff(ages) <= 0)[:1]:
        lower, upper = (grades.mention(level) for level in grades.levels[at : at + 2])
        raise Refusal(
            f"GRADEAGE must rise from grade to grade, and it is {ages[at]} for {lower} and "
            f"{ages[at + 1]} for {upper}. Correct GRADEAGE or ENTAGE."
        )
    check_ages(run, ages[0], ages[-1], "The grades (GRADEAGE, ENTAGE)")
    return ages


def _starts(run: Run) -> Integers:
    grades, levels, first = run.dimensions["GRADE"], run.dimensions["LEVEL"], run.read("FIRSTGR")
    first[0] = np.fmax(first[0], grades.start)
    run.refuse_at(np.isnan(first), "FIRSTGR", "FIRSTGR is empty", "Give each level's first grade.")
    if first[0] > grades.start or first[-1] > grades.last or (np.diff(first) <= 0).any():
        got = zip(levels.levels, first, strict=True)
        raise Refusal(
            f"FIRSTGR must start at grade {grades.start} and rise from level to level, up to "
            f"{grades.last} at most. It is "
            f"{', '.join(f'{grade:.0f} for {levels.label(level)}' for level, grade in got)}. "
            "Correct it, or the order of the dimension LEVEL."
        )
    return np.searchsorted(run.levels("GRADE"), first)
