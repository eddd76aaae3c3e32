"""EDPROJ: enrolment by grade in the years ahead, and the indicators that follow from it."""

import numpy as np

from engine.arrays import Array, any_along, fill_missing, known, ratio, times_rate
from engine.methods import flows, timeline
from engine.methods.grades import ranges
from engine.methods.grades.historic_years import HistoricYears, by_cell, only_in
from engine.models.step import school_ages
from engine.models.step.historic_years import YEAR_AND_REGION, first_to_last, historic_years
from engine.models.step.rates import read_rates
from engine.models.step.review import Review
from engine.models.step.school_ages import SchoolAgePopulation
from engine.running.declaration import Module, Results, need
from engine.running.ranges import warn_of_general_ranges
from engine.running.run import Run
from engine.running.run_warning import Harm
from engine.store.contents import ENTERED, LINKED
from labels.messages import say, sentences

WHAT_FOLLOWS_IS_MISSING = "The enrolment that follows from it is missing."
ROUNDING = 0.5  # Of a pupil.


def calculate(run: Run) -> Results:
    """Advance each grade year by year, and work out the totals, flows and ratios."""
    given = run.read("ENROL")
    rates = read_rates(run)
    entry_rate = run.read("ENTRT")
    population = school_ages.read_population(run)
    years = historic_years(run, timeline.years_with_data(given))
    ahead = years.ahead
    entering = times_rate(population.entrance_age, entry_rate)
    enrolment = flows.project(given, rates.repetition, rates.promotion, entering, by_cell(ahead))

    reported = only_in(years.historic, run.read("NREPEAT"))
    repeaters = fill_missing(reported, timeline.last_year(times_rate(enrolment, rates.repetition)))
    new_pupils = np.where(enrolment == 0, 0, enrolment - repeaters)
    in_first = new_pupils[..., 0]
    # Entrants come from the pupils where those were entered for a later year, or where the history
    # has no entry rate.
    is_from_pupils = np.where(ahead[..., None], known(given[..., 0]), np.isnan(entry_rate))
    total = _total_enrolment(run, enrolment)
    gross_ratio = ratio(total, population.all_ages)
    results = {
        "ENROL": only_in(ahead, enrolment),
        "TOTENROL": total,
        "SCHLPOP": population.all_ages,
        "ENTPOP": population.entrance_age,
        "GER": gross_ratio,
        "ENTRANTS": np.where(is_from_pupils, in_first, fill_missing(entering, in_first)),
        "REPEATERS": repeaters,
        "DROPOUTS": times_rate(enrolment, rates.dropout),
        "GRADUATES": times_rate(enrolment, rates.promotion)[..., -1],
        "HISTORIC": years.as_letters(),
        **_range_of_total(run, years, total),
        **_intake_to_last_grade(run, population, new_pupils[..., -1]),
    }
    if run.dimensions["SEX"].count == 2:
        boys, girls = np.moveaxis(gross_ratio, -1, 0)
        results["GPI"] = ratio(girls, boys)
    if not run.is_stored:
        return results

    _warn_of_base_year(run, years, given)
    _warn_of_entry(run, years, population, entry_rate, total)
    _warn_of_years_ahead(run, years, given, enrolment, rates.promotion)
    _warn_of_unused_cells(run, years, given)
    _warn_of_school_ages(run, population, total)
    Review(run, years, population, rates, entry_rate, enrolment, new_pupils, gross_ratio).warn()
    run.summary = say(
        "{years}, ages {first_age}-{last_age}",
        years=first_to_last(run, ahead),
        first_age=population.ages[0],
        last_age=population.ages[-1],
    )
    return results


def _total_enrolment(run: Run, enrolment: Array) -> Array:
    """Add up the grades. An entered total takes their place, with a warning if it differs."""
    entered = run.entered("TOTENROL")
    total = enrolment.sum(axis=-1)
    run.warn_at(
        np.abs(entered - total) > ROUNDING,
        "TOTENROL",
        "TOTENROL was entered, and is not the sum of ENROL",
        "GER and the costs use it. The grades and the later years do not.",
    )
    return fill_missing(entered, total)


def _intake_to_last_grade(run: Run, population: SchoolAgePopulation, new_pupils: Array) -> Results:
    children = fill_missing(school_ages.given(run, "LASTPOP"), population.last_grade_age)
    # ESTIMATE counts no children in a region that has closed or does not exist yet.
    children[np.isnan(children) & (run.read("SCHLPOP") == 0)] = 0
    entrants = np.where(new_pupils >= 0, new_pupils, np.nan)  # NREPEAT may be above ENROL.
    return {"LASTENT": entrants, "LASTPOP": children, "GIRLG": ratio(entrants, children)}


def _range_of_total(run: Run, years: HistoricYears, total: Array) -> Results:
    margin = run.read("MARGIN")
    low, high = ranges.low_and_high(years, total, margin)
    has_no_margin = known(only_in(years.ahead, total)) & np.isnan(margin)
    warn_of_general_ranges(
        run,
        where=any_along(has_no_margin, (0, 2)),
        dimensions=["REGION"],
        source="Those are the errors of national projections.",
    )
    return {"TOTENROL_LO": low, "TOTENROL_HI": high}


def _warn_of_base_year(run: Run, years: HistoricYears, given: Array) -> None:
    """Warn if there is no year to project, or nothing to project from."""
    if not years.ahead.any():
        run.warn(
            "No year follows the history, so nothing was projected. Run until a later year.",
            Harm.MISSING,
        )
    run.warn_at(
        ~any_along(years.historic, 0),
        ["REGION"],
        "No ENROL to project from",
        harm=Harm.MISSING,
        grid="ENROL",
    )
    is_base_year = years.historic & ~years.transitions & years.ahead.any(axis=0)
    run.warn_at(
        by_cell(is_base_year) & np.isnan(given),
        "ENROL",
        "ENROL is empty in the base year",
        WHAT_FOLLOWS_IS_MISSING,
        harm=Harm.MISSING,
    )


def _warn_of_entry(
    run: Run, years: HistoricYears, population: SchoolAgePopulation, entry_rate: Array, total: Array
) -> None:
    """Name the years ahead that have no entrants, for want of children or of a rate."""
    ahead = years.ahead[..., None] & (total != 0)  # A region that has ended needs none.
    run.warn_at(
        ahead & np.isnan(population.entrance_age),
        "ENTRT",
        say("POP at age {age} is empty", age=population.ages[0]),
        WHAT_FOLLOWS_IS_MISSING,
        harm=Harm.MISSING,
        grid="POP",
    )
    run.warn_at(
        ahead & np.isnan(entry_rate) & (population.entrance_age != 0),
        "ENTRT",
        "ENTRT is empty",
        WHAT_FOLLOWS_IS_MISSING,
        harm=Harm.MISSING,
    )


def _warn_of_years_ahead(
    run: Run, years: HistoricYears, given: Array, enrolment: Array, promotion: Array
) -> None:
    """Name the pupils who could not be advanced, and those who were entered and not projected."""
    next_is_projected = by_cell(np.roll(years.ahead, -1, axis=0))
    run.warn_at(
        next_is_projected & (enrolment > 0) & np.isnan(promotion),
        "REPEATRT",
        "REPEATRT or DROPRT is empty or impossible",
        sentences(WHAT_FOLLOWS_IS_MISSING, "Run PROJRATE, or enter the rates."),
        harm=Harm.MISSING,
    )
    run.warn_at(
        by_cell(years.ahead) & known(given),
        "ENROL",
        "ENROL was entered in a projected year",
        "It was kept, and later years follow from it.",
    )


def _warn_of_unused_cells(run: Run, years: HistoricYears, given: Array) -> None:
    """Name the entries that lie in years where they count for nothing."""
    ahead = years.ahead[..., None]
    run.warn_at(
        by_cell(years.ahead) & known(run.entered("NREPEAT")),
        "NREPEAT",
        "NREPEAT was entered in a projected year, and not used",
        "Enter that year's ENROL too, or enter REPEATRT for the year before.",
        harm=Harm.IGNORED,
    )
    run.warn_at(
        ahead & known(given[..., 0]) & known(run.entered("ENTRT")),
        "ENTRT",
        "ENTRT was not used where the first grade's ENROL was entered",
        "Clear one of the two.",
        harm=Harm.IGNORED,
    )
    run.warn_at(
        ~ahead & known(run.entered("MARGIN")),
        "MARGIN",
        "MARGIN was entered in a historic year, and not used",
        "Only projected years have a range.",
        harm=Harm.IGNORED,
    )


def _warn_of_school_ages(run: Run, population: SchoolAgePopulation, total: Array) -> None:
    """Warn if the population lacks some school ages, or they do not match the grades."""
    ages = population.ages
    run.warn_at(
        any_along((total > 0) & np.isnan(population.all_ages), -1),
        YEAR_AND_REGION,
        say(
            "There is no GER, because POP lacks some of the ages {first_age}-{last_age}",
            first_age=ages[0],
            last_age=ages[-1],
        ),
        "Enter them, or enter their total in SCHLPOP.",
        harm=Harm.MISSING,
        grid="POP",
    )
    school_ages.warn_of_unfit_ages(run, ages)


def _has_no_entrance_population(run: Run) -> bool:
    return not any(("ENTPOP", layer) in run.file.digests for layer in (LINKED, ENTERED))


EDPROJ = Module(
    name="EDPROJ",
    purpose="Project enrolment by grade",
    inputs=(
        "ENROL",
        "NREPEAT",
        "REPEATRT",
        "DROPRT",
        "ENTRT",
        "MARGIN",
        "HISTORIC",
        "TOTENROL",
        "LASTPOP",
        *school_ages.INPUTS,
    ),
    needs=(
        need("ENROL"),
        need("POP", when=_has_no_entrance_population),
        need("REPEATRT"),
        need("DROPRT"),
        need("ENTRT"),
    ),
    outputs=(
        "ENROL",
        "TOTENROL",
        "TOTENROL_LO",
        "TOTENROL_HI",
        "SCHLPOP",
        "ENTPOP",
        "GER",
        "GPI",
        "ENTRANTS",
        "REPEATERS",
        "DROPOUTS",
        "GRADUATES",
        "LASTENT",
        "LASTPOP",
        "GIRLG",
        "HISTORIC",
    ),
    options=(),
    calculate=calculate,
    corrections=(
        "An ENTAGE or ENDAGE that was not entered now follows from the grades.",
        "An entered TOTENROL, SCHLPOP or ENTPOP is now used for GER and the entrants.",
    ),
)
