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
