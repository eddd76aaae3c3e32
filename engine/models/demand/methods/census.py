"""A census against the population that births and deaths give.

Populations are by year, region and age. A scale is by year and region.
"""

import numpy as np

from engine.arrays import Array, Mask, fill_missing, known, ratio
from engine.methods import timeline, trends
from engine.methods.interpolation import filled_in

FEWEST_AGES = 2  # A figure for one age alone corrects its cohort, and is no census.


def is_census(counted: Array) -> Mask:
    """Mark the years and regions that have a count at several ages."""
    several: Mask = known(counted).sum(axis=-1) >= FEWEST_AGES
    return several


def measured_scale(counted: Array, from_births: Array) -> Array:
    """Find how many children each census counts for each one that the births give.

    It is the median over the ages, so an age that students or a typing slip swell does not sway it.
    """
    scale = np.full(counted.shape[:2], np.nan)
    taken = is_census(counted)
    scale[taken] = trends.median(ratio(counted[taken], from_births[taken]).T)
    return scale


def yearly_scale(measured: Array, is_past: Mask) -> Array:
    """Give every year a scale: the first census's before it, and a straight line between two.

    A count that is not `is_past` is an assumption, and holds from its own year on.
    """
    between = filled_in(np.where(is_past, measured, np.nan))
    of_past = fill_missing(between, timeline.carried_forward(between[::-1])[::-1])
    assumed = timeline.carried_forward(np.where(is_past, np.nan, measured))
    return fill_missing(assumed, fill_missing(of_past, 1))


def on_one_scale(population: Array, counted: Array, scale: Array) -> Array:
    """Bring every cohort to each year's scale, from that of the year when it was last counted."""
    when_counted = np.ones(population.shape)
    for year in range(len(population)):
        if year:
            when_counted[year, :, 1:] = when_counted[year - 1, :, :-1]
        when_counted[year] = np.where(
            known(counted[year]), scale[year, :, None], when_counted[year]
        )
    return population * fill_missing(ratio(scale[..., None], when_counted), 1)
