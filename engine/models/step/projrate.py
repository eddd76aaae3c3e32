"""PROJRATE: the rates from the last historic year on."""

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.methods import flows, timeline, trends
from engine.methods.flows import Rates
from engine.models.step.historic_years import HistoricYears, first_to_last, only_in
from engine.models.step.methods import rate_projection
from engine.models.step.ranges import margin_from_past_errors
from engine.models.step.rate_history import RateHistory
from engine.models.step.rates import PROJECTED_RATES, ROUNDING, RateVariables
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, Switch, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from labels.messages import say

NOTABLE_DRIFT = 0.0005  # An entry rate that moves less is reported as level.
FLOAT_ERROR = 1e-12  # In the sum of two rates.
METHODS = {
    "auto": "smooth the rates, discount odd years, let entry drift to 100%",
    "last": "hold each rate at its latest value",
    "mean": "hold each rate at its historic mean",
    "smooth": "hold each rate at a mean in which each year counts half the next",
    "linear": "follow a straight trend, stopping at 0% and 100%",
    "logistic": "follow a trend that levels off",
    "target": "move steadily to TARREP, TARDROP and TARENT",
}


def calculate(run: Run) -> Results:
    """Project each rate by the chosen method, and the margin of the range that goes with it."""
    history = RateHistory.of(run)
    if _is_to_targets(run):
        _check_target_year(run, history.years)

    results: dict[str, Array] = {}
    for rate in PROJECTED_RATES:
        results |= _project_rate(run, rate, history)
    results |= _adding_up_to_one(run, results["REPEATRT"], results["DROPRT"])
    # Targets have no record, but what upsets them is what upset the forecasts.
    tested_method = "auto" if _is_to_targets(run) else run.options["method"]
    results["MARGIN"] = margin_from_past_errors(history, tested_method)
    run.summary = _summary(run, history, results["ENTRT"])
    return results


def _project_rate(run: Run, rate: RateVariables, history: RateHistory) -> Results:
    """Project one rate in the years after its history, with the statistics of its trend."""
    method = run.options["method"]
    years = history.year_numbers_for(rate.flow)
    past = history.rates[rate.flow]
    trend = rate_projection.trend(method, rate.flow, years, past)
    if method == "target":
        projected = _toward_target(run, rate, years, past)
    elif method in ("linear", "logistic"):
        projected = _along_trend(run, rate, trend)
    else:
        projected = rate_projection.project_rate(method, rate.flow, years, past)

    # With no history to go on, what was entered is held.
    entered = run.entered(rate.name)
    projected = fill_missing(projected, timeline.carried_forward(entered))
    if run.has(rate.name):
        run.warn_at(
            np.isnan(fill_missing(entered[-1], projected[-1])),
            rate.target,
            say("{rate} has no historic value to project from", rate=rate.name),
            "Enter a rate there, or the figures that give one.",
        )
    has_history = history.years.historic.any(axis=0)
    return {
        rate.name: only_in(has_history & ~history.years.of_rate(rate.flow), projected),
        rate.t_statistic: trend.t_statistic,
        rate.durbin_watson: trend.durbin_watson,
    }


def _toward_target(run: Run, rate: RateVariables, years: Array, past: Array) -> Array:
    """Move a rate steadily to its target. Warn where it is held for want of one."""
    target = run.read(rate.target)
    if run.has(rate.target):
        run.warn_at(
            np.isnan(target) & (np.abs(trends.last(past)) > 0),
            rate.target,
            say("{target} is empty", target=rate.target),
            "The last rate was held.",
        )
    return trends.to_target(years, past, target, run.options["target_year"])


def _along_trend(run: Run, rate: RateVariables, trend: trends.Trend) -> Array:
    """Follow a trend within the rate's bounds. Warn where it is weak, or meets a bound."""
    run.warn_at(
        trend.is_weak,
        rate.target,
        say("The trend in {rate} is weak", rate=rate.name),
        say("It could be chance (see {statistic}); auto is safer.", statistic=rate.t_statistic),
    )
    bounded = rate_projection.bounded(rate.flow, trend.values)
    run.warn_at(
        known(bounded[-1]) & (bounded[-1] != trend.values[-1]),
        rate.target,
        say("The line for {rate} was stopped at 0% or 100%", rate=rate.name),
    )
    return bounded


def _adding_up_to_one(run: Run, projected_repetition: Array, projected_dropout: Array) -> Results:
    """Make the three rates sum to 1, in projected years and wherever one of them is pinned."""
    pinned = Rates(run.entered("REPEATRT"), run.entered("DROPRT"), run.entered("PROMRT"))
    repetition = fill_missing(projected_repetition, run.read("REPEATRT"))
    dropout = fill_missing(projected_dropout, run.read("DROPRT"))
    rates = flows.settle(repetition, dropout, pinned)
    is_projected = known(projected_repetition) | known(projected_dropout)
    is_pinned = known(pinned.repetition) | known(pinned.dropout) | known(pinned.promotion)
    is_computed = is_projected | is_pinned
    run.warn_at(
        is_computed & (repetition + dropout > 1 + FLOAT_ERROR) & (rates.promotion >= 0),
        "PROMRT",
        "Repetition and dropout came to more than 100%",
        "They were cut to 100%, so nobody is promoted there.",
    )
    run.warn_at(
        (rates.promotion < 0) | (np.abs(rates.promotion - pinned.promotion) > ROUNDING),
        "PROMRT",
        "The rates entered cannot add up to 100%",
        "Correct or clear one of REPEATRT, DROPRT and PROMRT.",
    )
    return {
        "REPEATRT": np.where(is_computed, rates.repetition, np.nan),
        "DROPRT": np.where(is_computed, rates.dropout, np.nan),
        "PROMRT": np.where(is_computed, rates.promotion, np.nan),
    }


def _summary(run: Run, history: RateHistory, entry_rate: Array) -> str:
    method = run.options["method"]
    years = first_to_last(run, ~history.years.transitions)
    if method == "target":
        return say(
            "{method} method, {years}, targets by {target_year}",
            method=method,
            years=years,
            target_year=run.options["target_year"],
        )
    if method != "auto":
        return say("{method} method, {years}", method=method, years=years)
    smoothed = rate_projection.level(method, "entry", history.rates["entry"])
    if (np.abs(entry_rate[-1] - smoothed) > NOTABLE_DRIFT).any():
        return say("auto: smoothed, entry toward 100%, {years}", years=years)
    return say("auto: smoothed, entry level, {years}", years=years)


def _check_target_year(run: Run, years: HistoricYears) -> None:
    """Refuse a target year that is not set, or that is history in every region."""
    lengths = years.historic.sum(axis=0)
    shortest = lengths[lengths > 0].min(initial=len(years.historic))
    last_historic = run.levels("PERIOD")[shortest - 1]
    target_year = run.options["target_year"]
    if target_year is None:
        raise Refusal(
            say(
                "PROJRATE cannot run: projrate.target_year is not set. Give a year after "
                "{last_historic}, the last historic one.",
                last_historic=last_historic,
            )
        )
    if target_year <= last_historic:
        raise Refusal(
            say(
                "PROJRATE cannot run: projrate.target_year is {target_year}. Give a year after "
                "{last_historic}, the last historic one.",
                target_year=target_year,
                last_historic=last_historic,
            )
        )


def _is_to_targets(run: Run) -> bool:
    return bool(run.options["method"] == "target")


PROJRATE = Module(
    name="PROJRATE",
    purpose="Carry the rates into the future",
    inputs=(
        "REPEATRT",
        "DROPRT",
        "PROMRT",
        "ENTRT",
        "TARREP",
        "TARDROP",
        "TARENT",
        "ENROL",
        "HISTORIC",
        "INCLUDE",
        "POP",
        "ENTAGE",
    ),
    needs=(
        need("REPEATRT"),
        need("DROPRT"),
        need("TARREP", "TARDROP", "TARENT", when=_is_to_targets),
    ),
    outputs=(
        "REPEATRT",
        "DROPRT",
        "PROMRT",
        "ENTRT",
        "MARGIN",
        "TREP",
        "TDROP",
        "TENT",
        "DWREP",
        "DWDROP",
        "DWENT",
    ),
    switches=(
        Switch(
            variables=("TARREP", "TARDROP", "TARENT"),
            option="method",
            answers=("target",),
            label="Use the targets",
            asks=("target_year",),
        ),
    ),
    options=(
        Choice(
            "method",
            "Project the rates by which method?",
            METHODS,
            default="auto",
            help="auto was the most accurate on past figures, and trends the least. Back-test "
            "compares them on yours. Years with INCLUDE n are left out.",
        ),
        WholeNumber(
            "target_year",
            "By which year are the targets reached?",
            lowest=1800,
            highest=2300,
            help="A year after the last historic one. The rates are held from then on.",
            when=_is_to_targets,
        ),
    ),
    calculate=calculate,
)
