"""The 80% ranges of each school's total, and of the sum of all schools."""

import numpy as np

from engine.arrays import Array, fill_missing, known
from engine.methods import backtesting
from engine.methods.backtesting import SCHOOLS
from engine.models.ratios.history import History
from engine.running.declaration import Results
from engine.running.run import Run


def ranges(run: Run, history: History, by_sex: Array, of_all: Array) -> Results:
    """`by_sex` is by year, school and sex, and `of_all` by year."""
    record = history.record(backtesting.RANGE_ORIGINS)
    past = backtesting.past_totals(record, history.forecast(run.options["method"]))
    sizes = np.nansum(history.past[-1], axis=-1)
    each = backtesting.shared_stretch(past, SCHOOLS, sizes)
    if np.isnan(each).all() and history.ahead.any():
        run.warn(backtesting.TOO_LITTLE + ". Those are from New Hampshire's schools and districts.")

    # A sum that lacks a figure, at the origin or in the outcome, is no error of the method.
    whole = np.append(known(of_all), np.zeros(backtesting.RANGE_HORIZON, bool))
    origins, summed = np.flatnonzero(record.origins.any(axis=1))[:, None], past.summed()
    summed.outcome[
        ~(whole[origins] & whole[origins + 1 + np.arange(backtesting.RANGE_HORIZON)])
    ] = np.nan

    def bounds(total: Array, size: Array, stretch: Array) -> tuple[Array, Array]:
        ahead = np.arange(len(total))[:, None, None] - history.base
        return backtesting.bounds(
            total, backtesting.margins(fill_missing(stretch, 1), ahead, size, SCHOOLS)
        )

    low, high = bounds(by_sex, sizes, each)
    all_low, all_high = bounds(
        of_all[:, None, None], sizes.sum(keepdims=True), backtesting.own_stretch(summed, SCHOOLS)
    )
    return {
        "TOTENROL_LO": low,
        "TOTENROL_HI": high,
        "ALLENROL_LO": all_low.ravel(),
        "ALLENROL_HI": all_high.ravel(),
    }
