"""Steady school systems for the step model: the same pupils, rates and children in every year."""

import numpy as np

from tests.support.figures import enter

HISTORY = range(2015, 2025)
CHILDREN = 1000


def steady_grades(repetition, dropout, grades=6, entrants=CHILDREN):
    """Each grade holds its new pupils over 1 - r, and hands on 1 - r - d of itself."""
    survival = (1 - repetition - dropout) / (1 - repetition)
    return entrants * survival ** np.arange(grades) / (1 - repetition)


def steady(file, rates=((0.1, 0.02),), along="region", grades=range(1, 7), last=2035, entry=1):
    """Fill a file, with a region or a sex for each pair of repetition and dropout."""
    names = ["Male", "Female"] if along == "sex" else [f"Region {n}" for n in "ABC"[: len(rates)]]
    file.set_dimension("PERIOD", first=HISTORY[0], last=last)
    file.set_dimension("GRADE", first=grades[0], last=grades[-1])
    pupils = np.array([steady_grades(*pair, len(grades), entry * CHILDREN) for pair in rates])
    levels = {"period": HISTORY, along: names, "grade": grades}
    enter(file, "ENROL", pupils, **levels)
    enter(file, "NREPEAT", pupils * np.array(rates)[:, :1], **levels)
    years = range(HISTORY[0], last + 1)
    enter(file, "POP", CHILDREN, period=years, **{along: names}, age=range(5, 19))
    return file


def with_teachers(file, pupils=40, salary=4000):
    """Cost teachers alone: by default, 100 a pupil."""
    file.set("RESCOEF", pupils, restype="Teachers", coeftyp="Pupils, base")
    file.set("UNITCOST", salary, period=HISTORY[-1], restype="Teachers", costtyp="Type 1")
    return file


def warning_that(states, opening):
    """Find the one warning that opens with these words."""
    (found,) = (each for state in states for each in state.warnings if each.startswith(opening))
    return found
