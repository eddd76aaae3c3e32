"""Projecting a level that has grades. A rate for year t describes the move from t to t+1."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import flows, timeline, trends
from engine.methods.flows import Rates
from engine.methods.grades import censuses, estimation, rate_projection
from engine.methods.grades.historic_years import HistoricYears, by_cell, only_in
from engine.methods.grades.rate_history import HOLDING_METHODS, NONE_PINNED, RateHistory
from engine.methods.grades.rate_projection import Flow
from engine.methods.targets import has_target, toward_targets
from engine.models.sector.methods.figures import LevelFigures, held_back, held_population


class GradeProjection(NamedTuple):
    """A level by grade in every year: as it was in the history, and projected after it."""

    history: RateHistory
    enrolment: Array
    repeaters: Array
    rates: Rates
    entry: Array  # Missing where the level is fed, as `transition` is where it is not.
    transition: Array
    candidates: Array  # The feeder's leavers.
    leavers: Array  # From its own last grade.
    is_shape_held: Mask  # By region and sex: there was no rate to project from.
    is_intake_held: Mask  # The same: there were no children or candidates to follow.
    is_overdrawn: Mask  # Repetition and dropout came to more than all the pupils.


class _Shape(NamedTuple):
    """The move that would take the base year to one of the same shape. It has no year axis."""

    rates: Rates
    entrants: Array


def project_grades(figures: LevelFigures, candidates: Array, method: str) -> GradeProjection:
    """Advance the grades. The level is fed in the regions that have `candidates`."""
    years = HistoricYears(*(marks & figures.has_grades for marks in figures.years))
    past = only_in(years.historic, figures.enrolment)
    reported = estimation.possible_repeaters(only_in(years.historic, figures.repeaters), past)
    past_entrants = (past - reported)[..., 0]
    children = _children(figures, past_entrants)
    estimates = _estimates(figures, years, past, reported, ratio(past_entrants, children))
    history = _history(figures, years, past, estimates, children).for_method(method)
    shape = _shape(figures, past, reported)

    is_fed = any_along(known(candidates), (0, 2))[:, None]
    entry = _entry(figures, history, estimates["entry"], ratio(shape.entrants, children), method)
    transition = _transition(figures, years, past_entrants, candidates, shape, method)
    entering = np.where(
        is_fed,
        timeline.last_year(times_rate(candidates, transition)),
        times_rate(children, entry),
    )
    is_intake_held = any_along(years.ahead[..., None] & np.isnan(entering), 0)
    entering = fill_missing(entering, shape.entrants)

    ahead, is_overdrawn = _rates_ahead(figures, history, shape, entering, method)
    is_estimated = by_cell(years.transitions)
    repetition = np.where(is_estimated, estimates["repetition"], ahead.repetition)
    dropout = np.where(is_estimated, estimates["dropout"], ahead.dropout)
    repetition[:, ~figures.has_grades] = dropout[:, ~figures.has_grades] = np.nan
    enrolment = flows.project(
        figures.enrolment, ahead.repetition, ahead.promotion, entering, by_cell(years.ahead)
    )
    staying = times_rate(enrolment, repetition)
    return GradeProjection(
        history=history,
        enrolment=enrolment,
        repeaters=fill_missing(reported, timeline.last_year(staying)),
        rates=Rates(repetition, dropout, 1 - repetition - dropout),
        entry=np.where(is_fed, np.nan, entry),
        transition=transition,
        candidates=candidates,
        leavers=(enrolment - staying)[..., -1],
        is_shape_held=~any_along(known(history.rates["repetition"]), (0, 3)) & (shape.entrants > 0),
        is_intake_held=is_intake_held & (shape.entrants > 0),
        is_overdrawn=is_overdrawn & ~is_estimated,
    )


def _children(figures: LevelFigures, past_entrants: Array) -> Array:
    """Give the children of the entrance age. If they are known only ahead, the first stand in."""
    children = held_population(figures.population.entrance_age)
    has_rate = any_along(known(children + past_entrants), 0)
    return children if has_rate.all() else np.where(has_rate, children, held_back(children))


def _estimates(
    figures: LevelFigures, years: HistoricYears, past: Array, reported: Array, entry: Array
) -> dict[Flow, Array]:
    """Work out the rates of the history. One that was entered stands in its place."""
    rates = estimation.from_repeaters(past, reported, figures.boundary_changes)
    drivers, count = figures.drivers, len(past)
    estimates: dict[Flow, Array] = {
        "repetition": fill_missing(drivers.repetition[:count], rates.repetition),
        "dropout": fill_missing(drivers.dropout[:count], rates.dropout),
        "entry": fill_missing(drivers.entry[:count], entry),
    }
    return {flow: only_in(years.of_rate(flow), rate) for flow, rate in estimates.items()}


def _history(
    figures: LevelFigures,
    years: HistoricYears,
    past: Array,
    estimates: dict[Flow, Array],
    children: Array,
) -> RateHistory:
    population = figures.population
    is_entered = any_along(population.entrance_age != population.by_age[..., 0], 2)
    is_seam = np.diff(is_entered, axis=0, prepend=is_entered[:1])
    return RateHistory.of(
        figures.year_numbers,
        years,
        past,
        estimates,
        changes=figures.boundary_changes,
        entrance_age=children,
        children=lambda: population.by_age,
        is_pre_primary=np.zeros(past.shape[-1], bool),
        is_unusual=figures.is_unusual,
        population_steps=censuses.population_steps(
            years, children, population.all_ages, past[..., 0], is_seam
        ),
    )


def _shape(figures: LevelFigures, past: Array, reported: Array) -> _Shape:
    """Let every grade of the base year grow as the level's population does."""
    children = figures.population.all_ages
    growth = fill_missing(figures.at_base(ratio(timeline.next_year(children), children)), 1)
    base = figures.at_base(past)
    pupils = np.stack([base, base * growth[..., None]])
    repeaters = pupils * fill_missing(trends.last(ratio(reported, past)), 0)
    rates = Rates(*(fill_missing(rate[0], 0) for rate in flows.standard_rates(pupils, repeaters)))
    return _Shape(rates, entrants=(pupils - repeaters)[1, ..., 0])


def _entry(
    figures: LevelFigures, history: RateHistory, estimated: Array, of_shape: Array, method: str
) -> Array:
    past, is_ahead = history.rates["entry"], history.years.ahead[..., None]
    usual = rate_projection.project_rate(method, "entry", history.year_numbers_for("entry"), past)
    usual = fill_missing(usual, figures.at_base(timeline.next_year(of_shape)))
    ahead = toward_targets(past, usual, figures.drivers.entry, is_ahead)
    return np.where(is_ahead, ahead, estimated)


def _transition(
    figures: LevelFigures,
    years: HistoricYears,
    past_entrants: Array,
    candidates: Array,
    shape: _Shape,
    method: str,
) -> Array:
    """Find the share of the feeder's leavers who enter a year later."""
    if not known(candidates).any():
        return candidates
    entered = figures.drivers.transition
    estimated = ratio(timeline.next_year(past_entrants), candidates)
    for change in figures.boundary_changes:
        estimated[change.year - 1, change.regions] = np.nan  # The two counts are of other areas.
    estimated = only_in(years.transitions, fill_missing(entered[: len(estimated)], estimated))
    past = only_in(years.usable(figures.is_unusual)["repetition"], estimated)
    # Streams share their candidates, so this rate does not drift to 100% as the entry rate does.
    level = rate_projection.level("smooth" if method == "auto" else method, "entry", past)
    level = fill_missing(level, ratio(shape.entrants, figures.at_base(candidates)))
    is_ahead = (~years.transitions & figures.has_grades)[..., None]
    ahead = toward_targets(past, np.broadcast_to(level, past.shape), entered, is_ahead)
    is_fed = any_along(known(candidates), 0)
    return np.where(is_fed, np.where(is_ahead, ahead, estimated), np.nan)


def _rates_ahead(
    figures: LevelFigures, history: RateHistory, shape: _Shape, entering: Array, method: str
) -> tuple[Rates, Mask]:
    """Project repetition and dropout. Also mark where they had to be cut to leave a sum of 1."""
    is_ahead = by_cell(~history.years.transitions)

    def projected(flow: Flow, of_shape: Array, entered: Array) -> Array:
        past = history.rates[flow]
        usual = fill_missing(rate_projection.level(method, flow, past), of_shape)
        return toward_targets(past, np.broadcast_to(usual, past.shape), entered, is_ahead)

    drivers = figures.drivers
    repetition = projected("repetition", shape.rates.repetition, drivers.repetition)
    dropout = projected("dropout", shape.rates.dropout, drivers.dropout)
    is_free = is_ahead & ~has_target(drivers.dropout, is_ahead)
    dropout = np.where(is_free & history.comparable.is_top, 1 - repetition, dropout)
    rates = flows.settle(repetition, dropout, NONE_PINNED)
    if method not in HOLDING_METHODS:
        entry = ratio(entering, history.entrance_age)
        tied = history.dropout_with_arrivals(method, is_free, figures.enrolment, rates, entry)
        if tied is not None:
            rates = flows.settle(repetition, fill_missing(tied, dropout), NONE_PINNED)
    return rates, repetition + dropout > 1 + 1e-9
