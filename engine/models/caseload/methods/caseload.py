"""Cohorts of clients that join and drop out.

Period is the first axis; for a rate it is the period in which the cohort joined. Method is the
last axis of a count. A rate has one more, the periods since joining, and its last value holds on.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.arrays import Array, Integers, Mask, fill_missing, known, ratio, times_rate
from engine.methods.timeline import carried_forward


class Caseload(NamedTuple):
    active: Array  # Still in at the period's end.
    served: Array  # Last period's active clients, and the new acceptors.


class IntakePlan(NamedTuple):
    acceptors: Array  # Missing outside the periods that lead up to a target.
    unreachable: Mask  # By period and region: none of the new acceptors would stay until then.
    exceeded: Mask  # The target is passed with no new acceptors.


def retention(dropout: Array) -> Iterator[Array]:
    """Yield, for each period in turn, the share of every cohort so far that is in at its end."""
    remaining = np.ones(dropout.shape[:-1])
    for period in range(len(dropout)):
        cohorts = np.arange(period + 1)
        duration = np.minimum(period - cohorts, dropout.shape[-1] - 1)
        remaining[cohorts] = times_rate(remaining[cohorts], 1 - dropout[cohorts, ..., duration])
        yield remaining[: period + 1]


def opening_left(opening: Array, dropout: Array) -> Array:
    """Find what is left of the opening caseload at each period's end.

    Its clients are long-standing, so they leave at the first cohort's rate for the longest stay.
    """
    periods = np.arange(1, len(dropout) + 1).reshape(-1, *[1] * opening.ndim)
    return times_rate(opening, (1 - dropout[0, ..., -1]) ** periods)


def project(acceptors: Array, dropout: Array, opening: Array) -> Caseload:
    """Project the caseload.

    active[t] = the sum over cohorts c of acceptors[c] * (1 - x[c, 1]) * (1 - x[c, 2]) * ...
    """
    active = opening_left(opening, dropout)
    for period, remaining in enumerate(retention(dropout)):
        active[period] += times_rate(acceptors[: period + 1], remaining).sum(axis=0)
    return Caseload(active, np.concatenate([opening[None], active[:-1]]) + acceptors)


def ceiling(acceptors: Array, dropout: Array) -> Array:
    """Find the caseload reached if a period's acceptors and rates went on for ever.

    At a single rate it is acceptors * (1 - x) / x. There is none if the last rate is zero.
    """
    remaining = np.cumprod(1 - dropout, axis=-1, dtype=np.float64)
    tail = times_rate(remaining[..., -1], ratio(1, dropout[..., -1]))
    return times_rate(acceptors, remaining[..., :-1].sum(axis=-1) + tail)


def plan(
    target: Array, start: Integers, before: Array, mix: Array, dropout: Array, opening: Array
) -> IntakePlan:
    """Find the level intake that leads to each target from the one before it.

    `target` is by period and region, for all methods together. A region's plan begins at the
    position `start`; earlier periods have the acceptors `before`.
    """
    position = np.arange(len(target))[:, None]
    planned = (position >= start)[..., None]
    acceptors = np.where(planned, np.nan, before)
    undecided = planned.copy()
    unreachable, exceeded = np.zeros(target.shape, bool), np.zeros(target.shape, bool)
    inherited = opening_left(opening, dropout).sum(axis=-1)
    for period, remaining in enumerate(retention(dropout)):
        if not (due := known(target[period]) & (period >= start)).any():
            continue
        so_far = slice(period + 1)
        free = undecided[so_far] & due[:, None]
        staying = np.where(free, 0, times_rate(acceptors[so_far], remaining)).sum(axis=(0, -1))
        factor = np.where(free, times_rate(mix[so_far], remaining), 0).sum(axis=(0, -1))
        gap = target[period] - inherited[period] - staying
        intake = times_rate(np.maximum(gap, 0), ratio(1, factor))
        acceptors[so_far] = np.where(
            free, times_rate(intake[:, None], mix[so_far]), acceptors[so_far]
        )
        undecided[so_far] &= ~free
        unreachable[period] = due & (gap > 0) & (factor == 0)
        exceeded[period] = due & (gap < 0)
    return IntakePlan(np.where(planned, acceptors, np.nan), unreachable, exceeded)


def factors(dropout: Array, periods: int) -> Caseload:
    """Work out tables A and B, by period and rate: the caseload from one acceptor a period."""
    rates = np.broadcast_to(dropout[:, None], (periods, len(dropout), 1))
    return project(np.ones(rates.shape[:-1]), rates, np.zeros(len(dropout)))


def completed(dropout: Array) -> Array:
    """Fill an empty rate from the latest earlier cohort, or else from the duration before it."""
    return _along_durations(carried_forward(dropout))


def held(values: Array, unusual: Mask) -> Array:
    """Fill each empty period with the latest usual figure, or else with the latest of any."""
    if not unusual.any():
        return carried_forward(values)
    usual = carried_forward(np.where(unusual, np.nan, values))
    return fill_missing(values, fill_missing(usual, carried_forward(values)))


def from_cumulative(cumulative: Array, *, exact: bool) -> Array:
    """Find each period's rate, from the share of a cohort that has left by the end of some periods.

    Exactly, a rate is of those still in. Otherwise it is the difference between the shares. A
    stretch with no figure gets one level rate.
    """
    duration = np.where(known(cumulative), np.arange(1.0, cumulative.shape[-1] + 1), np.nan)
    earlier = at_shorter_duration(cumulative)
    periods = duration - at_shorter_duration(duration)
    if exact:
        rates = 1 - np.where(earlier == 1, 0, ratio(1 - cumulative, 1 - earlier)) ** (1 / periods)
    else:
        rates = (cumulative - earlier) / periods
    return _along_durations(np.where(known(cumulative), rates, np.nan)[..., ::-1])[..., ::-1]


def at_shorter_duration(values: Array) -> Array:
    """Put at each duration the latest value of a shorter one, or zero."""
    shifted = np.concatenate([np.zeros_like(values[..., :1]), values[..., :-1]], axis=-1)
    return _along_durations(shifted)


def pooled_rate(dropouts: Array, at_risk: Array) -> Array:
    """Divide all the dropouts by all the clients, in the cohorts counted at each duration."""
    counted = known(dropouts) & known(at_risk)[..., None]
    clients = np.where(counted, at_risk[..., None], 0).sum(axis=0)
    return ratio(np.where(counted, dropouts, 0).sum(axis=0), clients)


def with_earlier_periods(values: Array | Mask, first: int) -> Array:
    """Add the periods before the programme starts, in which there is no figure."""
    return np.concatenate([np.full((first, *values.shape[1:]), np.nan), values])


def sum_of_known(first: Array, second: Array) -> Array:
    """Add two results, of which one may be missing."""
    return fill_missing(first + second, fill_missing(first, second))


def _along_durations(values: Array) -> Array:
    """Carry each value on to the longer durations that have none."""
    return np.moveaxis(carried_forward(np.moveaxis(values, -1, 0)), 0, -1)
