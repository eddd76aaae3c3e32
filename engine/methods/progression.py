"""Grade progression ratios. Year is the first axis and grade the last.

A ratio stands at the year and grade in which the pupils arrive: E[t, g] / E[t-1, g-1].
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Mask, known, ratio
from engine.methods import trends

AVERAGES = {
    "mean": "the mean of the yearly ratios",
    "geometric": "their geometric mean",
    "median": "their median, which ignores an odd year",
    "last": "the latest ratio",
    "weighted": "their mean under your weights",
    "pooled": "all who arrived over all who were in the grade below",
}


class Moves(NamedTuple):
    """Pupils in a grade, and a year earlier in the grade below. Both or neither are missing."""

    arrived: Array
    feeder: Array

    @classmethod
    def of(cls, arrived: Array, feeder: Array) -> "Moves":
        usable = known(arrived) & (feeder > 0)
        return cls(np.where(usable, arrived, np.nan), np.where(usable, feeder, np.nan))

    @classmethod
    def between(cls, before: Array, after: Array) -> "Moves":
        return cls.of(after, from_below(before))

    @property
    def ratios(self) -> Array:
        return ratio(self.arrived, self.feeder)


def from_below(enrolment: Array) -> Array:
    """At each grade, the figure of the grade below."""
    return np.concatenate([np.full_like(enrolment[..., :1], np.nan), enrolment[..., :-1]], axis=-1)


def transitions(has_data: Mask, most: int | None = None) -> list[int]:
    """The positions of the years that have data and follow a year with data, or the latest few."""
    found = (np.flatnonzero(has_data[1:] & has_data[:-1]) + 1).tolist()
    return list(found[-most:] if most else found)


def checked_weights(weights: Array, count: int) -> Array:
    """Weights given from the latest to the oldest, in the order of the years; or a ValueError."""
    if weights.shape != (count,):
        raise ValueError(
            f"expected {count} weight{'s' * (count != 1)}, one for each pair of adjacent years "
            f"from the latest to the oldest, but got {weights.size}"
        )
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.max() > 0):
        given = ", ".join(f"{weight:g}" for weight in weights)
        raise ValueError(f"expected weights of 0 or more, and not all 0, but got {given}")
    in_order: Array = weights[::-1] / weights.max()
    return in_order


def average(moves: Moves, method: str, weights: Array | None = None) -> Array:
    """One ratio for all the years. A missing one is skipped, and its weight with it."""
    ratios = moves.ratios
    if method == "pooled":
        return ratio(np.nansum(moves.arrived, axis=0), np.nansum(moves.feeder, axis=0))
    if method == "geometric":
        with np.errstate(divide="ignore"):  # A ratio of 0 makes the mean 0.
            total = np.nansum(np.log(ratios), axis=0)
        return np.where(known(ratios).any(axis=0), np.exp(total / _count(ratios)), np.nan)
    if method == "weighted":
        assert weights is not None
        return trends.weighted_mean(ratios, weights.reshape(-1, *[1] * (ratios.ndim - 1)))
    return {"mean": trends.mean, "median": trends.median, "last": trends.last}[method](ratios)


def transformed(enrolment: Array, matrix: Array) -> Array:
    """matrix @ enrolment, in which a missing figure reaches only the grades that it feeds."""
    product: Array = np.where((matrix == 0) | (enrolment == 0), 0, matrix * enrolment).sum(axis=-1)
    return product


def _count(values: Array) -> Array:
    count: Array = np.maximum(known(values).sum(axis=0), 1.0)
    return count
