"""Which grades each school teaches, and which of its empty cells are missing figures.

Enrolment is by year, school, sex and grade. A span has the last three of those axes.
"""

import numpy as np

from engine.arrays import Array, Mask, known, some
from engine.methods import flows, timeline

FEW = 5  # Beside a class of no more pupils than this, a grade may have none by chance.


def taught(enrolment: Array) -> Array:
    """Without the zeros that a spreadsheet has in grades and years in which a school is shut."""
    pupils = np.nansum(enrolment, axis=2, keepdims=True)
    by_chance = known(enrolment).any(axis=2, keepdims=True) & _is_few(flows.last_year(pupils))
    is_open = (pupils > 0).any(axis=-1, keepdims=True)
    return np.where(_between((pupils > 0) | by_chance) & is_open, enrolment, np.nan)


def span_of(history: Array, enrolment: Array) -> Mask:
    """From the lowest grade with a figure to the highest, less any grade or sex that never had one.

    `enrolment` is of one year, or of several.
    """
    figures = known(enrolment)
    ever = some(known(history), 0) | figures
    grades = _between(some(figures, -2))[..., None, :] & ever.any(axis=-2, keepdims=True)
    span: Mask = grades & ever.any(axis=-1, keepdims=True)
    return span


def without_a_class(enrolment: Array, span: Mask) -> Mask:
    """Empty cells beside a class of very few. Published files leave out a grade with no pupils."""
    empty = span & np.isnan(enrolment)
    rows = empty.any(axis=-1)
    by_grade = enrolment[rows].T
    below, above = timeline.carried_forward(by_grade), timeline.carried_forward(by_grade[::-1])
    empty[rows] &= (_is_few(below) | _is_few(above[::-1])).T
    return empty


def gaps(history: Array) -> Mask:
    """The empty cells within each year's span, or between two years in which they had pupils."""
    span, many = span_of(history, history), history > FEW
    within = span & ~without_a_class(history, span)
    within[1:-1] |= many[:-2] & many[2:]
    return within & np.isnan(history)


def dropped(history: Array) -> Mask:
    """Grades of an open school that had pupils a year before, and are outside its latest span."""
    span = span_of(history, history[-1])
    lost: Mask = (history[-2] > FEW) & ~span & span.any(axis=(1, 2), keepdims=True)
    return lost


def entry_grades(span: Mask) -> Mask:
    """The grades that no grade feeds: the lowest, and any above a break in the span."""
    entry = span.copy()
    entry[..., 1:] &= ~span[..., :-1]
    return entry


def lowest(span: Mask) -> Mask:
    first: Mask = span & (np.cumsum(span, axis=-1) == 1)
    return first


def in_entry_grade(enrolment: Array, span: Mask) -> Array:
    """The figures of each school's lowest grade, with no grade axis."""
    position = np.argmax(span, axis=-1)[None, :, :, None]
    figures = np.take_along_axis(enrolment, position, axis=-1)[..., 0]
    return np.where(span.any(axis=-1), figures, np.nan)


def into_entry_grade(entrants: Array, span: Mask) -> Array:
    return np.where(lowest(span), entrants[..., None], np.nan)


def total(counts: Array, missing: Mask | None = None) -> Array:
    """Over the cells of the last axis that apply. There is none if one of them is `missing`."""
    sums = np.where(known(counts).any(axis=-1), np.nansum(counts, axis=-1), np.nan)
    return sums if missing is None else np.where(missing.any(axis=-1), np.nan, sums)


def _is_few(pupils: Array) -> Mask:
    return (pupils > 0) & (pupils <= FEW)


def _between(marks: Mask) -> Mask:
    """From the first marked grade to the last."""
    rising = np.logical_or.accumulate(marks, axis=-1)
    return rising & np.logical_or.accumulate(marks[..., ::-1], axis=-1)[..., ::-1]
