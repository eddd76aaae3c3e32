"""DEMAND: the public places needed at today's coverage and at total coverage."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import timeline
from engine.models.demand import communes, ladder, unschooled
from engine.models.demand.methods import places
from engine.models.demand.years import YEAR_AND_REGION, Years, base_years, years_of
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import WholeNumber
from engine.running.run import Run


def calculate(run: Run) -> Results:
    steps = ladder.ladder_of(run)
    public, private = run.read("PUBENROL"), run.read("PRVENROL")
    years = years_of(run, timeline.years_with_data(public))
    usable = years.usable[..., None]
    of_grade = run.read("POP", AGE=steps.ages.tolist())
    of_level = steps.by_level(of_grade)

    located = places.held_share(public, of_grade[:, :, None], usable[..., None])
    pinned = run.read("COVERAGE")
    coverage = fill_missing(pinned, located.share.sum(axis=2))
    demand = fill_missing(pinned * of_grade, located.number.sum(axis=2))
    elsewhere = places.held_share(private, of_grade, usable, run.read("PRVCOV"))
    _explain_population(run, years, steps, of_grade)
    _explain(run, years, public, of_grade, demand, pinned)

    enrolled = steps.by_level(public.sum(axis=2))
    outside = unschooled.results(run, steps, years, of_level, enrolled + steps.by_level(private))
    current = steps.by_level(demand)
    needed = np.stack([current, current + outside["OUTSCHL"]], axis=2)
    capacity = _capacity(run, years, steps.by_level(public))
    centres = _centres(run, years)
    run.summary = base_years(run, years)
    return {
        "GRADEAGE": steps.ages.astype(float),
        "GRADEPOP": of_grade,
        "LEVELPOP": of_level,
        "COVERAGE": coverage,
        "DEMAND": demand,
        "PRVCOV": elsewhere.share,
        "PRVDEMAND": elsewhere.number,
        "LVLDEMAND": current,
        "TOTDEMAND": needed[:, :, 1],
        "PUBCOV": ratio(current, of_level),
        "GROSSCOV": ratio(current + steps.by_level(elsewhere.number), of_level),
        "CAPACITY": capacity,
        "SURPLUS": capacity[:, :, None] - needed,
        "LOCDEMAND": times_rate(
            needed[:, :, :, None], _location_shares(steps, located.number, demand)[:, :, None]
        ),
        "HISTORIC": years.letters(),
        **outside,
        **centres,
        **communes.results(run, needed, centres["CDCDEMAND"], enrolled),
    }


def _location_shares(steps: ladder.Ladder, located: Array, demand: Array) -> Array:
    """By location and level. A grade or level with no pupils yet is shared as all the others."""
    overall = places.shares(located.sum(axis=-1, keepdims=True), axis=2)
    by_grade = times_rate(demand[:, :, None], fill_missing(places.shares(located, axis=2), overall))
    return fill_missing(places.shares(steps.by_level(by_grade), axis=2), overall)


def _capacity(run: Run, years: Years, located: Array) -> Array:
    """An entered figure holds until the next one. Before any, the highest recent enrolment."""
    entered = timeline.carried_forward(run.read("CAPACITY"))
    recent = places.recent_years(years.historic, run.options["capacity_years"])[..., None]
    # A year that lacks a location still shows that the schools held at least the rest.
    counted = recent & any_along(known(located), 2)
    run.warn_at(
        counted
        & any_along(np.isnan(located), 2)
        & any_along(years.from_base[..., None] & ~known(entered), 0),
        "CAPACITY",
        "PUBENROL lacks a location in a year that sets CAPACITY",
        "CAPACITY may be too low. Complete the year, or enter CAPACITY.",
    )
    most = places.highest(np.nansum(located, axis=2), counted)
    return fill_missing(entered, np.where(years.from_base[..., None], most, np.nan))


def _centres(run: Run, years: Years) -> dict[str, Array]:
    enrolled, pinned = run.read("CDCENROL"), run.read("CDCCOV")
    if not known(fill_missing(enrolled, pinned)).any():
        return {"CDCDEMAND": enrolled}
    youngest, oldest = int(run.read("CDCFIRST")), int(run.read("CDCLAST"))
    if youngest > oldest:
        raise Refusal(
            f"CDCFIRST must not be above CDCLAST, and they are {youngest} and {oldest}. "
            "Correct them."
        )
    ladder.check_ages(run, youngest, oldest, "The centres (CDCFIRST, CDCLAST)")
    population = run.read("POP", AGE=range(youngest, oldest + 1)).sum(axis=-1)
    held = places.held_share(enrolled, population, years.usable, pinned)
    run.warn_at(
        timeline.since(known(enrolled)) & np.isnan(held.number),
        YEAR_AND_REGION,
        f"There is no CDCDEMAND, because POP lacks some of the ages {youngest}-{oldest}",
    )
    population = np.where(timeline.since(known(held.number)), population, np.nan)
    return {"CDCPOP": population, "CDCCOV": held.share, "CDCDEMAND": held.number}


def _explain_population(run: Run, years: Years, steps: ladder.Ladder, population: Array) -> None:
    """A newcomer's births most often start too late, so say in which year they must."""
    lacking = years.from_base[..., None] & np.isnan(population)
    at_base = lacking & years.historic[..., None]
    if at_base.any():
        born = run.levels("PERIOD")[:, None, None] - steps.ages
        first = np.broadcast_to(born, at_base.shape)[at_base].min()
        is_outside = first < run.dimensions["PERIOD"].start
        widen = f" First start PERIOD in {first}, under Define." if is_outside else ""
        run.warn_at(
            any_along(at_base, 0),
            ("REGION", "GRADE"),
            "POP is empty at a grade's age in the base year",
            f"What depends on it is missing. Enter POP from a census, or BIRTHS and DEATHS from "
            f"{first} on.{widen}",
        )
    run.warn_at(
        lacking & ~any_along(at_base, 0),
        "DEMAND",
        "POP is empty at a grade's age",
        "What depends on it is missing.",
    )


def _explain(
    run: Run, years: Years, public: Array, population: Array, demand: Array, pinned: Array
) -> None:
    """Say what was not projected, or rests on older figures, and for want of what."""
    has_history = any_along(years.historic, 0)
    run.warn_at(
        ~has_history & ~any_along(known(pinned), (0, 2)), ["REGION"], "No PUBENROL to start from"
    )
    at_base = (years.from_base & years.historic)[..., None]
    run.warn_at(
        any_along(at_base & known(population) & np.isnan(demand), 0),
        ("REGION", "GRADE"),
        "No year has both PUBENROL in every location and POP",
        "The grade's demand is missing. Enter 0 where there are no pupils, or enter COVERAGE.",
    )
    counted: Mask = known(public) & years.usable[..., None, None]
    latest = timeline.up_to(any_along(counted, (2, 3)))
    latest &= ~timeline.and_next_year(latest)
    run.warn_at(
        latest[..., None, None] & ~counted & any_along(counted, 0),
        "PUBENROL",
        "PUBENROL is empty in its latest year",
        "The coverage of an earlier year was held there.",
    )
    if known(pinned).any() and not run.has("OUTSHARE"):
        run.warn(
            "COVERAGE was entered, and OUTSHARE was not. If the change takes children in from "
            "outside school, lower OUTSHARE too, or total coverage counts them twice."
        )


DEMAND = Module(
    name="DEMAND",
    purpose="Project the public school places needed",
    inputs=(
        *("POP", "PUBENROL", "PRVENROL", "COVERAGE", "PRVCOV", "CAPACITY", "HISTORIC"),
        *("CDCENROL", "CDCCOV", "CDCFIRST", "CDCLAST"),
        *ladder.INPUTS,
        *unschooled.INPUTS,
        *communes.INPUTS,
    ),
    needs=(
        need("POP"),
        need("PUBENROL", "COVERAGE"),
        need("FIRSTGR", when=lambda run: run.dimensions["LEVEL"].count > 1),
    ),
    outputs=(
        *("DEMAND", "LVLDEMAND", "TOTDEMAND", "LOCDEMAND", "PRVDEMAND", "CAPACITY", "SURPLUS"),
        *("GRADEAGE", "GRADEPOP", "LEVELPOP", "COVERAGE", "PRVCOV", "PUBCOV", "GROSSCOV"),
        *("CDCPOP", "CDCCOV", "CDCDEMAND", "HISTORIC"),
        *unschooled.OUTPUTS,
        *communes.OUTPUTS,
    ),
    options=(
        WholeNumber(
            "capacity_years",
            "Take capacity as the highest enrolment of how many years?",
            1,
            50,
            default=5,
            help="They end with the base year. An entered CAPACITY wins.",
        ),
        WholeNumber(
            "years_over",
            "In net coverage, count pupils up to how many years over the official age?",
            0,
            5,
            default=0,
            when=lambda run: run.has("ENROLAGE"),
        ),
    ),
    calculate=calculate,
)
