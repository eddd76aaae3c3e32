"""Each of PROJRATE's methods, written out for one series and one year."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.evidence.explain.terms import Term, number, percent
from engine.methods import trends
from engine.methods.grades import rate_projection
from engine.methods.grades.rate_projection import Flow
from labels.messages import say


class RateSeries(NamedTuple):
    """One cell's historic rates, in the years that were used."""

    flow: Flow
    years: Array
    rates: Array


class WorkedRate(NamedTuple):
    """A projected rate, with its equation in words and in numbers."""

    value: float
    words: str
    numbers: str
    years_used: int  # How many of the latest years.
    remark: str = ""


def by_method(method: str, series: RateSeries, year: int) -> WorkedRate:
    """Work out a year's rate by any method that needs no target."""
    match method:
        case "last":
            return _last(series)
        case "mean":
            return _mean(series)
        case "smooth":
            return _smoothed(series.rates, rate_projection.SMOOTHING)
        case "linear":
            return _linear(series, year)
        case "logistic" if (series.rates < 0).any():
            return _linear(series, year)
        case "logistic":
            return _logistic(series, year)
    return _auto(series, year)


def to_target(series: RateSeries, year: int, target: Term, target_year: int) -> WorkedRate:
    """Work out a year's rate on the straight line from the last rate to the target."""
    if np.isnan(target.value):
        return _last(series)._replace(remark="There is no target, so it is held.")
    years = np.append(series.years, year)
    rates = np.append(series.rates, np.nan)
    value = trends.to_target(years, rates, np.array(target.value), target_year)[-1]
    if year >= target_year:
        words = say("the target, which is reached in {year}", year=target_year)
        return WorkedRate(value, words, str(target), years_used=1)
    last = percent(series.rates[-1])
    last_year = int(series.years[-1])
    words = "the last rate + (the target - the last rate) x years gone / years to the target"
    numbers = f"{last} + ({target} - {last}) x {year - last_year} / {target_year - last_year}"
    return WorkedRate(value, words, numbers, years_used=1)


def _last(series: RateSeries) -> WorkedRate:
    last = series.rates[-1]
    return WorkedRate(last, "the last historic rate", percent(last), years_used=1)


def _mean(series: RateSeries) -> WorkedRate:
    count = len(series.rates)
    numbers = f"({' + '.join(map(percent, series.rates[::-1]))}) / {count}"
    return WorkedRate(series.rates.mean(), "the mean of the historic rates", numbers, count)


def _smoothed(rates: Array, weight_of_latest: float) -> WorkedRate:
    """Write out exponential smoothing as a weight for each year."""
    weights = trends.smooth(np.eye(len(rates)), weight_of_latest)
    latest_first = zip(weights[::-1], rates[::-1], strict=True)
    terms = [f"{number(weight, decimals=7)} x {percent(rate)}" for weight, rate in latest_first]
    return WorkedRate(
        value=float(weights @ rates),
        words="the historic rates, from the latest back, each x its weight",
        numbers=" + ".join(terms),
        years_used=len(rates),
    )


def _auto(series: RateSeries, year: int) -> WorkedRate:
    """Smooth the recent rates. Odd years of dropout are drawn back first, and entry then drifts."""
    recent = series.rates[-rate_projection.AUTO_YEARS :]
    weight = rate_projection.weight_of_latest(series.flow)
    if series.flow != "dropout":
        recent = recent[known(rate_projection.since_reform(recent))]
    if series.flow == "repetition":
        return _smoothed(recent, weight)
    if series.flow == "entry":
        return _with_drift(_smoothed(recent, weight), series, year)
    tempered = rate_projection.tempered(recent)
    smoothed = _smoothed(tempered, weight)
    odd_years = series.years[-len(recent) :][tempered != recent].astype(int)
    if not odd_years.size:
        return smoothed
    remark = say(
        "Drawn back toward the recent rates: {years}.", years=", ".join(map(str, odd_years))
    )
    return smoothed._replace(remark=remark)


def _with_drift(smoothed: WorkedRate, series: RateSeries, year: int) -> WorkedRate:
    """Add the entry rate's drift toward 100% to its smoothed level."""
    value = rate_projection.drift(series.years, series.rates).after(year - series.years[-1]).item()
    return WorkedRate(
        value=value,
        words="the historic rates, from the latest back, each x its weight, + a drift toward 100%",
        numbers=f"{smoothed.numbers} {_signed(percent(value - smoothed.value))}",
        years_used=smoothed.years_used,
        remark=say(
            "The drift closes up to {share:.0%} of the gap to 100% a year, as far as the rate's "
            "own trend and scatter allow.",
            share=1 - rate_projection.GAP_KEPT,
        ),
    )


def _linear(series: RateSeries, year: int) -> WorkedRate:
    slope = rate_projection.trend("linear", series.flow, series.years, series.rates).slope.item()
    mean_rate = series.rates.mean()
    mean_year = series.years.mean()
    on_line = mean_rate + slope * (year - mean_year)
    value = rate_projection.bounded(series.flow, np.array(on_line), series.rates).item()
    remark = ""
    if value != on_line:
        remark = say("That is {rate}, and the line stops at its bound.", rate=percent(on_line))
    yearly_trend = _signed(percent(slope, decimals=6))
    return WorkedRate(
        value=value,
        words="the mean rate + its yearly trend x the years from the middle of the history",
        numbers=f"{percent(mean_rate)} {yearly_trend} x ({year} - {mean_year:.10g})",
        years_used=len(series.rates),
        remark=remark,
    )


def _logistic(series: RateSeries, year: int) -> WorkedRate:
    years = np.append(series.years, year)
    rates = np.append(series.rates, np.nan)
    trend = rate_projection.trend("logistic", series.flow, years, rates)
    value = trend.values[-1]
    ceiling = float(rate_projection.ceiling(series.flow, rates))
    if not 0 < value < ceiling:
        words = "its bound, at which it has always been"
        return WorkedRate(value, words, percent(value), years_used=len(series.rates))
    years_since = year - int(series.years[-1])
    slope = trend.slope.item()
    last_log_odds = np.log(value / (ceiling - value)) - slope * years_since
    log_odds = f"{number(last_log_odds)} {_signed(number(slope, decimals=8))} x {years_since}"
    words = "ceiling / (1 + exp(-(fitted log-odds of the last year + their trend x years since)))"
    numbers = f"{percent(ceiling)} / (1 + exp(-({log_odds})))"
    return WorkedRate(value, words, numbers, years_used=len(series.rates))


def _signed(shown: str) -> str:
    """Write a number as a term to add or subtract, as in "+ 2" or "- 2"."""
    return f"- {shown[1:]}" if shown.startswith("-") else f"+ {shown}"
