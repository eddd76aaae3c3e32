"""Children in no school, and gross and net coverage."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio
from engine.models.demand.ladder import Ladder
from engine.models.demand.methods import places
from engine.models.demand.years import YEAR_AND_REGION, Years
from engine.running.run import Run

INPUTS = ("OUTSCHL", "OUTSHARE", "ENROLAGE")
OUTPUTS = ("OUTSCHL", "OUTSHARE", "NETCOV")


def results(
    run: Run, ladder: Ladder, years: Years, population: Array, enrolled: Array
) -> dict[str, Array]:
    """`population` and `enrolled` (as counted, public and private) are by level."""
    given, pinned, net = run.read("OUTSCHL"), run.read("OUTSHARE"), np.full_like(population, np.nan)
    if (excess := given > population).any():
        run.refuse_at(
            excess,
            "OUTSCHL",
            "OUTSCHL is above the population of the level's ages",
            f"Expected at most {population[excess][0]:,.0f}, and got {given[excess][0]:,.0f}. "
            "Correct it.",
        )
    if run.has("ENROLAGE"):
        pupils, ages = _age_table(run), run.levels("AGE")
        in_any_level = places.of_ages(pupils.sum(axis=2, keepdims=True), ladder.official(ages))
        given = fill_missing(given, population - in_any_level)
        of_age = places.of_ages(pupils, ladder.official(ages, run.options["years_over"]))
        net = ratio(of_age, population)

    # The two measures differ widely, so a series never passes from one to the other.
    by_grade = ~any_along(known(given), 0)
    outside = np.where(by_grade, population - enrolled, given)
    held = places.held_share(np.maximum(outside, 0), population, years.usable[..., None], pinned)

    open_to_doubt = years.from_base[..., None] & np.isnan(pinned)
    run.warn_at(
        by_grade & any_along(open_to_doubt & known(held.number), 0),
        ("REGION", "LEVEL"),
        "OUTSCHL was taken as the level's population less its pupils of any age",
        "Over-age pupils hide children who are in no school. Enter ENROLAGE or OUTSCHL.",
    )
    run.warn_at(
        outside < 0,
        "OUTSCHL",
        "There are more pupils than children of the level's ages",
        "OUTSCHL was taken as 0.",
    )
    run.warn_at(
        any_along(open_to_doubt & known(population) & np.isnan(held.number), 0),
        ("REGION", "LEVEL"),
        "There is no total coverage, for want of the children in no school",
        "Enter OUTSCHL, or ENROLAGE, or PRVENROL (0 if there are no private schools).",
    )
    return {"OUTSCHL": held.number, "OUTSHARE": held.share, "NETCOV": net}


def _age_table(run: Run) -> Array:
    """A level holds no pupils below its youngest figure or above its oldest."""
    table = run.read("ENROLAGE")
    filled = known(table)
    inside = (filled.cumsum(axis=-1) > 0) & (filled[..., ::-1].cumsum(axis=-1)[..., ::-1] > 0)
    pupils = np.where(any_along(filled, -1)[..., None] & ~inside, 0, table)
    run.warn_at(
        any_along(filled, (2, 3)) & any_along(np.isnan(pupils), (2, 3)),
        YEAR_AND_REGION,
        "ENROLAGE lacks a level, or an age between two others",
        "What depends on it is missing. Enter 0 where there are no pupils.",
    )
    return pupils
