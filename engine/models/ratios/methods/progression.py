"""Grade progression ratios. Year is the first axis and grade the last.

A ratio stands at the year and grade in which the pupils arrive: E[t, g] / E[t-1, g-1].
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.methods import trends

AVERAGES = ("mean", "geometric", "median", "last", "weighted", "pooled")


class Moves(NamedTuple):
    """Pupils in a grade, and a year earlier in the grade below. Both or neither are missing."""

    arrived: Array
    feeder: Array

    @classmethod
    def of(cls, arrived: Array, feeder: Array) -> "Moves":
        """Pair the counts, where both are there and the grade below had pupils."""
        usable = known(arrived) & (feeder > 0)
        return cls(np.where(usable, arrived, np.nan), np.where(usable, feeder, np.nan))

    @classmethod
    def between(cls, before: Array, after: Array) -> "Moves":
        """Pair one year's grades with those below them in the year before."""
        return cls.of(after, from_below(before))

    @classmethod
    def into(cls, history: Array, years: list[int]) -> "Moves":
        """Pair the counts of the moves that end in the years at these positions."""
        return cls.between(history[[year - 1 for year in years]], history[years])

    @property
    def ratios(self) -> Array:
        return ratio(self.arrived, self.feeder)


class Swings(NamedTuple):
    """Years away from the usual ratios: flat at first, then recovering."""

    flat: Array  # Years, by school.
    length: Array  # With the recovery.
    recovery: Array  # By stage, school and grade.

    def multipliers(self, ahead: int) -> Array:
        """Find the factor by school and grade, so many years ahead. Missing after the swing."""
        factors = np.where(ahead <= self.flat, 1.0, np.nan)[:, None]
        recovering = (ahead > self.flat) & (ahead <= self.length)
        if not recovering.any():
            return factors
        stage = np.where(recovering, ahead - 1 - self.flat, 0).astype(int)
        return np.where(recovering[:, None], self.recovery[stage, np.arange(len(stage))], factors)


def from_below(enrolment: Array) -> Array:
    """Put at each grade the figure of the grade below."""
    return np.concatenate([np.full_like(enrolment[..., :1], np.nan), enrolment[..., :-1]], axis=-1)


def transitions(has_data: Mask, most: int | None = None) -> list[int]:
    """List the positions of the years with data that follow a year with data, or the latest few."""
    found = (np.flatnonzero(has_data[1:] & has_data[:-1]) + 1).tolist()
    return list(found[-most:] if most else found)


def average(moves: Moves, method: str, weights: Array | None = None) -> Array:
    """Average the yearly ratios. A missing one is skipped, and its weight with it."""
    ratios = moves.ratios
    if method == "pooled":
        return ratio(np.nansum(moves.arrived, axis=0), np.nansum(moves.feeder, axis=0))
    if method == "geometric":
        with np.errstate(divide="ignore"):  # A ratio of 0 makes the mean 0.
            total = np.nansum(np.log(ratios), axis=0)
        count = known(ratios).sum(axis=0)
        return np.where(count > 0, np.exp(total / np.maximum(count, 1)), np.nan)
    if method == "weighted":
        assert weights is not None
        return trends.weighted_mean(ratios, by_year(weights, ratios))
    return {"mean": trends.mean, "median": trends.median, "last": trends.last}[method](ratios)


def by_year(weights: Array, like: Array) -> Array:
    """Shape one value for each year to broadcast against an array."""
    return weights.reshape(-1, *[1] * (like.ndim - 1))


def transformed(enrolment: Array, matrix: Array) -> Array:
    """Find matrix @ enrolment, in which a missing figure reaches only the grades that it feeds."""
    product: Array = np.where((matrix == 0) | (enrolment == 0), 0, matrix * enrolment).sum(axis=-1)
    return product
