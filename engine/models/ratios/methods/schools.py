"""Projecting many schools by progression ratios, each with its own span of grades.

Enrolment is by year, school, sex and grade, and is missing in a grade that is not taught.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, any_along, fill_missing, known, ratio, times_rate
from engine.methods import grade_spans, timeline, trends
from engine.models.ratios.methods import progression
from engine.models.ratios.methods.progression import Moves, from_below

# The auto method. They were tuned on half of New Hampshire; see benchmarks/accuracy.py.
AUTO_YEARS = 10
RATIO_DECAY, ENTRY_DECAY, GROWTH_DECAY = 0.8, 0.7, 0.9  # A year's weight over the next year's.
POOL_WORTH = 30.0  # In a school's ratio, that of all schools counts as this many pupils.
NO_GROWTH_WORTH = 3000.0  # In the growth of all schools, no growth counts as this many pupils.
SHARED_WORTH = 20_000.0  # In a school's growth, that of all schools counts as this many.
FASTEST_GROWTH = 0.05
DAMPING = 0.95  # Each year ahead has this part of the growth of the year before.


class Averaging(NamedTuple):
    """How the yearly ratios become one."""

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
        """The most years that are used, if there is a limit."""
        if self.weights is not None:
            return len(self.weights)
        return self.years or (AUTO_YEARS if self.method == "auto" else None)


class Fit(NamedTuple):
    """What the history says. Each is by school, sex and grade, or broadcasts to that."""

    span: Mask
    base: Array
    ratios: Array  # Into every grade of the span but an entry grade.
    pooled: Moves  # Of all schools, over the years.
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


def fit(
    history: Array, base: Array, averaging: Averaging, span: Mask, unusual: Mask | None = None
) -> Fit:
    """Find each school's ratios, and the level and growth of its entry grades.

    `history` ends with the base year. It is empty in the years that are marked as `unusual`.
    """
    used = progression.transitions(any_along(known(history), (1, 2, 3)), averaging.most)
    moves = Moves.into(history, used)
    of_all_schools = Moves(*(np.nansum(counts, axis=1, keepdims=True) for counts in moves))
    decay = RATIO_DECAY if averaging.method == "auto" else 1.0
    pooled = Moves.of(*_discounted(of_all_schools, decay))
    if averaging.method == "auto":
        arrived, feeder = _discounted(moves, RATIO_DECAY)
        own = ratio(arrived, feeder)
        ratios = (arrived + POOL_WORTH * pooled.ratios) / (feeder + POOL_WORTH)
    else:
        own = averaging.of(moves)
        ratios = fill_missing(own, pooled.ratios)
    fed = span & ~grade_spans.entry_grades(span)
    ratios = np.where(fed, fill_missing(ratios, 1), np.nan)

    base = np.where(grade_spans.without_a_class(base, span), 0, base)
    level, growth, usual_classes = base, np.zeros((1, 1, 1)), history
    if unusual is not None and unusual.any():
        usual_classes = _without_classes_of(unusual, history)
        if unusual[-1]:
            level = fill_missing(trends.last(history), base)
    if averaging.method == "auto":
        years = slice(-1 - (averaging.most or AUTO_YEARS), None)
        recent, growth = history[years], _growth(usual_classes[years])
        years_ago: Array = np.arange(len(recent), dtype=float)[::-1, None, None, None]
        level = fill_missing(
            trends.weighted_mean(recent * (1 + growth) ** years_ago, ENTRY_DECAY**years_ago), level
        )
    return Fit(span, base, ratios, pooled, fed & np.isnan(own), level, growth)


def project(fitted: Fit, plans: Iterable[Plan]) -> Array:
    """Project enrolment for each year that has a plan. An entry grade with none is carried on."""
    years = []
    enrolment, carried = fitted.base, fitted.level
    entry = fitted.entry
    for ahead, plan in enumerate(plans, 1):
        carried = carried * (1 + fitted.growth * DAMPING**ahead)
        moved = times_rate(from_below(enrolment), fill_missing(plan.ratios, fitted.ratios))
        usual = np.where(entry, fill_missing(plan.entrants, carried), moved)
        following = np.where(np.isnan(plan.multipliers), usual, enrolment * plan.multipliers)
        enrolment = carried = np.where(fitted.span, fill_missing(plan.enrolment, following), np.nan)
        years.append(enrolment)
    return np.reshape(years, (-1, *fitted.base.shape))


def _discounted(moves: Moves, decay: float) -> tuple[Array, Array]:
    """Sum those who arrived, and their feeders, with less weight on older years."""
    years_ago = np.arange(len(moves.feeder), dtype=np.float64)[::-1]
    weights = decay ** progression.by_year(years_ago, moves.feeder)
    is_paired = known(moves.feeder)
    arrived, feeder = (np.where(is_paired, counts * weights, 0).sum(axis=0) for counts in moves)
    return arrived, feeder


def _without_classes_of(unusual: Mask, history: Array) -> Array:
    """Empty the classes that went through an unusual year.

    They stay too small or too large, and the usual classes that follow them would pass for a trend.
    """
    years = np.arange(len(history), dtype=float)
    years_since = years - timeline.carried_forward(np.where(unusual, years, np.nan))
    went_through = np.arange(history.shape[-1]) >= years_since[:, None]
    return np.where(went_through[:, None, None], np.nan, history)


def _growth(history: Array) -> Array:
    """Find each school's yearly growth in the grades that it kept, drawn toward all schools'."""
    same_grades = Moves.of(history[1:], history[:-1])
    after, before = (
        pupils.sum(axis=(1, 2), keepdims=True) for pupils in _discounted(same_grades, GROWTH_DECAY)
    )
    shared = (after - before).sum() / (before.sum() + NO_GROWTH_WORTH)
    own: Array = (after - before + SHARED_WORTH * shared) / (before + SHARED_WORTH)
    return np.clip(own, -FASTEST_GROWTH, FASTEST_GROWTH)
