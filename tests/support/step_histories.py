"""Steady school systems for the step model, to be disturbed. Counts are by year and grade."""

from pathlib import Path

import numpy as np
from pytest import approx

import hostui
from engine.running.run_warning import RunWarning
from tests.support.figures import array, enter

FIRST, BASE, LAST = 2010, 2020, 2035
YEARS = BASE - FIRST + 1
EVERY_YEAR = np.arange(FIRST, LAST + 1)


def steady(repetition=0.1, dropout=0.05, grades=4, entrants=1000):
    """Enrolment and repeaters. With the defaults, the grades hold 1,111, 1,049, 991 and 936."""
    survival = (1 - repetition - dropout) / (1 - repetition)
    enrolment = np.tile(entrants / (1 - repetition) * survival ** np.arange(grades), (YEARS, 1))
    return enrolment, enrolment * repetition


STEADY = steady()[0][0]


def share_of(share, year, before, after):
    """A region that is a share of the steady system, which changes in a year."""
    shares = np.where(year > EVERY_YEAR, before, after) * share
    return (*(counts * shares[:YEARS, None] for counts in steady()), 1000 * shares)


def always(values):
    return approx(np.broadcast_to(values, (LAST - BASE, *np.shape(values))), abs=1e-6)


def system(first_grade=1, **regions):
    """A file of regions, each as enrolment, repeaters, and children of each age by year."""
    file = hostui.new(f"system{len(list(Path().iterdir()))}.host")
    file.set_dimension("PERIOD", first=FIRST, last=LAST)
    enrolment, repeaters, children = zip(*regions.values(), strict=True)
    years, count = enrolment[0].shape
    past = {"region": list(regions), "period": range(BASE + 1 - years, BASE + 1)}
    grades = range(first_grade, first_grade + count)
    enter(file, "ENROL", enrolment, **past, grade=grades)
    enter(file, "NREPEAT", repeaters, **past, grade=grades)
    every_year = range(FIRST, LAST + 1)
    people = np.array([np.broadcast_to(each, len(every_year)) for each in children], float)
    ages = range(5 + first_grade, 5 + first_grade + count)
    enter(file, "POP", people[..., None], region=list(regions), period=every_year, age=ages)
    file.set("ENTAGE", ages[0])
    file.set("ENDAGE", ages[-1])
    return file


def ahead(file, variable="ENROL", region=0):
    """A variable in the years after the base year."""
    return array(file, variable)[YEARS:, region, 0]


def warnings_after(file, method="auto", **options):
    states = file.run(
        "ESTIMATE", "PROJRATE", "EDPROJ", options={"projrate.method": method, **options}
    )
    return [warning for state in states[:2] for warning in state.warnings]


def opening_with(words, warnings):
    (warning,) = (each for each in warnings if each.startswith(words))
    return warning


def apply(file, remedy):
    """Do what the remedy's key does. Give the warnings of ESTIMATE and PROJRATE."""
    states = file.remedy(RunWarning("", remedy=remedy))
    return [warning for state in states[:2] for warning in state.warnings]
