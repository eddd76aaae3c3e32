import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from engine.methods import grade_spans


def school(*years):
    """One school with one sex, from a list of its grades for each year."""
    return np.array(years, float)[:, None, None, :]


def marks(*rows):
    return np.array([[grade == "x" for grade in row] for row in rows])


def drawn(mask):
    return ["".join(np.where(row, "x", ".")) for row in mask.reshape(-1, mask.shape[-1])]


def test_zeros_are_kept_only_between_classes_or_after_a_class_of_five_or_fewer():
    enrolment = school([0, 5, 0, 6, 0], [0, 0, 1, 0, 0], [4, 0, 0, 0, 0], [0, 0, 0, 0, 0])
    expected = school([nan, 5, 0, 6, nan], [nan, 0, 1, nan, nan], [4, 0, 0, nan, nan], [nan] * 5)
    assert_array_equal(grade_spans.taught(enrolment), expected)
    assert_array_equal(grade_spans.taught(school([9, 0, 5], [9, 0, nan]))[1], [[[9, nan, nan]]])


def test_a_grade_is_taught_if_either_sex_has_pupils():
    enrolment = np.array([[[[0, 9, 0], [7, nan, 0]], [[0, 0, 0], [0, 0, 8]]]])
    expected = [[[[0, 9, nan], [7, nan, nan]], [[nan, nan, 0], [nan, nan, 8]]]]
    assert_array_equal(grade_spans.taught(enrolment), expected)


def test_a_span_leaves_out_a_grade_that_never_had_a_figure_unless_beside_very_few():
    history = school([20, nan, 20, nan, nan, 20])
    assert drawn(grade_spans.span_of(history, school([nan, 9, nan, nan, 9, nan])[0])) == [".xx.x."]
    assert drawn(grade_spans.span_of(history, school([nan, 9, nan, nan, 5, nan])[0])) == [".xxxx."]


def test_the_sexes_share_a_span_except_one_that_never_had_a_figure():
    year = np.array([[[9, nan, nan], [nan, 9, nan]], [[nan, nan, nan], [nan, 9, 9]]])
    assert drawn(grade_spans.span_of(year[None], year)) == ["xx.", "xx.", "...", ".xx"]


@pytest.mark.parametrize(
    ("pupils", "no_class", "gaps"),
    [
        (1, "..xx.xx..", ".x.....x."),
        (5, "..xx.xx..", ".x.....x."),
        (6, ".........", ".xxx.xxx."),
        (0, ".........", ".xxx.xxx."),
    ],
)
def test_an_empty_cell_is_a_gap_unless_within_two_grades_of_very_few(pupils, no_class, gaps):
    history = school([20] * 9, [20, nan, nan, nan, pupils, nan, nan, nan, 20])
    span = np.ones((1, 1, 9), bool)
    assert drawn(grade_spans.without_a_class(history[1], span)) == [no_class]
    assert not grade_spans.without_a_class(history[1], ~span).any()
    assert drawn(grade_spans.gaps(history)) == [".........", gaps]


def test_a_grade_lapses_if_it_had_over_five_pupils_before_and_after():
    history = school([6, 5, 9, 9, 9], [nan, nan, 9, nan, nan], [6, 9, 9, 9, 5], [nan, 9, 9, 9, nan])
    assert drawn(grade_spans.lapses(history)) == [".....", "x..x.", ".....", "x...."]


def test_a_school_that_has_closed_has_no_lapse_in_the_last_year():
    history = np.full((3, 2, 1, 2), 9.0)
    history[2, :, 0] = [[nan, nan], [9, nan]]
    assert drawn(grade_spans.lapses(history)[2]) == ["..", ".x"]


def test_pupils_enter_at_the_lowest_grade_and_above_a_break():
    span = marks(".xx.x", "xxx..", ".....")[:, None]
    assert drawn(grade_spans.entry_grades(span)) == [".x..x", "x....", "....."]
    assert drawn(grade_spans.lowest(span)) == [".x...", "x....", "....."]


def test_entrants_are_taken_from_and_put_into_each_schools_lowest_grade():
    span = marks(".xx", "x.x", "...")[:, None]
    enrolment = np.arange(18.0).reshape(2, 3, 1, 3)
    entrants = grade_spans.in_entry_grade(enrolment, span)
    assert_array_equal(entrants[..., 0], [[1, 3, nan], [10, 12, nan]])
    placed = grade_spans.into_entry_grade(entrants, span)
    assert_array_equal(placed[1, :, 0], [[nan, 10, nan], [12, nan, nan], [nan] * 3])


def test_a_total_passes_over_empty_cells_but_not_missing_ones():
    counts = np.array([[[1, nan, 2], [4, nan, 8], [nan] * 3]])
    assert_array_equal(grade_spans.total(counts), [[3, 12, nan]])
    assert_array_equal(grade_spans.total(counts, marks("...", ".x.", "x..")[None]), [[3, nan, nan]])
