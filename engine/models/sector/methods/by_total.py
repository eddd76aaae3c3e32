"""Projecting a level that has totals only. Arrays are by year, region and sex."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import timeline, trends
from engine.methods.grades.historic_years import only_in
from engine.methods.targets import has_target, toward_targets
from engine.models.sector.methods.figures import LevelFigures, held_back, held_population

TREND_SHARE = 0.6  # Of its median yearly change, GER moves so much in the first year,
TREND_KEPT = 0.9  # and in each later one by so much of the move before.
TREND_YEARS = 10


class TotalProjection(NamedTuple):
    """A level's total in every year. All is missing in the regions that have grades."""

    total: Array
    feed_sum: Array  # Missing where the level does not follow its feeder.
    feed_ratio: Array
    is_held: Mask  # By region and sex: there were no children and no feeder to follow.


def project_total(figures: LevelFigures, last_grade: Array, method: str) -> TotalProjection:
    """Follow the feeder's `last_grade` where there is one, and otherwise the population."""
    by_total = ~figures.has_grades
    is_ahead = (figures.years.ahead & by_total)[..., None]
    total = only_in(by_total[None], figures.total)
    usable = only_in(figures.years.historic & ~figures.is_unusual, total)
    usable = np.where(any_along(known(usable), 0), usable, only_in(figures.years.historic, total))

    children, has_children = _children(figures, usable)
    past_ratio, typed = ratio(usable, children), figures.drivers.gross_ratio
    targets = np.where(has_children, typed, np.nan)
    targets[: len(total)] = fill_missing(ratio(total, children), targets[: len(total)])
    usual = _fading_trend(past_ratio, has_trend=has_children & (method != "last"))
    from_children = times_rate(children, toward_targets(past_ratio, usual, targets, is_ahead))

    feed_sum = _feed_sum(figures, last_grade)
    feed_ratio = _feed_ratio(figures, ratio(usable, feed_sum), is_ahead)
    from_feeder = times_rate(feed_sum, feed_ratio)
    is_fed = known(figures.at_base(feed_ratio)) | any_along(known(from_feeder) & is_ahead, 0)
    is_fed &= ~has_target(targets, is_ahead)

    projected = np.where(is_ahead, np.where(is_fed, from_feeder, from_children), np.nan)
    feed_sum = np.where(is_fed, feed_sum, np.nan)
    is_open = trends.last(usable) > 0
    return TotalProjection(
        total=fill_missing(total, projected),
        feed_sum=feed_sum,
        feed_ratio=np.where(is_ahead & is_fed, feed_ratio, ratio(total, feed_sum)),
        is_held=any_along(is_ahead, 0) & is_open & ~is_fed & ~has_children,
    )


def counted_anew(figures: LevelFigures) -> Mask:
    """Mark the series whose entered population ends with the history, where that by age goes on."""
    population = figures.population
    of_ages = population.by_age.sum(axis=-1)
    is_entered = known(of_ages) & (population.all_ages != of_ages)
    goes_on = timeline.next_year(np.where(population.all_ages == of_ages, 1, np.nan))
    return known(figures.at_base(np.where(is_entered, goes_on, np.nan)))


def _children(figures: LevelFigures, usable: Array) -> tuple[Array, Mask]:
    """Give the population, counted in the history as it is ahead. Mark the series that have one.

    The others get a population of 1, so that their pupils are held.
    """
    population = figures.population
    of_ages = fill_missing(population.by_age.sum(axis=-1), population.all_ages)
    children = held_population(np.where(counted_anew(figures), of_ages, population.all_ages))
    children = np.where(any_along(known(children + usable), 0), children, held_back(children))
    has_children = any_along(children > 0, 0)
    return np.where(has_children, children, 1), has_children


def _fading_trend(past: Array, has_trend: Mask) -> Array:
    """Carry a ratio on from its last value. A level that has closed stays so."""
    years = timeline.positions(past).astype(float)
    dated = np.where(known(past), years, np.nan)
    before, since = (timeline.last_year(timeline.carried_forward(each)) for each in (past, dated))
    changes = trends.latest((past - before) / (years - since), TREND_YEARS)
    last = trends.last(past)
    first_move = np.where(has_trend & (last > 0), fill_missing(trends.median(changes), 0), 0)
    moves = (1 - TREND_KEPT ** np.maximum(years - trends.last(dated), 0)) / (1 - TREND_KEPT)
    return np.asarray(np.maximum(last + TREND_SHARE * first_move * moves, 0))


def _feed_sum(figures: LevelFigures, last_grade: Array) -> Array:
    """Add up the feeder's last grade over the years before, as many as the level lasts.

    A year with no figure takes the one before it, and those before the first take that.
    """
    last_grade = last_grade.copy()
    for change in figures.boundary_changes:
        last_grade[: change.year, change.regions] = np.nan  # It was another area then.
    filled = held_back(
        np.where(timeline.up_to(known(last_grade)), held_population(last_grade), np.nan)
    )
    duration = figures.level.duration
    padded = np.concatenate([np.repeat(filled[:1], duration, axis=0), filled[:-1]])
    sums: Array = np.lib.stride_tricks.sliding_window_view(padded, duration, axis=0).sum(axis=-1)
    return sums


def _feed_ratio(figures: LevelFigures, estimated: Array, is_ahead: Mask) -> Array:
    entered = figures.drivers.feed_ratio
    past = fill_missing(only_in(figures.years.historic, entered[: len(estimated)]), estimated)
    return toward_targets(past, np.broadcast_to(trends.last(past), past.shape), entered, is_ahead)
