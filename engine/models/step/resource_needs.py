"""The units of each resource that COST needs, by year, region, sex and resource."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio
from engine.methods import timeline
from engine.methods.stocks import keep_up
from engine.models.step.cost_inputs import REGION_AND_RESOURCE, ResourceNorms, read_shared
from engine.models.step.methods import costs
from engine.models.step.methods.costs import SEX
from engine.running.declaration import Results
from engine.running.run import Run
from engine.running.run_warning import Harm, Remedy
from labels.messages import say


def count_resources(run: Run, pupils: Array, norms: ResourceNorms, progress: Array) -> Results:
    """Count what is needed, used, replaced, bought and recruited.

    `progress` is each year's share of the way from the base norms to their targets.
    """
    pupils_per_unit = costs.on_the_way(norms.pupils, progress)
    pupils_per_unit *= costs.on_the_way(norms.shifts, progress)
    needed = _needed(pupils, pupils_per_unit, norms)
    needed[np.isnan(progress)] = np.nan
    stock = needed.sum(SEX, keepdims=True)

    wear = 1 / _read_where_it_applies(
        run,
        "LIFETIME",
        norms,
        applies=norms.is_capital,
        problem="LIFETIME was entered for a recurrent resource",
        advice="It was not used there: see ATTRIT.",
    )
    replaced = needed * wear
    if run.options["investment"] == "stock":
        growth = timeline.next_year(needed) - needed
        wanted = growth + fill_missing(replaced, 0)
        bought = timeline.next_year(keep_up(stock, fill_missing(wear, 0)).added)
    else:
        _warn_of_unbought_targets(run, norms)
        growth = ratio(timeline.next_year(pupils) - pupils, pupils_per_unit)
        wanted = growth + fill_missing(replaced, 0)
        bought = np.maximum(wanted.sum(SEX, keepdims=True), 0)
    attrition = _read_where_it_applies(
        run,
        "ATTRIT",
        norms,
        applies=~norms.is_capital,
        problem="ATTRIT was entered for a capital good",
        advice="It was not used there: see LIFETIME.",
    )
    is_bought = norms.is_capital & norms.is_counted
    return {
        "RESNEED": needed,
        "RESUSE": np.where(is_bought, growth, needed),
        "REPLACE": replaced,
        "PURCHASE": np.where(is_bought, costs.among_sexes(bought, wanted), np.nan),
        "RECRUIT": keep_up(stock, attrition).added.squeeze(SEX),
    }


def _needed(pupils: Array, pupils_per_unit: Array, norms: ResourceNorms) -> Array:
    """Divide the pupils by the number that a unit serves, and raise that to any minimum."""
    _, target_pupils = norms.pupils
    has_only_a_minimum = np.isnan(target_pupils) & (norms.minimum > 0)
    zero_if_pupils_known = 0 * pupils
    needed = np.where(has_only_a_minimum, zero_if_pupils_known, ratio(pupils, pupils_per_unit))
    needed = costs.at_least(needed, norms.minimum, pupils)
    needed[:, ~norms.is_counted] = np.nan
    return needed


def _warn_of_unbought_targets(run: Run, norms: ResourceNorms) -> None:
    base, target = norms.pupils * norms.shifts
    run.warn_at(
        any_along(norms.is_capital & norms.is_counted & (target < base), 1),
        REGION_AND_RESOURCE,
        "The targets ask for more capital goods per pupil, but only added pupils were provided for",
        "To pay for the targets too, set cost.investment to stock.",
        harm=Harm.IGNORED,
        grid="RESCOEF",
        remedy=Remedy("Pay for the targets too", {"cost.investment": "stock"}),
    )


def _read_where_it_applies(
    run: Run, name: str, norms: ResourceNorms, applies: Mask, problem: str, advice: str
) -> Array:
    """Read an input that only some resources have. Warn where another was given one."""
    values = read_shared(run, name)[:, None]
    is_misplaced = (known(values) & ~applies)[:, 0]
    run.warn_at(is_misplaced, name, problem, advice, harm=Harm.IGNORED)
    run.warn_at(
        known(values[:, 0]) & ~is_misplaced & ~any_along(norms.is_counted, (0, 1)),
        name,
        say("{variable} was entered for a resource that is not counted", variable=name),
        "It was not used. Enter that resource's RESCOEF and UNITCOST.",
        harm=Harm.IGNORED,
    )
    return np.where(applies, values, np.nan)
