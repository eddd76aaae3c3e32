"""What is known of one level. Arrays are by year, region and sex, and some by grade too."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known
from engine.methods import timeline
from engine.methods.grades import boundaries
from engine.methods.grades.boundaries import BoundaryChange
from engine.methods.grades.historic_years import HistoricYears, only_in, since_closing
from engine.methods.plausibility import first_only

LONGEST_GAP = 2  # Years with no total, within a history that no grades mark the end of.


class Level(NamedTuple):
    """A level of the school system. Levels are known by their positions along LEVEL."""

    position: int
    entrance_age: int
    duration: int
    feeder: int | None

    @property
    def ages(self) -> range:
        return range(self.entrance_age, self.entrance_age + self.duration)


class LevelPopulation(NamedTuple):
    """The children of a level's ages. An entered figure stands in place of a sum of ages."""

    entrance_age: Array
    all_ages: Array
    last_grade_age: Array
    by_age: Array


class Drivers(NamedTuple):
    """What was entered for the rates. Each may go on past the last year of the run."""

    repetition: Array
    dropout: Array
    entry: Array
    transition: Array
    gross_ratio: Array
    feed_ratio: Array


@dataclass(frozen=True)
class LevelFigures:
    """All that a level is projected from."""

    level: Level
    year_numbers: Array
    years: HistoricYears
    is_unusual: Mask  # By year and region.
    has_grades: Mask  # By region.
    boundary_changes: list[BoundaryChange]
    enrolment: Array
    repeaters: Array
    total: Array  # As entered.
    population: LevelPopulation
    drivers: Drivers

    @property
    def past_total(self) -> Array:
        """The level's pupils in the years of its history."""
        of_grades = self.enrolment.sum(axis=-1)
        total = np.where(self.has_grades[:, None], of_grades, self.total)
        return only_in(self.years.historic, total)

    def at_base(self, values: Array) -> Array:
        """Take each region's figures of its base year, which is the last of its history."""
        base = np.maximum(timeline.last_position(self.years.historic), 0)
        taken: Array = values[base, np.arange(len(base))]
        return taken

    def as_known_at(self, origin: int, end: int) -> Self:
        """Cut the pupils after an origin, and the years before `end`. Both are positions.

        No rate is entered, and the population is as it is known now.
        """
        is_known = np.arange(end)[:, None] <= origin
        with_data = self.years.with_data[:end] & is_known
        return replace(
            self,
            year_numbers=self.year_numbers[:end],
            years=HistoricYears(timeline.up_to(with_data), with_data),
            is_unusual=self.is_unusual[:end],
            boundary_changes=[each for each in self.boundary_changes if each.year <= origin],
            enrolment=only_in(is_known, self.enrolment[:end]),
            repeaters=only_in(is_known, self.repeaters[:end]),
            total=only_in(is_known, self.total[:end]),
            population=LevelPopulation(*(each[:end] for each in self.population)),
            drivers=Drivers(*(np.broadcast_to(np.nan, each[:end].shape) for each in self.drivers)),
        )


def years_of_totals(has_total: Mask, has_any_grades: Mask) -> Mask:
    """Mark the years whose total is history, and no target. Both masks are by year and region.

    A history goes as far as that of the levels with grades, and on from there without a gap.
    """
    is_past = timeline.up_to(has_any_grades)
    is_history = has_total & (is_past | first_only(has_total))
    reach = np.where(is_past[0], 1, LONGEST_GAP + 1)
    latest = np.full(has_total.shape[1], -np.inf)
    for year in range(len(has_total)):
        is_history[year] |= has_total[year] & (year - latest <= reach)
        latest = np.where(is_history[year], year, latest)
    return is_history


def years_of_absence(pupils: Array, years: HistoricYears, changes: list[BoundaryChange]) -> Mask:
    """Mark the years of the history before a region split off, and after it merged or closed."""
    is_absent = boundaries.absent(changes, pupils.shape) | since_closing(years, pupils)
    return is_absent & any_along(years.with_data, 1)[:, None]


def with_unreported_as_none(repeaters: Array, enrolment: Array) -> tuple[Array, Mask]:
    """Put 0 where a grade has repeaters in no year, and mark those series."""
    is_unreported = ~any_along(known(repeaters), 0) & any_along(enrolment > 0, 0)
    return fill_missing(repeaters, np.where(is_unreported, 0, np.nan)), is_unreported


def held_population(children: Array) -> Array:
    """Hold a population's last figure in the years after it."""
    return timeline.carried_forward(children) if np.isnan(children).any() else children


def held_back(values: Array) -> Array:
    """Give the years before a series' first figure that figure."""
    first = timeline.carried_forward(values[::-1])[::-1]
    return np.where(timeline.since(known(values)), values, first)
