"""Steps in the population that come from its source, as when a census corrects a projection.

An entry rate means the same only among years that are counted alike. Children are those of the
entrance age, by year, region and sex. Masks are by year and region.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import outliers, timeline, trends
from engine.methods.grades.historic_years import HistoricYears, only_in

LEAST_STEP = 0.05
MOST_STEP = np.log(3)  # A larger one is another area or unit, and no better count.


class PopulationSteps(NamedTuple):
    """Where the children of the entrance age jump. The masks are by year and region."""

    bridged: Mask  # The method auto allows for these.
    ahead: Mask  # The projected entrants follow these.
    factor: Array  # By sex too. It puts the history's children as those ahead are counted.


def population_steps(
    years: HistoricYears, children: Array, school_age: Array, first_grade: Array, is_seam: Mask
) -> PopulationSteps:
    """Find the steps. One after the history may be true, as when a new town is planned.

    Only that into the first projected year is bridged: if two sources meet there, or if it
    follows a step into the base year.
    """
    steps = find_steps(children, school_age, first_grade, is_seam)
    is_first_ahead = years.ahead & np.roll(years.historic, 1, axis=0)
    # Later years are left out, so that a longer run changes no earlier figure.
    is_near = years.historic | is_first_ahead
    children, school_age = only_in(is_near, children), only_in(is_near, school_age)
    bridged = find_steps(children, school_age, first_grade, is_seam)
    bridged &= years.historic | is_seam | np.roll(bridged, 1, axis=0)
    ahead = steps & years.ahead & ~bridged
    return PopulationSteps(bridged, ahead, to_latest_count(children, bridged))


def find_steps(children: Array, school_age: Array, first_grade: Array, is_seam: Mask) -> Mask:
    """Mark the years in which the children jump, and the first grade's pupils do not.

    One year's births may jump too. So all school ages must, unless two sources meet in that year.
    """
    step = _beyond_usual(_growth(children.sum(axis=-1)))
    is_step: Mask = (np.abs(step) > LEAST_STEP) & (np.abs(step) < MOST_STEP)
    if not is_step.any():
        return is_step
    all_ages = school_age.sum(axis=-1)
    is_step &= is_seam | outliers.jumps(_growth(all_ages), all_ages)
    pupils_follow = ratio(_beyond_usual(_growth(first_grade.sum(axis=-1))), step) > 1 / 2
    return is_step & ~pupils_follow


def to_latest_count(children: Array, steps: Mask) -> Array:
    """Find the factor that puts each year's children as the last year's were counted."""
    logs = np.where(steps[..., None], fill_missing(_beyond_usual(_growth(children)), 0), 0)
    later_steps: Array = logs.sum(axis=0) - logs.cumsum(axis=0)
    return np.exp(later_steps)


def _growth(counts: Array) -> Array:
    """Find each year's growth, as a logarithm."""
    return np.log(ratio(np.where(counts > 0, counts, np.nan), timeline.last_year(counts)))


def _beyond_usual(growth: Array) -> Array:
    has_usual = known(growth).sum(axis=0) >= outliers.FEWEST_FOR_MEDIAN
    return growth - np.where(has_usual, trends.median(growth), 0)
