"""Children in no school, and net coverage."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.models.demand import shares
from engine.models.demand.methods import places
from engine.models.demand.school_structure import SchoolStructure
from engine.models.demand.years import YEAR_AND_REGION, Years
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

INPUTS = ("OUTSCHL", "OUTSHARE", "ENROLAGE")
OUTPUTS = ("OUTSCHL", "OUTSHARE", "NETENROL", "NETCOV")
LEVEL_AXIS, AGE_AXIS = 2, 3  # Of ENROLAGE, after year and region.


def results(
    run: Run, structure: SchoolStructure, years: Years, population: Array, enrolled: Array
) -> dict[str, Array]:
    """Count the children in no school, and project them at their latest share.

    `population` and `enrolled` (as counted, public and private) are by level.
    """
    counted = _read_out_of_school(run, population)
    entered_share = run.read("OUTSHARE")
    net_pupils = np.full_like(population, np.nan)
    if run.has("ENROLAGE"):
        pupils = _read_pupils_by_age(run)
        ages = run.levels("AGE")
        in_any_level = pupils.sum(axis=LEVEL_AXIS, keepdims=True)
        in_school = places.of_ages(in_any_level, structure.official_ages(ages))
        counted = fill_missing(counted, population - in_school)
        net_ages = structure.official_ages(ages, run.options["years_over"])
        net_pupils = places.of_ages(pupils, net_ages)

    # The two measures differ widely, so the history never passes from one to the other.
    is_rough = ~timeline.since(known(counted)) & ~any_along(
        known(counted) & years.historic[..., None], 0
    )
    outside = np.where(is_rough, population - enrolled, counted)
    held = shares.hold(run, years, "OUTSHARE", np.maximum(outside, 0), population)

    share_not_entered = years.from_base[..., None] & np.isnan(entered_share)
    run.warn_at(
        any_along(is_rough & share_not_entered & known(held.number), 0),
        ("REGION", "LEVEL"),
        "OUTSCHL was taken as the level's population less its pupils of any age",
        "Over-age pupils hide children who are in no school. Enter ENROLAGE or OUTSCHL.",
        grid="OUTSCHL",
    )
    run.warn_at(
        outside < 0,
        "OUTSCHL",
        "There are more pupils than children of the level's ages",
        "OUTSCHL was taken as 0.",
    )
    run.warn_at(
        any_along(share_not_entered & known(population) & np.isnan(held.number), 0),
        ("REGION", "LEVEL"),
        "There is no total coverage, for want of the children in no school",
        "Enter OUTSCHL, or ENROLAGE, or PRVENROL (0 if there are no private schools).",
        harm=Harm.MISSING,
        grid="OUTSCHL",
    )
    return {
        "OUTSCHL": held.number,
        "OUTSHARE": held.share,
        "NETENROL": net_pupils,
        "NETCOV": ratio(net_pupils, population),
    }


def _read_out_of_school(run: Run, population: Array) -> Array:
    """Read OUTSCHL, and refuse a figure above the population."""
    counted = run.read("OUTSCHL")
    excess = counted > population
    if excess.any():
        run.refuse_at(
            excess,
            "OUTSCHL",
            "OUTSCHL is above the population of the level's ages",
            say(
                "Expected at most {population:,.0f}, and got {entered:,.0f}. "
                "Lower it, or check the level's ages.",
                population=population[excess][0],
                entered=counted[excess][0],
            ),
        )
    return counted


def _read_pupils_by_age(run: Run) -> Array:
    """Read ENROLAGE. A level holds no pupils below its youngest figure or above its oldest."""
    entered = run.read("ENROLAGE")
    filled = known(entered)
    age_first = np.moveaxis(filled, AGE_AXIS, 0)
    within_ages = np.moveaxis(timeline.since(age_first) & timeline.up_to(age_first), 0, AGE_AXIS)
    level_has_figures = any_along(filled, AGE_AXIS)[..., None]
    pupils = np.where(level_has_figures & ~within_ages, 0, entered)
    table_axes = (LEVEL_AXIS, AGE_AXIS)
    run.warn_at(
        any_along(filled, table_axes) & any_along(np.isnan(pupils), table_axes),
        YEAR_AND_REGION,
        "ENROLAGE lacks a level, or an age between two others",
        "What depends on it is missing. Enter 0 where there are no pupils.",
        harm=Harm.MISSING,
        grid="ENROLAGE",
    )
    return pupils
