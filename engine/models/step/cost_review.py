"""COST's look at its own results: the costs that cannot be believed, and the likely cause."""

import numpy as np

from engine.arrays import Array, Mask, any_along, known, ratio
from engine.methods import timeline, trends
from engine.methods.plausibility import first_only
from engine.models.step.cost_inputs import REGION_SEX_AND_RESOURCE, ResourceNorms
from engine.models.step.methods.costs import SEX
from engine.running.declaration import Results
from engine.running.run import Run
from engine.running.run_warning import Harm

OTHER_UNITS = 8  # Figures that should be alike and differ by this factor have a digit too many.
PRICE_JUMP = 3  # From one year to the next.
COST_FACTOR, COST_YEARS = 4, 10  # Of the recurrent cost per pupil, so soon after the base year.
FEWEST_PUPILS_A_TEACHER, MOST_PUPILS_A_TEACHER = 2, 200


def review_costs(
    run: Run, results: Results, norms: ResourceNorms, pupils: Array, budget: Array, base: int
) -> None:
    """Warn of each cost that cannot be believed. `base` is the position of the base year."""
    prices = results["AVCOST"]
    jumps = _differ(prices, timeline.last_year(prices), PRICE_JUMP)
    run.warn_at(
        first_only(jumps),
        "AVCOST",
        "A unit cost jumps from one year to the next",
        "Check that UNITCOST is in the same units in every year.",
        harm=Harm.WRONG,
        grid="UNITCOST",
    )
    if run.dimensions["REGION"].count > 1:
        run.warn_at(
            _differ(prices[base], trends.median(prices[base]), OTHER_UNITS),
            REGION_SEX_AND_RESOURCE,
            "A unit cost is far from that of the other regions",
            "Check that UNITCOST is in the same units in every region.",
            harm=Harm.WRONG,
            grid="UNITCOST",
        )
    per_pupil = ratio(results["RECCOST"], pupils)
    runs_away = _differ(per_pupil, per_pupil[base], COST_FACTOR) & ~any_along(jumps, (0, 3))
    runs_away[base + COST_YEARS + 1 :] = False
    _warn_of_cost_per_pupil(run, runs_away, prices, base)
    run.warn_at(
        first_only(_differ(results["TOTCOST"].sum(SEX), budget, OTHER_UNITS)),
        "BUDGET",
        "The total cost is many times above or below BUDGET",
        "Check that BUDGET and UNITCOST are in the same units, and that salaries are for a year.",
        harm=Harm.WRONG,
    )
    is_absurd = (norms.pupils < FEWEST_PUPILS_A_TEACHER) | (norms.pupils > MOST_PUPILS_A_TEACHER)
    is_only_teacher = norms.is_teacher & (norms.is_teacher.sum(axis=-1, keepdims=True) == 1)
    run.warn_at(
        is_only_teacher & any_along(is_absurd, 0),
        REGION_SEX_AND_RESOURCE,
        "RESCOEF has a number of pupils per teacher that no school has",
        "Enter the pupils for one teacher, such as 40.",
        harm=Harm.WRONG,
        grid="RESCOEF",
    )


def _warn_of_cost_per_pupil(run: Run, runs_away: Mask, prices: Array, base: int) -> None:
    if not runs_away.any():
        return
    problem = "The cost per pupil runs far from the base year's"
    is_from_prices = any_along(_differ(prices, prices[base], COST_FACTOR / 2), 3)
    first = first_only(runs_away)
    run.warn_at(
        first & is_from_prices,
        "COSTCAP",
        problem,
        "The likely cause is COSTINCR, which is the rise in one year, or the target of QUALDIST.",
        harm=Harm.WRONG,
        grid="COSTINCR",
    )
    run.warn_at(
        first & ~is_from_prices,
        "COSTCAP",
        problem,
        "The likely cause is a target in RESCOEF, or a minimum that few pupils share.",
        harm=Harm.WRONG,
        grid="RESCOEF",
    )


def _differ(first: Array, second: Array, factor: float) -> Mask:
    """Mark where one of two positive figures is more than `factor` times the other."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    return known(low) & (low > 0) & (high > factor * low)
