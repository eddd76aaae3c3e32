"""What the planner has decided for the years ahead: grades and swings."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, first_marked, known
from engine.methods import timeline
from engine.models.ratios.methods.progression import Swings
from engine.refusal import Refusal
from engine.running.run import Run
from labels.messages import plural, say, sentences


class Pins(NamedTuple):
    """The results that the planner has typed over. The other cells are missing."""

    entry: Array
    birth_ratio: Array
    ratios: Array
    yearly_ratios: Array
    top_grade: Array


def read_pins(run: Run) -> Pins:
    """Read the pins. A variable with none takes no memory, which counts with many schools."""

    def entered(name: str) -> Array:
        if run.has(name):
            return run.entered(name)
        shape = [run.dimensions[axis].count for axis in run.file.variables[name].dimensions]
        return np.broadcast_to(np.nan, shape)

    return Pins(*map(entered, ("ENTRY", "BIRTHRT", "RATIO", "YEARRATIO", "TOPGRADE")))


def read_swings(run: Run, is_open: Mask, horizon: int) -> Swings:
    """Read each open school's flat years and recovery. Refuse any that pass the horizon."""
    flat_years = np.where(is_open, fill_missing(run.read("SWING"), 0), 0)
    recovery = fill_missing(run.read("RECOVERYG"), run.read("RECOVERY")[..., None])
    has_multiplier = any_along(known(recovery), -1) & is_open  # By stage and school.
    run.refuse_at(
        timeline.up_to(has_multiplier) & ~has_multiplier,
        "RECOVERY",
        "RATIOS cannot run: expected a multiplier for each year of a recovery, but got none for",
        "Enter 1 in RECOVERY for no change, or clear the later years.",
    )
    recovery_years = has_multiplier.sum(axis=0)
    length = flat_years + recovery_years
    if (school := first_marked(length > horizon)) is not None:
        schools = run.dimensions["REGION"]
        problem = plural(
            horizon,
            "RATIOS cannot run: expected a swing that fits the horizon of {count:,} year, but "
            "{school} has {flat_years:g} of SWING and {recovery_years} of RECOVERY.",
            "RATIOS cannot run: expected a swing that fits the horizon of {count:,} years, but "
            "{school} has {flat_years:g} of SWING and {recovery_years} of RECOVERY.",
            school=schools.mention(schools.levels[school]),
            flat_years=flat_years[school],
            recovery_years=recovery_years[school],
        )
        base_year = run.levels("PERIOD")[-1] - horizon
        advice = say("Shorten them, or run until {year:g}.", year=base_year + length.max())
        raise Refusal(sentences(problem, advice))
    return Swings(flat_years, length, fill_missing(recovery, 1))


def span_ahead(run: Run, span_now: Mask, top: Array) -> Mask:
    """Mark each school's grades in the years ahead, up to its TOPGRADE."""
    grades = run.levels("GRADE")
    lowest, highest = lowest_and_highest_grade(run, span_now)
    run.refuse_at(
        known(lowest) & ((top < lowest) | (top > grades[-1])),
        ["REGION"],
        say(
            "RATIOS cannot run: expected a TOPGRADE from the school's lowest grade to {grade}, "
            "the last of GRADE, but got another for",
            grade=grades[-1],
        ),
        "Correct it, or widen GRADE.",
    )
    dropped = grades > top[:, None, None]
    added = (grades > highest[:, None, None]) & (grades <= top[:, None, None])
    has_sex = any_along(span_now, 2)[..., None]
    span: Mask = (span_now & ~dropped) | (added & has_sex)
    return span


def lowest_and_highest_grade(run: Run, span: Mask) -> tuple[Array, Array]:
    """Find the ends of each school's span. They are missing for a school that is closed."""
    grades = np.where(any_along(span, 1), run.levels("GRADE"), np.nan)
    return np.fmin.reduce(grades, axis=-1), np.fmax.reduce(grades, axis=-1)
