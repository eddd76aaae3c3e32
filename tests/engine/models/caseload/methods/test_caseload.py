import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy import nan
from numpy.testing import assert_allclose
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


def test_the_opening_caseload_leaves_at_the_first_cohorts_rate_for_the_longest_stay():
    dropout = np.array([[0.5, 0.4, 0.1], [0.2, 0.3, 0.6]])[:, None]
    active, served = caseload.project(np.array([[100.0], [40]]), dropout, np.array([1000.0]))
    assert active[:, 0] == approx([900 + 50, 810 + 30 + 32])
    assert served[:, 0] == approx([1000 + 100, 950 + 40])


def test_tables_a_and_b_are_geometric_series():
    a, b = caseload.factors(np.array([0.2, 0.5]), 11)
    assert a[-1] == approx([0.8 * (1 - 0.8**11) / 0.2, 1 - 0.5**11])
    assert b[-1] == approx([(1 - 0.8**11) / 0.2, 2 * (1 - 0.5**11)])


def test_there_is_no_ceiling_if_some_stay_for_ever():
    dropout = np.array([[[0.2, 0.2], [0.2, 0], [1, 0]]])
    assert_allclose(caseload.ceiling(np.full((1, 3), 100.0), dropout), [[400, nan, 0]])


def planned(targets, start, dropout):
    """Targets by region. Each opens with 80 clients, and takes 40 a period until its plan."""
    target = np.array(targets, float).T
    cells = np.ones((*target.shape, 1))
    rates = (cells * np.array(dropout)[:, None])[..., None]
    return caseload.plan(target, np.array(start), 40 * cells, cells, rates, 80 * cells[0])


def test_each_target_has_its_own_level_intake_from_the_one_before():
    plan = planned([[nan, 170, 115, nan], [999, nan, nan, 87.5]], [0, 2], [0.5, 0.5])
    # 170 = 80/4 + 200 (1/4 + 1/2), and 115 = (170 + 60) / 2.
    # 87.5 = 80/16 + 40 (1/16 + 1/8) + 100 (1/4 + 1/2). A target before the start does not count.
    assert_allclose(plan.acceptors[..., 0].T, [[200, 200, 60, nan], [nan, nan, 100, 100]])
    assert not plan.unreachable.any() and not plan.exceeded.any()


def test_a_target_may_be_exceeded_or_out_of_reach():
    targets = [[nan, 29.5], [nan, 30], [nan, 30.5], [nan, 0.5], [nan, 0], [nan, nan]]
    plan = planned(targets, [1] * 6, [0.5, 0.5, 0.5, 1, 1, 1])
    # At a rate of a half, 80 / 4 + 40 / 4 = 30 stay.
    assert_allclose(plan.acceptors[1, :, 0], [0, 0, 1, nan, 0, nan])
    assert np.argwhere(plan.exceeded).tolist() == [[1, 0]]
    assert np.argwhere(plan.unreachable).tolist() == [[1, 3]]


def test_an_empty_rate_comes_from_an_earlier_cohort_before_a_shorter_duration():
    dropout = np.array([[0.3, 0.2, nan], [0.4, nan, nan], [nan, nan, 0.1]])[:, None]
    expected = [[0.3, 0.2, 0.2], [0.4, 0.2, 0.2], [0.4, 0.2, 0.1]]
    assert_allclose(caseload.completed(dropout)[:, 0], expected)


def test_a_stretch_between_cumulative_shares_gets_one_level_rate():
    cumulative = np.array([[0.2, nan, 0.8, nan], [nan, 0.36, 1, 1]])
    exact, differences = (caseload.from_cumulative(cumulative, exact=way) for way in (True, False))
    assert_allclose(exact, [[0.2, 0.5, 0.5, nan], [0.2, 0.2, 1, 1]])
    assert_allclose(differences, [[0.2, 0.3, 0.3, nan], [0.18, 0.18, 0.64, 0]])


def test_a_pooled_rate_is_of_the_cohorts_counted_at_each_duration():
    dropouts = np.array([[10, 6, nan], [50, nan, nan], [7, 7, 7]])
    pooled = caseload.pooled_rate(dropouts, np.array([100, 300, nan]))
    assert_allclose(pooled, [60 / 400, 6 / 100, nan])


def test_periods_before_the_programme_have_no_figure():
    padded = caseload.with_earlier_periods(np.array([[1.0, 2, 3]]), 2)
    assert_allclose(padded, [[nan] * 3, [nan] * 3, [1, 2, 3]])


def test_a_sum_is_missing_only_if_both_parts_are():
    total = caseload.sum_of_known(np.array([1, 2, nan, nan]), np.array([4, nan, 8, nan]))
    assert_allclose(total, [5, 2, 8, nan])
