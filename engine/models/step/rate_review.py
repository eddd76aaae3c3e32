"""PROJRATE's look at the rates that it projected, and at the targets."""

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.methods import outliers, plausibility, trends
from engine.methods.grades.historic_years import only_in
from engine.methods.grades.rate_history import RateHistory
from engine.models.step import remedies
from engine.models.step.rates import ROUNDING, RateVariables
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

# A trend has run away once it passes its historic range by this share of it, and the leeway.
FAR_SHARE, FAR_LEEWAY = 0.2, 0.05
NOTABLE_CHANGE = 0.02  # In a dropout rate.


def review_missing(run: Run, rate: RateVariables, history: RateHistory, final: Array) -> None:
    """Name the series that have no rate at the end of the run, unless they need none."""
    if not (run.has(rate.name) and np.isnan(final).any()):
        return
    sizes = history.entrance_age if rate.flow == "entry" else history.enrolment
    has_nobody = np.fmax.reduce(sizes) == 0
    run.warn_at(
        np.isnan(final) & ~has_nobody,
        rate.target,
        say("{rate} has no historic value to project from", rate=rate.name),
        "Enter a rate there, or the figures that give one.",
        harm=Harm.MISSING,
        grid=rate.name,
    )


def review_targets(run: Run, rate: RateVariables, history: RateHistory, target: Array) -> None:
    """Name the targets that are lacking, that have no effect, or that would end the arrivals."""
    if not run.has(rate.target):
        return
    is_lacking = np.isnan(target) & (np.abs(trends.last(history.rates[rate.flow])) > 0)
    entered = run.entered(rate.name)
    is_pinned = known(entered)
    if rate.flow == "dropout":
        is_lacking &= ~history.feeds_in_part
        is_pinned |= known(run.entered("PROMRT"))
        run.warn_at(
            known(target) & history.feeds_in_part,
            rate.target,
            "TARDROP ends the arrival of children from outside school",
            "The next grade takes in more pupils than this one sends. Clear the target to keep "
            "them coming.",
            harm=Harm.WRONG,
        )
    run.warn_at(
        is_lacking,
        rate.target,
        say("{target} is empty", target=rate.target),
        "The last rate was held.",
    )
    years = history.years
    is_projected = years.historic.any(axis=0) & ~years.of_rate(rate.flow)
    is_free = known(only_in(is_projected, np.where(is_pinned, np.nan, 0.0)))
    run.warn_at(
        known(target) & ~is_free.any(axis=0),
        rate.target,
        say("{target} has no effect in some cells", target=rate.target),
        say("{rate} is typed over in every year there, or has no year to project.", rate=rate.name),
        harm=Harm.IGNORED,
    )


def review_trend(
    run: Run, rate: RateVariables, history: RateHistory, trend: trends.Trend, projected: Array
) -> None:
    """Name the trends that are weak, that meet a bound, or that run far from their history."""
    is_followed: Mask = np.array(True)
    if rate.flow == "dropout":
        is_followed = ~(history.feeds_in_part | history.comparable.is_top)
    run.warn_at(
        trend.is_weak & is_followed,
        rate.target,
        say("The trend in {rate} is weak", rate=rate.name),
        say("It could be chance (see {statistic}); auto is safer.", statistic=rate.t_statistic),
        grid=rate.name,
        remedy=remedies.USE_AUTO,
    )
    run.warn_at(
        is_followed & (np.abs(projected[-1] - trend.values[-1]) > ROUNDING),
        rate.target,
        say("The line for {rate} was stopped at 0% or 100%", rate=rate.name),
        "Negative dropout is stopped at its recent lowest." if rate.flow == "dropout" else "",
        grid=rate.name,
    )
    past = history.rates[rate.flow]
    ahead = only_in(~history.years.of_rate(rate.flow), projected)
    series = np.where(known(past), past, np.where(known(run.entered(rate.name)), np.nan, ahead))
    is_far = plausibility.far_from_history(series, known(past), FAR_SHARE, FAR_LEEWAY)
    if rate.flow != "entry":
        is_far &= series > trends.last(past)  # A fall ends at 0, which is no absurd rate.
    run.warn_at(
        is_far & is_followed,
        rate.name,
        say("The trend takes {rate} far outside its history", rate=rate.name),
        "A trend seldom lasts so long. Use auto, or set targets.",
        harm=Harm.WRONG,
        remedy=remedies.USE_AUTO,
    )


def review_arrivals(run: Run, history: RateHistory, tied: Array) -> None:
    """Name the dropout rates that moved so that the next grade follows the children of its age."""
    has_moved = np.abs(tied - trends.last(history.rates["dropout"])) > NOTABLE_CHANGE
    run.warn_at(
        plausibility.first_only(has_moved),
        "DROPRT",
        "The next grade follows the children of its age, not this grade",
        "It also takes in children from outside school. They show as negative dropout here, and "
        "are fewer when this grade is fuller.",
        remedy=remedies.USE_LAST,
    )


def review_held_arrivals(
    run: Run, history: RateHistory, repetition: Array, held: Array, tied: Array
) -> None:
    """Name the held rates that promote more pupils than the next grade has had of its children."""
    promotion = 1 - repetition - held
    excess = np.where(promotion > 1, ratio(tied - held, 1 - repetition - tied), np.nan)
    chance = outliers.chance_scatter(history.latest_enrolment) / 2
    is_far = excess > np.maximum(FAR_LEEWAY, chance)
    run.warn_at(
        plausibility.first_only(excess > NOTABLE_CHANGE),
        "DROPRT",
        "Promotion above 100% is held from years when fewer children were in this grade",
        "The next grade also takes in children from outside school. They are fewer as this grade "
        "fills up, so it is projected too high. The method auto allows for that.",
        harm=Harm.WRONG if is_far.any() else Harm.ASSUMED,
        remedy=remedies.USE_AUTO,
    )
