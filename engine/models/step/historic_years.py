"""HISTORIC, INCLUDE and UNUSUAL: which years are history, and which give usable rates."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask
from engine.methods import timeline
from engine.models.step.methods.rate_projection import Flow
from engine.running.run import Run

YEAR_AND_REGION = ("PERIOD", "REGION")


class HistoricYears(NamedTuple):
    """The years that are history. Each mask is by year and region."""

    historic: Mask
    with_data: Mask  # Those of them that have enrolment.

    @property
    def transitions(self) -> Mask:
        """The years whose move to the next year is history."""
        return timeline.and_next_year(self.historic)

    @property
    def ahead(self) -> Mask:
        """The years after the history, in regions that have one."""
        return ~self.historic & self.historic.any(axis=0)

    def of_rate(self, flow: Flow) -> Mask:
        """Mark the years in which a rate is history. All but entry need the next year's count."""
        return self.historic if flow == "entry" else self.transitions

    def as_letters(self) -> Array:
        """Give the values of HISTORIC."""
        return letters(self.historic, marked="h", unmarked="p")


def historic_years(run: Run, has_data: Mask) -> HistoricYears:
    """Take the years up to the last with data as history, unless HISTORIC says otherwise."""
    entered = run.entered("HISTORIC")
    historic = timeline.historic_years(has_data, entered == ord("h"), entered == ord("p"))
    return HistoricYears(historic, with_data=has_data & historic)


def years_left_out(run: Run) -> Mask:
    """Mark the years for which the planner entered INCLUDE n."""
    left_out: Mask = run.entered("INCLUDE") == ord("n")
    return left_out


def unusual_years(run: Run) -> Mask:
    """Mark the years for which the planner entered UNUSUAL y."""
    unusual: Mask = run.entered("UNUSUAL") == ord("y")
    return unusual


def usable_years(run: Run, years: HistoricYears) -> dict[Flow, Mask]:
    """Mark the years whose rates may be projected from. A move touches two years."""
    ordinary = years.historic & ~unusual_years(run)
    included = ~years_left_out(run)
    moves = timeline.and_next_year(ordinary) & included
    return {"repetition": moves, "dropout": moves, "entry": ordinary & included}


def letters(marks: Mask, *, marked: str, unmarked: str) -> Array:
    """Turn marks into the values of a character variable."""
    return np.where(marks, float(ord(marked)), float(ord(unmarked)))


def by_cell(marks: Mask) -> Mask:
    """Shape marks by year and region for arrays that are by sex and grade too."""
    return marks[:, :, None, None]


def only_in(years: Mask, values: Array) -> Array:
    """Keep the values in the marked years and regions, and empty the rest."""
    return np.where(years.reshape(*years.shape, *[1] * (values.ndim - 2)), values, np.nan)


def first_to_last(run: Run, marks: Mask) -> str:
    """Name the first and last marked years, as in 2012-2022."""
    years = run.levels("PERIOD")[marks.any(axis=1)]
    return f"{years[0]}-{years[-1]}" if years.size else "no years"
