from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

from engine.methods.flows import Rates
from engine.models.step.methods.cohort import follow

shapes = st.tuples(st.just(2), st.integers(1, 4), st.integers(1, 5))
some_rates = arrays(float, shapes, elements=st.floats(0, 0.45)).map(
    lambda both: Rates(both[0], both[1], 1 - both[0] - both[1])
)


def traced(rates, entry, varying):
    """One entrant's chances, moved on a year at a time as in a flow diagram."""
    (years, grades), found = rates.repetition.shape, Counter()
    pupils = np.eye(grades)[0]
    for spent in range(1, 120):
        year = min(entry + spent - 1, years - 1) if varying else entry
        repeating, leaving, passing = (rate[year] * pupils for rate in rates)
        found.update(years=pupils.sum(), dropouts=leaving.sum(), graduates=passing[-1])
        found.update(graduate_years=spent * passing[-1], on_time=passing[-1] * (spent == grades))
        found.update(dict(enumerate(passing[:-1], 1)))
        pupils = repeating + np.r_[0, passing[:-1]]
    return found


@pytest.mark.parametrize("varying", [False, True])
@given(some_rates)
def test_the_sums_agree_with_a_cohort_traced_year_by_year(varying, rates):
    cohort = follow(rates, varying=varying)
    for entry in range(len(rates.repetition)):
        expected = traced(rates, entry, varying)
        for name in ("graduates", "dropouts", "on_time", "years", "graduate_years"):
            assert getattr(cohort, name)[entry] == approx(expected[name])
        reached = [1, *(expected[grade] for grade in range(1, rates.repetition.shape[1]))]
        assert cohort.survival[entry] == approx(reached)


def test_repetition_of_everybody_gives_no_result():
    rates = Rates(np.array([[0.1, 1.0]]), np.zeros((1, 2)), np.array([[0.9, 0.0]]))
    assert np.isnan(follow(rates, varying=False).graduates).all()


def test_each_region_survives_by_its_own_rates():
    repetition = np.array([[[0.2, 0.1, 0.0], [0.5, 0.2, 0.1], [1.0, 0.1, 0.1], [0.2, 1.0, 0.1]]])
    promotion = np.array([[[0.6, 0.45, 1.0], [0.4, 0.2, 0.9], [0.0, 0.9, 0.9], [0.4, 0.0, 0.9]]])
    rates = Rates(repetition, 1 - repetition - promotion, promotion)
    expected = [  # The product of p / (1 - r) over the grades below.
        [1, 0.6 / 0.8, 0.6 / 0.8 * 0.45 / 0.9],
        [1, 0.4 / 0.5, 0.4 / 0.5 * 0.2 / 0.8],
        [np.nan, np.nan, np.nan],
        [1, 0.4 / 0.8, np.nan],
    ]
    np.testing.assert_allclose(follow(rates, varying=False).survival[0], expected)


def test_repetition_above_100_percent_gives_no_result():
    rates = Rates(np.array([[1.2]]), np.array([[-0.3]]), np.array([[0.1]]))
    assert np.isnan(follow(rates, varying=False).years).all()
