"""The schools' history, and what could have been projected from any year of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import backtesting, grade_spans
from engine.models.ratios.methods import progression, schools
from engine.models.ratios.methods.progression import Moves
from engine.models.ratios.methods.schools import Averaging, Fit, Plan
from engine.refusal import Refusal
from engine.running.options import numbers_in
from engine.running.run import Run
from labels.messages import listing

KINDERGARTEN_AGE = 5
LEAST_SHARE = 0.25  # Of the year before's figures. A year with fewer is a plan, and no history.


@dataclass(frozen=True)
class History:
    """Each array has every year of the run. A year is given by its position."""

    run: Run
    enrolment: Array
    base: int
    gaps: Mask  # Empty cells that are missing figures, up to the base year only.
    included: Mask
    births: Array

    @classmethod
    def of(cls, run: Run) -> Self:
        enrolment = run.read("ENROL")
        base = _base_year(run, enrolment)
        past = enrolment[: base + 1]
        past[:] = grade_spans.taught(past)
        included = run.read("INCLUDE") != ord("n")
        history = cls(run, enrolment, base, grade_spans.gaps(past), included, run.read("BIRTHS"))
        if not progression.transitions(history.has_data):
            years = run.levels("PERIOD")[: base + 1][history.has_data]
            raise Refusal(
                f"RATIOS cannot run: expected ENROL for two adjacent years, but got "
                f"{listing(map(str, years))}. Enter the year before or after one of them"
                f"{', or clear INCLUDE' * run.has('INCLUDE')}."
            )
        return history

    @property
    def past(self) -> Array:
        return self.enrolment[: self.base + 1]

    @property
    def ahead(self) -> Mask:
        return np.arange(len(self.enrolment)) > self.base

    @cached_property
    def lapses(self) -> Mask:
        """In the years for which anything was entered."""
        filled = any_along(known(self.past), (1, 2, 3))
        return grade_spans.lapses(self.past) & filled[:, None, None, None]

    @cached_property
    def span(self) -> Mask:
        """The grades of the base year."""
        return self.span_at(self.base)

    @cached_property
    def has_data(self) -> Mask:
        """For each year up to the base year, whether it has figures that may be used."""
        return any_along(known(self.past), (1, 2, 3)) & self.included[: self.base + 1]

    def averaging(self, method: str) -> Averaging:
        years, weights = self.run.options["years"], self.run.options["weights"]
        if method != "weighted":
            return Averaging(method, years)
        count = len(progression.transitions(self.has_data, years))
        given = np.array(numbers_in(weights or ""), float)
        if fault := progression.fault_in_weights(given, count):
            raise Refusal(
                f"RATIOS cannot run: in ratios.weights, expected {fault[0]}, but got {fault[1]}. "
                "Change it, or ratios.years."
            )
        return Averaging(method, years, given[::-1] / given.max())

    def until(self, origin: int) -> Array:
        past = self.enrolment[: origin + 1]
        included = self.included[: origin + 1, None, None, None]
        return past if included.all() else np.where(included, past, np.nan)

    def span_at(self, origin: int) -> Mask:
        return grade_spans.span_of(self.enrolment[: origin + 1], self.enrolment[origin])

    def fit(self, origin: int, averaging: Averaging, span: Mask) -> Fit:
        return schools.fit(self.until(origin), self.enrolment[origin], averaging, span)

    def born(self, span: Mask, births: Array) -> Array:
        """For each year, the births of the children who are then of each school's entry grade."""
        entry_grade = self.run.levels("GRADE")[np.argmax(span, axis=-1)]
        lag = self.run.options["birth_lag"] or KINDERGARTEN_AGE + entry_grade
        year = np.broadcast_to(np.arange(len(births))[:, None, None] - lag, births.shape)
        return np.where(year >= 0, np.take_along_axis(births, np.maximum(year, 0), axis=0), np.nan)

    def birth_ratio(self, origin: int, averaging: Averaging, span: Mask) -> Array:
        """The entry grade over its births, averaged as the other ratios are."""
        years = np.flatnonzero(self.has_data[: origin + 1]).tolist()
        if averaging.weights is not None:
            years = progression.transitions(self.has_data[: origin + 1])
        years = years[-(averaging.most or len(years)) :]
        entered = grade_spans.in_entry_grade(self.enrolment[years], span)
        return averaging.of(Moves.of(entered, self.born(span, self.births)[years]))

    def record(self, most_origins: int | None = None) -> backtesting.Record:
        past = self.until(self.base)
        actual = _as_scored(past, known(past) | self.gaps)
        origins = backtesting.origins_of(self.has_data, most_origins)
        return backtesting.Record(actual, origins[:, None] & any_along(known(actual), (2, 3)))

    def forecast(self, method: str) -> backtesting.Forecast:
        """From enrolment and births up to the origin. Plans were made later, and are not used."""
        averaging = self.averaging(method)

        def from_origin(origin: int, horizon: int) -> Array:
            span, plans = self.span_at(origin), [Plan()] * horizon
            if known(self.births).any():
                births = self.births.copy()
                births[origin + 1 :] = np.nan
                born = self.born(span, births)[origin + 1 : origin + 1 + horizon]
                entrants = born * self.birth_ratio(origin, averaging, span)
                plans = [
                    Plan(entrants=grade_spans.into_entry_grade(each, span)) for each in entrants
                ]
            return _as_scored(schools.project(self.fit(origin, averaging, span), plans), span)

        return from_origin


def _as_scored(enrolment: Array, span: Mask) -> Array:
    """An open school has no pupils in a grade that it does not teach."""
    return np.where(~span & span.any(axis=-1, keepdims=True), 0, enrolment)


def _base_year(run: Run, enrolment: Array) -> int:
    """The last year that is filled in, so that figures typed into the future close no school."""
    years, filled = run.levels("PERIOD"), (enrolment > 0).sum(axis=(2, 3))
    with_pupils = np.flatnonzero(filled.any(axis=1)).tolist()
    if (asked := run.options["base_year"]) is not None:
        if asked not in years[with_pupils]:
            raise Refusal(
                f"RATIOS cannot run: expected a ratios.base_year with pupils, but got {asked}. "
                f"ENROL has {listing(map(str, years[with_pupils]), 'and')}."
            )
        return int(asked - years[0])
    if not with_pupils:
        raise Refusal("RATIOS cannot run: expected pupils in ENROL, but it has none. Enter them.")
    base: int = with_pupils[0]
    for year in with_pupils[1:]:
        now, before = filled[year], filled[base]
        if (2 * now > before).any() and now.sum() >= LEAST_SHARE * before.sum():
            base = year
    return base
