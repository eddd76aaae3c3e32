import math

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from engine.methods import backtesting
from engine.methods.backtesting import COUNTRIES, SCHOOLS, GeneralMargin, PastRecord, PastTotals

TENTH_A_YEAR = GeneralMargin(least=0.1, chance=0, size_power=1, growth=1)


def marks(*regions):
    return np.array([[year == "x" for year in region] for region in regions]).T


def past_with(errors, sizes):
    """Errors are by origin and region, in general margins, and the same at every horizon."""
    logs = np.array(errors, float)[:, None, :, None] * 0.1 * np.arange(1, 6)[:, None, None]
    base = np.broadcast_to(np.array(sizes, float)[:, None], logs[:, :1].shape)
    return PastTotals(base, np.full(logs.shape, 70.0), 70 * np.exp(logs))


def stretches(errors, count):
    """The 80th percentile, worth count / horizon, against the horizon before, worth 4."""
    seen, found = np.quantile(np.abs(errors), 0.8, method="weibull"), [1]
    for horizon in range(1, 6):
        found.append(np.average([seen, found[-1]], weights=[count / horizon, 4]))
    return found[1:]


@pytest.mark.parametrize(("h", "n"), [(1, 1), (2, 30), (4, 250_000)])
def test_the_general_margins_are_the_documented_ones(h, n):
    assert_allclose(COUNTRIES.margin(h, n), h * math.sqrt(0.008**2 + (0.24 / n**0.2) ** 2))
    assert_allclose(SCHOOLS.margin(h, n), h**0.55 * math.sqrt(0.018**2 + 1.2**2 / n))
    assert SCHOOLS.margin(h, 0) == SCHOOLS.margin(h, 1) and SCHOOLS.margin(9, 1) == 2


def test_an_origin_has_two_moves_behind_it_and_an_outcome_ahead():
    data = marks("xxxxxxx.", "xx.xxx.x")
    assert_array_equal(backtesting.origins_of(data), marks("..xxxx..", "....xx.."))
    assert_array_equal(backtesting.origins_of(data, most=3), marks("...xxx..", "....xx.."))
    assert backtesting.origins_of(marks("x" * 20), backtesting.RANGE_ORIGINS).sum() == 10


def test_past_totals_set_each_projection_beside_the_years_that_followed():
    actual = np.full((9, 2, 1, 2), nan)
    actual[:8, 0, 0] = [[10 * year, 1] for year in range(8)]
    actual[:7, 1] = 3

    def forecast(origin, years):
        return np.full((years, 2, 1, 2), 100.0 * origin)

    record = PastRecord(actual, marks(".x...x...", ".x......."))
    past = backtesting.past_totals(record, forecast)
    assert past.base[..., 0].tolist() == [[[11, 6]], [[51, 6]]]
    assert_array_equal(past.outcome[..., 0, 0], [[21, 31, 41, 51, 61], [61, 71, nan, nan, nan]])
    assert_array_equal(past.projected[..., 0, 0], [[200] * 5, [1000, 1000, nan, nan, nan]])
    assert_array_equal(past.projected[..., 1, 0], [[200] * 5, [nan] * 5])
    assert past.summed().outcome[1, :2].tolist() == [[[61 + 6]], [[71]]]


def test_an_outcome_or_a_projection_of_nobody_gives_no_error():
    past = past_with([[-3, 1, 1]], [9, 9, 9])
    past.outcome[:, :, 1] = past.projected[:, :, 2] = 0
    assert_allclose(past.scaled_errors(TENTH_A_YEAR)[0, ..., 0], [[3, nan, nan]] * 5)


def test_a_series_is_stretched_toward_its_own_errors_if_it_has_three_origins():
    many, three = [0.5, -3, 1, 2, -0.2, 7], [2, 0.4, -1.5]
    errors = np.transpose([many, three + [nan] * 3, [1, 2] + [nan] * 4])
    stretch = backtesting.own_error_scale(past_with(errors, [9, 9, 9]), TENTH_A_YEAR)
    assert_allclose(stretch[..., 0].T, [stretches(many, 6), stretches(three, 3), [nan] * 5])


def test_a_horizon_tried_once_takes_that_one_error():
    past = past_with([[1], [1], [1]], [9])
    past.outcome[1:, 1:] = nan
    past.outcome[0, 1] = 70 * math.exp(5 * 0.2)
    assert_allclose(backtesting.own_error_scale(past, TENTH_A_YEAR)[1], (5 / 2 + 4) / (1 / 2 + 4))


def test_a_calm_past_shrinks_a_range_to_a_quarter_and_a_horizon_never_tried_changes_nothing():
    past = past_with([[0, 2]] * 8, [9, 9])
    past.outcome[:, 1:, 1] = nan
    stretch = backtesting.own_error_scale(past, TENTH_A_YEAR)
    assert_allclose(stretch[..., 0].T, [[4 / 12] + [0.25] * 4, [(8 * 2 + 4) / 12] * 5])


def test_schools_of_a_size_share_their_errors_and_at_most_eight_count_for_an_origin():
    errors = np.sqrt(np.arange(36.0)).reshape(3, 12)
    past, now = past_with(errors, [60] * 10 + [20_000] * 2), np.array([[15_000], [100], [10]])
    expected = [stretches(errors[:, 10:], 3 * 2), stretches(errors[:, :10], 3 * 8), [1] * 5]
    assert_allclose(backtesting.shared_error_scale(past, TENTH_A_YEAR, now)[..., 0].T, expected)


def test_each_horizon_is_stretched_by_its_own_errors():
    past = PastTotals(
        *(each.repeat(2, axis=-1) for each in past_with([[2]] * 3, [9]))
    )  # Two sexes.
    past.outcome[:, 1:] = nan
    past.outcome[0, 1] = 70 * math.exp(5 * 0.2)
    stretch = backtesting.shared_error_scale(past, TENTH_A_YEAR, np.array([[9]]))
    first = (6 * 2 + 4) / (6 + 4)
    assert_allclose(stretch.ravel(), [first] + [(2 / 2 * 5 + 4 * first) / (2 / 2 + 4)] * 4)


@pytest.mark.parametrize("bound", [50, 150, 400, 1000, 3000, 10_000])
def test_a_size_class_begins_at_its_bound(bound):
    past, now = past_with([[2]] * 4, [bound]), np.array([[bound - 1], [bound]])
    assert_allclose(backtesting.shared_error_scale(past, TENTH_A_YEAR, now)[0, :, 0], [1, 1.5])


@pytest.mark.parametrize("origins", [0, 2])
def test_with_under_three_origins_there_is_no_shared_error_scale(origins):
    past = past_with(np.ones((origins, 4)), [9] * 4)
    assert np.isnan(backtesting.shared_error_scale(past, TENTH_A_YEAR, np.ones((4, 1)))).all()


def test_a_margin_widens_at_least_half_as_fast_as_the_general_one_and_stops_at_two():
    stretch = np.array([[2, 0.5, 3], [nan] * 3]).T[..., None]
    ahead = np.array([-1, 0, 1, 2, 3, 4, 9])[:, None, None]
    margins = backtesting.margins(stretch, ahead, np.ones((2, 1)), TENTH_A_YEAR)
    assert_allclose(margins[:, 0, 0], [nan, nan, 2 * 0.1, 0.2 * math.sqrt(2), 3 * 0.3, 3 * 0.4, 2])
    assert np.isnan(margins[:, 1]).all()


def test_a_range_is_even_in_logarithms():
    assert_allclose(backtesting.bounds(np.array(600.0), np.log(1.5)), [400, 900])
