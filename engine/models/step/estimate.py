"""ESTIMATE: the historic rates of repetition, dropout, promotion and entry."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import flows, timeline
from engine.methods.flows import Rates
from engine.models.step import school_ages
from engine.models.step.age_tables import AgeTable, read_age_table
from engine.models.step.estimate_options import (
    OPTIONS,
    assumption_by_sex,
    is_by_ages,
    is_by_repeaters,
)
from engine.models.step.historic_years import (
    YEAR_AND_REGION,
    HistoricYears,
    by_cell,
    first_to_last,
    historic_years,
    letters,
    only_in,
)
from engine.models.step.methods import schiefelbein
from engine.models.step.school_ages import SchoolAgePopulation
from engine.running.declaration import Module, Results, need
from engine.running.run import Run, at_levels
from labels.messages import say

SEX_AXIS = 2
AGE_AXIS = 3
NOTABLE_SHARE = 0.005  # Of a grade's enrolment. Smaller differences are put down to rounding.
# A grade may differ from the sum of its ages by the larger of these, which are rounding.
ROUNDING_IN_PUPILS = 0.5
ROUNDING_AS_SHARE = 1e-9


def calculate(run: Run) -> Results:
    """Estimate the rates of each historic year, from repeaters or from ages."""
    enrolment = run.read("ENROL")
    population = school_ages.read_population(run)
    results = {"ENTPOP": population.entrance_age, "SCHLPOP": population.all_ages}
    by_age = read_age_table(run) if run.has("ENROLAGE") else None
    if by_age is not None:
        results |= _totals_and_ratios_from_ages(run, by_age, enrolment, population)
        enrolment = fill_missing(enrolment, results["ENROL"])
    years = historic_years(run, timeline.years_with_data(enrolment))
    _warn_of_gaps(run, years, enrolment)

    if by_age is not None and is_by_ages(run):
        rates, entrants = _by_schiefelbein(run, by_age)
    else:
        rates, entrants = _by_standard_method(run, years, enrolment)
    included = years.transitions & any_along(known(rates.repetition), (2, 3))
    rates = Rates(*(only_in(included, rate) for rate in rates))
    _warn_of_rates(run, included, rates, enrolment)
    entry_rate = _entry_rate(run, only_in(years.historic, entrants), population)

    run.summary = say(
        "{method} method, {years}",
        method=run.options["method"],
        years=first_to_last(run, years.with_data),
    )
    return results | {
        "REPEATRT": rates.repetition,
        "DROPRT": rates.dropout,
        "PROMRT": rates.promotion,
        "ENTRT": entry_rate,
        "HISTORIC": years.as_letters(),
        "INCLUDE": letters(included, marked="y", unmarked="n"),
    }


def _by_standard_method(run: Run, years: HistoricYears, enrolment: Array) -> tuple[Rates, Array]:
    """Estimate the rates from reported repeaters. Return them and the new entrants."""
    repeaters = run.read("NREPEAT")
    follows_a_year = by_cell(np.roll(timeline.and_next_year(years.with_data), 1, axis=0))
    is_lacking = follows_a_year & np.isnan(repeaters) & (enrolment > 0)
    is_impossible = repeaters > enrolment
    effect = "The rates that need it are missing."
    run.warn_at(is_lacking, "NREPEAT", "NREPEAT is empty", effect)
    run.warn_at(is_impossible, "NREPEAT", "NREPEAT is above ENROL, and was not used", effect)
    repeaters = np.where(enrolment == 0, 0, repeaters)  # A grade with no pupils has none.
    repeaters[is_impossible] = np.nan

    rates = flows.standard_rates(enrolment, repeaters)
    if run.options["negative_dropout"] == "uis":
        rates = flows.without_negative_dropout(rates, SEX_AXIS)
    return rates, (enrolment - repeaters)[..., 0]


def _by_schiefelbein(run: Run, by_age: AgeTable) -> tuple[Rates, Array]:
    """Estimate the rates from pupils by age. Return them and the new entrants."""
    next_year = timeline.next_year(by_age.pupils)
    moved = schiefelbein.flows_of_all_ages(
        by_age.pupils,
        next_year,
        assumption_by_sex(run, "last_grade_repetition"),
        assumption_by_sex(run, "dropout_share"),
    )
    enrolment = by_age.pupils.sum(axis=-1)
    repetition = ratio(moved.repeaters, enrolment)
    dropout = np.where(known(repetition), ratio(moved.dropouts, enrolment), np.nan)
    has_arrivals = moved.new > NOTABLE_SHARE * next_year.sum(axis=-1)
    has_arrivals[..., 0] = False  # Those are the entrants.
    run.warn_at(
        np.roll(has_arrivals, 1, axis=0),
        "ENROL",
        "ENROLAGE has pupils who were in neither their grade nor the one below a year before",
        "They count as arrivals from elsewhere, and are in no rate.",
    )
    rates = Rates(repetition, dropout, 1 - repetition - dropout)
    return rates, timeline.last_year(moved.new[..., 0])


def _entry_rate(run: Run, entrants: Array, population: SchoolAgePopulation) -> Array:
    """Divide the entrants by the children of the entrance age. Warn where there are none."""
    entry_rate = ratio(entrants, population.entrance_age)
    if run.has("POP"):
        run.warn_at(
            known(entrants) & np.isnan(entry_rate),
            "ENTRT",
            say("POP at age {age} is empty or 0", age=population.ages[0]),
            "No ENTRT.",
        )
    else:
        run.warn("POP is empty, so there is no entry rate. Enter POP to project enrolment.")
    return entry_rate


def _totals_and_ratios_from_ages(
    run: Run, by_age: AgeTable, entered: Array, population: SchoolAgePopulation
) -> Results:
    """Work out ENROL, ASER and NER from the ages. Warn where the `entered` ENROL differs."""
    by_grade = by_age.pupils.sum(axis=-1)
    run.warn_at(
        np.abs(by_grade - entered) > np.maximum(ROUNDING_IN_PUPILS, ROUNDING_AS_SHARE * entered),
        "ENROL",
        "ENROL is not the sum of its ages in ENROLAGE",
        "ENROL was kept as entered.",
    )
    all_grades = by_age.pupils.sum(axis=-2)
    of_school_age = at_levels(all_grades, AGE_AXIS, by_age.ages, population.ages).sum(axis=-1)
    of_each_age = at_levels(all_grades, AGE_AXIS, by_age.ages, run.dimensions["AGE"].levels)
    return {
        "ENROL": by_grade,
        "ASER": ratio(of_each_age, run.read("POP")),
        "NER": ratio(of_school_age, population.all_ages),
    }


def _warn_of_gaps(run: Run, years: HistoricYears, enrolment: Array) -> None:
    """Name the historic years and cells that have no enrolment."""
    run.warn_at(
        timeline.since(years.with_data) & years.historic & ~years.with_data,
        YEAR_AND_REGION,
        "The history has years with little or no ENROL",
        "The rates that need them are missing.",
    )
    run.warn_at(
        by_cell(years.with_data) & np.isnan(enrolment),
        "ENROL",
        "ENROL is empty",
        "What depends on it is missing. Enter 0 if there are no pupils.",
    )


def _warn_of_rates(run: Run, included: Mask, rates: Rates, enrolment: Array) -> None:
    """Name the rates that could not be estimated, and those that cannot be right."""
    run.warn_at(
        ~any_along(included, 0),
        ["REGION"],
        "No two years in a row have the data for a rate",
        "Enter another year, or enter the rates themselves.",
    )
    run.warn_at(by_cell(included) & (enrolment == 0), "ENROL", "ENROL is 0, so there is no rate")
    run.warn_at(
        rates.repetition > 1,
        "REPEATRT",
        "Repetition is above 100%",
        "Check that year's ENROL and the next year's NREPEAT.",
    )
    run.warn_at(
        rates.dropout < 0,
        "DROPRT",
        "Dropout is negative",
        "More pupils moved on than were counted. Check the figures, or set "
        "estimate.negative_dropout to uis.",
    )


ESTIMATE = Module(
    name="ESTIMATE",
    purpose="Estimate the historic rates of repetition, dropout and entry",
    inputs=("ENROL", "NREPEAT", "ENROLAGE", "AGGENROL", "HISTORIC", *school_ages.INPUTS),
    needs=(
        need("ENROL", "ENROLAGE", when=is_by_repeaters),
        need("NREPEAT", when=is_by_repeaters),
        need("ENROLAGE", when=is_by_ages),
    ),
    outputs=(
        "REPEATRT",
        "DROPRT",
        "PROMRT",
        "ENTRT",
        "ENROL",
        "ASER",
        "NER",
        "HISTORIC",
        "INCLUDE",
        "ENTPOP",
        "SCHLPOP",
    ),
    options=OPTIONS,
    calculate=calculate,
)
