"""The equations of PROJRATE's methods, from the one series that a cell belongs to."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known
from engine.evidence.explain.working import Term, Working, is_close, number, percent
from engine.methods import trends
from engine.models.step import projrate
from engine.models.step.methods import rate_projection
from engine.models.step.methods.rate_projection import Flow
from engine.running.batch import Batch
from engine.store.contents import ENTERED


class Series(NamedTuple):
    """The years that were used, and their rates."""

    flow: Flow
    years: Array
    rates: Array


class Worked(NamedTuple):
    value: float
    words: str
    numbers: str
    used: int  # How many of the latest years.
    remark: str = ""


def projected_rate(w: Working) -> bool:
    """False if the method alone does not give the cell's value."""
    name, method = w.subject.variable.name, w.options["projrate.method"]
    rate = next(rate for rate in projrate.RATES if rate.name == name)
    past = projrate.past_of(Batch.of(w.file).run_of(projrate.PROJRATE))
    year, *rest = (w.levels(dimension).index(level) for dimension, level in w.at.items())
    history = np.moveaxis(past.rates[rate.flow], 0, -1)[tuple(rest)]
    series = Series(rate.flow, past.years[known(history)], history[known(history)])
    is_past = past.history.historic if rate.flow == "entry" else past.history.moves
    if is_past[year, rest[0]]:
        return False
    if not series.rates.size:
        return _held(w)
    if method == "target":
        worked = _to_target(w, series, w.take(rate.target))
    else:
        worked = _METHODS.get(method, _weighted)(method, series, w.year)
    for each in series.years[::-1][: worked.used].astype(int).tolist():
        w.take(name, PERIOD=each)
    w.show(worked.words, worked.numbers, *[worked.remark] * bool(worked.remark))
    return is_close(worked.value, w.subject.value)


def _held(w: Working) -> bool:
    name = w.subject.variable.name
    for year in reversed(range(w.levels("PERIOD")[0], w.year)):
        if w.peek(name, PERIOD=year).origin == ENTERED:
            held = w.take(name, PERIOD=year)
            w.show("the last rate that was entered, for want of a history", str(held))
            return is_close(held.value, w.subject.value)
    return False


def _last(_: str, series: Series, __: int) -> Worked:
    return Worked(series.rates[-1], "the last historic rate", percent(series.rates[-1]), 1)


def _mean(_: str, series: Series, __: int) -> Worked:
    count, terms = len(series.rates), " + ".join(map(percent, series.rates[::-1]))
    return Worked(
        series.rates.mean(), "the mean of the historic rates", f"({terms}) / {count}", count
    )


def _weighted(method: str, series: Series, year: int) -> Worked:
    """Smoothing, written out as a weight for each year."""
    flow, rates, remark = series.flow, series.rates, ""
    weight = rate_projection.SMOOTHING
    if method == "auto":
        rates, weight = rates[-rate_projection.AUTO_YEARS :], rate_projection.weight_of_latest(flow)
    if (method, flow) == ("auto", "dropout"):
        tempered = rate_projection.tempered(rates)
        if odd := series.years[-len(rates) :][tempered != rates].astype(int).tolist():
            remark = f"Drawn back toward the recent rates: {', '.join(map(str, odd))}."
        rates = tempered
    weights = trends.smooth(np.eye(len(rates)), weight)
    pairs = zip(weights[::-1], rates[::-1], strict=True)
    numbers = " + ".join(f"{number(share, 7)} x {percent(rate)}" for share, rate in pairs)
    words = "the historic rates, from the latest back, each x its weight"
    level = float(weights @ rates)
    if (method, flow) != ("auto", "entry"):
        return Worked(level, words, numbers, len(rates), remark)
    value = rate_projection.drift(series.years, series.rates).after(year - series.years[-1]).item()
    remark = (
        f"The drift closes up to {1 - rate_projection.GAP_KEPT:.0%} of the gap to 100% a year, "
        "as far as the rate's own trend and scatter allow."
    )
    numbers += f" {_signed(percent(value - level))}"
    return Worked(value, f"{words}, + a drift toward 100%", numbers, len(rates), remark)


def _linear(method: str, series: Series, year: int) -> Worked:
    trend = rate_projection.trend(method, series.flow, series.years, series.rates)
    level, middle = series.rates.mean(), series.years.mean()
    line = level + trend.slope.item() * (year - middle)
    value = rate_projection.bounded(series.flow, np.array(line)).item()
    slope = _signed(number(trend.slope.item(), 6, percent=True))
    numbers = f"{percent(level)} {slope} x ({year} - {middle:.10g})"
    words = "the mean rate + its yearly trend x the years from the middle of the history"
    remark = f"That is {percent(line)}, and the line stops at its bound." * bool(value != line)
    return Worked(value, words, numbers, len(series.rates), remark)


def _logistic(method: str, series: Series, year: int) -> Worked:
    years, rates = np.append(series.years, year), np.append(series.rates, np.nan)
    trend = rate_projection.trend(method, series.flow, years, rates)
    value, ceiling = trend.values[-1], float(rate_projection.ceiling(series.flow, rates))
    if not 0 < value < ceiling:
        return Worked(value, "its bound, at which it has always been", percent(value), len(rates))
    since, slope = year - int(series.years[-1]), trend.slope.item()
    odds = number(np.log(value / (ceiling - value)) - slope * since)
    words = "ceiling / (1 + exp(-(fitted log-odds of the last year + their trend x years since)))"
    numbers = f"{percent(ceiling)} / (1 + exp(-({odds} {_signed(number(slope, 8))} x {since})))"
    return Worked(value, words, numbers, len(rates))


def _to_target(w: Working, series: Series, target: Term) -> Worked:
    if np.isnan(target.value):
        return _last("", series, w.year)._replace(remark="There is no target, so it is held.")
    goal_year, start_year = w.options["projrate.target_year"], int(series.years[-1])
    value = trends.to_target(
        np.append(series.years, w.year),
        np.append(series.rates, np.nan),
        np.array(target.value),
        goal_year,
    )[-1]
    if w.year >= goal_year:
        return Worked(value, f"the target, which is reached in {goal_year}", str(target), 1)
    start = percent(series.rates[-1])
    words = "the last rate + (the target - the last rate) x years gone / years to the target"
    numbers = f"{start} + ({target} - {start}) x {w.year - start_year} / {goal_year - start_year}"
    return Worked(value, words, numbers, 1)


def _signed(text: str) -> str:
    return f"- {text[1:]}" if text.startswith("-") else f"+ {text}"


_METHODS = {"last": _last, "mean": _mean, "linear": _linear, "logistic": _logistic}
