import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose

from engine.models.ratios.methods import progression
from engine.models.ratios.methods.progression import Moves, Swings


def test_the_mean_ratios_of_the_enrollcast_manual():
    history = np.array([[100.0, 90, 80], [110, 95, 88], [120, 99, 91]])
    ratios = progression.average(Moves.into(history, [1, 2]), "mean")
    assert_allclose(ratios, [nan, 0.925, 0.9678363])


def test_a_move_needs_both_counts_and_pupils_in_the_grade_below():
    moves = Moves.between(np.array([[1, 0, nan, 30, 40, 9]]), np.array([[7, 2, 5, 6, nan, 0]]))
    assert_allclose(moves.arrived, [[nan, 2, nan, nan, nan, 0]])
    assert_allclose(moves.feeder, [[nan, 1, nan, nan, nan, 40]])


def test_only_adjacent_years_make_a_transition():
    has_data = np.array([1, 1, 1, 0, 1, 1, 0, 1], bool)
    assert progression.transitions(has_data) == [1, 2, 5]
    assert progression.transitions(has_data, 2) == [2, 5]
    assert progression.transitions(has_data, 9) == [1, 2, 5]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("mean", (0.9 + 1.5 + 0.8) / 3),
        ("geometric", (0.9 * 1.5 * 0.8) ** (1 / 3)),
        ("median", 0.9),
        ("last", 0.8),
        ("weighted", (1 * 0.9 + 3 * 1.5 + 4 * 0.8) / 8),
        ("pooled", (90 + 30 + 40) / (100 + 20 + 50)),
    ],
)
def test_each_average_skips_a_missing_ratio(method, expected):
    arrived = np.array([[90, nan, nan], [nan, 7, nan], [30, nan, nan], [40, nan, nan]])
    moves = Moves.of(arrived, np.array([[100.0], [10], [20], [50]]))
    averages = progression.average(moves, method, np.array([1.0, 2, 3, 4]))
    assert_allclose(averages, [expected, 0.7, nan])


def test_a_ratio_of_zero_makes_the_geometric_mean_zero():
    assert progression.average(Moves(np.array([0.0, 8]), np.array([5.0, 9])), "geometric") == 0


def test_each_school_is_flat_for_its_own_years_and_then_recovers_by_stages():
    recovery = np.array([[[1.1, 1.2], [1.5, 1.6], [9, 9]], [[1.3, 1.4], [9, 9], [9, 9]]])
    swings = Swings(flat=np.array([1.0, 2, 0]), length=np.array([3.0, 3, 0]), recovery=recovery)
    over = [nan, nan]
    assert_allclose(swings.multipliers(1), [[1], [1], [nan]])
    assert_allclose(swings.multipliers(2), [[1.1, 1.2], [1, 1], over])
    assert_allclose(swings.multipliers(3), [[1.3, 1.4], [1.5, 1.6], over])
    assert np.isnan(swings.multipliers(4)).all()


def test_one_school_may_recover_in_a_single_stage_while_another_is_flat():
    swings = Swings(np.array([0.0, 1]), np.array([1.0, 2]), np.array([[[1.1], [1.2]]]))
    assert_allclose(swings.multipliers(1), [[1.1], [1]])


def test_a_missing_figure_reaches_only_the_grades_that_it_feeds():
    matrix = np.array([[0.1, 0, nan, 0], [0.9, 0, 0, 0.5], [0, 1, 0, 0], [0, 0, 0, 0]])
    following = progression.transformed(np.array([100, nan, 0, 40]), matrix)
    assert_allclose(following, [10, 90 + 20, nan, 0])
