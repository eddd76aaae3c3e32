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
