"""Nothing entered is ignored, and neither a longer run nor a split changes a figure."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hostui
from engine.models.sector import MODULES
from tests.support.invariants import (
    changed_by_a_longer_run,
    changed_by_a_split,
    copy_of,
    ignored_entries,
)
from tests.support.sector import steady_system

INPUTS = list(dict.fromkeys(name for module in MODULES for name in module.inputs))


def test_the_sample_runs_with_no_warning_to_a_gap(sample):
    states = sample.run()
    assert [state.warnings for state in states if state.warnings] == []
    assert "gap" in states[-1].detail


def test_nothing_entered_is_ignored(sample):
    # Two are text, and GDPPC moves only a formula.
    numbers = [name for name in INPUTS if name not in ("FEEDER", "CURRENCY", "GDPPC")]
    assert ignored_entries(sample, numbers) == []


@settings(max_examples=2)
@given(shorter=st.integers(2026, 2035), more=st.integers(1, 6))
def test_a_longer_run_changes_no_earlier_figure(sample, shorter, more):
    with copy_of(sample.path) as file:
        file.set_dimension("PERIOD", last=shorter)
        assert changed_by_a_longer_run(file, shorter, shorter + more) == []


@settings(max_examples=2)
@given(share=st.floats(0.05, 0.45))
def test_an_uneven_split_changes_no_national_figure_but_the_ranges(sample, share):
    changed = changed_by_a_split(sample, share)
    assert [name for name in changed if not name.endswith(("_LO", "_HI"))] == []


@pytest.fixture
def priced():
    with steady_system(regions=["North", "South"], last=2028) as file:
        for name, value in {"PTR": 40, "PERROOM": 50, "SALARY": 900, "BUDGET": 1e5}.items():
            file.set(name, value, period=2025)
    return file.path


@settings(max_examples=10)
@given(data=st.data())
def test_any_entries_end_in_a_refusal_or_in_counts_that_are_not_negative(priced, data):
    with copy_of(priced) as file:
        info = file.info()
        for name in data.draw(st.lists(st.sampled_from(INPUTS), max_size=8)):
            levels = {
                dimension: data.draw(st.sampled_from(info["dimensions"][dimension]["levels"]))
                for dimension in info["variables"][name]["dimensions"]
                if data.draw(st.booleans())
            }
            with suppress(hostui.Refusal):
                file.set(name, data.draw(st.sampled_from([0, 0.05, 1, 3, 40, 1e9])), **levels)
        before = file.history()
        try:
            file.run()
        except hostui.Refusal:
            assert file.history() == before
        else:
            counts = ("ENROL", "TOTENROL", "RECRUIT", "BUILD", "TOTCOST")
            assert all(file.read(name)["value"].between(0, 1e300).all() for name in counts)
