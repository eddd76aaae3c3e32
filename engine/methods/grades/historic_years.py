"""Which years of each region are history, and which of them give usable rates."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along
from engine.methods import timeline
from engine.methods.grades.rate_projection import Flow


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

    def usable(self, is_unusual: Mask, is_left_out: Mask | bool = False) -> dict[Flow, Mask]:
        """Mark the years whose rates may be projected from. A move touches two years."""
        ordinary = self.historic & ~is_unusual
        included = np.logical_not(is_left_out)
        moves = timeline.and_next_year(ordinary) & included
        return {"repetition": moves, "dropout": moves, "entry": ordinary & included}

    def as_letters(self) -> Array:
        """Give the values of HISTORIC."""
        return letters(self.historic, marked="h", unmarked="p")


def since_closing(years: HistoricYears, enrolment: Array) -> Mask:
    """Mark, by year and region, the years after a region's last pupils, if a 0 says so."""
    has_pupils = any_along(enrolment > 0, (2, 3))
    is_after = timeline.since(has_pupils) & ~timeline.up_to(has_pupils)
    return is_after & timeline.since(is_after & years.with_data)


def letters(marks: Mask, *, marked: str, unmarked: str) -> Array:
    """Turn marks into the values of a character variable."""
    return np.where(marks, float(ord(marked)), float(ord(unmarked)))


def by_cell(marks: Mask) -> Mask:
    """Shape marks by year and region for arrays that are by sex and grade too."""
    return marks[:, :, None, None]


def only_in(years: Mask, values: Array) -> Array:
    """Keep the values in the marked years and regions, and empty the rest."""
    return np.where(years.reshape(*years.shape, *[1] * (values.ndim - 2)), values, np.nan)
