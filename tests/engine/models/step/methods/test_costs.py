import numpy as np
from numpy import nan
from numpy.testing import assert_allclose

from engine.methods.stocks import keep_up
from engine.models.step.methods import costs


def by_sex(boys, girls):
    """Three like years of one region, with a figure for each resource."""
    return np.array([[[boys, girls]]] * 3, float)


def test_progress_runs_from_the_base_year_to_the_target_year_and_stays():
    years = np.arange(2019, 2026)
    assert_allclose(costs.progress_to_target(years, 2020, 2024), [nan, 0, 0.25, 0.5, 0.75, 1, 1])


def test_a_target_in_the_base_year_is_met_a_year_later():
    assert_allclose(costs.progress_to_target(np.arange(2020, 2023), 2020, 2020), [0, 1, 1])


def test_each_norm_moves_in_a_straight_line_to_its_target():
    norms = costs.on_the_way(np.array([[40.0, 1], [32, 2]]), np.array([0, 0.25, 1]))
    assert_allclose(norms, [[40, 1], [38, 1.25], [32, 2]])


def test_prices_grow_from_the_latest_one_entered():
    prices = np.array([[100, nan], [nan, 50], [200, nan], [nan, nan]])
    costs.grow(prices, np.array([0.1, -0.2]))
    assert_allclose(prices, [[100, nan], [110, 50], [200, 40], [220, 32]])


def test_the_sexes_share_the_shortfall_from_a_minimum_by_their_pupils():
    needed = by_sex([2, 6, 0.25, 1], [4, 2, 0.25, nan])
    raised = costs.at_least(needed, np.array([10, 5, 1, 0]), by_sex([300], [100]))
    assert_allclose(raised, by_sex([2 + 3, 6, 0.25 + 0.375, 1], [4 + 1, 2, 0.25 + 0.125, nan]))


def test_with_no_pupils_the_sexes_share_a_minimum_equally():
    nothing = by_sex([0], [0])
    assert_allclose(costs.at_least(nothing, np.array([3.0]), nothing), by_sex([1.5], [1.5]))


def test_recruits_make_up_for_losses_once_a_surplus_has_left():
    added = keep_up(np.array([100.0, 110, 80, 85, 90]), np.array(0.1)).added
    # The staff is 100, 110, 99, 89.1 and 90.
    assert_allclose(added, [nan, 110 - 90, 0, 0, 90 - 80.19])


def test_the_stock_starts_with_the_first_known_need():
    assert_allclose(keep_up(np.array([nan, 50, 60]), np.array(0.2)).added, [nan, nan, 60 - 40])


def test_a_purchase_is_charged_to_the_sexes_that_want_it():
    charged = costs.among_sexes(np.array([8.0, 3, 0]), by_sex([6, 5, -1], [2, -2, -4]))
    assert_allclose(charged, by_sex([6, 3, 0], [2, 0, 0]))


def test_other_costs_are_their_proportion_of_a_total_that_includes_them():
    spending = by_sex([500, 250, 0, 0], [100, 50, 0, 0])  # Three quarters of 1,000 and of 200.
    proportions = by_sex([0, 0, 0.2, 0.05], [0, 0, 0.1, 0.15])
    assert_allclose(
        costs.other_costs(spending, proportions), by_sex([0, 0, 200, 50], [0, 0, 20, 30])
    )


def test_the_mean_ahead_needs_all_its_years():
    values = np.array([[1.0, 10], [2, 40], [6, 70], [7, 10]])
    none = [nan, nan]
    assert_allclose(costs.mean_ahead(values, 3), [[3, 40], [5, 40], none, none])
    assert_allclose(costs.mean_ahead(values, 4), [[4, 32.5], none, none, none])
    assert np.isnan(costs.mean_ahead(values, 5)).all()
