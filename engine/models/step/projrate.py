"""PROJRATE: the rates from the last historic year on."""

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.methods import flows, timeline, trends
from engine.methods.flows import Rates
from engine.methods.grades import rate_projection
from engine.methods.grades.historic_years import HistoricYears, by_cell, letters, only_in
from engine.methods.grades.ranges import margin_from_past_errors
from engine.methods.grades.rate_history import HOLDING_METHODS, RateHistory
from engine.models.step import rate_review, school_ages
from engine.models.step.historic_rates import read_history
from engine.models.step.historic_years import first_to_last
from engine.models.step.history_review import review_history, years_used
from engine.models.step.rates import PROJECTED_RATES, ROUNDING, RateVariables
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, Switch, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run
from engine.running.run_warning import Harm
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
    recorded = read_history(run)
    history = recorded.for_method(run.options["method"])
    if _is_to_targets(run):
        _check_target_year(run, history.years)

    results: dict[str, Array] = {}
    for rate in PROJECTED_RATES:
        results |= _project_rate(run, rate, history)
    pinned = Rates(run.entered("REPEATRT"), run.entered("DROPRT"), run.entered("PROMRT"))
    results["DROPRT"] = _dropout_between_grades(run, history, results, pinned)
    results |= _adding_up_to_one(run, results["REPEATRT"], results["DROPRT"], pinned)
    results["INCLUDE"] = letters(years_used(history), marked="y", unmarked="n")
    review_history(run, recorded.counted_alike())
    # Targets have no record, but what upsets them is what upset the forecasts.
    tested_method = "auto" if _is_to_targets(run) else run.options["method"]
    if run.is_stored:
        results["MARGIN"] = margin_from_past_errors(recorded, tested_method)
    run.summary = _summary(run, history, results["ENTRT"])
    return results


def _project_rate(run: Run, rate: RateVariables, history: RateHistory) -> Results:
    """Project one rate in the years after its history, with the statistics of its trend."""
    method = run.options["method"]
    years = history.year_numbers_for(rate.flow)
    past = history.rates[rate.flow]
    trend = rate_projection.trend(method, rate.flow, years, past)
    if method == "target":
        target = run.read(rate.target)
        projected = trends.to_target(years, past, target, run.options["target_year"])
        rate_review.review_targets(run, rate, history, target)
    elif method in ("linear", "logistic"):
        projected = rate_projection.bounded(rate.flow, trend.values, past)
        rate_review.review_trend(run, rate, history, trend, projected)
    else:
        projected = rate_projection.project_rate(method, rate.flow, years, past)

    # With no history to go on, what was entered is held.
    entered = run.entered(rate.name)
    held = timeline.carried_forward(entered)
    projected = fill_missing(projected, held)
    if rate.flow in history.comparable.is_borrowed:
        is_borrowed = history.comparable.is_borrowed[rate.flow]
        projected = np.where(is_borrowed & known(held), held, projected)
    rate_review.review_missing(run, rate, history, fill_missing(entered[-1], projected[-1]))
    has_history = history.years.historic.any(axis=0)
    return {
        rate.name: only_in(has_history & ~history.years.of_rate(rate.flow), projected),
        rate.t_statistic: trend.t_statistic,
        rate.durbin_watson: trend.durbin_watson,
    }


def _dropout_between_grades(
    run: Run, history: RateHistory, projected: Results, pinned: Rates
) -> Array:
    """Let dropout follow the grade above, where that is shut or takes in children from outside."""
    dropout = projected["DROPRT"]
    if not (history.comparable.is_top.any() or history.feeds_in_part.any()):
        return dropout
    is_free = by_cell(~history.years.transitions) & known(dropout)
    if _is_to_targets(run):
        is_free &= np.isnan(run.read("TARDROP"))
    repetition = fill_missing(pinned.repetition, projected["REPEATRT"])
    dropout = np.where(is_free & history.comparable.is_top, 1 - repetition, dropout)
    tied = history.dropout_with_arrivals(
        run.options["method"],
        is_free=is_free & np.isnan(pinned.dropout) & np.isnan(pinned.promotion),
        given=run.read("ENROL"),
        rates=flows.settle(repetition, dropout, pinned),
        entry=fill_missing(run.entered("ENTRT"), projected["ENTRT"]),
    )
    if tied is None:
        return dropout
    if run.options["method"] in HOLDING_METHODS:
        rate_review.review_held_arrivals(run, history, repetition, held=dropout, tied=tied)
        return dropout
    rate_review.review_arrivals(run, history, tied)
    return fill_missing(tied, dropout)


def _adding_up_to_one(
    run: Run, projected_repetition: Array, projected_dropout: Array, pinned: Rates
) -> Results:
    """Make the three rates sum to 1, in projected years and wherever one of them is pinned."""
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
        harm=Harm.WRONG,
    )
    run.warn_at(
        (rates.promotion < 0) | (np.abs(rates.promotion - pinned.promotion) > ROUNDING),
        "PROMRT",
        "The rates entered cannot add up to 100%",
        "Correct or clear one of REPEATRT, DROPRT and PROMRT.",
        harm=Harm.WRONG,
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
        "UNUSUAL",
        *school_ages.INPUTS,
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
        "INCLUDE",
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
            "compares them on yours. Years marked in UNUSUAL are left out.",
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
    corrections=(
        "Rates from before a grade opened or closed are no longer used.",
        "A grade that takes in children from outside school now follows the children of its age.",
        "Regions that split or merged now share their earlier rates.",
        "A trend no longer cuts a lasting negative dropout to 0, or fits log-odds to one.",
        "The method auto now follows a reform in full after three years.",
        "A year in which pupils moved between regions no longer counts in their rates.",
        "The method auto now allows for a jump in POP that the pupils do not show.",
    ),
)
