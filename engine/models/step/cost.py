"""COST: the teachers, classrooms and other resources that the pupils need, and their cost."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.models.step import cost_inputs
from engine.models.step.cost_inputs import (
    REGION_SEX_AND_RESOURCE,
    ResourceNorms,
    read_shared,
)
from engine.models.step.cost_review import review_costs
from engine.models.step.methods import costs
from engine.models.step.methods.costs import RESOURCE, SEX
from engine.models.step.resource_needs import count_resources
from engine.models.step.unit_costs import fill_later_prices, over_cost_grades
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import say

YEARS_TO_TARGETS = 10  # From the base year, unless cost.target_year says otherwise.


def calculate(run: Run) -> Results:
    """Count and price the resources of each year from the base year on."""
    prices = read_shared(run, "UNITCOST")
    if not known(prices).any():
        run.warn(
            "UNITCOST has no figure in this run's years. Run until a year that it has.",
            Harm.MISSING,
        )
        return {}
    base_year = _base_year(run, prices)
    target_year = _target_year(run, base_year)
    progress = costs.progress_to_target(run.levels("PERIOD"), base_year, target_year)
    is_costed_year = known(progress)
    norms = cost_inputs.read_norms(run, is_priced=any_along(prices > 0, (0, -1)))
    grade_shares = cost_inputs.read_grade_shares(run, any_along(known(prices), 0), norms.is_counted)
    fill_later_prices(run, prices)
    _warn_of_assumed_target_year(run, norms, grade_shares, target_year)

    pupils = run.read("TOTENROL")
    run.warn_at(
        is_costed_year[:, None, None] & np.isnan(pupils),
        "TOTENROL",
        "TOTENROL is empty",
        "Its resources and costs are missing.",
        harm=Harm.MISSING,
    )
    units = _units_of_each_year(run, pupils, norms, base_year, target_year)
    mean_price, by_grade = over_cost_grades(prices, grade_shares, progress, units["RESNEED"])
    run.warn_at(
        norms.is_counted & any_along(np.isnan(mean_price[is_costed_year]), 0),
        REGION_SEX_AND_RESOURCE,
        say("UNITCOST is empty in {year} for a cost grade that is needed", year=base_year),
        "Its cost and the totals are missing. Enter it, or 0 if it is free.",
        harm=Harm.MISSING,
        grid="UNITCOST",
    )

    money = _spending(norms, units, mean_price, is_costed_year)
    per_pupil = ratio(money["TOTCOST"], pupils)
    teachers = np.where(norms.is_teacher, units["RESNEED"], 0).sum(RESOURCE)
    teachers[:, ~any_along(norms.is_teacher, -1)] = np.nan
    budget = run.read("BUDGET")
    results = {
        **units,
        **money,
        "UNITCOST": prices,
        "AVCOST": mean_price,
        "RESGRADE": by_grade,
        "COSTCAP": per_pupil,
        "COSTGRA": _cost_per_graduate(run, per_pupil, pupils),
        "LASTGRADE": run.read("LASTGRADE"),
        "FINGAP": money["TOTCOST"].sum(SEX) - budget,
        "TEACHNEED": teachers,
        "PTR": ratio(pupils, teachers),
    }
    review_costs(run, results, norms, pupils, budget, base=int(np.argmax(is_costed_year)))
    run.summary = _summary(run, base_year, target_year, money["TOTCOST"])
    return results


def _summary(run: Run, base_year: int, target_year: int, total_cost: Array) -> str:
    last_year = run.dimensions["PERIOD"].last
    years = say(
        "{base_year}-{last_year}, targets by {target_year}",
        base_year=base_year,
        last_year=last_year,
        target_year=target_year,
    )
    if known(total_cost[-1]).any():
        return years
    return say("{years}, no total for {last_year}", years=years, last_year=last_year)


def _base_year(run: Run, prices: Array) -> int:
    """Take cost.base_year, or else the first year with a price. Refuse one outside the run."""
    period = run.dimensions["PERIOD"]
    year: int | None = run.options["base_year"]
    if year is None:
        has_price = any_along(known(prices), (1, 2, 3, 4))
        return period.levels[int(np.argmax(has_price))]
    if year not in period.levels:
        raise Refusal(
            say(
                "COST cannot run: cost.base_year is {year}, but the years are {years}. Give one "
                "of them, or auto.",
                year=year,
                years=period.outline(),
            )
        )
    return year


def _target_year(run: Run, base_year: int) -> int:
    """Take cost.target_year, or else a year that does not depend on how far the run goes."""
    year: int | None = run.options["target_year"]
    if year is None:
        return base_year + YEARS_TO_TARGETS
    if year <= base_year:
        raise Refusal(
            say(
                "COST cannot run: cost.target_year is {year}, which is not after the base year, "
                "{base_year}. Give a later year, or auto.",
                year=year,
                base_year=base_year,
            )
        )
    return year


def _warn_of_assumed_target_year(
    run: Run, norms: ResourceNorms, grade_shares: Array, target_year: int
) -> None:
    if run.options["target_year"] is not None:
        return
    ends = (norms.pupils[..., None], norms.shifts[..., None], grade_shares)
    if any((norms.is_counted[..., None] & (np.abs(end - base) > 0)).any() for base, end in ends):
        run.warn(
            say(
                "The cost targets were taken to be reached in {year}. That is {years} years after "
                "the base year, because cost.target_year is not set.",
                year=target_year,
                years=YEARS_TO_TARGETS,
            ),
            remedy=Remedy(
                say("Keep {year} as the target year", year=target_year),
                {"cost.target_year": str(target_year)},
            ),
        )


def _units_of_each_year(
    run: Run, pupils: Array, norms: ResourceNorms, base_year: int, target_year: int
) -> Results:
    """Count the resources. The last year's capital needs the pupils of the year after the run."""
    years = run.levels("PERIOD")
    if (norms.is_capital & norms.is_counted).any():
        from engine.models.step.later_years import pupils_of_next_year

        if (following := pupils_of_next_year(run)) is not None:
            pupils = np.concatenate([pupils, following])
    progress = costs.progress_to_target(years[0] + np.arange(len(pupils)), base_year, target_year)
    units = count_resources(run, pupils[..., None], norms, progress)
    return {name: values[: len(years)] for name, values in units.items()}


def _spending(
    norms: ResourceNorms, units: Results, mean_price: Array, is_costed_year: Mask
) -> Results:
    """Price the capital goods that are bought and the recurrent resources that are used."""
    paid_for = np.where(norms.is_capital, units["PURCHASE"], units["RESUSE"])
    spending = np.where(norms.is_counted, paid_for * mean_price, 0)
    spending += costs.other_costs(spending, norms.proportion)
    money = {
        "RESCOST": np.where(norms.proportion > 0, spending, units["RESUSE"] * mean_price),
        "SPENDING": spending,
        "RECCOST": np.where(norms.is_capital, 0, spending).sum(RESOURCE),
        "CAPCOST": np.where(norms.is_capital, spending, 0).sum(RESOURCE),
        "TOTCOST": spending.sum(RESOURCE),
    }
    for values in money.values():
        values[~is_costed_year] = np.nan
    return money


def _cost_per_graduate(run: Run, per_pupil: Array, pupils: Array) -> Array:
    """Average the cost of a graduate's pupil-years over as many years as there are grades.

    Years with no pupils, as after a school has closed, do not count.
    """
    years_per_graduate = run.read("SYGRAD2")
    if not known(years_per_graduate).any():
        run.warn(
            "There is no cost per graduate, because SYGRAD2 is empty. Run COHORT first.",
            Harm.MISSING,
        )
    grades = run.dimensions["GRADE"].count
    is_open = pupils != 0
    yearly = np.where(is_open, per_pupil * years_per_graduate, 0)
    mean = ratio(costs.mean_ahead(yearly, grades), costs.mean_ahead(is_open.astype(float), grades))
    return np.where(is_open, mean, np.nan)


COST = Module(
    name="COST",
    purpose="Project teachers, classrooms and other resources, and their cost",
    inputs=(
        "TOTENROL",
        "SYGRAD2",
        "UNITCOST",
        "COSTINCR",
        "RESCOEF",
        "QUALDIST",
        "ATTRIT",
        "LIFETIME",
        "BUDGET",
        "LASTGRADE",
        # These give the pupils of the year after the run.
        "POP",
        "ENTPOP",
        "ENROL",
        "ENTRT",
    ),
    needs=(need("TOTENROL"), need("UNITCOST"), need("RESCOEF")),
    outputs=(
        "RESNEED",
        "RESUSE",
        "RESGRADE",
        "RECRUIT",
        "REPLACE",
        "PURCHASE",
        "UNITCOST",
        "AVCOST",
        "RESCOST",
        "SPENDING",
        "RECCOST",
        "CAPCOST",
        "TOTCOST",
        "COSTCAP",
        "COSTGRA",
        "FINGAP",
        "TEACHNEED",
        "PTR",
        "LASTGRADE",
    ),
    options=(
        WholeNumber(
            "base_year",
            "Which year do the base figures of RESCOEF and QUALDIST describe?",
            lowest=1800,
            highest=2300,
            help="Costs start in that year. With auto, it is the first year that has a UNITCOST.",
        ),
        WholeNumber(
            "target_year",
            "By which year are their targets reached?",
            lowest=1800,
            highest=2300,
            help="They are approached in a straight line, then held. With auto, ten years "
            "after the base year.",
        ),
        Choice(
            "investment",
            "What are classrooms and other capital goods bought for?",
            {
                "growth": "next year's added pupils, as in the STEP manual",
                "stock": "all that next year lacks, for smaller classes too; slack is used first",
            },
            default="growth",
        ),
    ),
    calculate=calculate,
    corrections=(
        "With no cost.target_year, targets are now reached ten years after the base year.",
        "The last year now has capital costs and a total, if POP reaches a year further.",
        "A region now takes another's UNITCOST until the first year in which it has its own.",
    ),
)
