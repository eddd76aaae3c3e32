"""COHORT: what becomes of 1,000 entrants."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import timeline
from engine.methods.flows import Rates
from engine.methods.grades.historic_years import by_cell, only_in
from engine.models.step.historic_years import (
    YEAR_AND_REGION,
    first_to_last,
    unusual_years,
    years_left_out,
)
from engine.models.step.methods import cohort
from engine.models.step.rates import read_rates
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run, at_levels
from engine.running.run_warning import Harm, Remedy
from labels.messages import say

ENTRANTS = 1000
ROUNDING = 1e-6  # Of a pupil.
GRADE_AXIS = 3
MOST_REPETITION = 0.99  # A trend that passes it after the run is held there, so that all leave.
LONGEST_SCHOOL_LIFE = 40  # Years. By then even the slowest of a cohort have left.


def calculate(run: Run) -> Results:
    """Follow each year's entrants through the grades."""
    grades = _grades_to_complete(run)
    rates = Rates(*(rate[..., : len(grades)] for rate in read_rates(run)))
    has_rates = any_along(known(rates.repetition), (2, 3))
    _warn_of_unusable_rates(run, rates, has_rates)
    varying = run.options["method"] == "varying"
    if varying:
        rates = _with_later_years(run, _held_after_last_year(rates, has_rates))
        run.warn_at(
            timeline.since(has_rates) & timeline.up_to(has_rates) & ~has_rates,
            YEAR_AND_REGION,
            "Some years have no rates",
            "With varying rates, the cohorts that entered before have no result.",
            harm=Harm.MISSING,
            grid="REPEATRT",
            remedy=Remedy("Use fixed rates", {"cohort.method": "fixed"}),
        )

    followed = cohort.follow(rates, varying=varying)
    entrant = cohort.Cohort(*(values[: len(has_rates)] for values in followed))
    years_per_graduate = ratio(entrant.years, entrant.graduates)
    all_grades = run.dimensions["GRADE"].levels
    results = {
        "GRADRATE": ENTRANTS * entrant.graduates,
        "COHDROP": ENTRANTS * entrant.dropouts,
        "ONTIME": ENTRANTS * entrant.on_time,
        "SURVIVAL": at_levels(entrant.survival, GRADE_AXIS, grades, all_grades),
        "YRSSCHL": entrant.years,
        "SYGRAD": ratio(entrant.graduate_years, entrant.graduates),
        "SYGRAD2": years_per_graduate,
        "IORATE": years_per_graduate / len(grades),
        "ANYGRAD": np.where(entrant.graduates == 0, 0, np.nan),
    }
    has_result = has_rates & ~_estimates_left_out(run)
    results = {name: only_in(has_result, values) for name, values in results.items()}
    run.warn_at(
        results["GRADRATE"] > ENTRANTS + ROUNDING,
        "GRADRATE",
        "More graduate than entered, because dropout is negative",
        "Those who join in a later grade count as graduates of the first grade's entrants.",
        harm=Harm.WRONG,
        grid="DROPRT",
    )
    if len(grades) < len(all_grades):
        results["LASTGRADE"] = np.array(float(grades[-1]))
    _warn_of_entered_grade(run, grades[-1])
    run.summary = _summary(run, first_to_last(run, has_result))
    return results


def _grades_to_complete(run: Run) -> range:
    """List the grades up to cohort.last_grade. Refuse one that the file does not have."""
    grades = run.dimensions["GRADE"]
    last = run.options["last_grade"]
    if last is None:
        return grades.levels
    if last not in grades.levels:
        raise Refusal(
            say(
                "COHORT cannot run: cohort.last_grade is {grade}, but the grades are {grades}. "
                "Give one of them, or auto.",
                grade=last,
                grades=grades.outline(),
            )
        )
    return range(grades.start, last + 1)


def _warn_of_entered_grade(run: Run, last_grade: int) -> None:
    entered = run.entered("LASTGRADE")
    if known(entered) and entered != last_grade:
        grade = int(entered)
        remedy = Remedy(
            say("Follow the cohort to grade {grade}", grade=grade),
            {"cohort.last_grade": str(grade)},
        )
        run.warn(
            "LASTGRADE was entered, but not used. Clear it, or set cohort.last_grade.",
            Harm.IGNORED,
            remedy if grade in run.dimensions["GRADE"].levels else None,
        )


def _warn_of_unusable_rates(run: Run, rates: Rates, has_rates: Mask) -> None:
    run.warn_at(
        rates.repetition >= 1,
        "REPEATRT",
        "Repetition is 100% or more",
        "Nobody would ever leave that grade, so the cohorts that meet it have no result.",
        harm=Harm.MISSING,
    )
    run.warn_at(
        by_cell(has_rates) & np.isnan(rates.promotion),
        "REPEATRT",
        "REPEATRT or DROPRT is empty or impossible",
        "The cohorts that meet it have no result.",
        harm=Harm.MISSING,
    )


def _held_after_last_year(rates: Rates, has_rates: Mask) -> Rates:
    """Carry each region's last rates on to the end of the run."""
    is_later = by_cell(~timeline.up_to(has_rates))
    return Rates(*(np.where(is_later, timeline.carried_forward(rate), rate) for rate in rates))


def _with_later_years(run: Run, rates: Rates) -> Rates:
    """Add the rates that the last cohorts will meet after the run, if those may still change."""
    pinned_later = (run.later(name) for name in ("REPEATRT", "DROPRT"))
    is_moving = any((np.abs(np.diff(rate[-2:], axis=0)) > 0).any() for rate in rates)
    if not (is_moving or any(known(pinned).any() for pinned in pinned_later)):
        return rates
    from engine.models.step.later_years import later_rates

    later = later_rates(run, LONGEST_SCHOOL_LIFE)
    if later is None:
        return rates
    repetition, dropout = (rate[..., : rates.repetition.shape[-1]] for rate in later)
    is_usable = (repetition < MOST_REPETITION) & (repetition + dropout <= 1 + ROUNDING)
    dropout = np.minimum(dropout, 1 - repetition)

    def joined(within: Array, after: Array) -> Array:
        held = timeline.carried_forward(
            np.concatenate([within[-1:], np.where(is_usable, after, np.nan)])
        )
        return np.concatenate([within, held[1:]])

    promotion = np.maximum(1 - repetition - dropout, 0)
    return Rates(*map(joined, rates, (repetition, dropout, promotion)))


def _estimates_left_out(run: Run) -> Mask:
    """Mark the years whose estimated rates the planner left out. Projected rates always count."""
    is_estimated = timeline.and_next_year(run.read("HISTORIC") == ord("h"))
    is_unusual = unusual_years(run)
    return (years_left_out(run) | is_unusual | np.roll(is_unusual, -1, axis=0)) & is_estimated


def _summary(run: Run, years: str) -> str:
    method = run.options["method"]
    if (last_grade := run.options["last_grade"]) is None:
        return say("{method} rates, {years}", method=method, years=years)
    return say(
        "{method} rates, {years}, to the end of grade {grade}",
        method=method,
        years=years,
        grade=last_grade,
    )


COHORT = Module(
    name="COHORT",
    purpose="Follow 1,000 entrants: graduates, years spent, survival",
    inputs=("REPEATRT", "DROPRT", "HISTORIC", "INCLUDE", "UNUSUAL", "LASTGRADE"),
    needs=(need("REPEATRT"), need("DROPRT")),
    outputs=(
        "GRADRATE",
        "COHDROP",
        "ONTIME",
        "SURVIVAL",
        "YRSSCHL",
        "SYGRAD",
        "SYGRAD2",
        "IORATE",
        "ANYGRAD",
        "LASTGRADE",
    ),
    options=(
        Choice(
            "method",
            "Which rates does a cohort meet?",
            {
                "fixed": "those of its entry year, all the way through",
                "varying": "each year's own, as they are projected",
            },
            default="fixed",
        ),
        WholeNumber(
            "last_grade",
            "Which grade does a graduate complete?",
            lowest=-1,
            highest=20,
            help="With auto, the last. Give 4 to learn how many complete four grades.",
        ),
    ),
    calculate=calculate,
    corrections=("With varying rates, a cohort now meets those projected after the run ends.",),
)
