"""Departures are in logarithms, from counts so large that chance plays no part."""

import math

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from engine.methods import outliers

LARGE = 15


def slips(departures, cohorts=False, grades=False):
    return outliers.slips(np.expm1(LARGE + np.array(departures)), cohorts=cohorts, grades=grades)


def by_year(*values):
    return np.reshape(values, (-1, 1, 1, 1))


@pytest.mark.parametrize("slip", [0.4, -0.4])
@pytest.mark.parametrize("cell", [(3, 1, 0, 2), (0, 0, 1, 0), (6, 2, 1, 4)])
@pytest.mark.parametrize("years", [2, 7])
def test_a_slip_alone_is_found_whatever_the_growth_and_the_sizes(years, cell, slip, monkeypatch):
    monkeypatch.setattr(outliers, "CELLS_AT_A_TIME", 100)
    year, series, sex, level = np.indices((years, 3, 2, 5))
    true = 0.3 * year * (series - 0.5) + 0.3 * sex * series - 0.1 * level**2
    typed, cell = true.copy(), (min(cell[0], years - 1), *cell[1:])
    typed[cell] += slip
    found = slips(typed, cohorts=years > 2, grades=True)
    assert np.argwhere(found.excess > 1).tolist() == [list(cell)]
    assert_allclose(found.excess[cell], 0.4 / 0.08)
    assert_allclose(found.expected[cell], math.expm1(LARGE + true[cell]))


@pytest.mark.parametrize(("usual", "typed"), [(36, 100), (100, 36), (0, 100)])
def test_a_small_count_may_stray_by_four_over_the_root_of_the_larger_figure(usual, typed):
    counts = np.full((5, 1, 1, 5), float(usual))
    counts[2, 0, 0, 2] = typed
    found = outliers.slips(counts, cohorts=True, grades=False)
    assert_allclose(found.excess[2, 0, 0, 2], abs(math.log((typed + 1) / (usual + 1))) / (4 / 10))
    assert found.expected[2, 0, 0, 2] == pytest.approx(usual)
    assert outliers.chance_scatter(np.array([0, 1, 400])).tolist() == [4, 4, 0.2]


def test_a_large_cohort_is_no_slip_where_cohorts_move_up():
    bulge = 0.4 * np.eye(7)[:, None, None, :]
    assert slips(bulge).excess[3, 0, 0, 3] == pytest.approx(0.4 / 0.08)
    assert slips(bulge, cohorts=True).excess[3, 0, 0, 3] == pytest.approx(0)
    bulge[3, ..., 3], bulge[4, ..., 4] = 0.6, 0.3  # It misses by 0.2, 0.3, 0.6 and 0.6.
    assert slips(bulge, cohorts=True).excess[3, 0, 0, 3] == pytest.approx(0.3 / 0.08)


def test_a_change_in_both_sexes_is_no_slip():
    departures = np.zeros((5, 1, 2, 5))
    departures[2, 0, :, 2] = 0.4
    assert slips(departures).excess == pytest.approx(0)


def test_a_slip_is_the_least_miss_over_five_times_the_scatter():
    # The misses are (-0.5, -0.1), (0.5, 0.4) and (-0.4, 0.1), and their medians' median size 0.3.
    one = by_year(0, 0.5, 0.1)
    for series in slips(np.hstack([one, 2 * one])).excess[..., 0, 0].T:
        assert_allclose(series, np.array([0.1, 0.4, -0.1]) / (5 * 1.48 * 0.3))
    assert np.isnan(slips(by_year(0, 0.5)).excess).all()


def test_with_five_years_a_level_has_its_own_scatter_and_one_of_four_neighbours_may_disagree():
    departures = np.zeros((5, 2, 1, 5))
    departures[:, 1, 0, 0] = [0, 0.1, 0.9, 0.2, 0.05]
    # The 0.9 misses by 0.7, 0.8, 0.85 and 0.9. The years' median misses: 0.5, 0.1, 0.825, 0.1, 0.5.
    assert_allclose(slips(departures).excess[2, 1, 0, 0], 0.8 / (5 * 1.48 * 0.5))
    assert_allclose(slips(departures[:4]).excess[2, 1, 0, 0], 0.7 / 0.08)


@pytest.mark.parametrize("sign", [1, -1])
def test_in_a_single_year_a_grade_may_be_two_and_a_half_times_those_near_it(sign):
    departures = sign * np.array([[[[0.7, 0, 0.1, 2, 0.4, 0.2, 0.6][::sign]]]])
    found = slips(departures, grades=True)  # The 2 misses by 1.6, 1.8, 1.9 and 2.
    assert_allclose(found.excess.ravel(), [0, 0, 0, (1.8 - math.log(2.5)) / 0.08, 0, 0, 0])
    assert_allclose(found.expected[0, 0, 0, 3], math.expm1(LARGE + sign * (2 - 1.85)))
    assert np.isnan(slips(departures).excess).all()


@pytest.mark.parametrize(
    ("others", "size", "limit"),
    [
        ([0, 0, 0, 0], 1e6, 0.07),
        ([0], 1e6, 0.07),
        ([0], 25, 4 / 5),
        ([0, 0, 0, 0], 400, 4 / 20),
        ([0.01, 0.02, 0.03, 0.05], 1e6, 0.03 + 5 * 1.48 * 0.02),
        ([-0.1, -0.1, -0.1, -0.1], 1e6, 0.07),  # To stop falling is no jump.
    ],
)
def test_a_jump_is_beyond_seven_percent_and_chance_and_five_times_the_scatter(others, size, limit):
    change = np.array([[*others, limit - 0.001], [*others, limit + 0.001]]).T
    for signed in (change, -change):
        assert np.argwhere(outliers.jumps(signed, np.array(size))).tolist() == [[len(others), 1]]


@pytest.mark.parametrize(
    ("shares", "scale", "heaped"),
    [
        ([0.5, 0.081, 0.041], 1000, 0.081),
        ([0.5, 0.079, 0.041], 1000, nan),
        ([0.5, 0.2, 0], 5, 0.2),  # Chance allows 4 / sqrt(450), which is 0.19.
        ([0.5, 0.2, 0], 4, nan),
        ([0.5, 0.041, nan], 1000, 0.2705),
        ([0.5, 0.039, nan], 1000, nan),  # Most round ages must be 4% high.
    ],
)
def test_heaping_is_the_median_excess_of_round_ages_over_those_beside(shares, scale, heaped):
    counts = scale * np.array([[[45.0, 40, 35, 32, 30, 28, 21, 20, 19]]])
    counts[..., 1::3] *= 1 + np.array(shares)
    excess, persons = outliers.heaping(counts, np.arange(9) % 3 == 1)
    assert_allclose(excess, [[heaped]])
    assert_allclose(persons, [[np.nanmedian(shares) * scale * (40 + 30 + 20)]])


def test_a_shift_brings_the_value_of_years_before_and_levels_below():
    values = np.array([[1.0, 2, 3], [4, 5, 6]])
    assert_array_equal(outliers.shifted(values, 1), [[nan] * 3, [1, 2, 3]])
    assert_array_equal(outliers.shifted(values, -1, 2), [[nan, nan, 4], [nan] * 3])
