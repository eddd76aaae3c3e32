import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.support.invariants import (
    changed_by_a_longer_run,
    changed_by_a_split,
    copy_of,
    ignored_entries,
    national,
    split_region,
)


@pytest.fixture
def sample(sample_of):
    return sample_of("caseload")


def test_nothing_entered_in_the_sample_is_ignored(sample):
    with copy_of(sample) as file:
        assert ignored_entries(file) == []
        file.set_options({"caseload.ahead": "target", "caseload.conversion": "subtract"})
        assert ignored_entries(file, ["TARGET", "INTAKE", "LOST", "UNUSUAL"]) == []


@settings(max_examples=3)
@given(st.integers(1970, 1990), st.integers(1, 15), st.sampled_from(["hold", "target", "none"]))
@example(1975, 10, "hold")
@example(1982, 10, "target")
def test_a_longer_run_changes_no_earlier_figure(sample, shorter, more, ahead):
    with copy_of(sample) as file:
        file.set("TARGET", 120_000, period=1986)
        file.set("LOST", 500, period=1978, method="IUD")
        if ahead == "target":
            file.set_dimension("PERIOD", last=max(shorter, 1980))
        file.set_options({"caseload.ahead": ahead})
        assert changed_by_a_longer_run(file, shorter, shorter + more) == []


@settings(max_examples=2)
@given(st.floats(0.01, 0.99))
@example(0)
@example(1)
def test_a_split_changes_no_national_figure(sample, share):
    with copy_of(sample) as file:
        assert changed_by_a_split(file, share) == []


def test_a_split_changes_counted_rates_only_with_a_warning(programme):
    """A part with under 100 clients has too few to project from, as any small clinic has."""
    file = programme(4, ACCEPTORS=400, LOST=[80, 100]).file
    assert changed_by_a_split(file, 0.3) == []
    with split_region(file, 0.2) as split:
        assert "Too few were counted" in split.run()[0].warnings[0]


def test_a_total_of_a_ratio_is_the_ratio_of_the_totals(programme):
    file = programme(2).file
    file.set_dimension("REGION", add=["East", "West"])
    file.set_dimension("DURATION", last=2)
    for name, value in {"VISITRT": 1, "PERSESSION": 1}.items():
        file.set(name, value)
    for region, acceptors, lost, centres in (
        ("East", [1000, 1000], [500, 750], 2),
        ("West", [3000, 0], [300, 570], 0),
    ):
        file.set("OPENCENTRE", centres, region=region)
        for number in (0, 1):
            file.set("ACCEPTORS", acceptors[number], region=region, period=2001 + number)
            file.set("LOST", lost[number], region=region, period=2001, duration=1 + number)
    file.run()
    assert national(file, "DROPRT")[0].ravel() == approx([800 / 4000, 520 / 3200])
    assert national(file, "POOLDROP").ravel() == approx([800 / 4000, 1320 / 4000])
    assert national(file, "REACHED")[1].item() == approx((750 + 2430) / 1000)
    assert national(file, "PERCENTRE")[0].item() == approx(4000 / 50 / 2)
