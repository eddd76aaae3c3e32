"""The historic rates, and what would have been projected from them in any past year."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Self

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import backtesting, flows, timeline, trends
from engine.methods.grades import arrivals, boundaries, grade_changes, rate_projection
from engine.methods.grades.boundaries import BoundaryChange
from engine.methods.grades.censuses import PopulationSteps
from engine.methods.grades.grade_changes import ComparableRates, GradeChanges
from engine.methods.grades.historic_years import HistoricYears, by_cell, only_in
from engine.methods.grades.rate_projection import Flow

NONE_PINNED = flows.Rates(np.array(np.nan), np.array(np.nan), np.array(np.nan))
HOLDING_METHODS = ("last", "mean", "smooth")  # They hold every rate, whatever follows from it.


@dataclass(frozen=True)
class RateHistory:
    """What the rates are projected from. Each array has every year of the run."""

    year_numbers: Array
    years: HistoricYears
    enrolment: Array  # In the historic years.
    entrance_age: Array  # The population of that age.
    children: Callable[[], Array]  # Of each grade's age. Few files need them.
    is_pre_primary: Mask  # By grade.
    estimates: dict[Flow, Array]  # In the years that may be used.
    is_unusual: Mask  # By year and region.
    boundary_changes: list[BoundaryChange]
    population_steps: PopulationSteps
    grades: GradeChanges
    last_known: int  # The position of the last year whose enrolment may be looked at.

    @classmethod
    def of(
        cls,
        year_numbers: Array,
        years: HistoricYears,
        enrolment: Array,
        rates: dict[Flow, Array],
        *,
        changes: list[BoundaryChange],
        entrance_age: Array,
        children: Callable[[], Array],
        is_pre_primary: Mask,
        is_unusual: Mask,
        is_left_out: Mask | bool = False,
        population_steps: PopulationSteps,
    ) -> Self:
        """Keep the rates that may be used, and share them among regions that split or merged."""
        for change in changes:
            rates = _across_change(change, rates, enrolment, entrance_age)
        usable = years.usable(is_unusual, is_left_out)
        return cls(
            year_numbers=year_numbers,
            years=years,
            enrolment=enrolment,
            entrance_age=entrance_age,
            children=cache(lambda: arrivals.children_by_grade(children())),
            is_pre_primary=is_pre_primary,
            estimates={flow: only_in(usable[flow], values) for flow, values in rates.items()},
            is_unusual=is_unusual & years.historic,
            boundary_changes=changes,
            population_steps=population_steps,
            grades=grade_changes.find(enrolment),
            last_known=len(enrolment) - 1,
        )

    def counted_alike(self) -> Self:
        """Put the children of the history, and so its entry rates, as those ahead are counted."""
        steps = self.population_steps
        if not steps.bridged.any():
            return self
        return replace(
            self,
            entrance_age=self.entrance_age * steps.factor,
            children=cache(lambda: self.children() * steps.factor[..., None]),
            estimates={**self.estimates, "entry": self.estimates["entry"] / steps.factor},
        )

    def for_method(self, method: str) -> Self:
        """Give the history that a method projects from. Only auto changes a rate of it."""
        return self.counted_alike() if method == "auto" else self

    @cached_property
    def latest_enrolment(self) -> Array:
        return trends.last(self.enrolment)

    @cached_property
    def comparable(self) -> ComparableRates:
        return self.grades.comparable(self.estimates, self.last_known)

    @property
    def rates(self) -> dict[Flow, Array]:
        """The rates that a method projects from."""
        return self.comparable.rates

    @cached_property
    def feeds_in_part(self) -> Mask:
        """The grades that supply only a part of the next one's new pupils."""
        marks = arrivals.feeds_in_part(self.rates["dropout"], self.is_pre_primary)
        if (is_borrowed := self.comparable.is_borrowed.get("dropout")) is not None:
            marks |= is_borrowed & self.is_pre_primary
        marks[..., -1] = False
        return marks

    def year_numbers_for(self, flow: Flow) -> Array:
        """Shape the year numbers to broadcast against a rate."""
        return self.year_numbers.reshape(-1, *[1] * (self.estimates[flow].ndim - 1))

    def dropout_with_arrivals(
        self, method: str, is_free: Mask, given: Array, rates: flows.Rates, entry: Array
    ) -> Array | None:
        """Find the dropout that keeps a grade's intake in step with the children of its age.

        It is missing outside the `is_free` cells of the grades that feed another in part, and None
        if there are none.
        """
        if not (is_tied := self.feeds_in_part).any():
            return None
        # Only these regions, and the grades up to these, are worked out.
        regions = any_along(is_tied, (1, 2))
        top = np.flatnonzero(is_tied.any(axis=(0, 1)))[-1] + 2
        part = np.s_[:, regions, :, :top]
        children = self.children()[: len(given)][part]
        past = arrivals.intake_of_next_grade(
            self.enrolment[part], self.estimates["repetition"][part], children
        )
        is_usable = known(self.estimates["repetition"][part]).any(axis=-1, keepdims=True)
        past = np.where(is_usable & (past > 0), past, np.nan)
        intake = rate_projection.project_rate(
            "auto" if method == "auto" else "smooth",
            "entry",
            self.year_numbers_for("dropout"),
            past,
        )
        is_wanted = (is_free & is_tied)[part]
        dropout = np.full_like(given, np.nan)
        dropout[part] = arrivals.dropout_to_fill(
            wanted=np.where(is_wanted, intake * children, np.nan),
            most=np.fmax(trends.last(self.rates["dropout"][part]), 0),
            given=given[part],
            rates=flows.Rates(*(rate[part] for rate in rates)),
            entrants=times_rate(self.entrance_age, entry)[:, regions],
        )
        return dropout

    def for_backtest(self, most_origins: int | None = None) -> backtesting.PastRecord:
        """Give the outcomes to score against, and the origins of each region."""
        has_data = any_along(known(self.enrolment.sum(axis=-1)), 2) & ~self.is_unusual
        has_data &= ~boundaries.absent(self.boundary_changes, has_data.shape)
        return backtesting.PastRecord(
            self.enrolment, backtesting.origins_of(has_data, most_origins)
        )

    def forecast(self, method: str) -> backtesting.Forecast:
        """Make a forecast from the rates known at an origin, and the population as known now.

        It stops at an unusual year or a change of boundaries, which say nothing of the method.
        """
        history = self.for_method(method)
        is_break = self.is_unusual.copy()
        for change in self.boundary_changes:
            is_break[change.year] |= change.regions

        def from_origin(origin: int, horizon: int) -> Array:
            end = origin + 1 + horizon
            enrolment = history._as_known_at(origin, end)._projected_enrolment(method)
            return only_in(~timeline.since(is_break[origin + 1 : end]), enrolment)

        return from_origin

    def _as_known_at(self, origin: int, end: int) -> Self:
        """Cut the history after an origin, and the years just before `end`. Both are positions."""
        estimates = {flow: rates[:end].copy() for flow, rates in self.estimates.items()}
        for flow, rates in estimates.items():
            rates[origin + 1 if flow == "entry" else origin :] = np.nan  # The rest need next year.
        return replace(
            self,
            year_numbers=self.year_numbers[:end],
            enrolment=self.enrolment[:end],
            entrance_age=self.entrance_age[:end],
            estimates=estimates,
            grades=self.grades.until(end),
            last_known=origin,
        )

    def _projected_enrolment(self, method: str) -> Array:
        """Project the years after the last known one, with nothing pinned."""
        origin = self.last_known
        repetition, dropout, entry = (
            rate_projection.project_rate(
                method, flow, self.year_numbers_for(flow), self.rates[flow]
            )
            for flow in ("repetition", "dropout", "entry")
        )
        if (is_top := self.comparable.is_top).any():
            dropout = np.where(is_top, 1 - repetition, dropout)
        rates = flows.settle(repetition[origin:], dropout[origin:], NONE_PINNED)
        given = np.full_like(self.enrolment, np.nan)
        given[origin] = self.enrolment[origin]
        promotion = rates.promotion
        if method not in HOLDING_METHODS and self.feeds_in_part.any():
            is_ahead = timeline.positions(given) >= origin
            every_year = flows.Rates(repetition, dropout, np.maximum(1 - repetition - dropout, 0))
            tied = self.dropout_with_arrivals(method, is_ahead, given, every_year, entry)
            if tied is not None:
                promotion = fill_missing(1 - rates.repetition - tied[origin:], promotion)
        entrants = times_rate(self.entrance_age, entry)[origin:]
        ahead = np.ones(len(entrants), bool)
        return flows.project(given[origin:], rates.repetition, promotion, entrants, ahead)[1:]


def _across_change(
    change: BoundaryChange, rates: dict[Flow, Array], enrolment: Array, entrance_age: Array
) -> dict[Flow, Array]:
    """Give the regions of a split or a merger the earlier rates of them all together."""
    first_grade = enrolment[..., 0]
    repeaters = timeline.last_year(times_rate(first_grade, rates["repetition"][..., 0]))
    entrants = fill_missing(entrance_age * rates["entry"], first_grade - repeaters)
    entrants[first_grade == 0] = 0
    inherited: dict[Flow, Array] = {
        "entry": boundaries.inherited(change, rates["entry"], entrants, entrance_age)
    }
    has_children = np.nansum(entrance_age[change.year], axis=-1) > 0
    if (change.begun & ~has_children).any() or (change.ended & has_children).any():
        # The population has kept the old boundaries, so the entry rate now means something else.
        inherited["entry"][: change.year, change.regions] = np.nan
    if change.is_exchange:
        inherited["entry"][: change.year, _population_stayed(change, enrolment, entrance_age)] = (
            np.nan
        )
    for flow in ("repetition", "dropout"):
        pupils = times_rate(enrolment, rates[flow])
        inherited[flow] = boundaries.inherited(change, rates[flow], pupils, enrolment)
        if change.continuing.sum() > 1:
            # Their own earlier years say more of them than a year shared with others does.
            has_own = known(rates[flow][: change.year - 1]).any(axis=0)
            is_shared = has_own & by_cell(change.continuing[None])[0]
            inherited[flow][change.year - 1, is_shared] = np.nan
    return inherited


def _population_stayed(change: BoundaryChange, enrolment: Array, entrance_age: Array) -> Mask:
    """Mark the regions that exchanged pupils, and whose children did not change with them."""
    pupils, children = enrolment.sum(axis=(2, 3)), entrance_age.sum(axis=2)
    of_pupils, of_children = (
        ratio(counts[change.year], counts[change.year - 1]) - 1 for counts in (pupils, children)
    )
    return change.regions & (ratio(of_children, of_pupils) < 1 / 2)
