"""Which grades each school teaches, and which of its empty cells are missing figures.

Enrolment is by year, school, sex and grade. A span has the last three of those axes.
"""

import numpy as np

from engine.arrays import Array, Mask, any_along, known
from engine.methods import timeline

FEW = 5  # Beside a class of no more pupils than this, a grade may have none by chance.


def taught(enrolment: Array) -> Array:
    """Remove the zeros that a spreadsheet has in grades and years in which a school is shut."""
    pupils = np.nansum(enrolment, axis=2, keepdims=True)
    by_chance = known(enrolment).any(axis=2, keepdims=True) & _is_few(timeline.last_year(pupils))
    is_open = (pupils > 0).any(axis=-1, keepdims=True)
    return np.where(_between((pupils > 0) | by_chance) & is_open, enrolment, np.nan)


def span_of(history: Array, enrolment: Array) -> Mask:
    """Mark the grades from the lowest with a figure to the highest.

    A grade or sex that never had one is left out. `enrolment` is of one year, or of several.
    """
    figures = known(enrolment)
    ever = any_along(known(history), 0) | figures
    possible = any_along(ever | _beside_few(enrolment), -2)
    grades = _between(any_along(figures, -2)) & possible
    sexes = any_along(ever, -1)
    span: Mask = grades[..., None, :] & sexes[..., None]
    return span


def without_a_class(enrolment: Array, span: Mask) -> Mask:
    """Mark empty cells beside a class of very few. Published files omit a grade with no pupils."""
    return span & np.isnan(enrolment) & _beside_few(enrolment)


def gaps(history: Array) -> Mask:
    """Mark the empty cells within each year's span that stand for pupils."""
    return span_of(history, history) & np.isnan(history) & ~_beside_few(history)


def lapses(history: Array) -> Mask:
    """Mark grades outside a year's span that had pupils the year before, and after if there is one.

    A school that has closed by the last year has none in it.
    """
    span, many = span_of(history, history), history > FEW
    lapsed = np.zeros_like(many)
    lapsed[1:] = many[:-1] & ~span[1:]
    lapsed[1:-1] &= many[2:]
    lapsed[-1] &= any_along(span[-1], (1, 2))[:, None, None]
    return lapsed


def entry_grades(span: Mask) -> Mask:
    """Mark the grades that no grade feeds: the lowest, and any above a break in the span."""
    entry = span.copy()
    entry[..., 1:] &= ~span[..., :-1]
    return entry


def lowest(span: Mask) -> Mask:
    """Mark each school's lowest grade."""
    first: Mask = span & (np.cumsum(span, axis=-1) == 1)
    return first


def in_entry_grade(enrolment: Array, span: Mask) -> Array:
    """Take the figures of each school's lowest grade, with no grade axis."""
    position = np.argmax(span, axis=-1)[None, :, :, None]
    figures = np.take_along_axis(enrolment, position, axis=-1)[..., 0]
    return np.where(span.any(axis=-1), figures, np.nan)


def into_entry_grade(entrants: Array, span: Mask) -> Array:
    """Put entrants into each school's lowest grade, and leave the others missing."""
    return np.where(lowest(span), entrants[..., None], np.nan)


def total(counts: Array, missing: Mask | None = None) -> Array:
    """Sum the cells of the last axis that apply. There is no sum if one of them is `missing`."""
    sums = np.where(known(counts).any(axis=-1), np.nansum(counts, axis=-1), np.nan)
    return sums if missing is None else np.where(missing.any(axis=-1), np.nan, sums)


def _is_few(pupils: Array) -> Mask:
    return (pupils > 0) & (pupils <= FEW)


def _beside_few(enrolment: Array) -> Mask:
    """Mark the cells within two grades of a class of very few."""
    few = _is_few(enrolment)
    near = few.copy()
    for grades in (1, 2):
        near[..., grades:] |= few[..., :-grades]
        near[..., :-grades] |= few[..., grades:]
    return near


def _between(marks: Mask) -> Mask:
    """Mark the grades from the first marked one to the last."""
    rising = np.logical_or.accumulate(marks, axis=-1)
    return rising & np.logical_or.accumulate(marks[..., ::-1], axis=-1)[..., ::-1]
