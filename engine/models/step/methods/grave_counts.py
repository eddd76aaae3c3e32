"""Counts that can hardly be right. A run warns of them, and Check lists them first."""

import numpy as np

from engine.arrays import Array, Mask, known
from engine.methods import outliers, timeline, trends

LEAST_INTAKE = 0.15  # Of the children of the entrance age. POP with a digit too many gives less.
FEWEST_CHILDREN = 100  # Among fewer, chance can give so few entrants.
MOST_STRAY = 0.25  # Of a class, beyond what it usually gains or loses in a year.


def too_few_entrants(entry_rate: Array, children: Array) -> Mask:
    """Mark the entry rates, into a primary grade, that no area served in full has."""
    return (entry_rate > 0) & (entry_rate < LEAST_INTAKE) & (children >= FEWEST_CHILDREN)


def misfit_classes(dropout: Array, enrolment: Array) -> Mask:
    """Mark the latest counts that, for both sexes, are far from their class of the year before.

    The search for slips takes each sex to bear the other out, and so lets these pass.
    """
    misfits = np.zeros(enrolment.shape, bool)
    if enrolment.shape[2] == 1:
        return misfits
    stray = dropout - trends.median(dropout)
    is_far = np.abs(stray) > np.maximum(MOST_STRAY, outliers.chance_scatter(enrolment))
    misfits[1:, ..., 1:] = is_far[:-1, ..., :-1]
    is_latest = ~known(timeline.next_year(enrolment))
    misfits &= is_latest & (enrolment > 0) & (timeline.last_year(enrolment) > 0)
    misfits &= misfits.all(axis=2, keepdims=True)
    is_whole_year = 2 * misfits.sum(axis=-1, keepdims=True) > enrolment.shape[-1]
    misfits &= ~is_whole_year
    return misfits
