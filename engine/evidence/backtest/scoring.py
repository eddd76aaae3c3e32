"""The errors of each method's past projections."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, known, ratio
from engine.methods import backtesting
from engine.progress import Progress
from labels.messages import say

MEASURES = {
    "total": "Error in each total",
    "grades": "Error grade by grade",
    "bias": "Bias: above 0, the projections were too high",
}


class PastProjection(NamedTuple):
    """One method's total from one origin for one year, over the regions that took part."""

    method: str
    origin: int
    period: int
    projected: float
    outcome: float


class Scores(NamedTuple):
    errors: Array  # By measure, method and horizon: a share of the pupils who were there.
    projections: list[PastProjection]


class OriginErrors(NamedTuple):
    """The errors of the projections from one origin, in pupils, by method and horizon."""

    in_totals: Array
    by_grade: Array
    bias: Array
    outcome: Array  # The pupils who were there, by horizon alone.


def score(
    history: backtesting.PastRecord,
    forecasts: Mapping[str, backtesting.Forecast],
    horizon: int,
    years: range,
    progress: Progress,
    *,
    are_levels: bool = False,
) -> Scores:
    """Project from each origin by each method, and add up the errors.

    Every method is scored on the same projections: those that all of them could make. If the
    last axis `are_levels`, one that is lacking does not keep the others from being scored.
    """
    error_sums = np.zeros((len(MEASURES), len(forecasts), horizon))
    pupils = np.zeros(horizon)
    projections: list[PastProjection] = []
    origin_count = history.origins.any(axis=1).sum()
    by_method = [backtesting.trials(history, forecast, horizon) for forecast in forecasts.values()]
    for number, trials in enumerate(zip(*by_method, strict=True)):
        origin = years[trials[0].origin]
        progress(say("Projecting from {year}", year=origin), number / origin_count)
        errors = _errors_of(trials, are_levels=are_levels)
        reached = len(errors.outcome)  # The history may end before the horizon does.
        error_sums[..., :reached] += [errors.in_totals, errors.by_grade, errors.bias]
        pupils[:reached] += errors.outcome
        projections += _past_projections(list(forecasts), origin, errors)

    shares = ratio(error_sums, pupils)
    scored_horizons = np.logical_and.accumulate(known(shares[0, 0]))
    return Scores(shares[..., scored_horizons], projections)


def _errors_of(trials: Sequence[backtesting.Trial], *, are_levels: bool) -> OriginErrors:
    """Compare each method's projection from one origin with the outcome."""
    outcome = trials[0].outcome
    # By method, horizon, region, sex and grade.
    errors = np.array([trial.projected - outcome for trial in trials])
    all_projected = np.isfinite(errors.sum(axis=0))
    if not are_levels:
        all_projected &= all_projected.all(axis=-1, keepdims=True)
    errors[:, ~all_projected] = 0
    by_region = errors.sum(axis=(3, 4))
    by_region_and_grade = errors.sum(axis=3)
    return OriginErrors(
        in_totals=np.abs(by_region).sum(axis=-1),
        by_grade=np.abs(by_region_and_grade).sum(axis=(2, 3)),
        bias=by_region.sum(axis=-1),
        outcome=np.where(all_projected, outcome, 0).sum(axis=(1, 2, 3)),
    )


def _past_projections(
    methods: Sequence[str], origin: int, errors: OriginErrors
) -> list[PastProjection]:
    """List each method's total for each year that has an outcome."""
    return [
        PastProjection(
            method=method,
            origin=origin,
            period=origin + 1 + position,
            projected=float(errors.outcome[position] + bias[position]),
            outcome=float(errors.outcome[position]),
        )
        for method, bias in zip(methods, errors.bias, strict=True)
        for position in np.flatnonzero(errors.outcome).tolist()
    ]
