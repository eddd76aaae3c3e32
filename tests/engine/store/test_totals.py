import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from engine.store import totals
from engine.store.variable import Variable

VALUES = np.array([[1.0, 2, 4], [8, 16, 32]])
WEIGHTS = np.array([[1.0, 3, 0], [2, 5, 7]])
# Each region and their total, by the first two grades together and the third alone.
RUNS = [[range(1), range(1, 2), range(2)], [range(2), range(2, 3)]]


def combined(aggregate, values=VALUES, weights=WEIGHTS, axes=("REGION", "GRADE"), **definition):
    variable = Variable("X", "", axes, aggregate=aggregate, **definition)
    return totals.combine(variable, np.array(values), weights, RUNS)


def test_counts_are_summed():
    assert combined("sum").tolist() == [[1 + 2, 4], [8 + 16, 32], [1 + 2 + 8 + 16, 4 + 32]]


def test_a_mean_is_weighted_but_a_single_cell_needs_no_weight():
    expected = [[(1 + 6) / 4, 4], [(16 + 80) / 7, 32], [(1 + 6 + 16 + 80) / 11, 32]]
    assert_allclose(combined("mean"), expected)


def test_a_weight_holds_along_an_axis_that_it_lacks():
    means = combined("mean", weights=np.array([[1.0], [3]]))
    assert_allclose(means[2], [(1 + 2 + 24 + 48) / 8, (4 + 96) / 4])


def test_a_missing_part_leaves_no_total_unless_it_has_no_weight():
    values = [[1, nan, nan], [8, 16, 32]]
    assert_array_equal(combined("sum", values), [[nan, nan], [24, 32], [nan, nan]])
    assert_array_equal(combined("mean", values)[2], [nan, 32])


def test_the_empty_cells_of_a_sparse_variable_are_left_out_with_their_weights():
    values = [[1, nan, nan], [8, 16, 32]]
    assert_array_equal(combined("sum", values, sparse=True), [[1, nan], [24, 32], [25, 32]])
    assert_allclose(combined("mean", values, sparse=True)[2], [(1 + 16 + 80) / 8, 32])


def test_there_is_no_total_where_the_definition_has_none():
    assert_array_equal(combined("none"), [[nan, 4], [nan, 32], [nan, nan]])
    assert_array_equal(combined("sum", no_total=("GRADE",)), [[nan, 4], [nan, 32], [nan, 36]])
    assert_array_equal(combined("sum", axes=("PERIOD", "GRADE")), [[3, 4], [24, 32], [nan, nan]])


class Held:
    """Stands in for a file: two weights with unlike axes, and marks of missing figures."""

    def __init__(self):
        self.variables = {
            "PUPILS": Variable("PUPILS", "", ("GRADE", "REGION")),
            "SHARE": Variable("SHARE", "", ("REGION",)),
            "MISSING": Variable("MISSING", "", ("GRADE", "REGION")),
        }
        self.values = {
            "PUPILS": [[10, 40], [20, 50], [30, 60]],
            "SHARE": [0.5, 0.1],
            "MISSING": [[nan, nan], [nan, 1], [nan, nan]],
        }

    def read(self, variable, window):
        values = np.array(self.values[variable.name], float)
        for axis, name in enumerate(variable.dimensions):
            values = values.take(window.get(name, range(values.shape[axis])), axis)
        return values


@pytest.mark.parametrize(
    ("weight", "expected"),
    [
        ((), [[1]]),
        (("SHARE",), [[0.5], [0.1]]),
        (("PUPILS", "SHARE"), [[10 * 0.5, 30 * 0.5], [40 * 0.1, 60 * 0.1]]),
    ],
)
def test_a_mean_is_weighted_by_the_product_of_all_its_weights(weight, expected):
    variable = Variable("X", "", ("REGION", "GRADE"), aggregate="mean", weight=weight)
    weights = totals.weights_of(Held(), variable, {"GRADE": [0, 2]})
    assert weights.shape == np.shape(expected)
    assert_allclose(weights, expected)


def test_a_gap_in_any_grade_marks_a_variable_that_has_no_grades():
    variable = Variable("X", "", ("SEX", "REGION"), sparse=True, gaps="MISSING")
    window = {"REGION": [1, 0], "GRADE": [0]}
    assert totals.gaps_of(Held(), variable, window).tolist() == [[True, False]]
