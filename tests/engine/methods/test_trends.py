import math
import statistics
from itertools import pairwise

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from engine.methods import trends

YEARS = np.array([2000.0, 2001, 2003, 2004, 2008, 2010])[:, None]
HISTORY = np.array([[3, 1, nan, 8, 6, nan], [nan, 2, 9, nan, nan, 4], [nan] * 6]).T
# Student's t, two-sided at 5%, as in any statistical table.
CRITICAL = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776, 5: 2.571, 6: 2.447, 7: 2.365, 8: 2.306}
CRITICAL |= {9: 2.262, 10: 2.228, 15: 2.131, 20: 2.086, 30: 2.042, 120: 1.980}


def column(*values):
    return np.array(values, float)[:, None]


def test_averages_pass_over_the_years_that_are_missing():
    assert_allclose(trends.last(HISTORY), [6, 4, nan])
    assert_allclose(trends.mean(HISTORY), [18 / 4, 15 / 3, nan])
    assert_allclose(trends.median(HISTORY), [(3 + 6) / 2, 4, nan])
    weighted = trends.weighted_mean(HISTORY, column(1, 2, 3, 4, 5, 6))
    assert_allclose(weighted, [(3 + 2 + 32 + 30) / 12, (4 + 27 + 24) / 11, nan])
    assert_array_equal(trends.latest(HISTORY, 4).T, [[3, 1, 8, 6], [nan, 2, 9, 4], [nan] * 4])


def test_smoothing_moves_the_level_a_share_of_the_way_to_each_year():
    # 3, 2.5, 3.875, 4.40625; and 2, 3.75, 3.8125.
    assert_allclose(trends.smooth(HISTORY, 0.25), [4.40625, 3.8125, nan])


@pytest.mark.parametrize("series", [0, 1])
@pytest.mark.parametrize("scale", [1, 1e-7])
def test_a_line_has_the_textbook_statistics_on_the_true_years(series, scale):
    history = HISTORY * scale
    used = ~np.isnan(history[:, series])
    x, y = YEARS[used, 0].tolist(), history[used, series].tolist()
    slope, intercept = statistics.linear_regression(x, y)
    r = statistics.correlation(x, y)
    residuals = [rate - intercept - slope * year for year, rate in zip(x, y, strict=True)]
    steps = sum((b - a) ** 2 for a, b in pairwise(residuals))

    trend = trends.linear(YEARS, history)
    assert_allclose(trend.values[:, series], intercept + slope * YEARS[:, 0])
    assert_allclose(trend.slope[series], slope)
    assert_allclose(trend.t_statistic[series], r * math.sqrt((len(x) - 2) / (1 - r**2)))
    assert_allclose(trend.durbin_watson[series], steps / sum(e**2 for e in residuals))


def test_an_exact_fit_has_no_statistics_and_is_weak_only_if_two_points_make_a_slope():
    history = np.array([[nan, 0.7, nan], [0.1, nan, 0.4], [0.3, 0.3, nan], [0.1, 0.2, 0.4]]).T
    trend = trends.linear(YEARS[:3], history)
    assert trend.values[:, 0] == pytest.approx(0.7)
    assert trend.slope == pytest.approx([0, 0.1, 0, 0.1])
    assert np.isnan([trend.t_statistic, trend.durbin_watson]).all()
    assert trend.is_weak.tolist() == [False, True, False, False]


@pytest.mark.parametrize(("degrees", "critical"), CRITICAL.items())
def test_a_slope_is_weak_below_students_t_with_two_degrees_fewer_than_points(degrees, critical):
    t = np.array([critical - 0.002, critical + 0.002, -critical + 0.002, -critical - 0.002])
    trend = trends.Trend(None, t * 1e-9, t, None, np.full(4, degrees + 2))
    assert trend.is_weak.tolist() == [True, False, True, False]


def test_a_logistic_curve_is_continued_under_its_ceiling():
    curve = column(*(1.5 / (1 + math.exp(1 - 0.3 * (year - 2000))) for year in YEARS[:, 0]))
    trend = trends.logistic(YEARS, np.where(YEARS < 2005, curve, nan), ceiling=1.5)
    assert_allclose(trend.values, curve)
    assert_allclose(trend.slope, 0.3)


@pytest.mark.parametrize(("low", "high"), [(0, 1), (-0.1, 1.3)])
def test_a_rate_on_or_past_a_bound_counts_as_halfway_to_the_nearest_inside(low, high):
    log_odds = [math.log(p / (1 - p)) for p in (0.1, 0.2, 0.7, 0.85)]
    slope, _ = statistics.linear_regression([2000, 2001, 2003, 2004], log_odds)
    assert_allclose(trends.logistic(YEARS, column(low, 0.2, 0.7, high, nan, nan)).slope, slope)


def test_a_rate_a_hair_under_the_ceiling_does_not_break_the_curve():
    assert_allclose(trends.logistic(YEARS[:2], column(math.nextafter(1, 0), 1)).values, 1)


def test_a_series_with_no_rate_inside_stays_at_its_last_bound():
    history = np.array([[2, -0.1, nan], [0, 1.8, nan]]).T
    assert_allclose(trends.logistic(YEARS[:3], history, 1.5).values, [[0, 1.5]] * 3)


def test_a_target_is_reached_in_a_straight_line_from_the_last_rate_and_held():
    history = column(9, 2, nan, nan, nan, nan).repeat(2, axis=1)
    path = trends.to_target(YEARS, history, np.array([12, nan]), 2006)
    assert_allclose(path.T, [[2, 2, 2 + 10 * 2 / 5, 2 + 10 * 3 / 5, 12, 12], [2] * 6])


@pytest.mark.parametrize("year", [2000, 2001])
def test_a_target_year_that_has_come_applies_at_once(year):
    path = trends.to_target(YEARS, column(9, 2, nan, nan, nan, nan), np.array([12.0]), year)
    assert path[1:, 0].tolist() == [12] * 5
