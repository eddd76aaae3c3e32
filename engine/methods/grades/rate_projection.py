"""The rates of the years ahead, by each of PROJRATE's methods that needs no target.

Year is the first axis, and NaN marks a year that is not used. `years` holds the true year numbers,
shaped to broadcast against the history.
"""

from typing import Literal, NamedTuple

import numpy as np

from engine.arrays import Array, fill_missing, known, ratio
from engine.methods import timeline, trends

Flow = Literal["repetition", "dropout", "entry"]

# The entry rate's logistic rises at most to the larger of this and a margin over its record.
ENTRY_CEILING, RECORD_MARGIN = 1.5, 1.1
SMOOTHING = 0.5

# The auto method. They were tuned on half of 61 countries; see benchmarks/accuracy.py.
AUTO_YEARS = 10
REPETITION_SMOOTHING = 0.7
USUAL_YEARS = 3  # Their median is the usual dropout rate, from which odd years are drawn back.
GAP_KEPT = 0.93  # The part of the entry rate's distance from 100% that is left after a year.
SCATTER_REACH, TREND_REACH = 4.0, 1.5  # How far its yearly changes, and its trend, let it move.
T_OF_HALF_WEIGHT = 2.0  # The t statistic of a trend that counts for half.

# A step in a rate is a reform if it is this large, and so many times the spread of the rates since.
LEAST_REFORM, REFORM_SPREADS = 0.02, 5.0


class Drift(NamedTuple):
    """An entry rate on its way to 100%, at which each child enters once."""

    level: Array
    yearly_change: Array  # The mean size of its yearly changes.
    slope: Array  # As far as it stands out from them.

    def after(self, years: Array) -> Array:
        """Find the rate so many years on.

        With no trend, a rate far from 100% stays so: schools may serve part of an area.
        """
        gap = 1 - self.level
        closing = 1 - GAP_KEPT**years
        toward = np.maximum(self.slope * np.sign(gap), 0)
        scatter = SCATTER_REACH * self.yearly_change
        by_chance = scatter * fill_missing(ratio(scatter, np.maximum(np.abs(gap), scatter)), 0)
        reach = by_chance * closing + TREND_REACH * toward * years
        moved: Array = self.level + np.sign(gap) * np.minimum(np.abs(gap) * closing, reach)
        return moved


def project_rate(method: str, flow: Flow, years: Array, history: Array) -> Array:
    """Carry a rate into every year, by one method."""
    if method in ("linear", "logistic"):
        return bounded(flow, trend(method, flow, years, history).values, history)
    if (method, flow) == ("auto", "entry"):
        latest = trends.last(np.where(known(history), years, np.nan))
        return drift(years, history).after(np.maximum(years - latest, 0))
    return np.broadcast_to(level(method, flow, history), history.shape)


def level(method: str, flow: Flow, history: Array) -> Array:
    """Find the one rate that a method holds in every year ahead."""
    if method == "last":
        return trends.last(history)
    if method == "mean":
        return trends.mean(history)
    if method == "smooth":
        return trends.smooth(history, SMOOTHING)
    recent = trends.latest(history, AUTO_YEARS)
    followed = tempered(recent) if flow == "dropout" else since_reform(recent)
    return trends.smooth(followed, weight_of_latest(flow))


def since_reform(recent: Array) -> Array:
    """Drop the years before a step, where the last three rates have all kept to the new level."""
    if len(recent) <= USUAL_YEARS:
        return recent
    after = recent[-USUAL_YEARS:]
    step = np.abs(after[0] - recent[-USUAL_YEARS - 1])
    is_reform = step > np.maximum(LEAST_REFORM, REFORM_SPREADS * np.ptp(after, axis=0))
    is_before = timeline.positions(recent) < len(recent) - USUAL_YEARS
    return np.where(is_before & is_reform, np.nan, recent) if is_reform.any() else recent


def weight_of_latest(flow: Flow) -> float:
    return REPETITION_SMOOTHING if flow == "repetition" else SMOOTHING


def tempered(recent: Array) -> Array:
    """Keep each year within one typical yearly change of the usual rate.

    Dropout is what is left over from two counts, so an error in either shows there as an odd year.
    """
    return np.clip(recent, *usual_band(recent))


def usual_band(recent: Array) -> tuple[Array, Array]:
    """Find the lowest and highest rates that are within one typical change of the usual one."""
    usual = trends.median(recent[-USUAL_YEARS:])
    step = fill_missing(trends.median(_changes(recent)), 0)
    return usual - step, usual + step


def drift(years: Array, history: Array) -> Drift:
    """Measure an entry rate's recent level, scatter and trend."""
    recent = trends.latest(history, AUTO_YEARS)
    when = trends.latest(np.where(known(history), years, np.nan), AUTO_YEARS)
    yearly_change = fill_missing(trends.mean(_changes(recent)), 0)
    line = trends.linear(when, recent)
    doubt = 1 / (1 + (line.t_statistic / T_OF_HALF_WEIGHT) ** 2)
    doubt = np.where(line.points > 2, fill_missing(doubt, 0), 1)
    return Drift(level("auto", "entry", recent), yearly_change, line.slope * (1 - doubt))


def trend(method: str, flow: Flow, years: Array, history: Array) -> trends.Trend:
    """Fit the logistic for that method, and the straight line for any other.

    A series with a negative rate has no log-odds, and gets the line in either case.
    """
    if method != "logistic":
        return trends.linear(years, history)
    curve = trends.logistic(years, history, ceiling(flow, history))
    if not (has_negative := (history < 0).any(axis=0)).any():
        return curve
    line = trends.linear(years, history)
    return trends.Trend(*(np.where(has_negative, *both) for both in zip(line, curve, strict=True)))


def ceiling(flow: Flow, history: Array) -> Array | float:
    """Find the most that a logistic may rise to."""
    if flow != "entry":
        return 1.0
    record: Array = np.fmax.reduce(history, axis=0)
    return np.fmax(ENTRY_CEILING, RECORD_MARGIN * record)


def bounded(flow: Flow, values: Array, history: Array) -> Array:
    """Keep rates from 0 to 100%. An entry rate may be above that.

    Dropout that is usually negative stays between its recent lowest and its highest, or 0.
    """
    if flow != "dropout" or not (history < 0).any():
        return np.clip(values, 0, np.inf if flow == "entry" else 1)
    recent = trends.latest(history, USUAL_YEARS)
    gains = trends.median(recent) < 0
    lowest = np.where(gains, np.fmin.reduce(recent), 0)
    highest = np.where(gains, np.fmax(np.fmax.reduce(history), 0), 1)
    return np.clip(values, lowest, highest)


def _changes(recent: Array) -> Array:
    return np.abs(np.diff(recent, axis=0, prepend=np.nan))
