"""Holding a count's latest share of the population, as private schools and the centres do."""

import numpy as np

from engine.arrays import Array, ratio
from engine.models.demand import unusual
from engine.models.demand.methods import places
from engine.models.demand.years import Years
from engine.running.run import Run
from engine.running.run_warning import Harm
from labels.messages import say

SAME_SHARE = 0.005  # An entered rate this close to the count's own is that rate, rounded.
COUNTS = {"COVERAGE": "PUBENROL", "PRVCOV": "PRVENROL", "OUTSHARE": "OUTSCHL", "CDCCOV": "CDCENROL"}


def hold(run: Run, years: Years, rate: str, counts: Array, population: Array) -> places.HeldShare:
    """Hold the share of the latest usual year. The variable `rate` pins it, where entered."""
    pinned = run.read(rate)
    warn_of_doubts(run, years, rate, pinned, counts, population)
    usable = unusual.years_to_hold(run, years, COUNTS[rate], counts)
    return places.held_share(counts, population, usable, pinned)


def warn_of_doubts(
    run: Run, years: Years, rate: str, pinned: Array, counts: Array, population: Array
) -> None:
    """Name a held share that comes from an odd year, and a pinned one that displaces a count."""
    if not run.has(COUNTS[rate]):  # It was worked out from other counts, which are judged instead.
        return
    unusual.warn_of_odd_share(run, years, COUNTS[rate], counts, population)
    if not run.has(rate):
        return
    run.warn_at(
        np.abs(pinned - ratio(counts, population)) > SAME_SHARE,
        rate,
        say("{rate} overrides {count} in the same year", rate=rate, count=COUNTS[rate]),
        say(
            "An entered rate counts in its own year only, and later years hold the share from "
            "{count}. Clear one of the two.",
            count=COUNTS[rate],
        ),
        harm=Harm.IGNORED,
    )
