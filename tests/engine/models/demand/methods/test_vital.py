import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from engine.models.demand.methods import vital


def marks(years):
    return np.array([year == "x" for year in years])


@pytest.mark.parametrize(
    ("births", "deaths", "history"),
    [
        ("xxxx.x", "xx....", "xxxx.."),
        ("x.xx.x", "x.x...", "x.xx.."),
        ("..xx.x", "......", "..xx.."),
        ("xx..x.", "xx...x", "xx...."),
    ],
)
def test_births_are_history_until_the_first_break_after_the_last_deaths(births, deaths, history):
    assert vital.registered_years(marks(births), marks(deaths)).tolist() == marks(history).tolist()


def test_births_keep_the_shape_of_the_trend_after_a_given_figure_or_growth_rate():
    given = np.array([100, nan, 77, nan, 120, nan, nan, nan])
    trend = np.array([95.0, 90, 85, 80, 60, 50, 40, 30])
    growth = np.array([nan, 0.5, nan, nan, 0.5, nan, 0.2, nan])
    births = vital.project_births(given, trend, growth, marks("...xxxxx"))
    assert_allclose(births, [100, nan, 77, 80, 120, 120 * 50 / 60, 100 * 1.2, 120 * 30 / 40])


def test_births_keep_their_height_across_a_year_in_which_the_trend_is_zero():
    given, trend = np.array([[9, 20, nan, nan], [9, 10, 0, 4]])
    births = vital.project_births(given, trend, np.full(4, nan), marks(".xxx"))
    assert_allclose(births, [9, 20, 0, 8])


def test_each_cohort_loses_its_deaths_and_then_gains_its_migrants():
    empty = [nan, nan, nan]
    cohorts = vital.follow_cohorts(
        births=np.array([[1000.0], [800], [500]]),
        deaths=np.array([[20, 5, nan], [nan, 30, nan], empty])[:, None],
        death_rate=np.array([empty, [0.05, 0.5, 0.02], [0.1, 0.2, 0.25]])[:, None],
        migration=np.array([[0, 0, 0], [0.1, -0.2, 0], [0, 0, 0.1]])[:, None],
        counted=np.array([[nan, 900, nan], [700, nan, nan], empty])[:, None],
    )
    exposed, deaths, migrants, population = (figures[:, 0] for figures in cohorts)
    # Those counted at age 1 in the first year were 905 before their deaths.
    assert_allclose(exposed, [[1000, 905, nan], [800, 980, 900], [500, 700, 760]])
    assert_allclose(deaths, [[20, 5, nan], [40, 30, 18], [50, 140, 190]])
    assert_allclose(migrants[1:], [[76, -190, 0], [0, 0, 57]])
    assert_allclose(population, [[980, 900, nan], [700, 760, 882], [450, 560, 627]])
    assert_allclose(cohorts.death_rate[0, 0], [0.02, 5 / 905, nan])


def test_given_death_rates_are_carried_until_deaths_are_registered_or_history_ends():
    rates = np.array([[0.1, nan, 0.3, nan, nan], [0.2, nan, nan, 0.6, nan]]).T
    deaths = np.array([[nan] * 5, [nan, nan, 7, nan, nan]]).T
    carried = vital.before_registration(rates, deaths, marks("xxxx."))
    assert_allclose(carried.T, [[0.1, 0.2, 0.3, 0.3, nan], [0.2, 0.2, nan, 0.6, nan]])


def test_an_age_with_no_rate_takes_the_nearest_younger_one_but_not_the_infants():
    rates = np.array([[[0.9, nan, 0.2, nan], [0.8, 0.1, nan, 0.3], [nan, 0.4, nan, nan]]])
    expected = [[[0.9, nan, 0.2, 0.2], [0.8, 0.1, 0.1, 0.3], [nan, 0.4, 0.4, 0.4]]]
    assert_allclose(vital.from_younger_ages(rates), expected)
    assert_allclose(vital.from_younger_ages(np.array([[0.9]])), [[0.9]])
