"""A last look at the results, for figures that a planner should not believe."""

import numpy as np

from engine.arrays import Array, any_along, ratio
from engine.methods import plausibility, timeline
from engine.models.demand.school_structure import SchoolStructure
from engine.models.demand.years import YEAR_AND_REGION, Years
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from engine.store.contents import ENTERED
from labels.messages import say

HOLD_BIRTHS = Remedy("Hold the last year's births", {"vital.birth_trend": "constant"})

FAR = 1 / 3  # Of its historic highest or lowest, by which a figure may pass it.
FEW_BIRTHS, FEW_PUPILS = 10, 20
COVERAGE_LEEWAY, DEATH_RATE_LEEWAY = 0.05, 0.005
MOST_PUPILS_PER_CHILD = 4 / 3  # Repeaters and late entrants seldom explain more, over a level.
SHARE_LEFT = 0.25  # A grade with less of its pupils has collapsed.
LEAST_FALL = 0.15  # Of births, in a region that has lost a part to a new one.
COHORT_JUMP = 0.05  # More than deaths and migration are likely to change cohorts in a year.


def review_births(run: Run, years: Years, births: Array, trend: Array) -> None:
    """Warn of births that run away, and of a region that seems to have been split."""
    far = plausibility.far_from_history(births, years.historic, FAR, FEW_BIRTHS)
    along_trend = np.where(years.historic, births, trend)
    trend_is_far = plausibility.far_from_history(along_trend, years.historic, FAR, FEW_BIRTHS)
    by_trend = any_along(trend_is_far, 0)
    run.warn_at(
        far & by_trend,
        "BIRTHS",
        "The trend takes BIRTHS far outside its history",
        "A change over a few years seldom goes on so long. Compare the trends in the graph TRENDS.",
        harm=Harm.WRONG,
        remedy=HOLD_BIRTHS,
    )
    run.warn_at(
        far & ~by_trend,
        "BIRTHS",
        "BIRTHS goes far outside its history",
        "Check what was entered for the years ahead, in BIRTHGR and BIRTHS.",
        harm=Harm.WRONG,
    )
    registered = np.where(years.historic, births, np.nan)
    earlier = timeline.last_year(registered)
    lost = np.where(registered < (1 - LEAST_FALL) * earlier, earlier - registered, 0)
    in_new_regions = np.where(plausibility.first_only(registered > 0), registered, 0).sum(axis=1)
    run.warn_at(
        (lost > FEW_BIRTHS)
        & (in_new_regions[:, None] > lost / 2)
        & np.isnan(run.read("NEWBORDER")),
        "BIRTHS",
        "A region seems to have split, as BIRTHS falls when a new one starts",
        "The run cannot be sure, so the children born earlier were all left in the old region. "
        "To share them, enter y in NEWBORDER for both regions in that year. If not, enter n.",
        harm=Harm.WRONG,
    )


def review_death_rates(run: Run, years: Years, rates: Array) -> None:
    """Warn of a trend that takes death rates far above those of the history."""
    historic = years.historic[..., None]
    far = plausibility.far_from_history(rates, historic, FAR, DEATH_RATE_LEEWAY)
    run.warn_at(
        far & (rates > plausibility.base_of(rates, historic)),
        "DEATHRT",
        "The trend takes DEATHRT far above its history",
        "Few children die at any one age, so such a trend is most often chance.",
        harm=Harm.WRONG,
        remedy=Remedy("Hold the last death rates", {"vital.death_trend": "constant"}),
    )


def review_demand(
    run: Run, years: Years, structure: SchoolStructure, results: dict[str, Array]
) -> None:
    """Warn of more pupils than children, of coverage that runs away, and of a grade that fails."""
    historic = years.historic[..., None]
    pupils = np.fmax(results["LVLDEMAND"], results["GROSSENROL"])
    excess = pupils > MOST_PUPILS_PER_CHILD * results["LEVELPOP"] + FEW_PUPILS
    run.warn_at(
        plausibility.first_only(excess & ~timeline.and_next_year(historic)),
        "PUBCOV",
        "There are far more pupils than children of their ages",
        "POP or BIRTHS may be in thousands, incomplete or for a smaller area, or an entered "
        "coverage too high. Pupils may also come from other regions.",
        harm=Harm.WRONG,
    )
    if run.has("COVERAGE"):  # Without it, coverage is held.
        run.warn_at(
            plausibility.far_from_history(results["PUBCOV"], historic, FAR, COVERAGE_LEEWAY),
            "PUBCOV",
            "Public coverage goes far outside its history",
            "Check what was entered in COVERAGE.",
            harm=Harm.WRONG,
        )
    run.warn_at(
        plausibility.collapsed(results["DEMAND"], historic, SHARE_LEFT, FEW_PUPILS),
        "DEMAND",
        "A grade loses most of its pupils",
        "Check the births or POP of that cohort, and any COVERAGE entered.",
        harm=Harm.WRONG,
    )
    _warn_of_next_grade(run, years, results["DEMAND"])
    if ("POP", ENTERED) in run.file.digests:
        _warn_of_other_source(run, years, structure, results["GRADEPOP"])


def _warn_of_next_grade(run: Run, years: Years, demand: Array) -> None:
    """Name an empty grade above one that opened in the base year: its pupils have nowhere to go."""
    has_pupils = demand > 0
    had_pupils = any_along(has_pupils & timeline.and_next_year(years.historic)[..., None], 0)
    has_opened = any_along(has_pupils & years.base[..., None], 0) & ~had_pupils
    stays_empty = any_along(demand == 0, 0) & ~any_along(has_pupils, 0)
    blocked = np.zeros_like(stays_empty)
    blocked[:, 1:] = stays_empty[:, 1:] & has_opened[:, :-1] & any_along(had_pupils, 1)[:, None]
    run.warn_at(
        blocked,
        ("REGION", "GRADE"),
        "A grade stays empty, though the one below it has just opened",
        "If it will open too, enter its COVERAGE for the years ahead.",
        harm=Harm.WRONG,
        grid="COVERAGE",
    )


def _warn_of_other_source(
    run: Run, years: Years, structure: SchoolStructure, population: Array
) -> None:
    """Name a jump of the cohorts in the year when POP passes between entries and a linked file."""
    positions = structure.grade_ages - run.dimensions["AGE"].start
    is_entered = ~any_along(np.isnan(run.entered("POP")[..., positions]), -1)
    follows = np.diff(structure.grade_ages) == 1
    now = population[..., 1:].sum(axis=-1, where=follows)
    before = timeline.last_year(population[..., :-1].sum(axis=-1, where=follows))
    jumps = np.abs(ratio(now, before) - 1) > COHORT_JUMP
    source_changes = is_entered != np.roll(is_entered, 1, axis=0)
    where = jumps & source_changes & years.projected
    if where.any():
        run.warn_at(
            where,
            YEAR_AND_REGION,
            say(
                "POP jumps by {change:+.0%} where it passes to another source",
                change=now[where][0] / before[where][0] - 1,
            ),
            "Coverage was measured on one source and applied to the other, so demand jumps too. "
            "Take all the years of POP from one source.",
            harm=Harm.WRONG,
            grid="POP",
        )
