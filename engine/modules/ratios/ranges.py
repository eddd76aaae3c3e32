"""The 80% ranges of each school's total, and of the sum of all schools."""

import numpy as np

from engine.arrays import Array, known, prefer
from engine.methods import hindsight
from engine.methods.hindsight import SCHOOLS
from engine.modules.declaration import Results
from engine.modules.ratios.history import History
from engine.modules.run import Run


def ranges(run: Run, history: History, totals: Array) -> Results:
    """`totals` is by year, school and sex."""
    record = history.record(hindsight.RANGE_ORIGINS)
    past = hindsight.past_totals(record, history.forecast(run.options["method"]))
    whole = np.where(known(totals).any(axis=(1, 2)), np.nansum(totals, axis=(1, 2)), np.nan)
    each = hindsight.shared_stretch(past, SCHOOLS, totals[history.base])
    if np.isnan(each).all() and history.base + 1 < len(totals):
        run.warn(hindsight.TOO_LITTLE + ". Those are from New Hampshire's schools and districts.")
    of_all = hindsight.own_stretch(past.summed(), SCHOOLS)

    def bounds(total: Array, stretch: Array) -> tuple[Array, Array]:
        ahead = np.arange(len(total))[:, None, None] - history.base
        margin = hindsight.margins(prefer(stretch, 1), ahead, total[history.base], SCHOOLS)
        return hindsight.bounds(total, margin)

    low, high = bounds(totals, each)
    all_low, all_high = bounds(whole[:, None, None], of_all)
    return {
        "TOTENROL_LO": low,
        "TOTENROL_HI": high,
        "ALLENROL": whole,
        "ALLENROL_LO": all_low.ravel(),
        "ALLENROL_HI": all_high.ravel(),
    }
