"""PROJRATE: the rates from the last historic year on."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known
from engine.methods import flows, timeline, trends
from engine.methods.flows import Rates
from engine.models.step.history import History, history_of, only, span
from engine.models.step.methods import rate_projection
from engine.models.step.past import Past
from engine.refusal import Refusal
from engine.running.declaration import Module, Results, need
from engine.running.options import Choice, WholeNumber
from engine.running.run import Run

METHODS = {
    "auto": "smooth the rates, discount odd years, let entry drift to 100%",
    "last": "hold each rate at its latest value",
    "mean": "hold each rate at its historic mean",
    "smooth": "hold each rate at a mean in which each year counts half the next",
    "linear": "follow a straight trend, stopping at 0% and 100%",
    "logistic": "follow a trend that levels off",
    "target": "move steadily to TARREP, TARDROP and TARENT",
}


class Rate(NamedTuple):
    """The variables that belong to one rate."""

    flow: rate_projection.Flow
    name: str
    target: str
    t_statistic: str
    durbin_watson: str


REPETITION = Rate("repetition", "REPEATRT", "TARREP", "TREP", "DWREP")
DROPOUT = Rate("dropout", "DROPRT", "TARDROP", "TDROP", "DWDROP")
ENTRY = Rate("entry", "ENTRT", "TARENT", "TENT", "DWENT")
RATES = (REPETITION, DROPOUT, ENTRY)


def calculate(run: Run) -> Results:
    given = {rate: run.read(rate.name) for rate in RATES}
    method, past = run.options["method"], past_of(run)
    history = past.history
    if _to_targets(run):
        _check_target_year(run, history)

    results: dict[str, Array] = {}
    for rate in given:
        historic = history.historic if rate is ENTRY else history.moves
        projected, trend = _project(run, rate, past.years_for(rate.flow), past.rates[rate.flow])
        # With no history to go on, what was entered is held.
        projected = fill_missing(projected, timeline.carried_forward(run.entered(rate.name)))
        results[rate.name] = only(~historic & history.historic.any(axis=0), projected)
        results[rate.t_statistic], results[rate.durbin_watson] = (
            trend.t_statistic,
            trend.durbin_watson,
        )
        if run.has(rate.name):
            run.warn_at(
                np.isnan(fill_missing(run.entered(rate.name), projected)[-1]),
                rate.target,
                f"{rate.name} has no historic value to project from",
                "Enter a rate there, or the figures that give one.",
            )

    results |= _settled(run, results, given)
    # Targets have no record, but what upsets them is what upset the forecasts.
    results["MARGIN"] = past.margin("auto" if _to_targets(run) else method)
    run.summary = f"{_chosen(past, method, results['ENTRT'])}, {span(run, ~history.moves)}"
    if _to_targets(run):
        run.summary += f", targets by {run.options['target_year']}"
    return results


def past_of(run: Run) -> Past:
    """A region with rates but no enrolment has its history up to the year after its last rate."""
    data = timeline.years_with_data(run.read("ENROL"))
    with_rates = timeline.years_with_data(run.read("REPEATRT"))
    with_rates[1:] |= with_rates[:-1].copy()
    return Past.of(run, history_of(run, np.where(data.any(axis=0), data, with_rates)))


def _chosen(past: Past, method: str, entry: Array) -> str:
    if method != "auto":
        return f"{method} method"
    moved = np.abs(entry[-1] - rate_projection.level(method, "entry", past.rates["entry"])) > 0.0005
    return f"auto: smoothed, entry {'toward 100%' if moved.any() else 'level'}"


def _project(run: Run, rate: Rate, years: Array, past: Array) -> tuple[Array, trends.Trend]:
    """A rate in every year by the chosen method, and the trend that its statistics describe."""
    method = run.options["method"]
    trend = rate_projection.trend(method, rate.flow, years, past)
    if method == "target":
        target = run.read(rate.target)
        if run.has(rate.target):
            held = np.isnan(target) & (np.abs(trends.last(past)) > 0)
            run.warn_at(held, rate.target, f"{rate.target} is empty", "The last rate was held.")
        return trends.to_target(years, past, target, run.options["target_year"]), trend
    if method not in ("linear", "logistic"):
        return rate_projection.carried(method, rate.flow, years, past), trend
    run.warn_at(
        trend.is_weak,
        rate.target,
        f"The trend in {rate.name} is weak",
        f"It could be chance (see {rate.t_statistic}); auto is safer.",
    )
    bounded = rate_projection.bounded(rate.flow, trend.values)
    at_bound = (bounded != trend.values)[-1] & known(bounded[-1])
    run.warn_at(at_bound, rate.target, f"The line for {rate.name} was stopped at 0% or 100%")
    return bounded, trend


def _settled(run: Run, results: dict[str, Array], given: dict[Rate, Array]) -> Results:
    """The three rates made to sum to 1, in projected years and wherever one of them is pinned."""
    pinned = Rates(run.entered("REPEATRT"), run.entered("DROPRT"), run.entered("PROMRT"))
    repetition = fill_missing(results["REPEATRT"], given[REPETITION])
    dropout = fill_missing(results["DROPRT"], given[DROPOUT])
    rates = flows.settle(repetition, dropout, pinned)
    ours: Mask = known(results["REPEATRT"]) | known(results["DROPRT"])
    ours |= known(pinned.repetition) | known(pinned.dropout) | known(pinned.promotion)
    run.warn_at(
        ours & (repetition + dropout > 1 + 1e-12) & (rates.promotion >= 0),
        "PROMRT",
        "Repetition and dropout came to more than 100%",
        "They were cut to 100%, so nobody is promoted there.",
    )
    run.warn_at(
        (rates.promotion < 0) | (np.abs(rates.promotion - pinned.promotion) > 1e-9),
        "PROMRT",
        "The rates entered cannot add up to 100%",
        "Correct or clear one of REPEATRT, DROPRT and PROMRT.",
    )
    names = ("REPEATRT", "DROPRT", "PROMRT")
    return {name: np.where(ours, rate, np.nan) for name, rate in zip(names, rates, strict=True)}


def _check_target_year(run: Run, history: History) -> None:
    year, lengths = run.options["target_year"], history.historic.sum(axis=0)
    earliest_end = run.levels("PERIOD")[lengths[lengths > 0].min(initial=len(history.data)) - 1]
    if year is None or year <= earliest_end:
        raise Refusal(
            f"PROJRATE cannot run: projrate.target_year is {year or 'not set'}. Give a year after "
            f"{earliest_end}, the last historic one."
        )


def _to_targets(run: Run) -> bool:
    return bool(run.options["method"] == "target")


PROJRATE = Module(
    name="PROJRATE",
    purpose="Carry the rates into the future",
    inputs=(
        *("REPEATRT", "DROPRT", "PROMRT", "ENTRT", "TARREP", "TARDROP", "TARENT"),
        *("ENROL", "HISTORIC", "INCLUDE", "POP", "ENTAGE"),
    ),
    needs=(need("REPEATRT"), need("DROPRT"), need("TARREP", "TARDROP", "TARENT", when=_to_targets)),
    outputs=(
        *("REPEATRT", "DROPRT", "PROMRT", "ENTRT", "MARGIN"),
        *("TREP", "TDROP", "TENT", "DWREP", "DWDROP", "DWENT"),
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
            1800,
            2300,
            help="A year after the last historic one. The rates are held from then on.",
            when=_to_targets,
        ),
    ),
    calculate=calculate,
)
