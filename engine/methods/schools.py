"""Projecting many schools by progression ratios, each with its own span of grades.

Enrolment is by year, school, sex and grade, and is missing in a grade that is not taught.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known, prefer, ratio, share_of, some
from engine.methods import flows, progression, trends
from engine.methods.progression import Moves, from_below

FEW = 5  # A grade that had no more pupils than this may be empty a year later by chance.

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
    base: Array  # With an estimate in each empty cell of the span.
    ratios: Array  # Into every grade of the span but an entry grade.
    pooled: Array
    borrowed: Mask  # The school has no ratio of its own.
    level: Array  # From which an entry grade is carried on.
    growth: Array

    @property
    def entry(self) -> Mask:
        """The grades that no grade feeds: the lowest, and any above a gap in the span."""
        return entry_grades(self.span)


class Plan(NamedTuple):
    """What the planner has decided for one projected year. An empty cell decides nothing."""

    ratios: Array | float = np.nan
    entrants: Array | float = np.nan
    multipliers: Array | float = np.nan  # On the same grade a year before, in place of the ratios.
    enrolment: Array | float = np.nan


def taught(enrolment: Array) -> Array:
    """Without the zeros that a spreadsheet has in grades and years in which a school is shut."""
    pupils = np.nansum(enrolment, axis=2, keepdims=True)
    before = flows.last_year(pupils)
    by_chance = known(enrolment).any(axis=2, keepdims=True) & (before > 0) & (before <= FEW)
    is_open = (pupils > 0).any(axis=-1, keepdims=True)
    return np.where(_between((pupils > 0) | by_chance) & is_open, enrolment, np.nan)


def entry_grades(span: Mask) -> Mask:
    entry = span.copy()
    entry[..., 1:] &= ~span[..., :-1]
    return entry


def lowest(span: Mask) -> Mask:
    first: Mask = span & (np.cumsum(span, axis=-1) == 1)
    return first


def moves_of(history: Array, most: int | None) -> Moves:
    """The latest transitions of the history."""
    used = progression.transitions(some(known(history), (1, 2, 3)), most)
    return Moves.between(history[[year - 1 for year in used]], history[used])


def fit(history: Array, base: Array, moves: Moves, averaging: Averaging, span: Mask) -> Fit:
    """`history` ends with the base year, unless that is left out as unusual."""
    pooled = Averaging("auto" if averaging.method == "auto" else "pooled").of(
        Moves(*(np.nansum(each, axis=1, keepdims=True) for each in moves))
    )
    own = averaging.of(moves)
    if averaging.method == "auto":
        arrived, feeder = _discounted(moves, RATIO_DECAY)
        ratios = (arrived + POOL_WORTH * pooled) / (feeder + POOL_WORTH)
    else:
        ratios = prefer(own, pooled)
    fed = span & ~entry_grades(span)
    ratios = np.where(fed, prefer(ratios, 1), np.nan)

    before = history[-2]
    guess = np.where(fed, from_below(before) * ratios, before)
    base = np.where(span, prefer(base, prefer(guess, 0)), np.nan)
    level, growth = base, np.zeros((1, 1, 1))
    if averaging.method == "auto":
        recent = history[-1 - (averaging.most or AUTO_YEARS) :]
        growth = _growth(recent)
        ages: Array = np.arange(len(recent), dtype=float)[::-1, None, None, None]
        level = prefer(trends.weighted_mean(recent * (1 + growth) ** ages, ENTRY_DECAY**ages), base)
    return Fit(span, base, ratios, pooled, fed & np.isnan(own), level, growth)


def span_of(history: Array, base: Array) -> Mask:
    """From the lowest grade of the base year to the highest, without any never taught."""
    now = some(known(base), 1)[:, None]
    return _between(now) & (now | some(known(history), (0, 2))[:, None])


def project(fitted: Fit, plans: Iterable[Plan]) -> Array:
    """Enrolment in each year that has a plan. An entry grade with no plan is carried on."""
    years, enrolment, carried, entry = [], fitted.base, fitted.level, fitted.entry
    for ahead, plan in enumerate(plans, 1):
        carried = carried * (1 + fitted.growth * DAMPING**ahead)
        moved = share_of(from_below(enrolment), _first(plan.ratios, fitted.ratios))
        usual = np.where(entry, _first(plan.entrants, carried), moved)
        following = _first(plan.enrolment, _first(enrolment * plan.multipliers, usual))
        enrolment = carried = np.where(fitted.span, following, np.nan)
        years.append(enrolment)
    return np.reshape(years, (-1, *fitted.base.shape))


def in_entry_grade(enrolment: Array, span: Mask) -> Array:
    """The figures of each school's lowest grade, with no grade axis."""
    position = np.argmax(span, axis=-1)[None, :, :, None]
    figures = np.take_along_axis(enrolment, position, axis=-1)[..., 0]
    return np.where(span.any(axis=-1), figures, np.nan)


def total(enrolment: Array) -> Array:
    """Over the grades that are taught."""
    return np.where(known(enrolment).any(axis=-1), np.nansum(enrolment, axis=-1), np.nan)


def _first(planned: Array | float, otherwise: Array) -> Array:
    return prefer(np.asarray(planned), otherwise)


def _between(marks: Mask) -> Mask:
    """From the first marked grade to the last."""
    rising = np.logical_or.accumulate(marks, axis=-1)
    return rising & np.logical_or.accumulate(marks[..., ::-1], axis=-1)[..., ::-1]


def _discounted(moves: Moves, decay: float) -> tuple[Array, Array]:
    """Those who arrived and their feeders, each summed with less weight on older years."""
    weights = decay ** np.arange(len(moves.feeder))[::-1].reshape(
        -1, *[1] * (moves.feeder.ndim - 1)
    )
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
