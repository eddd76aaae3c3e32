"""The 80% ranges of each school's total, and of the sum of all schools."""

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.methods import backtesting
from engine.methods.backtesting import RANGE_HORIZON, RANGE_ORIGINS, SCHOOLS
from engine.models.ratios.history import SchoolHistory
from engine.running.declaration import Results
from engine.running.ranges import warn_of_general_ranges
from engine.running.run import Run


def ranges(run: Run, history: SchoolHistory, by_sex: Array, of_all: Array) -> Results:
    """Work out the low and high ends from the errors that the method made in the past.

    The totals `by_sex` are by year, school and sex, and those `of_all` schools by year.
    """
    record = history.for_backtest(RANGE_ORIGINS)
    past_totals = backtesting.past_totals(record, history.forecast(run.options["method"]))
    sizes = np.nansum(history.past[-1], axis=-1)
    school_scale = backtesting.shared_error_scale(past_totals, SCHOOLS, sizes)
    warn_of_general_ranges(
        run,
        where=np.array(np.isnan(school_scale).all() and history.ahead.any()),
        dimensions=[],
        source="Those are from New Hampshire's schools and districts.",
    )
    sum_scale = backtesting.own_error_scale(_complete_sums(record, past_totals, of_all), SCHOOLS)

    def bounds(total: Array, size: Array, scale: Array) -> tuple[Array, Array]:
        years_ahead = np.arange(len(total))[:, None, None] - history.base
        margins = backtesting.margins(fill_missing(scale, 1), years_ahead, size, SCHOOLS)
        return backtesting.bounds(total, margins)

    low, high = bounds(by_sex, sizes, school_scale)
    all_low, all_high = bounds(of_all[:, None, None], sizes.sum(keepdims=True), sum_scale)
    return {
        "TOTENROL_LO": low,
        "TOTENROL_HI": high,
        "ALLENROL_LO": all_low.ravel(),
        "ALLENROL_HI": all_high.ravel(),
    }


def _complete_sums(
    record: backtesting.PastRecord, past_totals: backtesting.PastTotals, of_all: Array
) -> backtesting.PastTotals:
    """Sum the past projections over the schools, and leave out those that cannot be scored.

    A sum that lacks a figure, at the origin or in the outcome, is no error of the method.
    """
    is_complete = np.append(known(of_all), np.zeros(RANGE_HORIZON, bool))
    origins = np.flatnonzero(record.origins.any(axis=1))[:, None]
    outcome_years = origins + 1 + np.arange(RANGE_HORIZON)
    sums = past_totals.summed()
    sums.outcome[~(is_complete[origins] & is_complete[outcome_years])] = np.nan
    return sums
