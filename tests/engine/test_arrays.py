import numpy as np
from numpy import nan
from numpy.testing import assert_array_equal

from engine import arrays


def test_only_an_empty_cell_is_unknown_and_filled():
    values = np.array([0, nan, -2, nan])
    assert arrays.known(values).tolist() == [True, False, True, False]
    assert_array_equal(arrays.fill_missing(values, np.array([5, 6, 7, nan])), [0, 6, -2, nan])


def test_a_ratio_is_missing_where_it_would_be_infinite():
    quotients = arrays.ratio(np.array([3, 3, 0, 3, 0, 1e300]), np.array([-4, 1, 2, 0, 0, 1e-300]))
    assert_array_equal(quotients, [-0.75, 3, 0, nan, nan, nan])


def test_none_of_nobody_is_nobody_even_at_an_unknown_rate():
    products = arrays.times_rate(np.array([0, 1, 8, 8, nan]), np.array([nan, 0.5, 0.25, nan, 0]))
    assert_array_equal(products, [0, 0.5, 2, nan, nan])


def test_marks_are_found_along_an_axis_and_through_all():
    marks = np.array([[0, 0, 0], [0, 1, 1]], bool)
    assert arrays.any_along(marks, 1).tolist() == [False, True]
    assert isinstance(arrays.any_along(marks, (0, 1)), np.ndarray)
    assert arrays.first_marked(marks) == 4
    assert arrays.first_marked(~marks) == 0
    assert arrays.first_marked(marks[0]) is None


def test_axes_are_reordered_by_name_and_those_lacking_are_added():
    values = np.array([[1, 2, 3], [4, 5, 6]])
    turned = arrays.with_axes(values, ["SEX", "GRADE"], ["GRADE", "REGION", "SEX"])
    assert turned.tolist() == [[[1, 4]], [[2, 5]], [[3, 6]]]
