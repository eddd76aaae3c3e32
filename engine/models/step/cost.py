"""COST: the teachers, classrooms and other resources that the pupils need, and their cost."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.models.step import cost_inputs
from engine.models.step.cost_inputs import (
    REGION_AND_RESOURCE,
    REGION_SEX_AND_RESOURCE,
    ResourceNorms,
    read_shared,
)
from engine.models.step.methods import costs
from engine.models.step.methods.costs import RESOURCE, SEX
from engine.models.step.resource_needs import count_resources
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from labels.messages import say


def calculate(run: Run) -> Results:
    """Count and price the resources of each year from the base year on."""
    prices = read_shared(run, "UNITCOST")
    if not known(prices).any():
        run.warn("UNITCOST has no figure in this run's years. Run until a year that it has.")
        return {}
    base_year = _base_year(run, prices)
    target_year = _target_year(run, base_year)
    progress = costs.progress_to_target(run.levels("PERIOD"), base_year, target_year)
    is_costed_year = known(progress)
    norms = cost_inputs.read_norms(run, is_priced=any_along(prices > 0, (0, -1)))
    grade_shares = cost_inputs.read_grade_shares(run, any_along(known(prices), 0), norms.is_counted)
    _fill_later_prices(run, prices)

    pupils = run.read("TOTENROL")
    run.warn_at(
        is_costed_year[:, None, None] & np.isnan(pupils),
        "TOTENROL",
        "TOTENROL is empty",
        "Its resources and costs are missing.",
    )
    units = count_resources(run, pupils[..., None], norms, progress)
    mean_price, by_grade = _over_cost_grades(prices, grade_shares, progress, units["RESNEED"])
    run.warn_at(
        norms.is_counted & any_along(np.isnan(mean_price[is_costed_year]), 0),
        REGION_SEX_AND_RESOURCE,
        say("UNITCOST is empty in {year} for a cost grade that is needed", year=base_year),
        "Its cost and the totals are missing. Enter it, or 0 if it is free.",
    )

    money = _spending(norms, units, mean_price, is_costed_year)
    per_pupil = ratio(money["TOTCOST"], pupils)
    run.summary = say(
        "{base_year}-{last_year}, targets by {target_year}",
        base_year=base_year,
        last_year=run.dimensions["PERIOD"].last,
        target_year=target_year,
    )
    return {
        **units,
        **money,
        "UNITCOST": prices,
        "AVCOST": mean_price,
        "RESGRADE": by_grade,
        "COSTCAP": per_pupil,
        "COSTGRA": _cost_per_graduate(run, per_pupil),
        "FINGAP": money["TOTCOST"].sum(SEX) - run.read("BUDGET"),
    }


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
    """Take cost.target_year, or else the file's last year, even if the run stops short of it."""
    year: int | None = run.options["target_year"]
    if year is None:
        return max(run.dimensions["PERIOD"].last, run.file.dimensions["PERIOD"].last)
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


def _fill_later_prices(run: Run, prices: Array) -> None:
    """Fill each empty year of `prices` from the year before, raised by COSTINCR."""
    increase = fill_missing(read_shared(run, "COSTINCR"), 0)[:, None]
    has_no_effect = known(prices).all(axis=0) & (increase != 0)
    run.warn_at(
        any_along(has_no_effect, (1, 3)),
        REGION_AND_RESOURCE,
        "COSTINCR changes nothing, because UNITCOST was entered for every year",
        "Keep UNITCOST for the base year alone.",
    )
    costs.grow(prices, increase)


def _over_cost_grades(
    prices: Array, grade_shares: Array, progress: Array, needed: Array
) -> tuple[Array, Array]:
    """Work out the mean unit cost, and the units in each cost grade."""
    mean_price = np.empty_like(needed)
    by_grade = np.empty_like(prices[:, :, 0])
    for year in range(len(prices)):  # A year at a time, to spare memory.
        shares = costs.on_the_way(grade_shares, progress[year])
        mean_price[year] = times_rate(shares, prices[year]).sum(axis=-1)
        by_grade[year] = (shares * needed[year, ..., None]).sum(axis=1)
    return mean_price, by_grade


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


def _cost_per_graduate(run: Run, per_pupil: Array) -> Array:
    """Average the cost of a graduate's pupil-years over as many years as there are grades."""
    years_per_graduate = run.read("SYGRAD2")
    if not known(years_per_graduate).any():
        run.warn("There is no cost per graduate, because SYGRAD2 is empty. Run COHORT first.")
    return costs.mean_ahead(per_pupil * years_per_graduate, run.dimensions["GRADE"].count)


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
            help="They are approached in a straight line, then held. With auto, by the file's "
            "last year.",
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
)
