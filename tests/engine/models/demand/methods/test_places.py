import numpy as np
from numpy import nan
from numpy.testing import assert_allclose

from engine.models.demand.methods import places

COUNT = np.array([50, 120, 30, nan, nan])
POPULATION = np.array([100.0, 200, 300, 400, 500])
USABLE = np.array([True, True, False, False, False])


def test_a_year_with_no_count_takes_the_share_of_the_latest_usable_year():
    held = places.held_share(COUNT, POPULATION, USABLE)
    assert_allclose(held.share, [0.5, 0.6, 0.1, 0.6, 0.6])
    assert_allclose(held.number, [50, 120, 30, 240, 300])


def test_a_pinned_share_wins_in_its_own_year_alone():
    held = places.held_share(COUNT, POPULATION, USABLE, np.array([nan, 0.7, nan, 0.9, nan]))
    assert_allclose(held.share, [0.5, 0.7, 0.1, 0.9, 0.6])
    assert_allclose(held.number, [50, 140, 30, 360, 300])


def test_grades_add_up_to_their_levels():
    by_grade = np.array([[[1.0, 2, 4, 8, 16, 32]]])
    assert_allclose(places.by_level(by_grade, np.array([0, 1, 4])), [[[1, 14, 48]]])


def test_a_level_counts_its_own_ages_alone():
    pupils = np.array([[[1, 2, nan], [8, 16, 32]]])
    belongs = np.array([[1, 1, 0], [0, 1, 1]], bool)
    assert_allclose(places.of_ages(pupils, belongs), [[3, 48]])


def test_recent_years_end_with_each_regions_own_history():
    historic = np.array([[1, 1, 1, 1, 0], [1, 1, 1, 0, 0], [1, 0, 0, 0, 0]], bool).T
    recent = places.recent_years(historic, 2)
    assert recent.T.tolist() == [[0, 0, 1, 1, 0], [0, 1, 1, 0, 0], [1, 0, 0, 0, 0]]


def test_the_highest_value_is_of_the_marked_years_that_have_one():
    values = np.array([[90, 1, 5], [20, nan, 6], [30, 4, 7]])
    years = np.array([[0, 1, 0], [1, 1, 0], [1, 1, 0]], bool)
    assert_allclose(places.highest(values, years), [30, 4, nan])


def test_communes_keep_the_shares_of_the_latest_year_with_any_figure():
    none = [nan, nan, nan]
    key = np.array([none, [10, 30, 99], none, [30, 20, nan], [5, nan, 1], none])[:, None]
    shares = places.latest_shares(key, np.array([True, True, False]))
    assert_allclose(
        shares[:, 0], [none, [0.25, 0.75, 0], [0.25, 0.75, 0], [0.6, 0.4, 0], none, none]
    )
