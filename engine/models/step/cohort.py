"""COHORT: what becomes of 1,000 entrants."""

import numpy as np

from engine.arrays import Mask, any_along, known, ratio
from engine.methods import timeline
from engine.methods.flows import Rates
from engine.models.step.history import by_cell, left_out, only, span
from engine.models.step.methods import cohort
from engine.models.step.rates import read_rates
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run, at_levels

ENTRANTS = 1000


def calculate(run: Run) -> Results:
    grades, varying = _grades(run), run.options["method"] == "varying"
    rates = Rates(*(rate[..., : len(grades)] for rate in read_rates(run)))
    with_rates = any_along(known(rates.repetition), (2, 3))
    run.warn_at(
        rates.repetition >= 1,
        "REPEATRT",
        "Repetition is 100% or more",
        "Nobody would ever leave that grade, so the cohorts that meet it have no result.",
    )
    run.warn_at(
        by_cell(with_rates) & np.isnan(rates.promotion),
        "REPEATRT",
        "REPEATRT or DROPRT is empty or impossible",
        "The cohorts that meet it have no result.",
    )
    if varying:
        later = by_cell(~timeline.up_to(with_rates))
        rates = Rates(*(np.where(later, timeline.carried_forward(rate), rate) for rate in rates))
        gaps = timeline.since(with_rates) & timeline.up_to(with_rates) & ~with_rates
        then = "With varying rates, the cohorts that entered before have no result."
        run.warn_at(gaps, ("PERIOD", "REGION"), "Some years have no rates", then)

    life = cohort.follow(rates, varying=varying)
    years_spent = ratio(life.years, life.graduates)
    results = {
        "GRADRATE": ENTRANTS * life.graduates,
        "COHDROP": ENTRANTS * life.dropouts,
        "ONTIME": ENTRANTS * life.on_time,
        "SURVIVAL": at_levels(life.survival, 3, grades, run.dimensions["GRADE"].levels),
        "YRSSCHL": life.years,
        "SYGRAD": ratio(life.graduate_years, life.graduates),
        "SYGRAD2": years_spent,
        "IORATE": years_spent / len(grades),
    }
    shown = with_rates & ~_unusual(run)
    results = {name: only(shown, values) for name, values in results.items()}
    run.warn_at(
        results["GRADRATE"] > ENTRANTS + 1e-6,
        "GRADRATE",
        "More graduate than entered, because dropout is negative",
    )
    run.summary = f"{run.options['method']} rates, {span(run, shown)}"
    if run.options["last_grade"] is not None:
        run.summary += f", to the end of grade {grades[-1]}"
    return results


def _unusual(run: Run) -> Mask:
    """Years whose estimated rates the planner left out. Projected rates always count."""
    return left_out(run) & timeline.and_next_year(run.read("HISTORIC") == ord("h"))


def _grades(run: Run) -> range:
    grade, last = run.dimensions["GRADE"], run.options["last_grade"]
    if last is not None and last not in grade.levels:
        raise Refusal(
            f"COHORT cannot run: cohort.last_grade is {last}, but the grades are "
            f"{grade.outline()}. Give one of them, or auto."
        )
    return grade.levels if last is None else range(grade.start, last + 1)


COHORT = Module(
    name="COHORT",
    purpose="Follow 1,000 entrants: graduates, years spent, survival",
    inputs=("REPEATRT", "DROPRT", "HISTORIC", "INCLUDE"),
    needs=(need("REPEATRT"), need("DROPRT")),
    outputs=(
        *("GRADRATE", "COHDROP", "ONTIME", "SURVIVAL"),
        *("YRSSCHL", "SYGRAD", "SYGRAD2", "IORATE"),
    ),
    options=(
        Choice(
            "method",
            "Which rates does a cohort meet?",
            {
                "fixed": "those of its entry year, all the way through",
                "varying": "each year's own; the last year's from then on",
            },
            default="fixed",
        ),
        WholeNumber(
            "last_grade",
            "Which grade does a graduate complete?",
            -1,
            20,
            help="With auto, the last. Give 4 to learn how many complete four grades.",
        ),
    ),
    calculate=calculate,
)
