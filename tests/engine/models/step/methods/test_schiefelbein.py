import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from pytest import approx

from engine.models.step.methods import schiefelbein

counts = st.integers(0, 50_000).map(float)


def test_the_worked_example_of_the_manual():
    """Guatemala, age 11 in 1982 and 12 in 1983."""
    before = np.array([17737, 21605, 24863, 23167, 19964, 6044.0])
    after = np.array([14647, 17338, 20903, 21430, 21391, 19809.0])
    flows = schiefelbein.flows(before, after, 0.05, 0.02)
    assert flows.promoted == approx([0, 11259.7, 15402.7, 19250.4, 20942.9, 19506.8], abs=0.05)
    assert flows.repeaters == approx([6347.7, 6078.3, 5500.3, 2179.6, 448.1, 302.2], abs=0.05)
    assert flows.dropouts == approx([129.5, 124.0, 112.3, 44.5, 9.1, 0], abs=0.05)
    assert flows.new == approx([8299.3, 0, 0, 0, 0, 0], abs=0.05)


@given(arrays(float, (2, 5), elements=counts), st.floats(0, 1), st.floats(0, 1))
def test_every_pupil_is_accounted_for_and_no_flow_is_negative(years, repetition, share):
    before, after = years
    flows = schiefelbein.flows(before, after, repetition, share)
    assert flows.promoted + flows.repeaters + flows.new == approx(after)
    assert flows.promoted[1:] + (flows.repeaters + flows.dropouts)[:-1] == approx(before[:-1])
    assert np.min(flows) > -1e-9


def test_an_open_group_continues_the_decline_and_keeps_its_total():
    by_age = np.array([400, 200, *[np.nan] * 12])
    spread = schiefelbein.spread_open_group(by_age, np.array(200.0), np.array(2))
    assert spread[:5] == approx([400, 200, 100, 50, 25], rel=1e-3)
    assert spread[2:].sum() == approx(200)


def test_blank_ages_count_as_zero_only_at_the_edges():
    closed = schiefelbein.close_blank_edges(np.array([np.nan, 5, np.nan, 2, np.nan]))
    np.testing.assert_array_equal(closed, [0, 5, np.nan, 2, 0])


def test_pupils_with_no_place_in_the_later_year_have_dropped_out():
    flows = schiefelbein.flows(np.array([100.0, 80]), np.array([30.0, 5]), 0.1, 0.25)
    assert flows.repeaters == approx([30, 5])
    assert flows.dropouts == approx([70, 0])


def test_the_dropout_share_applies_where_all_could_just_have_returned():
    flows = schiefelbein.flows(np.array([100.0, 0]), np.array([40.0, 60]), 0.1, 0.25)
    assert flows.dropouts == approx([0.25 * 40, 0])


def test_whole_tables_pair_each_age_with_the_next_one_a_year_later():
    before = np.array([[[100.0, 40, 7], [0, 60, 20]]])
    after = np.array([[[110.0, 35, 12], [3, 80, 36]]])
    flows = schiefelbein.flows_of_all_ages(before, after, 0.1, 0.25)
    # The cohorts, by grade: nobody to (110, 3), (100, 0) to (35, 80), (40, 60) to (12, 36),
    # and (7, 20) to nobody.
    assert flows.promoted[0] == approx([0, 80 + 30])
    assert flows.repeaters[0] == approx([15 + 7.5, 6])
    assert flows.dropouts[0] == approx([5 + 2.5 + 7, 0])
    assert flows.new[0] == approx([110 + 20 + 4.5, 3])


def test_each_grade_has_its_own_blank_edges_and_an_empty_grade_stays_empty():
    nan = np.nan
    by_age = np.array([[[4, nan, nan], [nan, nan, 3], [nan, nan, nan]]])
    closed = schiefelbein.close_blank_edges(by_age)
    np.testing.assert_array_equal(closed[0], [[4, 0, 0], [0, 0, 3], [nan, nan, nan]])


def test_an_open_group_covers_twelve_ages_and_declines_by_at_least_a_fifth():
    def series(total, decline):
        return [total * (1 - decline) * decline**n / (1 - decline**12) for n in range(12)]

    by_age = np.array([[90.0, 30, *[7] * 13], [np.nan] * 15, [5] * 15])
    groups, starts = np.array([10, 50, np.nan]), np.array([2, 1, 2])
    spread = schiefelbein.spread_open_group(by_age[None], groups[None], starts[None])[0]
    assert spread[0] == approx([90, 30, *series(10, 10 / 40), 0])
    assert spread[1] == approx([np.nan, *series(50, 0.8), 0, 0], nan_ok=True)
    assert spread[2] == approx([5] * 15)


def test_an_open_group_after_an_empty_age_declines_by_a_fifth():
    spread = schiefelbein.spread_open_group(np.full(13, np.nan), np.array(2.0), np.array(1))
    assert spread[2] / spread[1] == approx(0.8)
