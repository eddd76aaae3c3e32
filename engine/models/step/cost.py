"""COST: the teachers, classrooms and other resources that the pupils need, and their cost."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import timeline
from engine.models.step import cost_inputs
from engine.models.step.cost_inputs import RESOURCES, Resources, read_shared
from engine.models.step.methods import costs
from engine.models.step.methods.costs import RESOURCE, SEX
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run


def calculate(run: Run) -> Results:
    prices = read_shared(run, "UNITCOST")
    if not known(prices).any():
        run.warn("UNITCOST has no figure in this run's years. Run until a year that it has.")
        return {}
    base, target = _base_and_target(run, prices)
    progress = costs.progress_to_target(run.levels("PERIOD"), base, target)
    resources = cost_inputs.resources(run, any_along(prices > 0, (0, -1)))
    mix = cost_inputs.distributions(run, any_along(known(prices), 0), resources.is_counted)
    _project_prices(run, prices)

    pupils = run.read("TOTENROL")
    then = "Its resources and costs are missing."
    lacking = known(progress)[:, None, None] & np.isnan(pupils)
    run.warn_at(lacking, "TOTENROL", "TOTENROL is empty", then)
    units = _units(run, pupils[..., None], resources, progress)
    average, by_grade = _by_grade(prices, mix, progress, units["RESNEED"])
    run.warn_at(
        resources.is_counted & any_along(np.isnan(average[known(progress)]), 0),
        RESOURCES,
        f"UNITCOST is empty in {base} for a cost grade that is needed",
        "Its cost and the totals are missing. Enter it, or 0 if it is free.",
    )

    money = _money(resources, units, average, known(progress))
    per_pupil = ratio(money["TOTCOST"], pupils)
    years_spent = run.read("SYGRAD2")
    per_graduate = costs.mean_ahead(per_pupil * years_spent, run.dimensions["GRADE"].count)
    if not known(years_spent).any():
        run.warn("There is no cost per graduate, because SYGRAD2 is empty. Run COHORT first.")
    run.summary = f"{base}-{run.dimensions['PERIOD'].last}, targets by {target}"
    return {
        **units,
        **money,
        "UNITCOST": prices,
        "AVCOST": average,
        "RESGRADE": by_grade,
        "COSTCAP": per_pupil,
        "COSTGRA": per_graduate,
        "FINGAP": money["TOTCOST"].sum(SEX) - run.read("BUDGET"),
    }


def _base_and_target(run: Run, prices: Array) -> tuple[int, int]:
    period, base, target = (
        run.dimensions["PERIOD"],
        run.options["base_year"],
        run.options["target_year"],
    )
    if base is None:
        base = period.levels[int(np.argmax(any_along(known(prices), (1, 2, 3, 4))))]
    if base not in period.levels:
        raise Refusal(
            f"COST cannot run: cost.base_year is {base}, but the years are {period.outline()}. "
            "Give one of them, or auto."
        )
    if target is not None and target <= base:
        raise Refusal(
            f"COST cannot run: cost.target_year is {target}, which is not after the base year, "
            f"{base}. Give a later year, or auto."
        )
    return base, target or max(period.last, run.file.dimensions["PERIOD"].last)


def _project_prices(run: Run, prices: Array) -> None:
    increase = fill_missing(read_shared(run, "COSTINCR"), 0)
    every_year = known(prices).all(axis=0) & (increase[:, None] != 0)
    run.warn_at(
        any_along(every_year, (1, 3)),
        ("REGION", "RESTYPE"),
        "COSTINCR changes nothing, because UNITCOST was entered for every year",
        "Keep UNITCOST for the base year alone.",
    )
    costs.grow(prices, increase[:, None])


def _units(run: Run, pupils: Array, resources: Resources, progress: Array) -> dict[str, Array]:
    """What is needed, used, replaced, bought and recruited."""
    served = costs.on_the_way(resources.pupils, progress)
    served *= costs.on_the_way(resources.shifts, progress)
    by_minimum_alone = np.isnan(resources.pupils[1]) & (resources.minimum > 0)
    needed = np.where(by_minimum_alone, 0 * pupils, ratio(pupils, served))
    needed = costs.at_least(needed, resources.minimum, pupils)
    needed[:, ~resources.is_counted] = np.nan
    needed[np.isnan(progress)] = np.nan
    stock, is_capital = needed.sum(SEX, keepdims=True), resources.is_capital

    wear = 1 / _of_one_kind(run, "LIFETIME", is_capital, "a recurrent resource", "ATTRIT")
    replaced = needed * wear
    if run.options["investment"] == "stock":
        growth = timeline.next_year(needed) - needed
        wanted = growth + fill_missing(replaced, 0)
        bought = timeline.next_year(costs.top_up(stock, fill_missing(wear, 0)))
    else:
        _warn_of_unbought_targets(run, resources)
        growth = ratio(timeline.next_year(pupils) - pupils, served)
        wanted = growth + fill_missing(replaced, 0)
        bought = np.maximum(wanted.sum(SEX, keepdims=True), 0)
    leaving = _of_one_kind(run, "ATTRIT", ~is_capital, "a capital good", "LIFETIME")
    is_built = is_capital & resources.is_counted
    return {
        "RESNEED": needed,
        "RESUSE": np.where(is_built, growth, needed),
        "REPLACE": replaced,
        "PURCHASE": np.where(is_built, costs.among_sexes(bought, wanted), np.nan),
        "RECRUIT": costs.top_up(stock, leaving)[:, :, 0],
    }


def _warn_of_unbought_targets(run: Run, resources: Resources) -> None:
    base, target = resources.pupils * resources.shifts
    run.warn_at(
        any_along(resources.is_capital & resources.is_counted & (target < base), 1),
        ("REGION", "RESTYPE"),
        "The targets ask for more capital goods per pupil, but only added pupils were provided for",
        "To pay for the targets too, set cost.investment to stock.",
    )


def _of_one_kind(run: Run, name: str, applies: Mask, other_kind: str, instead: str) -> Array:
    values = read_shared(run, name)[:, None]
    misplaced = (known(values) & ~applies)[:, 0]
    then = f"It was not used there: see {instead}."
    run.warn_at(misplaced, name, f"{name} was entered for {other_kind}", then)
    return np.where(applies, values, np.nan)


def _by_grade(prices: Array, mix: Array, progress: Array, needed: Array) -> tuple[Array, Array]:
    """The mean unit cost, and the units in each grade. Year by year, to spare memory."""
    average = np.empty_like(needed)
    by_grade = np.empty_like(prices[:, :, 0])
    for year in range(len(prices)):
        shares = costs.on_the_way(mix, progress[year])
        average[year] = times_rate(shares, prices[year]).sum(axis=-1)
        by_grade[year] = (shares * needed[year, ..., None]).sum(axis=1)
    return average, by_grade


def _money(
    resources: Resources, units: dict[str, Array], average: Array, years: Mask
) -> dict[str, Array]:
    paid_for = np.where(resources.is_capital, units["PURCHASE"], units["RESUSE"])
    spending = np.where(resources.is_counted, paid_for * average, 0)
    spending += costs.other_costs(spending, resources.proportion)
    money = {
        "RESCOST": np.where(resources.proportion > 0, spending, units["RESUSE"] * average),
        "SPENDING": spending,
        "RECCOST": np.where(resources.is_capital, 0, spending).sum(RESOURCE),
        "CAPCOST": np.where(resources.is_capital, spending, 0).sum(RESOURCE),
        "TOTCOST": spending.sum(RESOURCE),
    }
    for values in money.values():
        values[~years] = np.nan
    return money


COST = Module(
    name="COST",
    purpose="Project teachers, classrooms and other resources, and their cost",
    inputs=(
        *("TOTENROL", "SYGRAD2", "UNITCOST", "COSTINCR", "RESCOEF", "QUALDIST"),
        *("ATTRIT", "LIFETIME", "BUDGET"),
    ),
    needs=(need("TOTENROL"), need("UNITCOST"), need("RESCOEF")),
    outputs=(
        *("RESNEED", "RESUSE", "RESGRADE", "RECRUIT", "REPLACE", "PURCHASE", "UNITCOST", "AVCOST"),
        *("RESCOST", "SPENDING", "RECCOST", "CAPCOST", "TOTCOST", "COSTCAP", "COSTGRA", "FINGAP"),
    ),
    options=(
        WholeNumber(
            "base_year",
            "Which year do the base figures of RESCOEF and QUALDIST describe?",
            1800,
            2300,
            help="Costs start in that year. With auto, it is the first year that has a UNITCOST.",
        ),
        WholeNumber(
            "target_year",
            "By which year are their targets reached?",
            1800,
            2300,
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
