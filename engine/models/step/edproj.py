"""EDPROJ: enrolment by grade in the years ahead, and the indicators that follow from it."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio, times_rate
from engine.methods import backtesting, flows, timeline
from engine.models.step import school_ages
from engine.models.step.history import YEAR_AND_REGION, History, by_cell, history_of, only, span
from engine.models.step.past import range_of
from engine.models.step.rates import read_rates
from engine.running.declaration import Module, Results, need
from engine.running.run import Run


def calculate(run: Run) -> Results:
    given, rates, entry = run.read("ENROL"), read_rates(run), run.read("ENTRT")
    population = school_ages.school_ages(run)
    history = history_of(run, timeline.years_with_data(given))
    entering = times_rate(population.entrance, entry)
    ahead = history.ahead
    enrolment = flows.project(given, rates.repetition, rates.promotion, entering, by_cell(ahead))

    reported = only(history.historic, run.read("NREPEAT"))
    repeaters = fill_missing(reported, timeline.last_year(times_rate(enrolment, rates.repetition)))
    in_first_grade = (enrolment - repeaters)[..., 0]
    # From the pupils, where they were entered for a later year or the history has no entry rate.
    counted = np.where(ahead[..., None], known(given[..., 0]), np.isnan(entry))
    total = enrolment.sum(axis=-1)
    gross_ratio = ratio(total, population.all_ages)
    results = {
        "ENROL": only(ahead, enrolment),
        "TOTENROL": total,
        "SCHLPOP": population.all_ages,
        "ENTPOP": population.entrance,
        "GER": gross_ratio,
        "ENTRANTS": np.where(counted, in_first_grade, fill_missing(entering, in_first_grade)),
        "REPEATERS": repeaters,
        "DROPOUTS": times_rate(enrolment, rates.dropout),
        "GRADUATES": times_rate(enrolment, rates.promotion)[..., -1],
        "HISTORIC": history.letters(),
    }
    margin = run.read("MARGIN")
    results["TOTENROL_LO"], results["TOTENROL_HI"] = range_of(history, total, margin)
    run.warn_at(
        any_along(known(only(ahead, total)) & np.isnan(margin), (0, 2)),
        ["REGION"],
        backtesting.TOO_LITTLE,
        "Those are the errors of national projections.",
    )
    if run.dimensions["SEX"].count == 2:
        results["GPI"] = ratio(gross_ratio[..., 1], gross_ratio[..., 0])

    _explain(run, history, given, enrolment, population, entry, rates.promotion)
    ages = f"ages {population.ages[0]}-{population.ages[-1]}"
    run.summary = f"{span(run, ahead)}, {ages}"
    return results


def _explain(
    run: Run,
    history: History,
    given: Array,
    enrolment: Array,
    population: school_ages.SchoolAges,
    entry: Array,
    promotion: Array,
) -> None:
    """Say what was not projected, and for want of what."""
    ahead, then = history.ahead, "The enrolment that follows from it is missing."
    if not ahead.any():
        run.warn("No year follows the history, so nothing was projected. Run until a later year.")
    run.warn_at(~any_along(history.historic, 0), ["REGION"], "No ENROL to project from")
    base = by_cell(history.historic & ~history.moves & ahead.any(axis=0))
    run.warn_at(base & np.isnan(given), "ENROL", "ENROL is empty in the base year", then)
    age, coming = population.ages[0], ahead[..., None]
    run.warn_at(coming & np.isnan(population.entrance), "ENTRT", f"POP at age {age} is empty", then)
    run.warn_at(coming & np.isnan(entry), "ENTRT", "ENTRT is empty", then)
    leading = by_cell(np.roll(ahead, -1, axis=0))
    run.warn_at(
        leading & (enrolment > 0) & np.isnan(promotion),
        "ENROL",
        "REPEATRT or DROPRT is empty or impossible",
        f"{then} Run PROJRATE, or enter the rates.",
    )
    run.warn_at(
        by_cell(ahead) & known(given),
        "ENROL",
        "ENROL was entered in a projected year",
        "It was kept, and later years follow from it.",
    )
    run.warn_at(
        any_along(known(enrolment.sum(axis=-1)) & np.isnan(population.all_ages), -1),
        YEAR_AND_REGION,
        f"There is no GER, because POP lacks some of the ages {age}-{population.ages[-1]}",
    )
    grades = run.dimensions["GRADE"].count
    if len(population.ages) != grades:
        run.warn(
            f"ENTAGE and ENDAGE span {len(population.ages)} ages, but there are {grades} grades. "
            "Check them: GER and NER depend on both."
        )


EDPROJ = Module(
    name="EDPROJ",
    purpose="Project enrolment by grade",
    inputs=(
        *("ENROL", "NREPEAT", "REPEATRT", "DROPRT", "ENTRT", "MARGIN", "HISTORIC"),
        *school_ages.INPUTS,
    ),
    needs=(need("ENROL"), need("POP"), need("REPEATRT"), need("DROPRT"), need("ENTRT")),
    outputs=(
        *("ENROL", "TOTENROL", "TOTENROL_LO", "TOTENROL_HI", "SCHLPOP", "ENTPOP", "GER", "GPI"),
        *("ENTRANTS", "REPEATERS", "DROPOUTS", "GRADUATES", "HISTORIC"),
    ),
    options=(),
    calculate=calculate,
)
