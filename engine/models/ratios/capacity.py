"""Pupils against places."""

import numpy as np

from engine.arrays import Array, fill_missing, known, ratio
from engine.methods import timeline
from engine.running.declaration import Results
from engine.running.run import Run
from engine.running.run_warning import Harm

ROUNDING = 1e-6  # Of a pupil.


def against_capacity(run: Run, pupils: Array, base: int) -> Results:
    """Compare each school's pupils with its places, and find the first year with too few.

    `pupils` is by year and school, and `base` is the position of the base year.
    """
    capacity = run.read("CAPACITY")
    added = run.read("NEWPLACES")
    lacking = np.isnan(capacity) & known(added).any(axis=0)
    run.warn_at(
        lacking, "CAPACITY", "NEWPLACES was not used, because CAPACITY is empty", harm=Harm.IGNORED
    )
    run.warn_at(
        known(added) & ~timeline.up_to(known(pupils)),
        "NEWPLACES",
        "NEWPLACES is not used, since the school has no pupils from then on",
        harm=Harm.IGNORED,
    )
    places = capacity + np.cumsum(fill_missing(added, 0), axis=0)
    run.refuse_at(
        known(added) & (places < 0),
        "NEWPLACES",
        "RATIOS cannot run: expected 0 or more places, but NEWPLACES leaves fewer",
        "Correct it, or CAPACITY.",
    )
    places = np.where(known(pupils), places, np.nan)
    over = (pupils > places + ROUNDING)[base:]
    first_over = run.levels("PERIOD")[base + np.argmax(over, axis=0)]
    return {
        "PLACES": places,
        "SPARE": places - pupils,
        "UTILISATION": ratio(pupils, places),
        "FIRSTOVER": np.where(over.any(axis=0), first_over, np.nan),
    }
