"""Enrolment by grade and single age, from ENROLAGE and the open last group, AGGENROL."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, any_along, fill_missing, known
from engine.methods import timeline
from engine.models.step.methods import schiefelbein
from engine.refusal import Refusal
from engine.running.run import Run


class AgeTable(NamedTuple):
    ages: range
    pupils: Array


def age_table(run: Run) -> AgeTable:
    ages = run.dimensions["ENAGE"].levels
    if run.options["open_age"] is None and not run.has("AGGENROL"):
        pupils = run.read("ENROLAGE")
    else:
        ages = range(ages.start, ages.stop + schiefelbein.OPEN_GROUP_AGES)
        pupils = _with_open_group(run, run.read("ENROLAGE", ENAGE=ages), ages)
    closed = schiefelbein.close_blank_edges(pupils)
    in_use = known(pupils).any(axis=(2, 3), keepdims=True)
    if (known(closed) & ~known(pupils) & in_use).any():
        run.warn(
            "ENROLAGE is empty below the youngest or above the oldest age of some grades. Those "
            "ages were taken to hold no pupils. Enter 0 in them to confirm it."
        )
    holes = any_along(np.isnan(closed) & in_use, -1)
    run.warn_at(holes, "ENROL", "ENROLAGE lacks an age", "What depends on it is missing.")
    return AgeTable(ages, closed)


def _with_open_group(run: Run, pupils: Array, ages: range) -> Array:
    group, open_age = run.read("AGGENROL"), run.options["open_age"]
    if open_age is None:
        start = _after_the_single_ages(pupils, group)
        in_use = known(group).any(axis=(2, 3), keepdims=True)
        run.warn_at(
            in_use & np.isnan(group) & known(pupils).any(axis=-1),
            "AGGENROL",
            "AGGENROL is empty",
            "The open age group was taken to hold no pupils there.",
        )
    else:
        single = run.dimensions["ENAGE"]
        if not single.start < open_age <= single.last + 1:
            raise Refusal(
                f"estimate.open_age is {open_age}, but ENROLAGE has the ages {single.outline()}. "
                "Give the age at which its last group starts."
            )
        start = np.array(open_age - ages.start)
        older = pupils[..., int(start) :]
        group = fill_missing(
            group, np.where(known(older).any(axis=-1), np.nansum(older, -1), np.nan)
        )
    group = np.where(any_along(known(pupils), (2, 3, 4))[..., None, None], group, np.nan)
    return schiefelbein.spread_open_group(pupils, group, start)


def _after_the_single_ages(pupils: Array, group: Array) -> Integers:
    """By year and region. A last row that repeats AGGENROL is the open group itself."""
    oldest = timeline.last_position(np.moveaxis(any_along(known(pupils), (2, 3)), -1, 0))
    oldest = oldest[..., None, None]
    last_row = np.take_along_axis(pupils, oldest[..., None], axis=-1)[..., 0]
    repeated = (fill_missing(last_row, 0) == fill_missing(group, 0)).all(axis=(2, 3), keepdims=True)
    return np.where(repeated, oldest, oldest + 1)
