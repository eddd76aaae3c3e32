import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from engine.models.demand.methods import trend_curves

K = np.arange(1.0, 11)
SHAPES = {
    "constant": 0 * K + 7,
    "linear": 100 - 3 * K,
    "logarithmic": 100 - 9 * np.log(K),
    "exponential": 100 * 0.9**K,
    "power": 100 * K**-0.3,
}


def history(values, ahead):
    return np.array([*values, *[np.nan] * ahead], float)[:, None]


@pytest.mark.parametrize("name", trend_curves.NAMES)
def test_best_finds_the_curve_that_made_the_last_years(name):
    fitted = trend_curves.fit(history([1, 999, *SHAPES[name][:5]], 5), 5)
    assert trend_curves.NAMES[fitted.best[0]] == name
    assert fitted.along(fitted.choice("best"))[2:, 0] == approx(SHAPES[name])


@given(st.lists(st.integers(1, 10_000), min_size=2, max_size=8))
def test_each_curve_is_numpys_least_squares(values):
    k, later = np.arange(1, len(values) + 1), len(values) + 2
    fitted = trend_curves.fit(history(values, 2), 8).values[:, -1, 0]
    lines = [
        np.polyval(np.polyfit(along(k), of(values), 1), along(later))
        for of in (np.array, np.log)
        for along in (np.array, np.log)
    ]
    assert fitted == approx([values[-1], *lines[:2], *np.exp(lines[2:])], abs=1e-6)


def test_a_gap_keeps_its_place_and_a_zero_rules_out_the_logarithm():
    fitted = trend_curves.fit(history([0, np.nan, 20], 1), 3)
    assert fitted.along(fitted.choice("exponential"))[-1, 0] == approx(30)


def test_each_series_is_fitted_to_its_own_last_years_and_chooses_its_own_curve():
    nan = np.nan
    fitted = trend_curves.fit(np.array([[0, 1, 2, 4, nan], [5, 3, 0, nan, nan]]).T, 3)
    assert fitted.choice("exponential").tolist() == [3, 1]
    line = [8 / 3 - 2.5 * (year - 1) for year in range(5)]
    values = fitted.along(fitted.choice("exponential"))
    np.testing.assert_allclose(values.T, [[nan, 1, 2, 4, 8], line])
    np.testing.assert_allclose(fitted.values[0].T, [[nan, 4, 4, 4, 4], [0, 0, 0, 0, 0]])


def test_the_error_is_the_root_mean_square_in_the_series_own_unit():
    error = trend_curves.fit(history([10, 40, 40], 2), 3).error[:, 0]
    assert error[0] == approx((30**2 / 3) ** 0.5)
    assert error[1] == approx(((5**2 + 10**2 + 5**2) / 3) ** 0.5)  # The line is 15, 30, 45.


@pytest.mark.parametrize("values", [[3, 7], [41_234_567, 39_876_543], [0.0013, 0.0011]])
def test_of_curves_that_fit_equally_well_the_earliest_is_best(values):
    assert trend_curves.NAMES[trend_curves.fit(history(values, 1), 2).best[0]] == "linear"


def test_a_series_of_zeros_is_constant():
    assert trend_curves.NAMES[trend_curves.fit(history([0, 0, 0], 1), 3).best[0]] == "constant"
