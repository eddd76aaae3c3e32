"""DEMAND: the public places needed at today's coverage and at total coverage."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import timeline
from engine.models.demand import (
    borders,
    centres,
    communes,
    out_of_school,
    review,
    school_structure,
    shares,
    unusual,
)
from engine.models.demand.capacity import GRADE_AXIS, LOCATION_AXIS, places_available
from engine.models.demand.methods import places
from engine.models.demand.school_structure import SchoolStructure
from engine.models.demand.years import HISTORIC_LETTER, Years, base_year_summary, read_years
from engine.running.declaration import Module, Results, need
from engine.running.options import WholeNumber
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say, sentences

SCENARIO_AXIS = 2  # Of the places needed: today's coverage, then total coverage.


def calculate(run: Run) -> Results:
    """Hold each grade's latest coverage, and apply it to the population of the grade's age."""
    structure = school_structure.read_structure(run)
    public, new_borders = borders.read_public_pupils(run)
    private = run.read("PRVENROL")
    years = read_years(run, timeline.years_with_data(public))
    usable = unusual.years_to_hold(run, years, "PUBENROL", public)
    grade_population = run.read("POP", AGE=structure.grade_ages.tolist())
    level_population = structure.by_level(grade_population)

    by_location = places.held_share(public, grade_population[:, :, None], usable)
    entered_coverage = run.read("COVERAGE")
    coverage = fill_missing(entered_coverage, by_location.share.sum(axis=LOCATION_AXIS))
    demand = fill_missing(
        entered_coverage * grade_population, by_location.number.sum(axis=LOCATION_AXIS)
    )
    in_private = shares.hold(run, years, "PRVCOV", private, grade_population)
    by_grade = public.sum(axis=LOCATION_AXIS)
    shares.warn_of_doubts(run, years, "COVERAGE", entered_coverage, by_grade, grade_population)
    _warn_of_missing_population(run, years, structure, grade_population)
    _warn_of_missing_demand(run, years, grade_population, demand, entered_coverage)
    _warn_of_older_coverage(run, known(public) & usable)
    _warn_of_double_counting(run, entered_coverage)
    _warn_of_marks_ahead(run, years)

    public_pupils = structure.by_level(by_grade)
    all_pupils = public_pupils + structure.by_level(private)
    in_no_school = out_of_school.results(run, structure, years, level_population, all_pupils)
    level_demand = structure.by_level(demand)
    gross_demand = level_demand + structure.by_level(in_private.number)
    total_demand = level_demand + in_no_school["OUTSCHL"]
    needed = np.stack([level_demand, total_demand], axis=SCENARIO_AXIS)
    capacity = places_available(run, years, structure, public, new_borders)
    location_shares = _location_shares(structure, by_location.number, demand)
    in_centres = centres.results(run, years)

    run.summary = base_year_summary(run, years)
    results = {
        "GRADEAGE": structure.grade_ages.astype(float),
        "GRADEPOP": grade_population,
        "LEVELPOP": level_population,
        "COVERAGE": coverage,
        "DEMAND": demand,
        "PRVCOV": in_private.share,
        "PRVDEMAND": in_private.number,
        "LVLDEMAND": level_demand,
        "TOTDEMAND": total_demand,
        "PUBCOV": ratio(level_demand, level_population),
        "GROSSENROL": gross_demand,
        "GROSSCOV": ratio(gross_demand, level_population),
        "CAPACITY": capacity,
        "SURPLUS": capacity[:, :, None] - needed,
        "LOCDEMAND": times_rate(needed[:, :, :, None], location_shares[:, :, None]),
        "HISTORIC": years.letters(),
        **in_no_school,
        **in_centres,
        **communes.results(run, years, needed, in_centres["CDCDEMAND"], public_pupils),
    }
    review.review_demand(run, years, structure, results)
    return results


def _location_shares(structure: SchoolStructure, by_location: Array, demand: Array) -> Array:
    """Give each location's share of each level's demand.

    A grade or level with no pupils yet is shared as all the others are.
    """
    all_grades = by_location.sum(axis=GRADE_AXIS, keepdims=True)
    overall_shares = places.shares(all_grades, axis=LOCATION_AXIS)
    grade_shares = fill_missing(places.shares(by_location, axis=LOCATION_AXIS), overall_shares)
    level_demand = structure.by_level(times_rate(demand[:, :, None], grade_shares))
    return fill_missing(places.shares(level_demand, axis=LOCATION_AXIS), overall_shares)


def _warn_of_missing_population(
    run: Run, years: Years, structure: SchoolStructure, population: Array
) -> None:
    """Warn where a grade has no POP. Births most often start too late, so say when they must."""
    lacking = years.from_base[..., None] & np.isnan(population)
    lacking_at_base = lacking & years.historic[..., None]
    grades_with_no_base = any_along(lacking_at_base, 0)
    if lacking_at_base.any():
        birth_years = run.levels("PERIOD")[:, None, None] - structure.grade_ages
        earliest = np.broadcast_to(birth_years, lacking.shape)[lacking_at_base].min()
        advice = say(
            "What depends on it is missing. Enter POP from a census, or BIRTHS and DEATHS from "
            "{year} on.",
            year=earliest,
        )
        if earliest < run.dimensions["PERIOD"].start:
            widening = say("First start PERIOD in {year}, under Define.", year=earliest)
            advice = sentences(advice, widening)
        problem = "POP is empty at a grade's age in the base year"
        run.warn_at(
            grades_with_no_base, ("REGION", "GRADE"), problem, advice, harm=Harm.MISSING, grid="POP"
        )
    run.warn_at(
        lacking & ~grades_with_no_base,
        "DEMAND",
        "POP is empty at a grade's age",
        "What depends on it is missing.",
        harm=Harm.MISSING,
    )


def _warn_of_missing_demand(
    run: Run, years: Years, population: Array, demand: Array, entered_coverage: Array
) -> None:
    """Name the regions and grades that have no enrolment to project from."""
    has_coverage = any_along(known(entered_coverage), (0, 2))
    run.warn_at(
        ~years.has_history & ~has_coverage,
        ["REGION"],
        "No PUBENROL to start from",
        harm=Harm.MISSING,
        grid="PUBENROL",
    )
    run.warn_at(
        any_along(years.base[..., None] & known(population) & np.isnan(demand), 0),
        ("REGION", "GRADE"),
        "No year has both PUBENROL in every location and POP",
        "The grade's demand is missing. Enter 0 where there are no pupils, or enter COVERAGE.",
        harm=Harm.MISSING,
        grid="PUBENROL",
    )


def _warn_of_older_coverage(run: Run, counted: Mask) -> None:
    """Name the cells that are empty in a region's latest year, and filled in an earlier one."""
    up_to_latest = timeline.up_to(any_along(counted, (LOCATION_AXIS, GRADE_AXIS)))
    latest_year = up_to_latest & ~timeline.and_next_year(up_to_latest)
    run.warn_at(
        latest_year[..., None, None] & ~counted & any_along(counted, 0),
        "PUBENROL",
        "PUBENROL is empty in its latest year",
        "The coverage of an earlier year was held there.",
    )


def _warn_of_double_counting(run: Run, entered_coverage: Array) -> None:
    if known(entered_coverage).any() and not run.has("OUTSHARE"):
        run.warn_at(
            np.array(True),
            [],
            "COVERAGE was entered, and OUTSHARE was not",
            "If the change takes children in from outside school, lower OUTSHARE too, or total "
            "coverage counts them twice.",
            grid="OUTSHARE",
        )


def _warn_of_marks_ahead(run: Run, years: Years) -> None:
    """Name the marks in UNUSUAL that lie after the history of both enrolment and births."""
    if years.unusual.any():
        is_ahead = years.unusual & years.projected & (run.read("HISTORIC") != HISTORIC_LETTER)
        unusual.note_use(run, is_ahead)  # They need no second warning.
        run.warn_at(
            is_ahead,
            "UNUSUAL",
            "UNUSUAL marks a projected year",
            "Only a year of the history can be left out.",
            harm=Harm.IGNORED,
        )


DEMAND = Module(
    name="DEMAND",
    purpose="Project the public school places needed",
    inputs=(
        "POP",
        "PUBENROL",
        "PRVENROL",
        "COVERAGE",
        "PRVCOV",
        "CAPACITY",
        "HISTORIC",
        "UNUSUAL",
        "NEWBORDER",
        *centres.INPUTS,
        *school_structure.INPUTS,
        *out_of_school.INPUTS,
        *communes.INPUTS,
    ),
    needs=(
        need("POP"),
        need("PUBENROL", "COVERAGE"),
        need("FIRSTGR", when=lambda run: run.dimensions["LEVEL"].count > 1),
    ),
    outputs=(
        "DEMAND",
        "LVLDEMAND",
        "TOTDEMAND",
        "LOCDEMAND",
        "PRVDEMAND",
        "CAPACITY",
        "SURPLUS",
        "GRADEAGE",
        "GRADEPOP",
        "LEVELPOP",
        "COVERAGE",
        "PRVCOV",
        "PUBCOV",
        "GROSSENROL",
        "GROSSCOV",
        *centres.OUTPUTS,
        "HISTORIC",
        *out_of_school.OUTPUTS,
        *communes.OUTPUTS,
    ),
    options=(
        WholeNumber(
            "capacity_years",
            "Take capacity as the highest enrolment of how many years?",
            lowest=1,
            highest=50,
            default=5,
            help="They end with the base year. An entered CAPACITY wins.",
        ),
        WholeNumber(
            "years_over",
            "In net coverage, count pupils up to how many years over the official age?",
            lowest=0,
            highest=5,
            default=0,
            when=lambda run: run.has("ENROLAGE"),
        ),
    ),
    calculate=calculate,
    corrections=(
        "Coverage is now measured and applied on one population, and a figure entered for a year "
        "ahead changes no earlier year.",
        "Enrolment from before a region split or merged no longer sets its capacity.",
    ),
)
