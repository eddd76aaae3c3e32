"""Reading the historic rates, with all that PROJRATE needs to project them."""

import numpy as np

from engine.arrays import Array, fill_missing
from engine.methods import timeline
from engine.methods.grades import boundaries
from engine.methods.grades.historic_years import HistoricYears, only_in
from engine.methods.grades.rate_history import RateHistory
from engine.models.step import population_steps, school_ages
from engine.models.step.historic_years import historic_years, unusual_years, years_left_out
from engine.models.step.rates import FIRST_PRIMARY_GRADE, PROJECTED_RATES
from engine.running.run import Run


def read_history(run: Run) -> RateHistory:
    given = run.read("ENROL")
    rates = {rate.flow: run.read(rate.name) for rate in PROJECTED_RATES}
    years = _years_of_enrolment_or_rates(run, given, rates["repetition"])
    enrolment = only_in(years.historic, given)
    grades = run.levels("GRADE")
    first_age = school_ages.official_ages(run).start
    in_pop = run.read("POP", AGE=[first_age])[..., 0]
    entrance_age = fill_missing(school_ages.given(run, "ENTPOP"), in_pop)
    return RateHistory.of(
        run.levels("PERIOD").astype(float),
        years,
        enrolment,
        rates,
        changes=boundaries.find_changes(enrolment),
        entrance_age=entrance_age,
        children=lambda: run.read("POP", AGE=range(first_age, first_age + len(grades))),
        is_pre_primary=grades < FIRST_PRIMARY_GRADE,
        is_unusual=unusual_years(run),
        is_left_out=years_left_out(run),
        population_steps=population_steps.find_steps(run, years, entrance_age, enrolment[..., 0]),
    )


def _years_of_enrolment_or_rates(run: Run, enrolment: Array, repetition: Array) -> HistoricYears:
    """Find the history. With rates but no enrolment, it ends the year after the last rate."""
    with_enrolment = timeline.years_with_data(enrolment)
    with_rates = timeline.years_with_data(repetition)
    with_rates[1:] |= with_rates[:-1].copy()
    return historic_years(run, np.where(with_enrolment.any(axis=0), with_enrolment, with_rates))
