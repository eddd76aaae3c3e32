"""Remedies that enter one value in some years and regions. Masks are by year and region."""

import numpy as np

from engine.arrays import Mask
from engine.running.run import Run
from engine.running.run_warning import Entry, Remedy
from labels.messages import listing, say


def mark_unusual(run: Run, years: Mask) -> Remedy:
    """Offer to enter y in UNUSUAL, by year and region."""
    label = say("Leave out {years}", years=name_years(run, years))
    return Remedy(label, entries=by_year(run, "UNUSUAL", ord("y"), years))


def name_years(run: Run, years: Mask) -> str:
    return listing(map(str, run.levels("PERIOD")[years.any(axis=1)]))


def by_year(run: Run, variable: str, value: float, years: Mask) -> list[Entry]:
    entries = []
    for year in np.flatnonzero(years.any(axis=1)).tolist():
        at = {"PERIOD": [run.dimensions["PERIOD"].levels[year]]}
        if not years[year].all():
            at["REGION"] = run.levels("REGION")[years[year]].tolist()
        entries.append(Entry(variable, value, at))
    return entries
