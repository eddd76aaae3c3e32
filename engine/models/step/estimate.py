"""ESTIMATE: the historic rates of repetition, dropout, promotion and entry."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import flows, timeline
from engine.methods.flows import Rates
from engine.methods.grades import boundaries, estimation
from engine.methods.grades.boundaries import BoundaryChange
from engine.methods.grades.historic_years import (
    HistoricYears,
    by_cell,
    letters,
    only_in,
    since_closing,
)
from engine.models.step import closed_regions, estimate_review, school_ages
from engine.models.step.age_tables import AgeTable, read_age_table
from engine.models.step.estimate_options import (
    OPTIONS,
    assumption_by_sex,
    is_by_ages,
    is_by_repeaters,
)
from engine.models.step.historic_years import first_to_last, historic_years, unusual_years
from engine.models.step.methods import schiefelbein
from engine.models.step.school_ages import SchoolAgePopulation
from engine.running.declaration import Module, Results, Switch, need
from engine.running.run import Run, at_levels
from engine.running.run_warning import Harm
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
    if by_age is None:
        run.pass_over("AGGENROL", "It is the last row of an age table, and ENROLAGE is empty.")
    else:
        results |= _totals_and_ratios_from_ages(run, by_age, enrolment, population)
        enrolment = fill_missing(enrolment, results["ENROL"])
    years = historic_years(run, timeline.years_with_data(enrolment))
    changes = boundaries.find_changes(only_in(years.historic, enrolment))
    is_absent = _years_of_absence(run, years, enrolment, changes, population)
    if is_absent.any():
        results |= _nobody_while_absent(results, only_in(years.historic, enrolment), is_absent)
        enrolment = fill_missing(enrolment, results["ENROL"])
        years = historic_years(run, timeline.years_with_data(enrolment))
    estimate_review.review_counts(run, years, enrolment, changes)

    if by_age is not None and is_by_ages(run):
        rates, entrants = _by_schiefelbein(run, by_age, changes)
    else:
        rates, entrants = _by_standard_method(run, years, enrolment, changes)
    has_rates = years.transitions & any_along(known(rates.repetition), (2, 3))
    rates = Rates(*(only_in(has_rates, rate) for rate in rates))
    estimate_review.review_rates(run, has_rates, rates, enrolment)
    entry_rate = _entry_rate(run, only_in(years.historic, entrants), population)
    estimate_review.review_entry(run, entry_rate, population.entrance_age)
    is_unusual = unusual_years(run)
    included = has_rates & ~np.roll(is_unusual, -1, axis=0) | any_along(known(entry_rate), 2)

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
        "INCLUDE": letters(included & ~is_unusual, marked="y", unmarked="n"),
    }


def _years_of_absence(
    run: Run,
    years: HistoricYears,
    enrolment: Array,
    changes: list[BoundaryChange],
    population: SchoolAgePopulation,
) -> Mask:
    """Mark the years before a region split off, and after it merged or closed."""
    stopped = closed_regions.unreported(run, years, enrolment)
    has_ended = timeline.since(
        closed_regions.with_population_ended(stopped, population.entrance_age)
    )
    has_closed = since_closing(years, enrolment)
    return boundaries.absent(changes, enrolment.shape) | has_ended | has_closed


def _nobody_while_absent(results: Results, enrolment: Array, is_absent: Mask) -> Results:
    """Count no pupils and no children in a region while it is absent, where none are given."""
    is_history = timeline.years_with_data(enrolment).any(axis=1, keepdims=True)
    no_pupils = only_in(is_absent & is_history, np.zeros_like(enrolment))
    filled = {"ENROL": fill_missing(results.get("ENROL", np.nan), no_pupils)}
    for name in ("ENTPOP", "SCHLPOP"):
        is_counted = any_along(known(results[name]), (1, 2))[:, None]
        no_children = only_in(is_absent & is_counted, np.zeros_like(results[name]))
        filled[name] = fill_missing(results[name], no_children)
    return filled


def _by_standard_method(
    run: Run, years: HistoricYears, enrolment: Array, changes: list[BoundaryChange]
) -> tuple[Rates, Array]:
    """Estimate the rates from reported repeaters. Return them and the new entrants."""
    repeaters = run.read("NREPEAT")
    repeaters = estimation.with_none_in_new_grades(repeaters, only_in(years.with_data, enrolment))
    estimate_review.review_repeaters(run, years, enrolment, repeaters)
    repeaters = estimation.possible_repeaters(repeaters, enrolment)
    rates = estimation.from_repeaters(enrolment, repeaters, changes)
    if run.options["negative_dropout"] == "uis":
        rates = flows.without_negative_dropout(rates, SEX_AXIS)
    return rates, (enrolment - repeaters)[..., 0]


def _rates_from_ages(run: Run, pupils: Array) -> tuple[Rates, Array]:
    """Follow each age to the next year. Return the rates, and those new to school by then."""
    moved = schiefelbein.flows_of_all_ages(
        pupils,
        timeline.next_year(pupils),
        assumption_by_sex(run, "last_grade_repetition"),
        assumption_by_sex(run, "dropout_share"),
    )
    enrolment = pupils.sum(axis=-1)
    repetition = ratio(moved.repeaters, enrolment)
    dropout = np.where(known(repetition), ratio(moved.dropouts, enrolment), np.nan)
    return Rates(repetition, dropout, 1 - repetition - dropout), moved.new


def _by_schiefelbein(
    run: Run, by_age: AgeTable, changes: list[BoundaryChange]
) -> tuple[Rates, Array]:
    """Estimate the rates from pupils by age. Return them and the new entrants."""
    rates, new = _rates_from_ages(run, by_age.pupils)
    for change in changes:
        present = ~boundaries.absent([change], new.shape)
        pupils = np.where(by_cell(present)[..., None], by_age.pupils, 0)
        estimation.put_rates_of_change(
            rates, change, _rates_from_ages(run, change.together(pupils))[0]
        )
        new[change.year - 1, change.regions] = np.nan  # Most of them only changed region.
    has_arrivals = new > NOTABLE_SHARE * timeline.next_year(by_age.pupils.sum(axis=-1))
    has_arrivals[..., 0] = False  # Those are the entrants.
    run.warn_at(
        np.roll(has_arrivals, 1, axis=0),
        "ENROL",
        "ENROLAGE has pupils who were in neither their grade nor the one below a year before",
        "They count as arrivals from elsewhere, and are in no rate.",
        grid="ENROLAGE",
    )
    return rates, timeline.last_year(new[..., 0])


def _entry_rate(run: Run, entrants: Array, population: SchoolAgePopulation) -> Array:
    """Divide the entrants by the children of the entrance age. Warn where there are none."""
    entry_rate = ratio(entrants, population.entrance_age)
    if known(population.entrance_age).any() or run.has("POP"):
        run.warn_at(
            (entrants > 0) & np.isnan(entry_rate),
            "ENTRT",
            say("POP at age {age} is empty or 0", age=population.ages[0]),
            "No ENTRT.",
            harm=Harm.MISSING,
            grid="POP",
        )
    else:
        run.warn(
            "POP is empty, so there is no entry rate. Enter POP to project enrolment.", Harm.MISSING
        )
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
        harm=Harm.WRONG,
    )
    all_grades = by_age.pupils.sum(axis=-2)
    of_school_age = at_levels(all_grades, AGE_AXIS, by_age.ages, population.ages).sum(axis=-1)
    of_each_age = at_levels(all_grades, AGE_AXIS, by_age.ages, run.dimensions["AGE"].levels)
    return {
        "ENROL": by_grade,
        "ASER": ratio(of_each_age, run.read("POP")),
        "NER": ratio(of_school_age, population.all_ages),
    }


ESTIMATE = Module(
    name="ESTIMATE",
    purpose="Estimate the historic rates of repetition, dropout and entry",
    inputs=("ENROL", "NREPEAT", "ENROLAGE", "AGGENROL", "HISTORIC", "UNUSUAL", *school_ages.INPUTS),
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
    switches=(
        Switch(("NREPEAT",), "method", answers=("standard",), label="Use the reported repeaters"),
    ),
    corrections=(
        "Regions that split or merged now get that year's rates from all of them together.",
        "Regions that exchanged pupils now get that year's rates from all of them together.",
        "A region whose pupils and population both stop now counts as 0.",
    ),
)
