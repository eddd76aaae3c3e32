"""What one key can do about the warnings of ESTIMATE and PROJRATE."""

import numpy as np

from engine.arrays import Mask
from engine.running.run import Run
from engine.running.run_warning import MOST_CELLS, Entry, Remedy
from engine.running.year_marks import by_year, name_years
from labels.messages import plural, say

USE_AUTO = Remedy("Use the method auto", {"projrate.method": "auto"})
USE_LAST = Remedy("Use the latest rates", {"projrate.method": "last"})
NO_NEGATIVE_DROPOUT = Remedy("Allow no negative dropout", {"estimate.negative_dropout": "uis"})


def leave_out_rates(run: Run, years: Mask) -> Remedy:
    """Offer to enter n in INCLUDE, by year and region."""
    label = say("Leave out the rates of {years}", years=name_years(run, years))
    return Remedy(label, entries=by_year(run, "INCLUDE", ord("n"), years))


def close_regions(run: Run, years: Mask) -> Remedy:
    """Offer to enter 0 in ENROL, by year and region."""
    label = plural(int(years.any(axis=0).sum()), "Count it as closed", "Count them as closed")
    return Remedy(label, entries=by_year(run, "ENROL", 0, years))


def enter_zeros(run: Run, variable: str, cells: Mask) -> Remedy | None:
    """Offer to enter 0 in some cells, unless they are too many to look over."""
    if cells.sum() > MOST_CELLS:
        return None
    names = run.file.variables[variable].dimensions
    axes = [run.dimensions[name].levels for name in names]
    entries = [
        Entry(variable, 0, {n: [axis[at]] for n, axis, at in zip(names, axes, cell, strict=True)})
        for cell in np.argwhere(cells).tolist()
    ]
    return Remedy("Enter 0 there", entries=entries)
