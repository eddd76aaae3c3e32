"""Births, carried ahead along a trend."""

import numpy as np

from engine.arrays import Array, Integers, any_along, known, ratio
from engine.methods import timeline
from engine.models.demand import review, unusual
from engine.models.demand.methods import trend_curves, vital
from engine.models.demand.years import Years, base_year_summary
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

SAME_GROWTH = 0.0005  # An entered rate this close to the births' own is that rate, rounded.


def project_births(run: Run, entered: Array, years: Years) -> dict[str, Array]:
    """Carry the births ahead along the trend chosen. Return them, and the other trends too."""
    registered = np.where(years.historic, entered, np.nan)
    left_out = unusual.left_out(run, years, "BIRTHS", registered, run.options["birth_years"])
    history = np.where(left_out, np.nan, registered)
    curves = trend_curves.fit(history, run.options["birth_years"], left_out)
    chosen = curves.choice(run.options["birth_trend"])
    trend = curves.along(chosen)
    entered_growth = run.read("BIRTHGR")
    births = vital.project_births(entered, np.maximum(trend, 0), entered_growth, years.projected)
    growth = ratio(births, timeline.last_year(births)) - 1

    _warn_about_entered_births(run, entered, years)
    run.warn_at(
        known(entered_growth) & ~(np.abs(entered_growth - growth) <= SAME_GROWTH) & (births != 0),
        "BIRTHGR",
        "BIRTHGR was not used",
        "It applies only in a projected year for which BIRTHS was not entered.",
        harm=Harm.IGNORED,
    )
    fitted = known(curves.values[0]) & known(history)
    _warn_about_birth_trend(run, years, chosen, trend, fitted.sum(axis=0))
    is_constant = chosen == trend_curves.NAMES.index("constant")
    leaned_on = np.where(is_constant, unusual.latest(history), fitted)
    unusual.warn_of_odd_births(run, years, history, leaned_on)
    review.review_births(run, years, births, trend)
    run.summary = _summary(run, years, chosen)
    return {
        "BIRTHS": births,
        "BIRTHALT": np.moveaxis(np.maximum(curves.values, 0), 0, -1),
        "BIRTHFIT": curves.error.T,
    }


def _summary(run: Run, years: Years, chosen: Integers) -> str:
    """Name the base year and the trend: the one used, or where regions differ the one asked for."""
    used = np.unique(chosen[years.has_history])
    name = trend_curves.NAMES[used[0]] if len(used) == 1 else run.options["birth_trend"]
    trend = say("{name} trend", name=name)
    return f"{base_year_summary(run, years)}, {trend}"


def _warn_about_entered_births(run: Run, entered: Array, years: Years) -> None:
    run.warn_at(
        ~years.has_history, ["REGION"], "No BIRTHS to start from", harm=Harm.MISSING, grid="BIRTHS"
    )
    run.warn_at(
        years.historic & timeline.since(known(entered)) & np.isnan(entered),
        "BIRTHS",
        "BIRTHS is empty in a year of the history",
        "The children born then are missing at every age.",
        harm=Harm.MISSING,
    )
    run.warn_at(
        years.projected & known(entered),
        "BIRTHS",
        "BIRTHS was entered in a projected year",
        "It was kept, and later years follow from it.",
    )


def _warn_about_birth_trend(
    run: Run, years: Years, chosen: Integers, trend: Array, years_fitted: Integers
) -> None:
    """Warn of a trend that is not as asked. `chosen` and `years_fitted` are by region."""
    name = run.options["birth_trend"]
    years_asked = run.options["birth_years"]
    is_projected = any_along(years.projected, 0)
    if name != "constant":
        run.warn_at(
            is_projected & (years_fitted > 0) & (years_fitted < years_asked),
            ["REGION"],
            say(
                "The trend of births rests on fewer than the {years} years asked for",
                years=years_asked,
            ),
            grid="BIRTHS",
        )
    if name != trend_curves.BEST:
        run.warn_at(
            is_projected & (chosen != trend_curves.NAMES.index(name)),
            ["REGION"],
            say("The {name} trend cannot pass through a year with no births", name=name),
            "The linear trend was used.",
            grid="BIRTHS",
        )
    run.warn_at(
        any_along(years.projected & (trend < 0), 0),
        ["REGION"],
        "The trend of births falls below zero",
        "Births stay at 0 from then on. Choose a trend that levels off, such as exponential.",
        harm=Harm.WRONG,
        grid="BIRTHS",
        remedy=review.HOLD_BIRTHS,
    )
