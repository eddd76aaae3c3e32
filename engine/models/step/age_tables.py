"""Enrolment by grade and single age, from ENROLAGE and the open last group, AGGENROL."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, any_along, fill_missing, known
from engine.methods import timeline
from engine.models.step.methods import schiefelbein
from engine.refusal import Refusal
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

SEX_AND_GRADE = (2, 3)


class AgeTable(NamedTuple):
    ages: range
    pupils: Array  # By year, region, sex, grade and age.


def read_age_table(run: Run) -> AgeTable:
    """Read pupils by age, with any open group spread over single ages. Warn of empty ages."""
    ages = run.dimensions["ENAGE"].levels
    if run.options["open_age"] is None and not run.has("AGGENROL"):
        pupils = run.read("ENROLAGE")
    else:
        ages = range(ages.start, ages.stop + schiefelbein.OPEN_GROUP_AGES)
        pupils = _with_open_group(run, run.read("ENROLAGE", ENAGE=ages))
    completed = schiefelbein.close_blank_edges(pupils)
    age_is_used = known(pupils).any(axis=SEX_AND_GRADE, keepdims=True)
    if (known(completed) & ~known(pupils) & age_is_used).any():
        run.warn(
            "ENROLAGE is empty below the youngest or above the oldest age of some grades. Those "
            "ages were taken to hold no pupils. Enter 0 in them to confirm it."
        )
    lacks_an_age = any_along(np.isnan(completed) & age_is_used, -1)
    run.warn_at(
        lacks_an_age,
        "ENROL",
        "ENROLAGE lacks an age",
        "What depends on it is missing.",
        harm=Harm.MISSING,
        grid="ENROLAGE",
    )
    return AgeTable(ages, completed)


def _with_open_group(run: Run, pupils: Array) -> Array:
    """Spread the open group over single ages. It is AGGENROL, or else all from the open age on."""
    group = run.read("AGGENROL")
    if (open_age := run.options["open_age"]) is None:
        start = _position_after_single_ages(pupils, group)
        year_has_groups = known(group).any(axis=SEX_AND_GRADE, keepdims=True)
        run.warn_at(
            year_has_groups & np.isnan(group) & known(pupils).any(axis=-1),
            "AGGENROL",
            "AGGENROL is empty",
            "The open age group was taken to hold no pupils there.",
        )
    else:
        start = np.array(_position_of_open_age(run, open_age))
        older = pupils[..., int(start) :]
        all_older = np.where(known(older).any(axis=-1), np.nansum(older, -1), np.nan)
        group = fill_missing(group, all_older)
    year_has_ages = any_along(known(pupils), (2, 3, 4))[..., None, None]
    return schiefelbein.spread_open_group(pupils, np.where(year_has_ages, group, np.nan), start)


def _position_of_open_age(run: Run, open_age: int) -> int:
    """Find the open age along ENAGE. Refuse one that does not follow one of its ages."""
    ages = run.dimensions["ENAGE"]
    if not ages.start < open_age <= ages.last + 1:
        raise Refusal(
            say(
                "estimate.open_age is {open_age}, but ENROLAGE has the ages {ages}. Give the age "
                "at which its last group starts.",
                open_age=open_age,
                ages=ages.outline(),
            )
        )
    return open_age - ages.start


def _position_after_single_ages(pupils: Array, group: Array) -> Integers:
    """Find where the open group starts, by year and region.

    A last row that repeats AGGENROL is the open group itself.
    """
    age_is_used = any_along(known(pupils), SEX_AND_GRADE)
    oldest = timeline.last_position(np.moveaxis(age_is_used, -1, 0))[..., None, None]
    last_row = np.take_along_axis(pupils, oldest[..., None], axis=-1)[..., 0]
    is_same = fill_missing(last_row, 0) == fill_missing(group, 0)
    return np.where(is_same.all(axis=SEX_AND_GRADE, keepdims=True), oldest, oldest + 1)
