"""What one key can do about the warnings of ESTIMATE and PROJRATE."""

import numpy as np

from engine.arrays import Mask
from engine.running.run import Run
from engine.running.run_warning import MOST_CELLS, Entry, Remedy
from labels.messages import listing, plural, say

USE_AUTO = Remedy("Use the method auto", {"projrate.method": "auto"})
USE_LAST = Remedy("Use the latest rates", {"projrate.method": "last"})
NO_NEGATIVE_DROPOUT = Remedy("Allow no negative dropout", {"estimate.negative_dropout": "uis"})


def mark_unusual(run: Run, years: Mask) -> Remedy:
    """Offer to enter y in UNUSUAL, by year and region."""
    label = say("Leave out {years}", years=_name_years(run, years))
    return Remedy(label, entries=_by_year(run, "UNUSUAL", ord("y"), years))


def leave_out_rates(run: Run, years: Mask) -> Remedy:
    """Offer to enter n in INCLUDE, by year and region."""
    label = say("Leave out the rates of {years}", years=_name_years(run, years))
    return Remedy(label, entries=_by_year(run, "INCLUDE", ord("n"), years))


def close_regions(run: Run, years: Mask) -> Remedy:
    """Offer to enter 0 in ENROL, by year and region."""
    label = plural(int(years.any(axis=0).sum()), "Count it as closed", "Count them as closed")
    return Remedy(label, entries=_by_year(run, "ENROL", 0, years))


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


def _name_years(run: Run, years: Mask) -> str:
    return listing(map(str, run.levels("PERIOD")[years.any(axis=1)]))


def _by_year(run: Run, variable: str, value: float, years: Mask) -> list[Entry]:
    entries = []
    for year in np.flatnonzero(years.any(axis=1)).tolist():
        at = {"PERIOD": [run.dimensions["PERIOD"].levels[year]]}
        if not years[year].all():
            at["REGION"] = run.levels("REGION")[years[year]].tolist()
        entries.append(Entry(variable, value, at))
    return entries
