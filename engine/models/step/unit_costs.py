"""COST's prices: their rise over the years, and their mean over the cost grades."""

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, times_rate
from engine.models.step.cost_inputs import REGION_AND_RESOURCE, read_shared
from engine.models.step.methods import costs
from engine.running.run import Run
from engine.running.run_warning import Harm


def fill_later_prices(run: Run, prices: Array) -> None:
    """Fill each empty year of `prices` from the year before, raised by COSTINCR."""
    increase = fill_missing(read_shared(run, "COSTINCR"), 0)[:, None]
    has_no_effect = known(prices).all(axis=0) & (increase != 0)
    run.warn_at(
        any_along(has_no_effect, (1, 3)),
        REGION_AND_RESOURCE,
        "COSTINCR changes nothing, because UNITCOST was entered for every year",
        "Keep UNITCOST for the base year alone.",
        harm=Harm.IGNORED,
        grid="COSTINCR",
    )
    has_no_price = ~any_along(known(prices), (0, 2, 4))
    run.warn_at(
        has_no_price & any_along(increase != 0, (1, 3)) & ~_is_alike_for_all(increase),
        REGION_AND_RESOURCE,
        "COSTINCR was entered for a resource that has no UNITCOST",
        "It was not used.",
        harm=Harm.IGNORED,
        grid="COSTINCR",
    )
    costs.grow(prices, increase)


def _is_alike_for_all(increase: Array) -> Mask:
    """Mark the regions with one rise for every resource, which is meant for those in use."""
    return ~any_along(increase != increase[:, :, :1, :1], (1, 2, 3))[:, None]


def over_cost_grades(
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
