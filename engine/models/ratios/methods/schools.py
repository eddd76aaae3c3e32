"""Projecting many schools by progression ratios, each with its own span of grades.

Enrolment is by year, school, sex and grade, and is missing in a grade that is not taught.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import grade_spans, trends
from engine.models.ratios.methods import progression
from engine.models.ratios.methods.progression import Moves, from_below

# The auto method. They were tuned on half of New Hampshire; see benchmarks/accuracy.py.
AUTO_YEARS = 10
RATIO_DECAY, ENTRY_DECAY, GROWTH_DECAY = 0.8, 0.7, 0.9  # A year's weight over the next year's.
POOL_WORTH = 30.0  # In a school's ratio, that of all schools counts as this many pupils.
STILL_WORTH = 3000.0  # In the growth of all schools, no growth counts as this many pupils.
SHARED_WORTH = 20_000.0  # In a school's growth, that of all schools counts as this many.
FASTEST_GROWTH, DAMPING = 0.05, 0.95


class Averaging(NamedTuple):
    method: str
    years: int | None = None
    weights: Array | None = None  # In the order of the years. With fewer years, the last apply.

    def of(self, moves: Moves) -> Array:
        if self.method == "auto":
            return ratio(*_discounted(moves, RATIO_DECAY))
        weights = None if self.weights is None else self.weights[-len(moves.feeder) :]
        return progression.average(moves, self.method, weights)

    @property
    def most(self) -> int | None:
        if self.weights is not None:
            return len(self.weights)
        return self.years or (AUTO_YEARS if self.method == "auto" else None)


class Fit(NamedTuple):
    """What the history says. Each is by school, sex and grade, or broadcasts to that."""

    span: Mask
    base: Array
    ratios: Array  # Into every grade of the span but an entry grade.
    pooled: Array
    borrowed: Mask  # The school has no ratio of its own.
    level: Array  # From which an entry grade is carried on.
    growth: Array

    @property
    def entry(self) -> Mask:
        return grade_spans.entry_grades(self.span)


class Plan(NamedTuple):
    """What the planner has decided for one projected year. An empty cell decides nothing."""

    ratios: Array | float = np.nan
    entrants: Array | float = np.nan
    multipliers: Array | float = np.nan  # On the same grade a year before, in place of the ratios.
    enrolment: Array | float = np.nan


def fit(history: Array, base: Array, averaging: Averaging, span: Mask) -> Fit:
    """`history` ends with the base year, unless that is left out as unusual."""
    used = progression.transitions(any_along(known(history), (1, 2, 3)), averaging.most)
    moves = Moves.into(history, used)
    pooled = Averaging("auto" if averaging.method == "auto" else "pooled").of(
        Moves(*(np.nansum(each, axis=1, keepdims=True) for each in moves))
    )
    own = averaging.of(moves)
    if averaging.method == "auto":
        arrived, feeder = _discounted(moves, RATIO_DECAY)
        ratios = (arrived + POOL_WORTH * pooled) / (feeder + POOL_WORTH)
    else:
        ratios = fill_missing(own, pooled)
    fed = span & ~grade_spans.entry_grades(span)
    ratios = np.where(fed, fill_missing(ratios, 1), np.nan)

    base = np.where(grade_spans.without_a_class(base, span), 0, base)
    level, growth = base, np.zeros((1, 1, 1))
    if averaging.method == "auto":
        recent = history[-1 - (averaging.most or AUTO_YEARS) :]
        growth = _growth(recent)
        ages: Array = np.arange(len(recent), dtype=float)[::-1, None, None, None]
        level = fill_missing(
            trends.weighted_mean(recent * (1 + growth) ** ages, ENTRY_DECAY**ages), base
        )
    return Fit(span, base, ratios, pooled, fed & np.isnan(own), level, growth)


def project(fitted: Fit, plans: Iterable[Plan]) -> Array:
    """Enrolment in each year that has a plan. An entry grade with no plan is carried on."""
    years, enrolment, carried, entry = [], fitted.base, fitted.level, fitted.entry
    for ahead, plan in enumerate(plans, 1):
        carried = carried * (1 + fitted.growth * DAMPING**ahead)
        moved = times_rate(from_below(enrolment), fill_missing(plan.ratios, fitted.ratios))
        usual = np.where(entry, fill_missing(plan.entrants, carried), moved)
        following = np.where(np.isnan(plan.multipliers), usual, enrolment * plan.multipliers)
        enrolment = carried = np.where(fitted.span, fill_missing(plan.enrolment, following), np.nan)
        years.append(enrolment)
    return np.reshape(years, (-1, *fitted.base.shape))


def _discounted(moves: Moves, decay: float) -> tuple[Array, Array]:
    """Those who arrived and their feeders, each summed with less weight on older years."""
    ages = np.arange(len(moves.feeder), dtype=np.float64)[::-1]
    weights = decay ** progression.by_year(ages, moves.feeder)
    return np.nansum(moves.arrived * weights, axis=0), np.nansum(moves.feeder * weights, axis=0)


def _growth(history: Array) -> Array:
    """By school: the yearly growth of the grades that it kept, drawn toward that of all schools."""
    same_grades = Moves.of(history[1:], history[:-1])
    after, before = (
        each.sum(axis=(1, 2), keepdims=True) for each in _discounted(same_grades, GROWTH_DECAY)
    )
    shared = (after - before).sum() / (before.sum() + STILL_WORTH)
    own: Array = (after - before + SHARED_WORTH * shared) / (before + SHARED_WORTH)
    return np.clip(own, -FASTEST_GROWTH, FASTEST_GROWTH)
