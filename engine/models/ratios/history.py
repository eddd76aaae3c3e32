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
from labels.messages import listing, plural, say, sentences

KINDERGARTEN_AGE = 5
LEAST_SHARE = 0.25  # Of the year before's figures. A year with fewer is a plan, and no history.


@dataclass(frozen=True)
class SchoolHistory:
    """What was entered for the schools, by year, school, sex and grade.

    A year is given by its position. An origin is a year from which a projection starts, and a span
    marks the grades that each school teaches.
    """

    run: Run
    enrolment: Array  # In every year of the run.
    base: int  # The last year of the history.
    gaps: Mask  # Empty cells that are missing figures, up to the base year only.
    included: Mask  # By year: whether INCLUDE lets it be used.
    births: Array  # With no grade axis.
    has_reported: Mask  # By school: whether the base year has a figure, even a 0.

    @classmethod
    def of(cls, run: Run) -> Self:
        """Read the history. Refuse one that has no two adjacent years."""
        enrolment = run.read("ENROL")
        base = _find_base_year(run, enrolment)
        has_reported = any_along(known(enrolment[base]), (1, 2))
        enrolment[: base + 1] = grade_spans.taught(enrolment[: base + 1])
        history = cls(
            run=run,
            enrolment=enrolment,
            base=base,
            gaps=grade_spans.gaps(enrolment[: base + 1]),
            included=run.read("INCLUDE") != ord("n"),
            births=run.read("BIRTHS"),
            has_reported=has_reported,
        )
        if not progression.transitions(history.has_data):
            raise _no_adjacent_years(run, history.has_data)
        return history

    @property
    def base_year(self) -> int:
        """The base year's own number, and not its position."""
        return self.run.dimensions["PERIOD"].levels[self.base]

    @property
    def past(self) -> Array:
        """Enrolment up to the base year."""
        return self.enrolment[: self.base + 1]

    @property
    def ahead(self) -> Mask:
        """The years after the base year."""
        return np.arange(len(self.enrolment)) > self.base

    @cached_property
    def lapses(self) -> Mask:
        """The grades that skip a year or have just ended, in the years that have any figures."""
        return grade_spans.lapses(self.past) & self.has_figures[:, None, None, None]

    @cached_property
    def span(self) -> Mask:
        """The grades of the base year."""
        return self._span_at(self.base)

    @cached_property
    def has_figures(self) -> Mask:
        """For each year up to the base year, whether it has any figure."""
        return any_along(known(self.past), (1, 2, 3))

    @cached_property
    def has_data(self) -> Mask:
        """For each year up to the base year, whether it has figures that may be used."""
        return self.has_figures & self.included[: self.base + 1]

    def averaging(self, method: str) -> Averaging:
        """Give a method its years and weights from the options. Refuse weights that do not fit."""
        years = self.run.options["years"]
        if method != "weighted":
            return Averaging(method, years)
        latest_first = np.array(numbers_in(self.run.options["weights"] or ""), float)
        ratio_count = len(progression.transitions(self.has_data, years))
        if fault := _fault_in_weights(latest_first, ratio_count):
            raise Refusal(sentences(fault, "Change it, or ratios.years."))
        return Averaging(method, years, latest_first[::-1] / latest_first.max())

    def fit(self, origin: int, averaging: Averaging, span: Mask) -> Fit:
        """Work out the ratios from the years up to an origin."""
        unusual = (self.has_figures & ~self.has_data)[: origin + 1]
        usable = self.usable_until(origin)
        return schools.fit(usable, self.enrolment[origin], averaging, span, unusual)

    def births_of_entrants(self, span: Mask, births: Array) -> Array:
        """Find, for each year, the births of the children then of each school's entry grade."""
        entry_grade = self.run.levels("GRADE")[np.argmax(span, axis=-1)]
        lag = self.run.options["birth_lag"] or KINDERGARTEN_AGE + entry_grade
        birth_year = np.broadcast_to(np.arange(len(births))[:, None, None] - lag, births.shape)
        born_then = np.take_along_axis(births, np.maximum(birth_year, 0), axis=0)
        return np.where(birth_year >= 0, born_then, np.nan)

    def birth_ratio(self, origin: int, averaging: Averaging, span: Mask) -> Array:
        """Average the entry grade over its births, as the other ratios are averaged."""
        if not known(self.births).any():
            return np.full(span.shape[:-1], np.nan)
        has_data = self.has_data[: origin + 1]
        if averaging.weights is None:
            years = np.flatnonzero(has_data).tolist()
        else:
            years = progression.transitions(has_data)  # Only these have weights.
        if averaging.most:
            years = years[-averaging.most :]
        entrants = grade_spans.in_entry_grade(self.enrolment[years], span)
        births = self.births_of_entrants(span, self.births)[years]
        return averaging.of(Moves.of(entrants, births))

    def for_backtest(self, most_origins: int | None = None) -> backtesting.PastRecord:
        """Give the outcomes to score against, and the origins of each school."""
        past = self.usable_until(self.base)
        actual = _zero_in_untaught_grades(past, known(past) | self.gaps)
        origins = backtesting.origins_of(self.has_data, most_origins)
        is_open = any_along(known(actual), (2, 3))
        return backtesting.PastRecord(actual, origins[:, None] & is_open)

    def forecast(self, method: str) -> backtesting.Forecast:
        """Make a forecast from enrolment and births up to an origin.

        The planner's own plans were made later, and are not used.
        """
        averaging = self.averaging(method)

        def from_origin(origin: int, horizon: int) -> Array:
            span = self._span_at(origin)
            plans = self._plans_from_births(origin, horizon, averaging, span)
            projected = schools.project(self.fit(origin, averaging, span), plans)
            return _zero_in_untaught_grades(projected, span)

        return from_origin

    def _plans_from_births(
        self, origin: int, horizon: int, averaging: Averaging, span: Mask
    ) -> list[Plan]:
        """Plan each year's entry grade from the births that were known at an origin."""
        if not known(self.births).any():
            return [Plan()] * horizon
        known_then = self.births.copy()
        known_then[origin + 1 :] = np.nan
        births = self.births_of_entrants(span, known_then)[origin + 1 : origin + 1 + horizon]
        by_year = births * self.birth_ratio(origin, averaging, span)
        return [Plan(entrants=grade_spans.into_entry_grade(entrants, span)) for entrants in by_year]

    def usable_until(self, origin: int) -> Array:
        """Give enrolment up to an origin, without the years that INCLUDE leaves out."""
        past = self.enrolment[: origin + 1]
        included = self.included[: origin + 1, None, None, None]
        return past if included.all() else np.where(included, past, np.nan)

    def _span_at(self, origin: int) -> Mask:
        return grade_spans.span_of(self.enrolment[: origin + 1], self.enrolment[origin])


def _zero_in_untaught_grades(enrolment: Array, span: Mask) -> Array:
    """Put 0 in the grades that an open school does not teach, so that its total can be scored."""
    is_open = span.any(axis=-1, keepdims=True)
    return np.where(is_open & ~span, 0, enrolment)


def _find_base_year(run: Run, enrolment: Array) -> int:
    """Find the position of the year asked for, or else of the last year that is filled in.

    A few figures typed into the future do not make a base year, which would close other schools.
    """
    years = run.levels("PERIOD")
    filled_cells = (enrolment > 0).sum(axis=(2, 3))  # By year and school.
    with_pupils = np.flatnonzero(filled_cells.any(axis=1)).tolist()
    if (asked := run.options["base_year"]) is not None:
        if asked not in years[with_pupils]:
            raise Refusal(
                say(
                    "RATIOS cannot run: expected a ratios.base_year with pupils, but got {year}. "
                    "ENROL has {years}.",
                    year=asked,
                    years=listing(map(str, years[with_pupils])),
                )
            )
        return int(asked - years[0])
    if not with_pupils:
        raise Refusal("RATIOS cannot run: expected pupils in ENROL, but it has none. Enter them.")
    base: int = with_pupils[0]
    for year in with_pupils[1:]:
        now, before = filled_cells[year], filled_cells[base]
        a_school_is_mostly_filled = (2 * now > before).any()
        if a_school_is_mostly_filled and now.sum() >= LEAST_SHARE * before.sum():
            base = year
    return base


def _no_adjacent_years(run: Run, has_data: Mask) -> Refusal:
    years = run.levels("PERIOD")[: len(has_data)][has_data]
    problem = say(
        "RATIOS cannot run: expected ENROL for two adjacent years, but got {years}.",
        years=listing(map(str, years)),
    )
    if run.has("INCLUDE"):
        advice = "Enter the year before or after one of them, or clear INCLUDE."
    else:
        advice = "Enter the year before or after one of them."
    return Refusal(sentences(problem, advice))


def _fault_in_weights(weights: Array, ratio_count: int) -> str | None:
    """Say why the weights will not do for so many yearly ratios, if they will not."""
    if len(weights) != ratio_count:
        return plural(
            ratio_count,
            "RATIOS cannot run: in ratios.weights, expected {count} weight, one for each pair of "
            "adjacent years from the latest to the oldest, but got {given}.",
            "RATIOS cannot run: in ratios.weights, expected {count} weights, one for each pair of "
            "adjacent years from the latest to the oldest, but got {given}.",
            given=len(weights),
        )
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.max() > 0):
        return say(
            "RATIOS cannot run: in ratios.weights, expected weights of 0 or more, and not all 0, "
            "but got {weights}.",
            weights=", ".join(f"{weight:g}" for weight in weights),
        )
    return None
