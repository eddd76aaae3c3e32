import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

from engine.models.caseload.methods import caseload

PERIODS, DURATIONS, METHODS = 5, 3, 2
counts = arrays(float, (PERIODS, 1, METHODS), elements=st.integers(0, 1000))
rates = arrays(
    float, (PERIODS, 1, METHODS, DURATIONS), elements=st.integers(0, 95).map(lambda n: n / 100)
)
NOBODY = np.zeros((1, METHODS))


@given(counts, rates)
def test_active_clients_are_the_sum_of_each_cohorts_survivors(acceptors, dropout):
    def survivors(cohort, method, period):
        since = range(period - cohort + 1)
        staying = (1 - dropout[cohort, 0, method, min(d, DURATIONS - 1)] for d in since)
        return acceptors[cohort, 0, method] * math.prod(staying)

    active = caseload.project(acceptors, dropout, NOBODY).active
    for period, method in np.ndindex(PERIODS, METHODS):
        expected = sum(survivors(cohort, method, period) for cohort in range(period + 1))
        assert active[period, 0, method] == approx(expected)


@given(counts, rates, st.integers(0, PERIODS - 1))
def test_the_planned_acceptors_reach_the_target(before, dropout, start):
    target, opening = np.full((PERIODS, 1), np.nan), np.full((1, METHODS), 50.0)
    target[-1] = 20_000
    mix = np.broadcast_to([0.7, 0.3], before.shape)
    plan = caseload.plan(target, np.array([start]), before, mix, dropout, opening)
    acceptors = np.concatenate([before[:start], plan.acceptors[start:]])
    assert caseload.project(acceptors, dropout, opening).active[-1].sum() == approx(20_000)


@given(rates, arrays(bool, DURATIONS - 1))
def test_the_exact_conversion_gives_back_each_cumulative_rate(dropout, skipped):
    cumulative = 1 - np.cumprod(1 - dropout, axis=-1)
    kept = np.append(~skipped, True)
    converted = caseload.from_cumulative(np.where(kept, cumulative, np.nan), exact=True)
    assert (1 - np.cumprod(1 - converted, axis=-1))[..., kept] == approx(cumulative[..., kept])


def test_the_ceiling_is_where_a_long_run_ends():
    dropout = np.broadcast_to([0.4, 0.2, 0.1], (300, 1, 3))
    acceptors = np.full((300, 1), 100.0)
    active = caseload.project(acceptors, dropout, np.zeros(1)).active
    assert caseload.ceiling(acceptors, dropout)[0] == approx(active[-1])
