"""Indicators of UIS that are no plain quotient. Arrays are by year, region and sex."""

import numpy as np

from engine.arrays import Array, ratio
from engine.methods.interpolation import filled_in


def effective_transition(transition: Array) -> Array:
    """Scale both sexes down until neither is above 100%, as UIS does."""
    highest = np.fmax.reduce(transition, axis=2, keepdims=True)
    return np.asarray(transition / np.fmax(highest, 1))


def net_ratio(entered: Array, gross: Array) -> Array:
    """Estimate the net ratio: the same share of the pupils stays of the right age."""
    return np.asarray(np.minimum(gross * filled_in(ratio(entered, gross)), 1))
