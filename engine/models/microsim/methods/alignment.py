"""Finding the one factor on all hazards, or all odds, that meets a target."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Array
from engine.models.microsim.methods.people import Column

LARGEST_LOG_FACTOR = 25.0
BISECTION_TOLERANCE = 1e-8
MOST_NEWTON_STEPS = 60
NEWTON_TOLERANCE = 1e-5  # As a share of the events.
LEAST_SLOPE = 1e-300  # A group with nobody in it has none.


def solve_log_factor(outcome: Callable[[Array], Array], target: Array) -> Array:
    """Find x with outcome(x) = target, for each target, by bisection. The outcome must rise."""
    log_factor = np.zeros(target.shape)
    step = LARGEST_LOG_FACTOR
    while step > BISECTION_TOLERANCE:
        step /= 2
        log_factor += np.where(outcome(log_factor) < target, step, -step)
    return log_factor


def logistic(log_odds: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def odds_shift(log_odds: Array, persons: Array, target: Array) -> Array:
    """Find what to add to all groups' log odds so that the mean probability is the target.

    The groups are on the last axis, which `target` lacks.
    """
    shares = persons / persons.sum(axis=-1, keepdims=True)

    def mean_probability(shift: Array) -> Array:
        return np.asarray((shares * logistic(log_odds + shift[..., None])).sum(axis=-1))

    return solve_log_factor(mean_probability, target)


def hazard_factors(hazards: Column, groups: Column, events: Array) -> Array:
    """Find each group's factor f, such that its persons' 1 - exp(-f * hazard) add up to its events.

    That sum is concave in the factor, so Newton's method rises to it from 0.
    """
    count = len(events)
    factors = np.zeros(count)
    expected = np.zeros(count)
    slope = np.bincount(groups, hazards, minlength=count)
    for _ in range(MOST_NEWTON_STEPS):
        factors += (events - expected) / np.maximum(slope, LEAST_SLOPE)
        no_event = np.exp(-factors[groups] * hazards)
        expected = np.bincount(groups, 1 - no_event, minlength=count).astype(float)
        if np.allclose(expected, events, rtol=NEWTON_TOLERANCE):
            break
        slope = np.bincount(groups, hazards * no_event, minlength=count)
    return factors
