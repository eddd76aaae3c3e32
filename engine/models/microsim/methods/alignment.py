"""Finding the one factor on all hazards, or all odds, that meets a target."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import Column

WIDEST = 25.0  # The logarithm of the largest factor tried.


def log_factor(outcome: Callable[[Array], Array], target: Array) -> Array:
    """By bisection, for each target. The outcome must rise with the factor's logarithm."""
    middle, step = np.zeros(target.shape), WIDEST
    while step > 1e-8:
        step /= 2
        middle += np.where(outcome(middle) < target, step, -step)
    return middle


def probability(log_odds: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def odds_shift(log_odds: Array, persons: Array, target: Array) -> Array:
    """What to add to the log odds of groups, on the last axis, to give a mean probability."""
    shares = persons / persons.sum(axis=-1, keepdims=True)
    return log_factor(
        lambda shift: (shares * probability(log_odds + shift[..., None])).sum(axis=-1), target
    )


def hazard_factors(hazards: Column, groups: Column, events: Array) -> Array:
    """For each group of persons, the factor on their hazards that gives these expected events.

    Expected events are concave in the factor, so Newton's method rises to it from 0.
    """
    size = len(events)
    factors, expected = np.zeros(size), np.zeros(size)
    slope = np.bincount(groups, hazards, size)
    for _ in range(60):
        factors += (events - expected) / np.maximum(slope, 1e-300)
        spared = np.exp(-factors[groups] * hazards)
        expected = np.bincount(groups, 1 - spared, size).astype(float)
        if np.allclose(expected, events, rtol=1e-5):
            break
        slope = np.bincount(groups, hazards * spared, size)
    return factors
