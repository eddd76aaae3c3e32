"""Which years are history. VITAL judges by the births, and DEMAND by public enrolment."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask
from engine.methods import timeline
from engine.running.run import Run

YEAR_AND_REGION = ("PERIOD", "REGION")


class Years(NamedTuple):
    """Each by year and region."""

    historic: Mask
    usable: Mask  # Not called projected by the planner, so a share seen there may be held.

    @property
    def ahead(self) -> Mask:
        return ~self.historic & self.historic.any(axis=0)

    @property
    def from_base(self) -> Mask:
        return self.historic.any(axis=0) & ~timeline.and_next_year(self.historic)

    def letters(self) -> Array:
        return np.where(self.historic, float(ord("h")), float(ord("p")))


def years_of(run: Run, data: Mask) -> Years:
    called = run.entered("HISTORIC")
    projected = called == ord("p")
    historic = timeline.historic_years(data, called == ord("h"), projected)
    years = Years(historic, historic | ~timeline.since(projected & timeline.since(data)))
    if historic.any() and not years.ahead.any():
        run.warn("No year follows the history, so nothing was projected. Run until a later year.")
    return years


def base_years(run: Run, years: Years) -> str:
    """Such as "base year 2018"."""
    bases = run.levels("PERIOD")[(years.historic & years.from_base).any(axis=1)]
    if bases.size > 1:
        return f"base years {bases[0]}-{bases[-1]}"
    return f"base year {bases[0]}" if bases.size else "no base year"
