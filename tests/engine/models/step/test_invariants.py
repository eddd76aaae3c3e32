"""Nothing entered is ignored, and neither a longer run nor a split changes a figure."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.models.step import MODULES
from tests.support.invariants import changed_by_a_longer_run, changed_by_a_split, ignored_entries

few = settings(max_examples=2, suppress_health_check=[HealthCheck.function_scoped_fixture])
DEFAULTS = {"cost.target_year": "auto", "cost.investment": "growth"}
MOVING_RATES = {"projrate.method": "target", "cohort.method": "varying"}
# A range is wider for a smaller region.
DEPEND_ON_SIZE = {"TOTENROL_LO", "TOTENROL_HI", "MARGIN"}


def test_nothing_entered_is_ignored(sample):
    inputs = dict.fromkeys(name for module in MODULES for name in module.inputs)
    assert ignored_entries(sample, list(inputs)) == []


def test_nothing_entered_is_ignored_under_other_options(sample):
    sample.set_options({**DEFAULTS, **MOVING_RATES, "cohort.last_grade": 4})
    names = ["TARREP", "TARENT", "LIFETIME", "LASTGRADE", "SYGRAD2"]
    assert ignored_entries(sample, names) == []


@pytest.mark.parametrize("options", [DEFAULTS, MOVING_RATES])
@few
@given(shorter=st.integers(2025, 2036), more=st.integers(1, 6))
def test_a_longer_run_changes_no_earlier_figure(sample, options, shorter, more):
    with sample.save_as("short.host") as file:
        file.set_dimension("PERIOD", last=shorter)
        file.set_options(options)
        changed = changed_by_a_longer_run(file, shorter, shorter + more)
    file.path.unlink()
    assert changed == []


@few
@given(share=st.floats(0.05, 0.45))
def test_an_uneven_split_changes_no_national_figure(sample, share):
    sample.set("RESCOEF", 0, coeftyp="Minimum")  # Each region has its own minimum.
    assert set(changed_by_a_split(sample, share)) <= DEPEND_ON_SIZE


def test_an_empty_part_changes_no_national_figure(sample):
    sample.set("RESCOEF", 0, coeftyp="Minimum")
    assert changed_by_a_split(sample, 0) == []
