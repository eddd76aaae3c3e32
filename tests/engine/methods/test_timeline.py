import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from engine.methods import timeline


def marks(*regions):
    """By year and region, from one string for each region."""
    return np.array([[year == "x" for year in region] for region in regions]).T


def test_a_year_has_data_if_it_has_over_half_the_cells_of_its_regions_fullest():
    filled = np.array([[6, 1], [4, 3], [3, 2], [1, 0]])
    values = np.where(np.arange(6) < filled[..., None], 0.0, nan).reshape(4, 2, 2, 3)
    assert_array_equal(timeline.years_with_data(values), marks("xx..", ".xx."))


@pytest.mark.parametrize(
    ("historic", "projected", "expected"),
    [
        ("......", "......", "xxxxx."),
        (".....x", "......", "xxxxxx"),
        ("......", "...x..", "xxx..."),
        ("......", "..x...", "xx...."),
        ("......", "x.....", "xxxxx."),  # Before the data begin, it ends nothing.
    ],
)
def test_history_runs_to_the_last_data_unless_told_otherwise(historic, projected, expected):
    years = timeline.historic_years(marks(".xx.x."), marks(historic), marks(projected))
    assert_array_equal(years, marks(expected))


def test_each_region_has_its_own_first_and_last_mark():
    some = marks(".x.x.", "xxx..", ".....", "...xx")
    assert_array_equal(timeline.since(some), marks(".xxxx", "xxxxx", ".....", "...xx"))
    assert_array_equal(timeline.up_to(some), marks("xxxx.", "xxx..", ".....", "xxxxx"))
    assert_array_equal(timeline.and_next_year(some), marks(".....", "xx...", ".....", "...x."))
    assert timeline.last_position(some).tolist() == [3, 2, -1, 4]


def test_a_shift_of_one_year_leaves_the_end_missing():
    values = np.array([[1.0, 2], [3, 4], [5, 6]])
    assert_array_equal(timeline.next_year(values), [[3, 4], [5, 6], [nan, nan]])
    assert_array_equal(timeline.last_year(values), [[nan, nan], [1, 2], [3, 4]])


def test_values_are_carried_forward_and_never_back():
    values = np.array([[nan, 3, nan, 0, nan], [7, nan, 2, nan, nan]]).T
    assert_array_equal(timeline.carried_forward(values).T, [[nan, 3, 3, 0, 0], [7, 7, 2, 2, 2]])
    assert timeline.positions(np.zeros((3, 2, 4))).tolist() == [[[0]], [[1]], [[2]]]
