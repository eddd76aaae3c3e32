"""The 80% range of total enrolment. Totals and margins are by year, region and sex."""

import numpy as np

from engine.arrays import Array, fill_missing
from engine.methods import backtesting, timeline
from engine.methods.backtesting import COUNTRIES, GeneralMargin
from engine.methods.grades.historic_years import HistoricYears, only_in
from engine.methods.grades.rate_history import RateHistory


def margin_from_past_errors(history: RateHistory, method: str) -> Array:
    """Work out MARGIN: the top of the range over the projection, less 1.

    It is missing where there is too little history.
    """
    record = history.for_backtest(backtesting.RANGE_ORIGINS)
    past_totals = backtesting.past_totals(record, history.forecast(method))
    scale = backtesting.own_error_scale(past_totals, COUNTRIES)
    return np.expm1(log_margins(history.years, history.enrolment.sum(axis=-1), scale, COUNTRIES))


def low_and_high(years: HistoricYears, total: Array, margin: Array) -> tuple[Array, Array]:
    """Work out the ends of the range. Where there is no margin, the general figures give one."""
    own = only_in(years.ahead, np.log1p(margin))
    general = log_margins(years, total, np.ones((1, *total.shape[1:])), COUNTRIES)
    return backtesting.bounds(total, fill_missing(own, general))


def log_margins(years: HistoricYears, total: Array, scale: Array, general: GeneralMargin) -> Array:
    """Scale the general margins for each region's size in its base year."""
    base = timeline.last_position(years.historic)
    size = np.take_along_axis(total, base[None, :, None], axis=0)[0]
    years_ahead = np.arange(len(total))[:, None, None] - base[:, None]
    return backtesting.margins(scale, years_ahead, size, general)
