"""HISTORIC and INCLUDE: which years are history in each region, and which give usable rates."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask
from engine.methods import timeline
from engine.running.run import Run

YEAR_AND_REGION = ("PERIOD", "REGION")


class History(NamedTuple):
    """Each by year and region."""

    data: Mask  # Historic years with enrolment.
    historic: Mask

    @property
    def moves(self) -> Mask:
        """Years whose move to the next year is history."""
        return timeline.and_next_year(self.historic)

    @property
    def ahead(self) -> Mask:
        """Years after the history, in regions that have one."""
        return ~self.historic & self.historic.any(axis=0)

    def letters(self) -> Array:
        return letters(self.historic, "hp")


def history_of(run: Run, data: Mask) -> History:
    """From the years with data, unless HISTORIC was entered otherwise."""
    called = run.entered("HISTORIC")
    historic = timeline.historic_years(data, called == ord("h"), called == ord("p"))
    return History(data & historic, historic)


def left_out(run: Run) -> Mask:
    """Years for which the planner entered INCLUDE n."""
    marked: Mask = run.entered("INCLUDE") == ord("n")
    return marked


def letters(marks: Mask, yes_and_no: str) -> Array:
    yes, no = map(ord, yes_and_no)
    return np.where(marks, float(yes), float(no))


def by_cell(marks: Mask) -> Mask:
    """Marks by year and region, shaped for arrays by sex and grade too."""
    return marks[:, :, None, None]


def only(where: Mask, values: Array) -> Array:
    """The values in the marked years and regions."""
    return np.where(where.reshape(*where.shape, *[1] * (values.ndim - 2)), values, np.nan)


def span(run: Run, marks: Mask) -> str:
    """The first and last marked years, such as 2012-2022."""
    years = run.levels("PERIOD")[marks.any(axis=1)]
    return f"{years[0]}-{years[-1]}" if years.size else "no years"
