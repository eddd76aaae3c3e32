import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from engine.methods import flows
from engine.methods.flows import Rates


def test_standard_rates_divide_next_years_pupils_by_this_years():
    enrolment = np.array([[[1000.0, 800, 500]], [[1100, 850, 900]]])
    repeaters = np.array([[[7.0, 8, 9]], [[200, 100, 60]]])
    rates = flows.standard_rates(enrolment, repeaters)
    assert_allclose(rates.repetition[0, 0], [200 / 1000, 100 / 800, 60 / 500])
    assert_allclose(rates.promotion[0, 0], [750 / 1000, 840 / 800, 440 / 500])
    assert_allclose(rates.dropout[0, 0], [50 / 1000, -140 / 800, 0])
    assert np.isnan(rates)[:, 1].all()


def test_rounding_dust_is_no_dropout_but_one_pupil_in_a_billion_is():
    enrolment = np.array([[10, 1e9, 5], [9, 1, 1e9 - 1]])
    repeaters = np.array([[0.0, 0, 0], [9, 0, 0]])
    dropout = flows.standard_rates(enrolment, repeaters).dropout[0]
    assert dropout[0] == 0  # In floats, 1 - 0.9 - 0.1 is below 0.
    assert_allclose(dropout[1], 1e-9, rtol=1e-6)


def test_the_uis_rule_divides_both_sexes_by_the_larger_excess_except_in_the_last_grade():
    repetition = np.array([[[0.2, 0.1, 0.1, 0.3], [0.1, 0.3, 0.2, 0.1]]])
    promotion = np.array([[[1.05, 0.95, 0.8, 0.9], [0.8, 0.8, 0.6, 0.9]]])
    k = np.array([0.2 + 1.05, 0.3 + 0.8, 1, 1])
    given = Rates(repetition, 1 - repetition - promotion, promotion)
    rates = flows.without_negative_dropout(given, sex_axis=1)
    assert_allclose(rates.repetition, repetition / k)
    assert_allclose(rates.promotion, promotion / k)
    assert_allclose(rates.dropout[0], [[0, 0.05 / 1.1, 0.1, -0.2], [0.35 / 1.25, 0, 0.2, 0]])


def test_the_uis_rule_goes_by_one_sex_where_the_other_is_missing():
    repetition = np.array([[[0.25, 0], [nan, 0]], [[0.1, 0], [nan, 0]]])
    rates = flows.without_negative_dropout(Rates(repetition, -repetition, np.ones(2)), sex_axis=1)
    assert_allclose(rates.repetition[..., 0], [[0.25 / 1.25, nan], [0.1 / 1.1, nan]])


@pytest.mark.parametrize(
    ("projected", "pinned", "expected"),  # Repetition, dropout and promotion.
    [
        ((0.2, 0.1), (nan, nan, nan), (0.2, 0.1, 0.7)),
        ((0.2, -0.1), (nan, nan, nan), (0.2, -0.1, 0.9)),
        ((0.7, 0.4), (nan, nan, nan), (0.7, 0.3, 0)),
        ((1.2, 0.1), (nan, nan, nan), (1, 0, 0)),
        ((0.2, 0.1), (0.95, nan, nan), (0.95, 0.05, 0)),
        ((0.2, 0.1), (nan, 0.3, nan), (0.2, 0.3, 0.5)),
        ((0.2, 0.1), (nan, 0.9, nan), (0.1, 0.9, 0)),
        ((1.2, 0.1), (nan, -0.1, nan), (1, -0.1, 0.1)),
        ((0.2, 0.1), (nan, nan, 0.5), (0.2, 0.3, 0.5)),
        ((0.2, 0.1), (nan, nan, 0.95), (0.05, 0, 0.95)),
        ((0.2, 0.1), (nan, nan, 1.1), (0, -0.1, 1.1)),
        ((0.2, 0.1), (nan, 0.15, 0.6), (0.25, 0.15, 0.6)),
        ((0.2, 0.1), (0.35, nan, 0.6), (0.35, 0.05, 0.6)),
    ],
)
def test_rates_that_are_not_pinned_give_way_until_the_three_sum_to_one(projected, pinned, expected):
    rates = flows.settle(*np.array(projected), Rates(*np.array(pinned)))
    assert rates == pytest.approx(expected)


def test_an_empty_grade_needs_no_rates():
    rates = np.array([[0.1, nan, 0.3], [0.8, nan, 0.7]])
    assert_allclose(flows.advance(np.array([50.0, 0, 20]), *rates, np.array(7.0)), [12, 40, 6])


def test_a_projection_takes_last_years_rates_and_this_years_entrants_and_keeps_what_is_given():
    given = np.array([[100, 80], [nan, nan], [nan, 50], [nan, nan], [nan, nan]])
    repetition = np.array([[0.1, 0.2], [0.3, 0.1], [0.2, 0.4], [0.5, 0.5], [0.5, 0.5]])
    promotion = np.array([[0.7, 0.8], [0.6, 0.9], [0.5, 0.6], [0.5, 0.5], [0.5, 0.5]])
    entrants, ahead = np.array([1.0, 110, 94, 70, 60]), np.array([0, 1, 1, 1, 0], bool)
    expected = [[100, 80], [10 + 110, 16 + 70], [36 + 94, 50], [26 + 70, 20 + 65], [nan, nan]]
    assert_allclose(flows.project(given, repetition, promotion, entrants, ahead), expected)
    assert np.isnan(given[1]).all()
