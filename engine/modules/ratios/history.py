"""The schools' history, and what could have been projected from any year of it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.arrays import Array, Mask, known, prefer, some
from engine.methods import hindsight, progression, schools
from engine.methods.progression import Moves
from engine.methods.schools import Averaging, Fit, Plan
from engine.modules.options import numbers_in
from engine.modules.run import Run
from engine.refusal import Refusal, listing, refusing

KINDERGARTEN_AGE = 5
LEAST_SHARE = 0.25  # Of the year before's figures. A year with fewer is a plan, and no history.


@dataclass(frozen=True)
class History:
    """Each array has every year of the run. A year is given by its position."""

    run: Run
    enrolment: Array
    base: int
    included: Mask
    births: Array

    @classmethod
    def of(cls, run: Run) -> Self:
        enrolment = run.read("ENROL")
        base = _base_year(run, enrolment)
        enrolment[: base + 1] = schools.taught(enrolment[: base + 1])
        history = cls(run, enrolment, base, run.read("INCLUDE") != ord("n"), run.read("BIRTHS"))
        if not progression.transitions(history.has_data):
            years = run.levels("PERIOD")[: base + 1][history.has_data]
            raise Refusal(
                f"RATIOS cannot run: expected ENROL for two adjacent years, but got "
                f"{listing(map(str, years))}. Enter the year before or after one of them"
                f"{', or clear INCLUDE' * run.has('INCLUDE')}."
            )
        return history

    @property
    def has_data(self) -> Mask:
        """For each year up to the base year, whether it has figures that may be used."""
        past = slice(self.base + 1)
        return some(known(self.enrolment[past]), (1, 2, 3)) & self.included[past]

    def averaging(self, method: str) -> Averaging:
        years, weights = self.run.options["years"], self.run.options["weights"]
        if method != "weighted":
            return Averaging(method, years)
        count = len(progression.transitions(self.has_data, years))
        with refusing("RATIOS cannot run: ratios.weights", "Change it, or ratios.years."):
            given = np.array(numbers_in(weights or ""), float)
            return Averaging(method, years, progression.checked_weights(given, count))

    def until(self, origin: int) -> Array:
        past = self.enrolment[: origin + 1]
        included = self.included[: origin + 1, None, None, None]
        return past if included.all() else np.where(included, past, np.nan)

    def fit(self, origin: int, averaging: Averaging, span: Mask | None = None) -> Fit:
        past, base = self.until(origin), self.enrolment[origin]
        span = schools.span_of(past, base) if span is None else span
        return schools.fit(past, base, schools.moves_of(past, averaging.most), averaging, span)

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
        entered = schools.in_entry_grade(self.enrolment[years], span)
        return averaging.of(Moves.of(entered, self.born(span, self.births)[years]))

    def record(self, most_origins: int | None = None) -> hindsight.Record:
        actual = _as_scored(self.until(self.base))
        origins = hindsight.origins_of(self.has_data, most_origins)
        return hindsight.Record(actual, origins[:, None] & some(known(actual), (2, 3)))

    def forecast(self, method: str) -> hindsight.Forecast:
        """From enrolment and births up to the origin. Plans were made later, and are not used."""
        averaging = self.averaging(method)

        def from_origin(origin: int, horizon: int) -> Array:
            fitted, plans = self.fit(origin, averaging), [Plan()] * horizon
            if known(self.births).any():
                births = self.births.copy()
                births[origin + 1 :] = np.nan
                born = self.born(fitted.span, births)[origin + 1 : origin + 1 + horizon]
                entrants = born * self.birth_ratio(origin, averaging, fitted.span)
                plans = [Plan(entrants=into_lowest(each, fitted.span)) for each in entrants]
            return _as_scored(schools.project(fitted, plans))

        return from_origin


def into_lowest(entrants: Array, span: Mask) -> Array:
    return np.where(schools.lowest(span), entrants[..., None], np.nan)


def _as_scored(enrolment: Array) -> Array:
    """An open school has no pupils in a grade that it does not teach."""
    return np.where(known(enrolment).any(axis=-1, keepdims=True), prefer(enrolment, 0), np.nan)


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
