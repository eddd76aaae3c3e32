import numpy as np
from numpy import nan
from numpy.testing import assert_allclose

from engine.methods.interpolation import between, filled_in


def test_gaps_are_filled_in_a_straight_line_and_the_last_value_is_held():
    values = np.array([[nan, 10, nan, nan, 4, nan], [1, nan, 5, 6, nan, 9], [nan] * 6]).T
    expected = [[nan, 10, 8, 6, 4, 4], [1, 3, 5, 6, 7.5, 9], [nan] * 6]
    assert_allclose(filled_in(values).T, expected)


def test_rows_are_mixed_between_uneven_knots_and_held_beyond_them():
    knots, rows = np.array([10.0, 20, 60]), np.array([[1.0, 100], [3, 50], [11, 90]])
    mixed = between(np.array([[5, 12, 20], [50, 70, nan]]), knots, rows)
    assert_allclose(mixed[0], [[1, 100], [1 + 0.2 * 2, 100 - 0.2 * 50], [3, 50]])
    assert_allclose(mixed[1], [[3 + 0.75 * 8, 50 + 0.75 * 40], [11, 90], [nan, nan]])
