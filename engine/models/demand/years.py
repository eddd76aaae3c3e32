"""Which years are history. VITAL judges by the births, and DEMAND by public enrolment."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along
from engine.methods import timeline
from engine.running.run import Run
from engine.running.run_warning import Entry, Harm
from labels.messages import say

YEAR_AND_REGION = ("PERIOD", "REGION")
HISTORIC_LETTER, PROJECTED_LETTER = float(ord("h")), float(ord("p"))  # As HISTORIC stores them.
UNUSUAL_LETTER, USUAL_LETTER = float(ord("y")), float(ord("n"))  # As UNUSUAL stores them.


class Years(NamedTuple):
    """The years of the history and of the projection. Each mask is by year and region."""

    historic: Mask
    usable: Mask  # Not called projected by the planner, so a share seen there may be held.
    unusual: Mask  # Marked y in UNUSUAL: no trend or held rate rests on it.
    called_usual: Mask  # Marked n: the planner knows that it stands apart, and keeps it.

    @property
    def has_history(self) -> Mask:
        """The regions that have any historic year."""
        return any_along(self.historic, 0)

    @property
    def projected(self) -> Mask:
        """The years after the history."""
        return ~self.historic & self.has_history

    @property
    def from_base(self) -> Mask:
        """The base year and the projected years."""
        return self.has_history & ~timeline.and_next_year(self.historic)

    @property
    def base(self) -> Mask:
        """The last year of the history."""
        return self.historic & self.from_base

    def letters(self) -> Array:
        """Give the values of HISTORIC."""
        return np.where(self.historic, HISTORIC_LETTER, PROJECTED_LETTER)


def read_years(run: Run, has_data: Mask) -> Years:
    """Tell history from projection, by the years that have data and the entries in HISTORIC."""
    letters = run.entered("HISTORIC")
    called_historic = letters == HISTORIC_LETTER
    called_projected = letters == PROJECTED_LETTER
    historic = timeline.historic_years(has_data, called_historic, called_projected)
    history_has_ended = timeline.since(called_projected & timeline.since(has_data))
    marks = run.read("UNUSUAL")
    run.marks_used = np.zeros(marks.shape, bool)
    years = Years(
        historic,
        usable=historic | ~history_has_ended,
        unusual=marks == UNUSUAL_LETTER,
        called_usual=marks == USUAL_LETTER,
    )
    if historic.any() and not years.projected.any():
        run.warn(
            "No year follows the history, so nothing was projected. Run until a later year.",
            Harm.MISSING,
        )
    return years


def base_year_summary(run: Run, years: Years) -> str:
    """Name the regions' base years, as in "base year 2018"."""
    bases = run.levels("PERIOD")[any_along(years.base, 1)]
    if bases.size == 0:
        return "no base year"
    if bases.size == 1:
        return say("base year {year}", year=bases[0])
    return say("base years {first}-{last}", first=bases[0], last=bases[-1])


def entries_at(run: Run, marks: Mask, name: str, letter: float) -> list[Entry]:
    """List the entries that put a letter in the marked years and regions."""
    periods, regions = run.levels("PERIOD"), run.levels("REGION")
    return [
        Entry(name, letter, {"PERIOD": [int(periods[row])], "REGION": regions[marks[row]].tolist()})
        for row in np.flatnonzero(any_along(marks, 1))
    ]
